import { balance } from "../power/estimators/stacks.ts";
import { type DieLeakage, dieLeakage, NORMAL, shareWithin } from "./die-leakage.ts";
import { type Limits, lengthAt, type Population, periodAt, total } from "./process.ts";

/** In sigmas of a die's gate length. Beyond the outer ones lie two dies in a billion. */
export const BIN_EDGES = [-6, -3, -2, -1, 0, 1, 2, 3, 6];
/** Fine enough for leakage with no spread at one length, whose share within the limit is a step. */
const SLICES_PER_SIGMA = 200;
/** Wide enough, in a lognormal's sigmas, to hold any percentile that is reported. */
const PERCENTILE_REACH = 4;

/** Shares of all dies. */
export interface Yields {
  readonly both: number;
  readonly speed: number;
  readonly leakage: number;
}

export interface SpeedBin extends Yields {
  /** In sigmas of length. */
  readonly from: number;
  readonly to: number;
  /** The shortest period at the slow edge. */
  readonly period: number;
  readonly dies: number;
  /** Watts over the bin's dies. */
  readonly mean: number;
  readonly p5: number;
  readonly median: number;
  readonly p95: number;
}

export interface YieldResult extends Yields {
  readonly bins: readonly SpeedBin[];
  /** Watts over all dies. */
  readonly mean: number;
  /** As in `DieLeakage`, the greatest within two sigmas of length. */
  readonly localVariance: number;
}

/** Dies of nearly one length. */
interface Slice {
  readonly dies: number;
  /** The share of all dies that are in it and meet the period. */
  readonly fastEnough: number;
  readonly leakage: DieLeakage;
}

function percentile(slices: readonly Slice[], share: number): number {
  const reach = (sign: number): number[] =>
    slices.map(({ leakage }) => leakage.logMean + sign * PERCENTILE_REACH * leakage.logSigma);
  const wanted = share * total(slices.map(({ dies }) => dies));
  const missing = (logWatts: number): number =>
    wanted - total(slices.map(({ dies, leakage }) => dies * shareWithin(leakage, Math.exp(logWatts))));
  return Math.exp(balance(missing, Math.min(...reach(-1)), Math.max(...reach(1))));
}

function summarise(slices: readonly Slice[], limits: Limits): Omit<SpeedBin, "from" | "to" | "period"> {
  const over = (valueFor: (slice: Slice) => number): number => total(slices.map(valueFor));
  const dies = over((slice) => slice.dies);
  return {
    dies,
    both: over(({ fastEnough, leakage }) => fastEnough * shareWithin(leakage, limits.leakage)),
    speed: over(({ fastEnough }) => fastEnough),
    leakage: over((slice) => slice.dies * shareWithin(slice.leakage, limits.leakage)),
    mean: over((slice) => slice.dies * slice.leakage.mean) / dies,
    p5: percentile(slices, 0.05),
    median: percentile(slices, 0.5),
    p95: percentile(slices, 0.95),
  };
}

/** Yield in closed form. Each bin is integrated over its lengths, since its slow edge alone would understate leakage. */
export function analyseYield({ groups, sigmas, speed }: Population, limits: Limits, poll: () => void): YieldResult {
  const sigma = sigmas.length.global;
  const leakageAt = dieLeakage(groups, sigmas);
  const localVariance = Math.max(...[-2, 2].map((z) => leakageAt(z * sigma).localVariance));
  const longest = lengthAt(speed, limits.period);
  const slowest = sigma > 0 ? longest / sigma : longest < 0 ? -Infinity : Infinity;
  const bins = BIN_EDGES.slice(1).map((to, bin): SpeedBin => {
    const from = BIN_EDGES[bin];
    const slices = Array.from({ length: (to - from) * SLICES_PER_SIGMA }, (_, at): Slice => {
      poll();
      const [start, end] = [at, at + 1].map((step) => from + step / SLICES_PER_SIGMA);
      const upTo = (z: number): number => (z > start ? NORMAL.cdf(Math.min(z, end)) - NORMAL.cdf(start) : 0);
      return { dies: upTo(end), fastEnough: upTo(slowest), leakage: leakageAt((sigma * (start + end)) / 2) };
    });
    return { from, to, period: periodAt(speed, to * sigma), ...summarise(slices, limits) };
  });
  const [both, fastEnough, leakage] = (["both", "speed", "leakage"] as const).map((key) =>
    total(bins.map((bin) => bin[key])),
  );
  const mean = total(bins.map((bin) => bin.dies * bin.mean));
  return { both, speed: fastEnough, leakage, bins, mean, localVariance };
}
