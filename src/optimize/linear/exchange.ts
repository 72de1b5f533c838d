import { NONE } from "../../netlist/ids.ts";
import type { Choices } from "../problem.ts";
import type { Costs } from "./costs.ts";
import { type LinearTimer, linear, NEVER, SLEW, TERMS } from "./linear-timer.ts";
import { SOURCE } from "./network.ts";
import type { Trials } from "./trials.ts";

const MOST_REPAIRS = 4;
/** How far chance may raise a repair's price, so that the same exchange is not always offered. */
const NOISE = 1;
/** Seconds of delay for a second of slew, near enough to rank repairs by. */
const SLEW_EFFECT = 0.25;

interface Repair {
  readonly cell: number;
  readonly variant: number;
  readonly watts: number;
}

/** Moves that leave no path later than it was: a cell is slowed, and cheaper ones on its paths make up for it. */
export class Exchange {
  constructor(
    private readonly timer: LinearTimer,
    private readonly trials: Trials,
    private readonly costs: Costs,
    private readonly random: () => number,
  ) {}

  /** An exchange may cost up to `allowance` more than it saves. */
  attempt(cell: number, allowance: number): void {
    const { timer, costs, trials } = this;
    const present = timer.choices[cell];
    if (present === 0) return;
    const budget = costs.of(cell, present) - costs.of(cell, present - 1) + allowance;
    if (!(budget > 0)) return;
    trials.swap(cell, present - 1, false);
    this.settle(cell, budget);
  }

  /** Gives these cells their variants in another design, if that saves more than it costs to repair. */
  borrow(cells: readonly number[], other: Choices): void {
    const { timer, costs, trials } = this;
    const saving = cells.reduce(
      (sum, cell) => sum + costs.of(cell, timer.choices[cell]) - costs.of(cell, other[cell]),
      0,
    );
    if (!(saving > 0)) return;
    for (const cell of cells) if (timer.choices[cell] !== other[cell]) trials.swap(cell, other[cell], false);
    this.settle(NONE, saving);
  }

  /** Keeps the open trial if repairs that cost less than it saves bring its paths back on time. */
  private settle(spared: number, saving: number): void {
    const { trials } = this;
    for (let repairs = 0, budget = saving; repairs < MOST_REPAIRS && trials.added > 0; repairs++) {
      const repair = this.cheapestRepair(trials.latestEndpoint(), spared, budget);
      if (!repair) break;
      budget -= repair.watts;
      trials.swap(repair.cell, repair.variant, false);
    }
    if (trials.added > 0) trials.takeBack();
    else trials.keep();
  }

  /** Speeds up cells until an endpoint is on time, or its path has nothing more to give. */
  repair(endpoint: number): void {
    while (this.timer.time[endpoint] > 0) {
      const repair = this.cheapestRepair(endpoint, NONE, Infinity);
      if (!repair) return;
      this.trials.swap(repair.cell, repair.variant, false);
      this.trials.keep();
    }
  }

  /** The step up on the endpoint's latest path that gains most of its lateness for the watts. */
  private cheapestRepair(endpoint: number, spared: number, budget: number): Repair | undefined {
    const { timer, costs } = this;
    const { source, owner } = timer.network;
    const { terms, presentTerm, time, slew, load, choices } = timer;
    let best: Repair | undefined;
    let leastPrice = Infinity;
    for (let point = endpoint, arc = this.latestArc(point); arc !== NONE; arc = this.latestArc(point)) {
      const cell = owner[arc];
      const input = slew[source[arc]];
      const present = presentTerm[arc];
      const faster = cell === NONE || cell === spared ? 0 : costs.countOf(cell) - 1 - choices[cell];
      for (let steps = 1; steps <= faster; steps++) {
        const variant = choices[cell] + steps;
        const watts = costs.of(cell, variant) - costs.of(cell, choices[cell]);
        if (!(watts < budget)) continue;
        const other = present + steps * TERMS;
        const sooner = linear(terms, present, input, load[point]) - linear(terms, other, input, load[point]);
        const gain = sooner + SLEW_EFFECT * (terms[present + SLEW] - terms[other + SLEW]);
        const price = (watts / Math.min(gain, time[endpoint])) * (1 + NOISE * this.random());
        if (gain > 0 && price < leastPrice) [best, leastPrice] = [{ cell, variant, watts }, price];
      }
      point = source[arc];
    }
    return best;
  }

  private latestArc(point: number): number {
    const { firstArc, source } = this.timer.network;
    const { terms, presentTerm, time, slew, load } = this.timer;
    let latest = NONE;
    let latestTime = NEVER / 2;
    for (let arc = firstArc[point]; point > SOURCE && arc < firstArc[point + 1]; arc++) {
      const arrival = time[source[arc]] + linear(terms, presentTerm[arc], slew[source[arc]], load[point]);
      if (arrival <= latestTime) continue;
      latest = arc;
      latestTime = arrival;
    }
    return latest;
  }
}
