import { NONE } from "../../netlist/ids.ts";
import type { Costs } from "./costs.ts";
import { fastExp } from "./fast-exp.ts";
import { BY_LOAD, BY_SLEW, type LinearTimer, linear, MOST_SLEW_EFFECT, NEVER, SLEW, TERMS } from "./linear-timer.ts";
import { SOURCE } from "./network.ts";

/** No weight falls below this share, so that a path that turns critical is soon felt. */
const LEAST_SHARE = 0.01;
const MOST_WEIGHT = 1e9;
/** Limits, as powers of e, on a weight's change in one sweep and on an endpoint's penalty. */
const MOST_STEP = 1;
const MOST_EXPONENT = 4;
/** A variant that costs this many temperatures more than the present one is hardly ever drawn, so it is not timed. */
const HOPELESS = 7;

export interface Step {
  /** Seconds of lateness that multiply a path's penalty by e. */
  readonly softness: number;
  /** How much of that factor each sweep folds into the weights. */
  readonly rate: number;
  /** Watts of noise in each choice. */
  readonly temperature: number;
}

/**
 * Lagrangian relaxation by the exponential method of multipliers.
 *
 * A path's weight is its endpoint's times the share of each of its arcs, so inflow equals outflow at every point.
 * Its penalty is weight × softness × exp(lateness / softness). Sums over all paths factor into one forward and one
 * backward value for each point, which lets each cell in turn price its variants against the choices just made
 * before it. With a linear penalty all the cells of a path would flip together.
 */
export class Relaxation {
  /** By arc. */
  private readonly share: Float64Array;
  /** The share times exp(-slack behind the target's latest arc). */
  private readonly pull: Float64Array;
  /** By point. Their product is the flow through it, in watts per second of delay. */
  private readonly forward: Float64Array;
  private readonly backward: Float64Array;
  /** For endpoints. */
  private readonly weight: Float64Array;
  /** What a point's slew costs: in delay to the paths through it, and in watts to all others. */
  private readonly ownSlewEffect: Float64Array;
  private readonly slewPrice: Float64Array;
  private readonly loadPrice: Float64Array;
  /** The slews that the prices were worked out at. */
  private readonly pricedSlew: Float64Array;
  private readonly cost: Float64Array;

  constructor(
    private readonly timer: LinearTimer,
    private readonly costs: Costs,
    /** Watts for a second of delay that an endpoint starts with. */
    private readonly usualWeight: number,
    private readonly random: () => number,
  ) {
    const { pointCount, source } = timer.network;
    const byPoint = (): Float64Array => new Float64Array(pointCount);
    this.share = new Float64Array(source.length).fill(1);
    this.pull = new Float64Array(source.length);
    this.forward = byPoint().fill(1);
    this.backward = byPoint();
    this.weight = byPoint().fill(usualWeight);
    this.ownSlewEffect = byPoint();
    this.slewPrice = byPoint();
    this.loadPrice = byPoint();
    this.pricedSlew = byPoint();
    this.cost = new Float64Array(256);
  }

  /** The timer must be up to date, and is left so. */
  sweep(step: Step): void {
    this.updateShares(step);
    this.price();
    this.chooseAll(step);
    this.timer.updateAll();
  }

  private updateShares({ softness, rate }: Step): void {
    const { firstArc, source, pointCount, firstEndpoint } = this.timer.network;
    const { time, delay } = this.timer;
    const { share, pull, forward, weight, backward } = this;
    const perSecond = 1 / softness;
    for (let point = SOURCE + 1; point < pointCount; point++) {
      const first = firstArc[point];
      const end = firstArc[point + 1];
      if (end - first === 1) {
        pull[first] = 1;
        forward[point] = forward[source[first]];
        continue;
      }
      let total = 0;
      for (let arc = first; arc < end; arc++) {
        const behind = (time[source[arc]] + delay[arc] - time[point]) * perSecond;
        pull[arc] = fastExp(behind);
        share[arc] *= fastExp(Math.max(-MOST_STEP, rate * behind));
        total += share[arc];
      }
      let sum = 0;
      const scale = 1 / total;
      for (let arc = first; arc < end; arc++) {
        share[arc] = Math.max(LEAST_SHARE, share[arc] * scale);
        pull[arc] *= share[arc];
        sum += pull[arc] * forward[source[arc]];
      }
      forward[point] = sum;
    }
    backward.fill(0);
    for (let point = firstEndpoint; point < pointCount; point++) {
      const late = time[point] * perSecond;
      const grown = weight[point] * fastExp(Math.max(-MOST_STEP, Math.min(MOST_STEP, rate * late)));
      weight[point] = Math.max(LEAST_SHARE * this.usualWeight, Math.min(MOST_WEIGHT * this.usualWeight, grown));
      backward[point] = weight[point] * fastExp(Math.min(late, MOST_EXPONENT));
    }
  }

