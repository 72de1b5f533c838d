import type { Search } from "../method.ts";
import type { Problem } from "../problem.ts";

/** A tick for a method whose design meets timing after every step, so that a stop loses none of them. */
export function tickOrKeep(search: Search, done: number): void {
  try {
    search.tick(done);
  } catch (stop) {
    search.offer();
    throw stop;
  }
}

/** Keeps the variant if every setup target is still met. */
export function tryVariant(problem: Problem, cell: number, variant: number): boolean {
  const before = problem.choices[cell];
  problem.choose(cell, variant);
  if (problem.meetsTargets()) return true;
  problem.choose(cell, before);
  return false;
}
