import type { Units } from "../../src/library/library.ts";
import type { Census } from "./census.ts";
import { Tally } from "./tally.ts";

export const USUAL_BINS = 20;
const ROUND = [1, 2, 5];

export interface SlackBin {
  readonly from: number;
  readonly to: number;
  readonly count: number;
}

/** The double nearest to the decimal, which multiplying by a power of ten misses. */
const decimal = (digits: number, exponent: number): number => Number(`${digits}e${exponent}`);

/** A sum that should be a round number must not fall just short of that edge. */
const settled = (value: number): number => Number(value.toPrecision(9));

function extent(values: readonly number[]): [least: number, greatest: number] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

/**
 * Edges of at most `most` equal bins, two or more, that hold all the values. They are multiples of a round width, so
 * that no bin has both a negative slack and one that is met.
 */
function evenEdges(values: readonly number[], most: number, narrowest: number): number[] {
  if (values.length === 0) return [];
  const [least, greatest] = extent(values);
  for (let exponent = Math.round(Math.log10(narrowest)); ; exponent++) {
    for (const digits of ROUND) {
      const edge = (step: number): number => decimal(step * digits, exponent);
      const stepOf = (value: number): number => {
        const nearest = Math.round(value / edge(1));
        return edge(nearest) <= value ? nearest : nearest - 1;
      };
      const bins = stepOf(greatest) - stepOf(least) + 1;
      if (bins <= most) return Array.from({ length: bins + 1 }, (_, at) => edge(stepOf(least) + at));
    }
  }
}

/** The same on a logarithmic scale, at 1, 2 and 5 or at whole decades. Values of zero or less get one more bin. */
function logarithmicEdges(values: readonly number[], most: number, ifAllZero: number): number[] {
  if (values.length === 0) return [];
  const positive = values.filter((value) => value > 0);
  const floor = positive.length < values.length ? [extent(values)[0]] : [];
  if (positive.length === 0) return [...floor, ifAllZero];
  const [least, greatest] = extent(positive);
  const first = Math.floor(Math.log10(least)) - 1;
  const marks = (digits: readonly number[], stride: number): number[] => {
    const all: number[] = [];
    for (let exponent = first; !(all[all.length - 1] > greatest); exponent += stride)
      all.push(...digits.map((one) => decimal(one, exponent)));
    const start = all.findLastIndex((edge) => edge <= least);
    return [...floor, ...all.slice(start, all.findIndex((edge) => edge > greatest) + 1)];
  };
  let edges = marks(ROUND, 1);
  for (let stride = 1; edges.length - 1 > most; stride++) edges = marks([1], stride);
  return edges;
}

/** A bin holds its lower edge but not its upper. */
function binOf(value: number, edges: readonly number[]): number {
  let bin = 0;
  while (value >= edges[bin + 1]) bin++;
  return bin;
}

/** No bin is narrower than the last digit that reports show by default. Unconstrained slacks are left out. */
export function slackBins(slacks: readonly number[], most: number, units: Units): SlackBin[] {
  const timed = slacks.filter(Number.isFinite).map(settled);
  const edges = evenEdges(timed, most, units.time / 100);
  const bins = edges.slice(1).map((to, at) => ({ from: edges[at], to, count: 0 }));
  for (const slack of timed) bins[binOf(slack, edges)].count++;
  return bins;
}

export function leakageBins(
  { vt, leakage }: Pick<Census, "vt" | "leakage">,
  most: number,
  units: Units,
): { from: number; to: number; tally: Tally }[] {
  const values = leakage.map(settled);
  const edges = logarithmicEdges(values, most, units.power);
  const bins = edges.slice(1).map((to, at) => ({ from: edges[at], to, tally: new Tally() }));
  for (let at = 0; at < vt.length; at++) bins[binOf(values[at], edges)].tally.add(vt[at], leakage[at]);
  return bins;
}
