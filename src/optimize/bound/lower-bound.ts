import type { Search } from "../method.ts";
import type { Problem } from "../problem.ts";

/** Watts that no assignment that meets the targets can go below. */
export function lowerBound(problem: Problem, search: Search): number {
  search.tick(0);
  return problem.cells.reduce((sum, { watts }) => sum + Math.min(...watts), problem.fixedWatts);
}
