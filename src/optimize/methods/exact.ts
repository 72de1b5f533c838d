import { BranchAndBound } from "../bound/branch-and-bound.ts";
import { buildCircuit } from "../bound/build-circuit.ts";
import type { Method } from "../method.ts";
import { greedy } from "./greedy.ts";

/** In the dual's units of work: about ten seconds. A deadline takes its place. */
const USUAL_WORK = 400e6;

/** Branch and bound, from the better of the start and greedy recovery. On a large circuit it gives up unproved. */
export const exact: Method = (problem, search) => {
  const start = problem.choices.slice();
  const mostWork = search.deadline === undefined ? USUAL_WORK : Infinity;
  const tree = new BranchAndBound(problem, buildCircuit(problem, search), search, mostWork);
  tree.consider(start);
  tree.consider(problem.reference);
  greedy(problem, { ...search, tick: () => search.tick(0) });
  tree.consider(problem.choices);
  const isProved = tree.run();
  problem.adopt(tree.best ?? start);
  return isProved && tree.best !== undefined;
};
