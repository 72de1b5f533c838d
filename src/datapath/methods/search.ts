import type { RandomBits } from "../../logic/random-bits.ts";
import type { CostModel, Estimate } from "../cost.ts";
import type { Plan, Task } from "../plan.ts";
import type { RegisterBinder } from "../wiring.ts";

/** What a method is given. */
export interface Search {
  readonly task: Task;
  readonly model: CostModel;
  /** The baseline's. */
  readonly start: Plan;
  readonly random: RandomBits;
  /** Call often, with the share of the work that is done. It throws to stop the search. */
  tick(done: number): void;
}

export interface Method {
  /** Nothing if it found no plan that the model takes to be feasible. */
  search(search: Search): Plan | undefined;
  readonly bindRegisters?: RegisterBinder;
}

export type Objective = (estimate: Estimate) => number;

/** A neighbouring plan, or nothing if the change that it drew is not legal. */
export type Move = (search: Search, plan: Plan) => Plan | undefined;

/** Plans that a search may cost for each operation, and operations that it may cost in all. */
const TRIALS_PER_OPERATION = 600;
const WORK = 6e5;
/** What a step of excess costs, as a share of the objective. */
const PENALTY = 0.15;

export const leakage: Objective = ({ watts, area }) => watts || area;

export const below = ({ random }: Search, count: number): number => Math.floor(random.fraction() * count);
export const anyOf = <T>(search: Search, items: readonly T[]): T => items[below(search, items.length)];

export function trialsFor({ task }: Search): number {
  const { length } = task.graph.operations;
  return Math.ceil(Math.min(TRIALS_PER_OPERATION * length, WORK / length));
}

/** Costs plans, and keeps the best feasible one. */
export class Judge {
  best: Plan | undefined;
  bestCost = Infinity;

  constructor(
    private readonly model: CostModel,
    private readonly objective: Objective,
  ) {}

  /** A logarithm, so that a difference is a share. An infeasible plan pays a penalty. */
  cost(plan: Plan): number {
    const estimate = this.model.estimate(plan);
    const cost = Math.log(this.objective(estimate) || 1) + PENALTY * estimate.excess;
    if (estimate.excess === 0 && cost < this.bestCost) [this.best, this.bestCost] = [plan, cost];
    return cost;
  }
}

export interface Cooling {
  /** As shares of the cost. At zero, only moves that lose nothing are taken. */
  readonly hottest: number;
  readonly trials: number;
}

const COOLING_RANGE = 30;

/** Simulated annealing, cooled geometrically. The result is the judge's best. */
export function anneal(search: Search, judge: Judge, start: Plan, moves: readonly Move[], cooling: Cooling): void {
  let [plan, cost] = [start, judge.cost(start)];
  for (let trial = 0; trial < cooling.trials; trial++) {
    const done = trial / cooling.trials;
    if (trial % 64 === 0) search.tick(done);
    const next = anyOf(search, moves)(search, plan);
    if (!next) continue;
    const nextCost = judge.cost(next);
    const tolerated = -cooling.hottest * COOLING_RANGE ** -done * Math.log(1 - search.random.fraction());
    if (nextCost - cost <= tolerated) [plan, cost] = [next, nextCost];
  }
}
