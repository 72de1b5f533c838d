import type { Plan } from "../plan.ts";
import { boundInOrder, latestSteps } from "../schedule.ts";
import { commute, exchange, rebind, shift } from "./moves.ts";
import { anyOf, Judge, leakage, type Method, type Move, type Search, trialsFor } from "./search.ts";

const TENURE = 7;
const RUNS = 6;
/** The neighbours that one iteration draws. */
const NEIGHBOURS = 12;

export interface Change {
  readonly operation: number;
  readonly from: number;
  readonly to: number;
}

/** For a while after a move, its operation may neither leave its new place nor return to its old one. */
export class TabuList {
  private recent: Change[] = [];

  record(change: Change): void {
    this.recent = [...this.recent.slice(1 - TENURE), change];
  }

  forbids({ operation, from, to }: Change): boolean {
    return this.recent.some((made) => made.operation === operation && (made.to === from || made.from === to));
  }
}

/** Each type of move, with the places that it moves operations between. */
const TYPES: readonly (readonly [Move, (plan: Plan) => readonly (number | boolean)[]])[] = [
  [shift, ({ step }) => step],
  [exchange, ({ unit }) => unit],
  [commute, ({ swapped }) => swapped],
  [rebind, ({ unit }) => unit],
];

/** As far from the earliest schedule as can be, for a fresh start. */
function latest({ task, start }: Search): Plan {
  const units = start.unit.map((unit) => start.units[unit]);
  return boundInOrder(task, { ...start, step: latestSteps(task, start), unit: [...units.keys()], units });
}

/** Gopalakrishnan's second tabu search (2003), over schedule and binding. */
export const tabu: Method = {
  search(search) {
    const judge = new Judge(search.model, leakage);
    const types = TYPES.map(([move, placesOf]) => ({ move, placesOf, list: new TabuList() }));
    const iterations = Math.ceil(trialsFor(search) / (RUNS * NEIGHBOURS));
    let plan = search.start;
    judge.cost(plan);
    for (let run = 0; run < RUNS; run++) {
      plan = run === 1 ? latest(search) : run % 2 === 0 ? (judge.best ?? plan) : plan;
      for (let iteration = 0; iteration < iterations; iteration++) {
        search.tick((run + iteration / iterations) / RUNS);
        let chosen: { plan: Plan; cost: number; change: Change; list: TabuList } | undefined;
        for (let drawn = 0; drawn < NEIGHBOURS; drawn++) {
          // Every third run only rebinds, to empty units.
          const { move, placesOf, list } = anyOf(search, run % 3 === 2 ? types.slice(-1) : types);
          const [before, next] = [placesOf(plan), move(search, plan)];
          if (!next) continue;
          const operation = placesOf(next).findIndex((place, at) => place !== before[at]);
          const change = { operation, from: Number(before[operation]), to: Number(placesOf(next)[operation]) };
          const cost = judge.cost(next);
          const isAllowed = !list.forbids(change) || judge.best === next;
          if (isAllowed && cost < (chosen?.cost ?? Infinity)) chosen = { plan: next, cost, change, list };
        }
        if (!chosen) continue;
        chosen.list.record(chosen.change);
        plan = chosen.plan;
      }
    }
    return judge.best;
  },
};
