import type { Circuit } from "./circuit.ts";
import { Paths } from "./paths.ts";
import { PlaneWeights } from "./plane-weights.ts";
import { Planes } from "./planes.ts";
import { reweigh } from "./reweigh.ts";

/** Step sizes, each for a difference as large as all that swaps can make. They set the pace, not the result. */
const PATH_STEP = 8;
const MIX_STEP = 3;
const LEAST_MIX = 1e-2;
/** The share of the running mean that a step keeps. */
const MEMORY = 0.9;
/** Keep a step finite where swaps make no difference. */
const LEAST_SECONDS = 1e-15;
const LEAST_WATTS = 1e-30;

/** Linear in the choice of options: `constant`, plus the cost of one option for each cell. */
interface Costs {
  constant: number;
  readonly ofOption: Float64Array;
}

/**
 * The Lagrangian dual. Whatever weights paths and planes have, leakage plus weighted lateness is at most the leakage
 * of any assignment that is on time, and each cell can minimise its part alone. So every step gives a true bound,
 * and the steps have only to find good weights: they raise those of what is late under a fractional assignment,
 * which in turn moves towards the options that cost least.
 */
export class Dual {
  /** How many numbers a step updates, which stands in for its time. */
  readonly workPerStep: number;
  /** The fractional assignment, by option. */
  readonly mix: Float64Array;
  /** The best bound since the last `allow`, and the costs that gave it. */
  bound = -Infinity;
  readonly bestCosts: Float64Array;

  private readonly planes: Planes;
  private readonly paths: Paths;
  private readonly weights: PlaneWeights;
  private readonly allowed: Uint8Array;
  /** Where `mix` is heading. Timing that, and not `mix`, damps the swings between the two sides. */
  private readonly ahead: Float64Array;
  private readonly costs: Costs;
  /** A running mean of costs, which is as valid as each of them, and steadier. */
  private readonly mean: Costs;
  private pathStep = 0;
  private hasMean = false;

  constructor(private readonly circuit: Circuit) {
    const options = (): Float64Array => new Float64Array(circuit.watts.length);
    this.planes = new Planes(circuit);
    this.weights = new PlaneWeights(circuit, this.planes);
    this.paths = new Paths(circuit);
    this.workPerStep = this.planes.input.length + this.paths.share.length + circuit.watts.length;
    [this.mix, this.ahead, this.bestCosts] = [options().fill(1), options(), options()];
    [this.costs, this.mean] = [0, 1].map(() => ({ constant: 0, ofOption: options() }));
    this.allowed = new Uint8Array(circuit.watts.length);
  }

  /** Bounds from now on are for the assignments of these options. Weights carry over. */
  allow(allowed: Uint8Array, poll?: () => void): void {
    const { planes, paths, mix } = this;
    const { firstOption, cellCount, watts } = this.circuit;
    this.allowed.set(allowed);
    planes.fit(allowed, poll);
    for (let cell = 0; cell < cellCount; cell++) {
      let sum = 0;
      for (let at = firstOption[cell]; at < firstOption[cell + 1]; at++) {
        mix[at] = Math.max(mix[at], LEAST_MIX) * allowed[at];
        sum += mix[at];
      }
      for (let at = firstOption[cell]; at < firstOption[cell + 1]; at++) mix[at] /= sum;
    }
    this.ahead.set(mix);
    this.hasMean = false;
    this.bound = -Infinity;
    if (this.pathStep > 0) return;
    const range = Math.max(paths.rangeOfLatest(planes.low, planes.high), LEAST_SECONDS);
    this.pathStep = PATH_STEP / range;
    // A first guess, which a few steps put right.
    paths.total = watts.reduce((sum, one) => sum + one, 0) / (30 * range);
    paths.leastTotal = paths.total * 1e-9;
  }

  /** Of the latest path, with every delay at its least. If it is above zero, no assignment is on time. */
  leastLateness(): number {
    return this.paths.lateness(this.planes.low);
  }

  /** Returns a function that puts the weights back as they are now. */
  save(): () => void {
    const { paths } = this;
    const { total } = paths;
    const copies = [this.mix, this.weights.share, paths.share].map((live) => ({ live, copy: live.slice() }));
    return () => {
      paths.total = total;
      for (const { live, copy } of copies) live.set(copy);
    };
  }

  step(): void {
    const { costs, mean, paths, weights } = this;
    weights.time(this.ahead);
    paths.reweigh(weights.value, this.pathStep);
    costs.constant = this.circuit.fixedWatts + paths.spread(weights.weight.fill(0));
    costs.constant += weights.charge(costs.ofOption.fill(0));
    const kept = this.hasMean ? MEMORY : 0;
    mean.constant = kept * mean.constant + (1 - kept) * costs.constant;
    for (let at = 0; at < mean.ofOption.length; at++)
      mean.ofOption[at] = kept * mean.ofOption[at] + (1 - kept) * costs.ofOption[at];
    this.hasMean = true;
    this.keepIfBest(costs);
    this.keepIfBest(mean);
    this.moveMix();
  }

  private keepIfBest({ constant, ofOption }: Costs): void {
    const { firstOption, cellCount, watts } = this.circuit;
    let bound = constant;
    for (let cell = 0; cell < cellCount; cell++) {
      let least = Infinity;
      for (let at = firstOption[cell]; at < firstOption[cell + 1]; at++)
        if (this.allowed[at] === 1) least = Math.min(least, watts[at] + ofOption[at]);
      bound += least;
    }
    if (!Number.isFinite(bound) || bound <= this.bound) return;
    this.bound = bound;
    for (let at = 0; at < watts.length; at++) this.bestCosts[at] = watts[at] + ofOption[at];
  }

  /** Each cell's step goes by how much timing weighs on it, so that cells of any criticality move at one pace. */
  private moveMix(): void {
    const { firstOption, cellCount, watts } = this.circuit;
    const { mix, ahead, allowed } = this;
    const { ofOption } = this.costs;
    for (let cell = 0; cell < cellCount; cell++) {
      const first = firstOption[cell];
      const end = firstOption[cell + 1];
      let least = Infinity;
      let most = -Infinity;
      for (let at = first; at < end; at++) {
        ahead[at] = -mix[at];
        if (allowed[at] === 1) {
          least = Math.min(least, ofOption[at]);
          most = Math.max(most, ofOption[at]);
        }
        ofOption[at] = allowed[at] === 1 ? -(watts[at] + ofOption[at]) : -Infinity;
      }
      reweigh(mix, ofOption, first, end, MIX_STEP / Math.max(most - least, LEAST_WATTS), LEAST_MIX);
      for (let at = first; at < end; at++) ahead[at] += 2 * mix[at];
    }
  }
}
