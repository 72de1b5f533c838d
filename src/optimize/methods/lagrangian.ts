import { buildCircuit } from "../bound/build-circuit.ts";
import { searchBriefly } from "../bound/lower-bound.ts";
import { Incumbent } from "../incumbent.ts";
import { legalize } from "../linear/legalize.ts";
import { LinearSearch } from "../linear/linear-search.ts";
import { Restrictor } from "../linear/restrict.ts";
import { isOverdue, type Method, type Search } from "../method.ts";
import type { Choices, Problem } from "../problem.ts";
import { recoverGreedily } from "./greedy.ts";

/** A cycle has fewer sweeps the larger the design: this many at this size, falling with the cube root. */
const USUAL = { sweeps: 330, size: 30_000 };
/** With a time limit, cycles are this many times as long. */
const UNHURRIED = 1.8;
const FEWEST_SWEEPS = 100;
const MOST_SWEEPS = 1200;
/** A first short cycle gives a good design early, in case the search is stopped. */
const SKETCH_SWEEPS = 30;
/** Up to this size a search with no time limit is over in a few seconds, and does without it. */
const LARGEST_UNSKETCHED = 150_000;
const RECOVERIES = 3;
const CONCESSIONS = 7;
/** Up to this many free cells, branch and bound follows the first cycles. */
const MOST_CELLS_SEARCHED = 30;
/** Where annealing starts, in usual steps: in the first full cycle, and at least and at most in later ones. */
const HOTTEST = { usual: 0.12, least: 0.04, most: 0.3 };
/** The share of later cycles that begin with relaxation, which moves further from the best than annealing does. */
const RELAXED_SHARE = 0.3;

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
    const usual = USUAL.sweeps * (given.deadline === undefined ? 1 : UNHURRIED);
    this.sweeps = Math.max(FEWEST_SWEEPS, Math.min(MOST_SWEEPS, usual * Math.cbrt(USUAL.size / this.linear.size)));
  }

  /** True if it has proved its result the best. */
  run(): boolean {
    const { problem, linear, search, sweeps } = this;
    const full = { relaxations: sweeps / 2, annealings: sweeps / 2, hottest: HOTTEST.usual, recoveries: RECOVERIES };
    if (search.deadline !== undefined || linear.size > LARGEST_UNSKETCHED)
      this.cycle({ ...full, relaxations: SKETCH_SWEEPS, annealings: 0, recoveries: 1 });
    if (!isOverdue(search)) this.cycle(full);
    if (problem.goal.mostFast < 1 && this.best.shortfall > 0) this.concede(full);
    problem.adopt(this.best.choices ?? problem.choices);
    // Branch and bound would make failing checks worse to save leakage.
    const isTiny = problem.cells.length <= MOST_CELLS_SEARCHED && problem.guards.allPassedAtStart && !isOverdue(search);
    if (isTiny && searchBriefly(problem, buildCircuit(problem, search), search)) return true;
    while (search.deadline !== undefined && !isOverdue(search)) {
      const earlier = problem.choices.slice();
      linear.costs.liftRestrictions();
      const relaxations = linear.random() < RELAXED_SHARE ? full.relaxations : 0;
      const hottest = HOTTEST.least * (HOTTEST.most / HOTTEST.least) ** linear.random();
      this.cycle({ ...full, relaxations, annealings: sweeps - relaxations, hottest });
      if (!isOverdue(search)) this.mergeWith(earlier);
      problem.adopt(this.best.choices ?? problem.choices);
    }
    return false;
  }

  private get done(): number {
    const { deadline } = this.search;
    if (deadline !== undefined) return (performance.now() - this.began) / (deadline - this.began);
    return this.sweepsDone / (1.1 * this.sweeps + SKETCH_SWEEPS);
  }

  private cycle({ relaxations, annealings, hottest, recoveries }: Cycle): void {
    const { problem, linear, search } = this;
    if (relaxations > 0) linear.relax(this.progress(relaxations, 0.4));
    if (annealings > 0) {
      new Restrictor(problem, linear.costs, () => search.tick(0)).mend({ withCap: false });
      linear.anneal(this.progress(annealings, 0.7), hottest);
    }
    linear.squeeze();
    legalize(problem, linear, search);
    for (let turn = 0; turn < recoveries && !isOverdue(search); turn++) {
      linear.recover(annealings / recoveries);
      legalize(problem, linear, search);
    }
  }

  /** With too few fast cells to meet timing, this bisects for the best slack that they can meet. */
  private concede(full: Cycle): void {
    const { problem, best, search } = this;
    const brief = { ...full, relaxations: full.relaxations / 2, annealings: full.annealings / 4, recoveries: 1 };
    const concessionOf = (slack: number): number => problem.goal.margin - slack;
    let tooLittle = concessionOf(problem.reachableSlack);
    for (let turn = 0; turn < CONCESSIONS && best.choices && best.shortfall > 0 && !isOverdue(search); turn++) {
      const tried = turn === 0 ? tooLittle : (tooLittle + concessionOf(best.worstSlack)) / 2;
      this.linear.costs.liftRestrictions();
      problem.conceding(tried, () => this.cycle(brief));
      if (problem.guards.excessFast(best.choices) < 0) {
        // What is left of the cap may be enough to meet timing after all.
        problem.adopt(best.choices);
        this.linear.costs.liftRestrictions();
        this.linear.repair();
        search.offer();
      }
      if (concessionOf(best.worstSlack) > tried) tooLittle = tried;
    }
  }

  private mergeWith(earlier: Choices): void {
    const { problem, linear, search } = this;
    const [better, worse] = [earlier, problem.choices.slice()].sort((a, b) => problem.watts(a) - problem.watts(b));
    problem.adopt(better);
    linear.merge(worse);
    legalize(problem, linear, search);
    linear.recover(SKETCH_SWEEPS);
    legalize(problem, linear, search);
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
  if (new Cycles(problem, search).run()) return true;
  if (hasHiddenSlack(problem)) recoverGreedily(problem, { ...search, deadline: undefined, tick: () => search.tick(1) });
  return false;
};