  /** The backward pass: flows, and by the chain rule what slew and load cost. */
  private price(): void {
    const { firstArc, source, pointCount } = this.timer.network;
    const { terms, presentTerm, slewArc } = this.timer;
    const { pull, forward, backward, slewPrice, loadPrice, ownSlewEffect } = this;
    slewPrice.fill(0);
    this.pricedSlew.set(this.timer.slew);
    for (let point = pointCount - 1; point > SOURCE; point--) {
      const after = backward[point];
      const forSlew = slewPrice[point];
      let forLoad = 0;
      for (let arc = firstArc[point], end = firstArc[point + 1]; arc < end && after > 0; arc++) {
        const from = source[arc];
        const at = presentTerm[arc];
        const onward = pull[arc] * after;
        const flow = forward[from] * onward;
        backward[from] += onward;
        slewPrice[from] += flow * terms[at + BY_SLEW];
        forLoad += flow * terms[at + BY_LOAD];
      }
      if (slewArc[point] !== NONE) {
        const at = presentTerm[slewArc[point]] + SLEW;
        slewPrice[source[slewArc[point]]] += forSlew * terms[at + BY_SLEW];
        forLoad += forSlew * terms[at + BY_LOAD];
      }
      loadPrice[point] = forLoad;
      const flow = forward[point] * after;
      ownSlewEffect[point] = flow > 0 ? Math.min(MOST_SLEW_EFFECT, Math.max(0, forSlew / flow)) : 0;
      slewPrice[point] = forSlew - ownSlewEffect[point] * flow;
    }
  }

  private chooseAll(step: Step): void {
    const { firstArc, source, pointCount, firstCell } = this.timer.network;
    const { terms, presentTerm, slew, load, delay } = this.timer;
    const { pull, forward } = this;
    const perSecond = 1 / step.softness;
    for (let point = SOURCE + 1; point < pointCount; point++) {
      if (firstCell[point] !== NONE) this.chooseVariant(firstCell[point], step);
      let sum = 0;
      let slowest = NEVER / 2;
      for (let arc = firstArc[point], end = firstArc[point + 1]; arc < end; arc++) {
        const at = presentTerm[arc];
        const input = slew[source[arc]];
        const own = linear(terms, at, input, load[point]);
        const output = linear(terms, at + SLEW, input, load[point]);
        sum += forward[source[arc]] * pull[arc] * fastExp((own - delay[arc]) * perSecond);
        if (output > slowest) slowest = output;
      }
      forward[point] = sum;
      slew[point] = slowest > NEVER / 2 ? slowest : 0;
    }
  }

  private chooseVariant(cell: number, { softness, temperature }: Step): void {
    const { timer, costs, cost } = this;
    const { loadsOf } = timer.network;
    const first = costs.first[cell];
    const count = costs.first[cell + 1] - first;
    for (let variant = 0; variant < count; variant++) cost[variant] = costs.watts[first + variant];
    for (let at = loadsOf.first[cell]; at < loadsOf.first[cell + 1]; at++) {
      const price = this.loadPrice[loadsOf.items[at]];
      const start = timer.firstCapacitance[at];
      for (let variant = 0; variant < count; variant++) cost[variant] += price * timer.capacitance[start + variant];
    }
    const present = timer.choices[cell];
    cost[present] += this.delayCost(cell, present, softness);
    const hopeless = cost[present] + HOPELESS * temperature;
    let hasRival = false;
    for (let variant = 0; variant < count; variant++) {
      if (variant === present || cost[variant] > hopeless) continue;
      cost[variant] += this.delayCost(cell, variant, softness);
      hasRival ||= cost[variant] <= hopeless;
    }
    if (!hasRival) return;
    let best = present;
    if (temperature > 0) {
      let least = Infinity;
      for (let variant = 0; variant < count; variant++) least = Math.min(least, cost[variant]);
      let total = 0;
      for (let variant = 0; variant < count; variant++) {
        total += fastExp((least - cost[variant]) / temperature);
        cost[variant] = total;
      }
      const drawn = this.random() * total;
      for (best = 0; best < count - 1 && cost[best] <= drawn; ) best++;
    } else for (let variant = 0; variant < count; variant++) if (cost[variant] < cost[best]) best = variant;
    if (best !== present) timer.choose(cell, best);
  }

  /** The penalty on the paths through a cell, in watts, if it were this variant. */
  private delayCost(cell: number, variant: number, softness: number): number {
    const { forward, pull } = this;
    const { arcsOf, source, target, firstArc } = this.timer.network;
    const { terms, firstTerm, slew, load, delay } = this.timer;
    const perSecond = 1 / softness;
    let watts = 0;
    for (let at = arcsOf.first[cell], last = arcsOf.first[cell + 1]; at < last; ) {
      const point = target[arcsOf.items[at]];
      const ownLoad = load[point];
      let sum = 0;
      let slowest = NEVER / 2;
      for (; at < last && arcsOf.items[at] < firstArc[point + 1]; at++) {
        const arc = arcsOf.items[at];
        const term = firstTerm[arc] + variant * TERMS;
        const input = slew[source[arc]];
        const own = linear(terms, term, input, ownLoad);
        const output = linear(terms, term + SLEW, input, ownLoad);
        sum += forward[source[arc]] * pull[arc] * fastExp((own - delay[arc]) * perSecond);
        if (output > slowest) slowest = output;
      }
      const slower = slowest > NEVER / 2 ? slowest - this.pricedSlew[point] : 0;
      watts +=
        softness * this.backward[point] * sum * fastExp(this.ownSlewEffect[point] * slower * perSecond) +
        this.slewPrice[point] * slower;
    }
    return watts;
  }
}
