import { NONE } from "../../netlist/ids.ts";
import type { Costs } from "./costs.ts";
import { BY_LOAD, BY_SLEW, type LinearTimer, SLEW, TERMS } from "./linear-timer.ts";
import { SOURCE } from "./network.ts";
import { Trials } from "./trials.ts";

/** The share of a forecast lateness that is sure enough to refuse a move on, without timing it. */
const TRUSTED = 0.8;
const FORECAST_ERROR = 0.02e-12;

/** Annealing on leakage plus a penalty on total lateness. Required times refuse most moves without timing them. */
export class Annealing {
  readonly trials: Trials;
  private readonly required: Float64Array;
  /** Seconds that a point's required time loses for each second of its slew. */
  private readonly slewEffect: Float64Array;
  /** Cells in order of their first arc, so that required times ahead of the sweep stay true. */
  readonly order: Int32Array;

  constructor(
    private readonly timer: LinearTimer,
    private readonly costs: Costs,
    private readonly random: () => number,
  ) {
    const { pointCount, arcsOf } = timer.network;
    this.trials = new Trials(timer);
    this.required = new Float64Array(pointCount);
    this.slewEffect = new Float64Array(pointCount);
    const firstArc = (cell: number): number => arcsOf.items[arcsOf.first[cell]] ?? 0;
    this.order = Int32Array.from(timer.choices.keys()).sort((a, b) => firstArc(a) - firstArc(b));
  }

  /** Offers each cell one step. `penalty` is in watts for a second of lateness. Gives the number taken. */
  sweep(temperature: number, penalty: number): number {
    const { timer, costs, order, random } = this;
    this.refresh();
    let taken = 0;
    for (let at = 0; at < order.length; at++) {
      const cell = order[at];
      const count = costs.first[cell + 1] - costs.first[cell];
      const present = timer.choices[cell];
      const allowance = temperature > 0 ? -temperature * Math.log(1 - random()) : 0;
      const way = random() < 0.5 ? 1 : -1;
      if (present + way >= 0 && present + way < count && this.attempt(cell, present + way, allowance, penalty)) taken++;
      else if (temperature === 0 && present - way >= 0 && present - way < count && this.attempt(cell, present - way, 0, penalty)) taken++;
    }
    return taken;
  }

  attempt(cell: number, variant: number, allowance: number, penalty: number): boolean {
    const { trials, costs, timer } = this;
    const present = timer.choices[cell];
    const spare = allowance - (costs.of(cell, variant) - costs.of(cell, present));
    if (spare + penalty * trials.lateness <= 0) return false;
    const now = this.lateness(cell, present);
    if (spare <= 0 && now <= 0) return false;
    const added = Math.max(0, this.lateness(cell, variant)) - Math.max(0, now);
    if (added > 0 ? penalty * (added * TRUSTED - FORECAST_ERROR) > Math.max(0, spare) || spare <= 0 : spare <= 0 && -added * penalty * 8 < -spare) return false;
    const before = trials.lateness;
    trials.swap(cell, variant);
    trials.propagate();
    const isTaken = penalty * (trials.lateness - before) < spare;
    if (isTaken) trials.keep();
    else trials.takeBack();
    return isTaken;
  }

  /** Of the latest path through the cell, if it were this variant. */
  lateness(cell: number, variant: number): number {
    const { arcsOf, source, target, firstArc } = this.timer.network;
    const { terms, firstTerm, time, slew, load } = this.timer;
    let worst = -1;
    for (let at = arcsOf.first[cell], last = arcsOf.first[cell + 1]; at < last; ) {
      const point = target[arcsOf.items[at]];
      let latest = -1;
      let slowest = -0.5;
      for (; at < last && arcsOf.items[at] < firstArc[point + 1]; at++) {
        const from = source[arcsOf.items[at]];
        const term = firstTerm[arcsOf.items[at]] + variant * TERMS;
        const arrival = time[from] + terms[term] + terms[term + BY_SLEW] * slew[from] + terms[term + BY_LOAD] * load[point];
        const output = terms[term + SLEW] + terms[term + SLEW + BY_SLEW] * slew[from] + terms[term + SLEW + BY_LOAD] * load[point];
        if (arrival > latest) latest = arrival;
        if (output > slowest) slowest = output;
      }
      const late = latest + (slowest > -0.5 ? this.slewEffect[point] * (slowest - slew[point]) : 0) - this.required[point];
      if (late > worst) worst = late;
    }
    return worst;
  }

  refresh(): void {
    const { timer, required, slewEffect } = this;
    const { firstArc, source, pointCount, firstEndpoint } = timer.network;
    const { terms, presentTerm, delay, slewArc } = timer;
    timer.updateAll();
    this.trials.restart();
    required.fill(1, 0, firstEndpoint).fill(0, firstEndpoint);
    for (let point = pointCount - 1; point > SOURCE; point--) {
      for (let arc = firstArc[point], end = firstArc[point + 1]; arc < end; arc++) {
        const due = required[point] - delay[arc];
        if (due >= required[source[arc]]) continue;
        const at = presentTerm[arc];
        required[source[arc]] = due;
        slewEffect[source[arc]] = terms[at + BY_SLEW] + (slewArc[point] === arc ? slewEffect[point] * terms[at + SLEW + BY_SLEW] : 0);
      }
    }
  }
}
