import { NONE } from "../../netlist/ids.ts";
import type { Choices, Problem } from "../problem.ts";
import { type Network, SOURCE } from "./network.ts";

/** An arc has six terms for each variant: its delay and its slew, each with slopes by input slew and by load. */
export const DELAY = 0;
export const SLEW = 3;
export const BY_SLEW = 1;
export const BY_LOAD = 2;
export const TERMS = 6;
/** A delay or slew that never counts. It is finite, so that differences are too. */
export const NEVER = -1;
/** The most that a second of slew is taken to delay the paths through its point. */
export const MOST_SLEW_EFFECT = 0.6;

/** The delay or slew whose terms start at `at`. */
export function linear(terms: Float64Array, at: number, slew: number, load: number): number {
  return terms[at] + terms[at + BY_SLEW] * slew + terms[at + BY_LOAD] * load;
}

/**
 * Timing to first order around one assignment, several times as fast as the real timer and equal to it there.
 * `calibrate` moves it to another. Slews and loads are changes from that assignment, and times are lateness:
 * an endpoint meets its target if its time is not above zero.
 */
export class LinearTimer {
  readonly choices: Choices;
  readonly terms: Float64Array;
  /** Where each arc's terms start, for its first variant and for its present one. */
  readonly firstTerm: Int32Array;
  readonly presentTerm: Int32Array;
  /** What each variant puts on each of `loadsOf`, from `firstCapacitance`. */
  readonly capacitance: Float64Array;
  readonly firstCapacitance: Int32Array;
  /** By point. */
  readonly time: Float64Array;
  readonly slew: Float64Array;
  readonly load: Float64Array;
  /** The arc that gives a point its slew, or `NONE`. */
  readonly slewArc: Int32Array;
  /** By arc. */
  readonly delay: Float64Array;
  hasCapacitances = false;

  constructor(
    readonly network: Network,
    { cells, choices }: Problem,
  ) {
    const { owner, pointCount, loadsOf } = network;
    this.choices = choices.slice();
    let size = 0;
    const reserve = (count: number): number => {
      size += count;
      return size - count;
    };
    this.firstTerm = owner.map((cell) => reserve(TERMS * (cell === NONE ? 1 : cells[cell].variants.length)));
    this.presentTerm = this.firstTerm.slice();
    this.terms = new Float64Array(size);
    size = 0;
    this.firstCapacitance = new Int32Array(loadsOf.items.length);
    cells.forEach(({ variants }, cell) => {
      for (let at = loadsOf.first[cell]; at < loadsOf.first[cell + 1]; at++)
        this.firstCapacitance[at] = reserve(variants.length);
    });
    this.capacitance = new Float64Array(size);
    this.time = new Float64Array(pointCount);
    this.slew = new Float64Array(pointCount);
    this.load = new Float64Array(pointCount);
    this.slewArc = new Int32Array(pointCount).fill(NONE);
    this.delay = new Float64Array(owner.length);
  }

  /** Times and slews are stale until their points are updated. */
  choose(cell: number, variant: number): void {
    const { arcsOf, loadsOf } = this.network;
    const { capacitance, firstCapacitance, choices } = this;
    for (let at = arcsOf.first[cell]; at < arcsOf.first[cell + 1]; at++) {
      const arc = arcsOf.items[at];
      this.presentTerm[arc] = this.firstTerm[arc] + variant * TERMS;
    }
    for (let at = loadsOf.first[cell]; at < loadsOf.first[cell + 1]; at++) {
      const first = firstCapacitance[at];
      this.load[loadsOf.items[at]] += capacitance[first + variant] - capacitance[first + choices[cell]];
    }
    choices[cell] = variant;
  }

  adopt(choices: Choices): void {
    for (let cell = 0; cell < choices.length; cell++)
      if (choices[cell] !== this.choices[cell]) this.choose(cell, choices[cell]);
    this.updateAll();
  }

  updateAll(): void {
    for (let point = SOURCE + 1; point < this.network.pointCount; point++) this.update(point);
  }

  /** Its fan-ins must be up to date. */
  update(point: number): void {
    const { firstArc, source } = this.network;
    const { terms, presentTerm, time, slew, delay } = this;
    const load = this.load[point];
    let latest = NEVER;
    let slowest = NEVER / 2;
    let slewArc = NONE;
    for (let arc = firstArc[point], end = firstArc[point + 1]; arc < end; arc++) {
      const at = presentTerm[arc];
      const from = source[arc];
      const input = slew[from];
      const own = linear(terms, at, input, load);
      const output = linear(terms, at + SLEW, input, load);
      delay[arc] = own;
      if (time[from] + own > latest) latest = time[from] + own;
      if (output > slowest) {
        slowest = output;
        slewArc = arc;
      }
    }
    time[point] = latest;
    slew[point] = slewArc === NONE ? 0 : slowest;
    this.slewArc[point] = slewArc;
  }

  /** The mean range of delay over an arc's variants. */
  usualDelayStep(): number {
    const { terms, firstTerm } = this;
    let [sum, count] = [0, 0];
    for (let arc = 0; arc < this.network.firstArc[this.network.firstEndpoint]; arc++) {
      const [slowest, fastest] = [terms[firstTerm[arc]], terms[(firstTerm[arc + 1] ?? terms.length) - TERMS]];
      if (slowest === fastest || Math.min(slowest, fastest) < NEVER / 2) continue;
      sum += Math.abs(slowest - fastest);
      count++;
    }
    // If no choice changes a delay, any scale will do.
    return count > 0 ? sum / count : 1e-12;
  }
}
