import { Incumbent } from "./incumbent.ts";
import { legalize } from "./linear/legalize.ts";
import { LinearSearch } from "./linear/linear-search.ts";
import type { Method, Search } from "./method.ts";
import { exact } from "./methods/exact.ts";
import { greedy } from "./methods/greedy.ts";
import { lagrangian } from "./methods/lagrangian.ts";
import { levelized } from "./methods/levelized.ts";
import { sensitivity } from "./methods/sensitivity.ts";
import type { Problem } from "./problem.ts";

const METHODS = { lagrangian, greedy, levelized, sensitivity, exact } satisfies Record<string, Method>;
export type MethodName = keyof typeof METHODS;
export const METHOD_NAMES = Object.keys(METHODS) as MethodName[];

/** How a search is doing. The figures are those of its best design, once it has one. */
export interface Progress {
  readonly done: number;
  readonly best: { readonly watts: number; readonly worstSlack: number } | undefined;
  readonly isBounding?: boolean;
}

export interface Effort {
  readonly method: MethodName;
  readonly seed: number;
  /** In `performance.now()` milliseconds. */
  readonly deadline: number | undefined;
  /** Called often. It throws to stop the search. */
  watch(progress: Progress): void;
}

export interface Solution {
  readonly isProved: boolean;
  /** What `watch` threw, if it stopped the search. */
  readonly stop: { readonly reason: unknown } | undefined;
}

/** Runs work that `watch` may stop, and gives back the stop instead of throwing it. */
function stoppably(watch: Effort["watch"], work: (watch: Effort["watch"]) => void): Solution["stop"] {
  let stop: Solution["stop"];
  try {
    work((progress) => {
      try {
        watch(progress);
      } catch (reason) {
        stop = { reason };
        throw reason;
      }
    });
  } catch (error) {
    if (!stop) throw error;
  }
  return stop;
}

/** Runs a method, mends the guards that it broke, and leaves the best legal design as the problem's choices. */
export function solve(problem: Problem, { method, seed, deadline, ...effort }: Effort): Solution {
  if (problem.cells.length === 0) return { isProved: true, stop: undefined };
  const best = new Incumbent(problem);
  let isProved = false;
  const stop = stoppably(effort.watch, (watch) => {
    let lastDone = 0;
    const tick = (done: number): void => {
      lastDone = Math.min(1, done);
      watch({ done: lastDone, best: best.choices && best });
    };
    problem.poll = () => tick(lastDone);
    const search: Search = { seed, deadline, tick, offer: () => best.offer() };
    isProved = METHODS[method](problem, search);
    if (!problem.guards.hold()) {
      const lastTick = (): void => tick(1);
      legalize(problem, new LinearSearch(problem, seed, lastTick), { ...search, tick: lastTick });
    }
    best.offer();
  });
  // Nothing may come between a search and its result.
  problem.poll = () => {};
  if (best.shortfall > 0 || (stop && problem.watts(problem.start) < best.watts && problem.startMeetsTargets)) {
    problem.adopt(problem.start);
    best.offer();
  }
  problem.adopt(best.choices ?? problem.start);
  return { isProved, stop };
}
