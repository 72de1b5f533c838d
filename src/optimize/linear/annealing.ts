import { NONE } from "../../netlist/ids.ts";
import type { Costs } from "./costs.ts";
import type { LinearTimer } from "./linear-timer.ts";
import { SOURCE } from "./network.ts";
import type { Trials } from "./trials.ts";

/** The share of a forecast lateness that is sure enough to refuse a move on, without timing it. */
const TRUSTED = 0.8;
/** The most endpoints that a forecast gain is taken to reach. */
const REACH = 8;

/**
 * Annealing on leakage plus a penalty on total lateness. Cells are taken in level order, so required times ahead of
 * the sweep stay true, and they settle most moves without timing them.
 */
export class Annealing {
  constructor(
    private readonly timer: LinearTimer,
    private readonly trials: Trials,
    private readonly costs: Costs,
    private readonly random: () => number,
  ) {}

  /** Offers each cell one step. `penalty` is in watts for a second of lateness. Gives the number taken. */
  sweep(temperature: number, penalty: number): number {
    const { timer, costs, random } = this;
    const { pointCount, firstCell } = timer.network;
    this.trials.updateRequired();
    let taken = 0;
    for (let point = SOURCE + 1; point < pointCount; point++) {
      const cell = firstCell[point];
      if (cell !== NONE) {
        const count = costs.countOf(cell);
        const present = timer.choices[cell];
        if (temperature > 0) {
          const variant = present + (random() < 0.5 ? 1 : -1);
          const allowance = -temperature * Math.log(1 - random());
          if (variant >= 0 && variant < count && this.attempt(cell, variant, allowance, penalty)) taken++;
        } else {
          for (let variant = 0; variant < count; variant++)
            if (variant !== present && this.attempt(cell, variant, 0, penalty)) taken++;
        }
      }
      timer.update(point);
    }
    timer.updateAll();
    return taken;
  }

  private attempt(cell: number, variant: number, allowance: number, penalty: number): boolean {
    const { trials, costs, timer } = this;
    const present = timer.choices[cell];
    const spare = (allowance - costs.of(cell, variant) + costs.of(cell, present)) / penalty;
    const now = Math.max(0, trials.latenessAs(cell, present));
    if (spare <= -now * REACH) return false;
    const forecast = Math.max(0, trials.latenessAs(cell, variant)) - now;
    if (forecast * (forecast > 0 ? TRUSTED : REACH) >= spare) return false;
    trials.swap(cell, variant, true);
    const isTaken = trials.added < spare;
    if (isTaken) trials.keep();
    else trials.takeBack();
    return isTaken;
  }
}
