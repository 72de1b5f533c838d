import type { Problem } from "../problem.ts";

/** Keeps the variant if every setup target is still met. */
export function tryVariant(problem: Problem, cell: number, variant: number): boolean {
  const before = problem.choices[cell];
  problem.choose(cell, variant);
  if (problem.meetsTargets()) return true;
  problem.choose(cell, before);
  return false;
}
