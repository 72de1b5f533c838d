import { MIN } from "../library/library.ts";
import { RandomBits } from "../logic/random-bits.ts";
import type { CostModel, Estimate } from "./cost.ts";
import { type Measurement, measure } from "./measure.ts";
import type { Method } from "./methods/search.ts";
import { Netlist, type Workshop } from "./netlist.ts";
import { MIXED, type Plan, tidied } from "./plan.ts";
import { wire } from "./wiring.ts";

/** Searches, each with a model corrected by the timer's verdict on the last. */
const ATTEMPTS = 5;
/** A result that leaks this many times what was predicted has more fast cells than the model foresaw. */
const SURPRISE = 1.06;
/** Searches that such a result may prompt, and the cells that they may have in all. */
const MOST_REFINEMENTS = 2;
const REFINED_CELLS = 3000;

/** A netlist that meets timing, with its final cells. */
export interface Candidate {
  readonly netlist: Netlist;
  readonly predicted: Estimate;
  readonly measured: Measurement;
}

export const better = (a: Candidate, b: Candidate | undefined): Candidate =>
  b && b.measured.watts < a.measured.watts ? b : a;

/** Goes back and forth between a method, which works on the model, and the real netlists of its plans. */
export class Explorer {
  constructor(
    private readonly shop: Workshop,
    private readonly model: CostModel,
    private readonly start: Plan,
    private readonly watch: (stage: string, done: number) => void,
  ) {}

  /** Nothing if no plan of the method meets timing. */
  explore(method: Method, seed: number): Candidate | undefined {
    let last = this.searchUntilMet(method, seed);
    let best = last;
    const rounds = Math.min(MOST_REFINEMENTS, Math.floor(REFINED_CELLS / (last?.measured.cells ?? 1)));
    for (let round = 1; best && last && round <= rounds; round++) {
      const { netlist, measured, predicted } = last;
      if (netlist.layout.plan.threshold !== MIXED || measured.watts <= SURPRISE * predicted.watts) break;
      this.model.learnFrom(new Netlist(this.shop, netlist.layout, 0), false);
      last = this.searchUntilMet(method, seed + round);
      best = better(best, last);
    }
    return best;
  }

  /** Gives the cells of a mixed netlist their thresholds. */
  finished(netlist: Netlist): Candidate {
    if (netlist.layout.plan.threshold !== MIXED) return this.assessed(netlist);
    const slowest = new Netlist(this.shop, netlist.layout, 0);
    if (Math.min(slowest.worstSlack(), slowest.worstSlack(MIN)) >= 0) return this.assessed(slowest);
    netlist.optimize((done) => this.watch("choosing thresholds", done));
    return this.assessed(netlist);
  }

  assessed(netlist: Netlist): Candidate {
    const { plan, wiring } = netlist.layout;
    return { netlist, predicted: this.model.awake().estimate(plan, wiring), measured: measure(netlist) };
  }

  private searchUntilMet(method: Method, seed: number): Candidate | undefined {
    const { model, start } = this;
    const { task } = model;
    const tick = (done: number): void => this.watch("searching", done);
    for (let attempt = 0, missed = ""; attempt < ATTEMPTS; attempt++) {
      const found =
        start.step.length === 0 ? start : method.search({ task, model, start, random: new RandomBits(seed), tick });
      if (!found || JSON.stringify(found) === missed) break;
      const plan = tidied(found);
      const netlist = new Netlist(this.shop, { task, plan, wiring: wire(task, plan, method.bindRegisters) });
      if (netlist.worstSlack() >= 0) return this.finished(netlist);
      model.learnFrom(netlist, true);
      missed = JSON.stringify(found);
    }
    return undefined;
  }
}
