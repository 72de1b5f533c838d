import type { Problem } from "./problem.ts";

/** What a method is given besides its problem. */
export interface Search {
  readonly seed: number;
  /** In `performance.now()` milliseconds. Without one, a method does a fixed amount of work. */
  readonly deadline: number | undefined;
  /** Call several times a second, with the share of the work that is done. It throws to stop the search. */
  tick(done: number): void;
  /** Keeps the problem's present choices if they are the best so far, for when the search is stopped. */
  offer(): void;
}

/** Leaves its answer as the problem's choices. True if it has proved that there is no better one. */
export type Method = (problem: Problem, search: Search) => boolean;

export function isOverdue({ deadline }: { readonly deadline?: number }): boolean {
  return deadline !== undefined && performance.now() >= deadline;
}
