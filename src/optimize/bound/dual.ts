import { NONE } from "../../netlist/ids.ts";
import { type Circuit, ZERO } from "./circuit.ts";
import { Paths } from "./paths.ts";
import { Planes } from "./planes.ts";
import { reweigh } from "./reweigh.ts";

/** Step sizes, each for a difference as large as all that swaps can make. They set the pace, not the result. */
const PATH_STEP = 8;
const PLANE_STEP = 10;
const MIX_STEP = 3;
const LEAST_MIX = 1e-2;
const LEAST_PLANE_SHARE = 1e-4;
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
  private readonly allowed: Uint8Array;
  /** Where `mix` is heading. Timing that, and not `mix`, damps the swings between the two sides. */
  private readonly ahead: Float64Array;
  private readonly planeShare: Float64Array;
  private readonly loadOf: Int32Array;
  /** These four hold a value on the way forward, and then a weight on the way back. */
  private readonly ofQuantity: Float64Array;
  private readonly ofLoad: Float64Array;
  private readonly ofPlane: Float64Array;
  private readonly costs: Costs;
  /** A running mean of costs, which is as valid as each of them, and steadier. */
  private readonly mean: Costs;
  private pathStep = 0;
  private hasMean = false;

  constructor(private readonly circuit: Circuit) {
    const options = (): Float64Array => new Float64Array(circuit.watts.length);
    this.planes = new Planes(circuit);
    this.paths = new Paths(circuit);
    this.workPerStep = this.planes.input.length + this.paths.share.length + circuit.watts.length;
    [this.mix, this.ahead, this.bestCosts] = [options().fill(1), options(), options()];
    [this.costs, this.mean] = [0, 1].map(() => ({ constant: 0, ofOption: options() }));
    this.allowed = new Uint8Array(circuit.watts.length);
    this.planeShare = new Float64Array(this.planes.input.length).fill(1);
    this.ofPlane = new Float64Array(this.planes.input.length);
    this.loadOf = Int32Array.from(circuit.quantities, ({ load }) => load);
    this.ofQuantity = new Float64Array(circuit.quantities.length);
    this.ofLoad = new Float64Array(circuit.loads.length);
  }

  /** Bounds from now on are for the assignments of these options. Weights carry over. */
  allow(allowed: Uint8Array): void {
    const { planes, paths, mix } = this;
    const { firstOption, cellCount, watts } = this.circuit;
    this.allowed.set(allowed);
    planes.fit(allowed);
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
    const spread = Math.max(paths.lateness(planes.high) - this.leastLateness(), LEAST_SECONDS);
    this.pathStep = PATH_STEP / spread;
    paths.total = watts.reduce((sum, one) => sum + one, 0) / (30 * spread);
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
    const copies = [this.mix, this.planeShare, paths.share].map((live) => ({ live, copy: live.slice() }));
    return () => {
      paths.total = total;
      for (const { live, copy } of copies) live.set(copy);
    };
  }

  step(): void {
    const { costs, mean } = this;
    this.timeLoads();
    this.timeQuantities();
    this.paths.reweigh(this.ofQuantity, this.pathStep);
    costs.ofOption.fill(0);
    costs.constant = this.circuit.fixedWatts + this.paths.spread(this.ofQuantity.fill(0));
    this.chargeQuantities();
    this.chargeLoads();
    const kept = this.hasMean ? MEMORY : 0;
    mean.constant = kept * mean.constant + (1 - kept) * costs.constant;
    for (let at = 0; at < mean.ofOption.length; at++)
      mean.ofOption[at] = kept * mean.ofOption[at] + (1 - kept) * costs.ofOption[at];
    this.hasMean = true;
    this.keepIfBest(costs);
    this.keepIfBest(mean);
    this.moveMix();
  }

  private timeLoads(): void {
    const { loads, firstOption } = this.circuit;
    const { ahead, ofLoad } = this;
    for (let load = 0; load < loads.length; load++) {
      let sum = loads[load].fixed;
      for (const { cell, farads } of loads[load].pins)
        for (let variant = 0; variant < farads.length; variant++)
          sum += ahead[firstOption[cell] + variant] * farads[variant];
      ofLoad[load] = sum;
    }
  }

  private timeQuantities(): void {
    const { firstPlane, input, option, bySlew, byLoad, firstIntercept, intercept, low, high } = this.planes;
    const { ahead, ofQuantity, ofPlane, ofLoad, loadOf, planeShare } = this;
    for (let quantity = 0; quantity < loadOf.length; quantity++) {
      const [first, end] = [firstPlane[quantity], firstPlane[quantity + 1]];
      const range = high[quantity] - low[quantity];
      ofQuantity[quantity] = low[quantity];
      if (range === 0) continue;
      const load = ofLoad[loadOf[quantity]];
      for (let plane = first; plane < end; plane++) {
        let value = bySlew[plane] * ofQuantity[input[plane]] + byLoad[plane] * load;
        if (option[plane] === NONE) value += intercept[firstIntercept[plane]];
        else
          for (let at = firstIntercept[plane], own = option[plane]; at < firstIntercept[plane + 1]; at++, own++)
            value += ahead[own] * intercept[at];
        ofPlane[plane] = value;
      }
      ofQuantity[quantity] = reweigh(planeShare, ofPlane, first, end, PLANE_STEP / range, LEAST_PLANE_SHARE);
    }
  }

  private chargeQuantities(): void {
    const { firstPlane, input, option, bySlew, byLoad, firstIntercept, intercept, low, high } = this.planes;
    const { ofQuantity, ofLoad, loadOf, planeShare, costs } = this;
    const { ofOption } = costs;
    ofLoad.fill(0);
    for (let quantity = loadOf.length - 1; quantity > ZERO; quantity--) {
      if (ofQuantity[quantity] === 0) continue;
      if (high[quantity] === low[quantity]) {
        costs.constant += ofQuantity[quantity] * low[quantity];
        continue;
      }
      for (let plane = firstPlane[quantity]; plane < firstPlane[quantity + 1]; plane++) {
        const weight = ofQuantity[quantity] * planeShare[plane];
        ofQuantity[input[plane]] += weight * bySlew[plane];
        ofLoad[loadOf[quantity]] += weight * byLoad[plane];
        if (option[plane] === NONE) costs.constant += weight * intercept[firstIntercept[plane]];
        else
          for (let at = firstIntercept[plane], own = option[plane]; at < firstIntercept[plane + 1]; at++, own++)
            ofOption[own] += weight * intercept[at];
      }
    }
  }

  private chargeLoads(): void {
    const { loads, firstOption } = this.circuit;
    const { ofLoad, costs } = this;
    for (let load = 0; load < loads.length; load++) {
      costs.constant += ofLoad[load] * loads[load].fixed;
      for (const { cell, farads } of loads[load].pins)
        for (let variant = 0; variant < farads.length; variant++)
          costs.ofOption[firstOption[cell] + variant] += ofLoad[load] * farads[variant];
    }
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
      const [first, end] = [firstOption[cell], firstOption[cell + 1]];
      let [least, most] = [Infinity, -Infinity];
      for (let at = first; at < end; at++) {
        ahead[at] = -mix[at];
        if (allowed[at] === 1) [least, most] = [Math.min(least, ofOption[at]), Math.max(most, ofOption[at])];
        ofOption[at] = allowed[at] === 1 ? -(watts[at] + ofOption[at]) : -Infinity;
      }
      reweigh(mix, ofOption, first, end, MIX_STEP / Math.max(most - least, LEAST_WATTS), LEAST_MIX);
      for (let at = first; at < end; at++) ahead[at] += 2 * mix[at];
    }
  }
}
