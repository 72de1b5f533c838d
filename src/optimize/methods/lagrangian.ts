import { Incumbent } from "../incumbent.ts";
import { legalize } from "../linear/legalize.ts";
import { LinearSearch, P } from "../linear/linear-search.ts";
import { Restrictor } from "../linear/restrict.ts";
import { isOverdue, type Method, type Search } from "../method.ts";
import type { Problem } from "../problem.ts";
import { recoverGreedily } from "./greedy.ts";

/** Sweeps times arcs in a cycle: about a second's worth. */
const CYCLE_WORK = P("CW", 6e6);
const FEWEST_SWEEPS = P("FS", 300);
const MOST_SWEEPS = P("MS", 1200);
/** A first short cycle gives a good design early, in case the search is stopped. */
const SKETCH_SWEEPS = 30;
const RECOVERIES = P("RC", 4);

interface Cycle {
  readonly relaxations: number;
  readonly annealings: number;
  readonly hottest: number;
  readonly recoveries: number;
}

class Cycles {
  private readonly linear: LinearSearch;
  private readonly began = performance.now();
  private readonly search: Search;
  private readonly best: Incumbent;
  private readonly sweeps: number;
  private sweepsDone = 0;

  constructor(
    private readonly problem: Problem,
    given: Search,
  ) {
    this.best = new Incumbent(problem);
    const offer = (): void => {
      if (this.best.offer()) given.offer();
    };
    this.search = { ...given, offer, tick: () => given.tick(this.done) };
    offer();
    problem.adopt(problem.reference);
    offer();
    this.linear = new LinearSearch(problem, given.seed, () => this.search.tick(0));
    this.sweeps = Math.max(FEWEST_SWEEPS, Math.min(MOST_SWEEPS, CYCLE_WORK / this.linear.arcCount));
  }

  run(): void {
    const { problem, linear, search, sweeps } = this;
    const full = {
      relaxations: sweeps * P("LR", 0.5),
      annealings: sweeps * P("AN", 0.5),
      hottest: P("T0", 0.12),
      recoveries: RECOVERIES,
    };
    this.cycle({ ...full, relaxations: SKETCH_SWEEPS, annealings: 0, recoveries: 1 });
    if (!isOverdue(search)) this.cycle(full);
    for (let turn = 0; search.deadline !== undefined ? !isOverdue(search) : turn < P("CY", 0); turn++) {
      problem.adopt(this.best.choices ?? problem.choices);
      linear.costs.liftRestrictions();
      const relaxations = linear.random() < P("PR", 0.3) ? full.relaxations : 0;
      this.cycle({
        relaxations,
        annealings: (sweeps - relaxations) * P("CL", 1),
        hottest: P("H0", 0.05) + P("H1", 0.15) * linear.random(),
        recoveries: RECOVERIES,
      });
    }
    problem.adopt(this.best.choices ?? problem.choices);
  }

  private get done(): number {
    const { deadline } = this.search;
    if (deadline !== undefined) return (performance.now() - this.began) / (deadline - this.began);
    return this.sweepsDone / (1.1 * this.sweeps + SKETCH_SWEEPS);
  }

  private cycle({ relaxations, annealings, hottest, recoveries }: Cycle): void {
    const { problem, linear, search } = this;
    const show = (what: string) =>
      process.env.V &&
      console.log(
        what,
        (problem.watts() * 1e6).toFixed(4),
        (problem.shortfall() * 1e12).toFixed(2),
        (process.cpuUsage().user / 1e6).toFixed(1),
      );
    if (relaxations > 0) linear.relax(this.progress(relaxations, 0.4));
    show("relaxed");
    if (annealings > 0) {
      new Restrictor(problem, linear.costs, () => search.tick(0)).mend();
      linear.anneal(this.progress(annealings, 0.7), hottest);
    }
    show("annealed");
    linear.squeeze();
    show("squeezed");
    legalize(problem, linear, search);
    show("legal");
    for (let turn = 0; turn < recoveries && !isOverdue(search); turn++) {
      linear.recover((annealings / recoveries) * P("XW", 1));
      legalize(problem, linear, search);
      show("recovered");
    }
  }

  /** A stage cools by its sweeps, or faster if it would take more than its share of the time that is left. */
  private *progress(sweeps: number, shareOfTime: number): Generator<number> {
    const began = performance.now();
    const allowed = ((this.search.deadline ?? Infinity) - began) * shareOfTime;
    for (let sweep = 0; allowed > 0; sweep++, this.sweepsDone++) {
      const done = Math.max(sweep / sweeps, (performance.now() - began) / allowed);
      if (done >= 1) return;
      yield done;
    }
  }
}

/** The linear timer takes what a latch borrows, and when a clock arrives, as fixed. */
function hasHiddenSlack({ setup, goal }: Problem): boolean {
  return setup.some(({ model }) => model.graph.latchEdges.length > 0 || (goal.clockTrees && model.hasPropagatedClock));
}

/** Lagrangian relaxation, then annealing, repair and exchanges. With a deadline, it reheats the best until then. */
export const lagrangian: Method = (problem, search) => {
  new Cycles(problem, search).run();
  if (hasHiddenSlack(problem)) recoverGreedily(problem, { ...search, deadline: undefined, tick: () => search.tick(1) });
  return false;
};
