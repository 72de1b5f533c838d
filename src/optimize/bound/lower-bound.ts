import { isOverdue, type Search } from "../method.ts";
import type { Problem } from "../problem.ts";
import { BranchAndBound } from "./branch-and-bound.ts";
import { buildCircuit } from "./build-circuit.ts";
import type { Circuit } from "./circuit.ts";
import { Dual } from "./dual.ts";

/** In the dual's units of work: a second or two. */
const USUAL_WORK = 60e6;
const FEWEST_STEPS = 75;
const MOST_STEPS = 600;
/** Up to this many free cells, a short search may well find the optimum itself. */
const MOST_CELLS_SEARCHED = 60;
const SEARCH_WORK = 20e6;

/** The bound of the linear relaxation, as near as a fixed amount of work comes to it. */
export function relaxedBound(circuit: Circuit, search: Search): number {
  const dual = new Dual(circuit);
  search.tick(0);
  dual.allow(new Uint8Array(circuit.watts.length).fill(1), () => search.tick(0));
  const steps = Math.max(FEWEST_STEPS, Math.min(MOST_STEPS, USUAL_WORK / dual.workPerStep));
  for (let step = 0; step < steps && !isOverdue(search); step++) {
    search.tick(step / steps);
    dual.step();
  }
  return Math.max(circuit.leastWatts, dual.bound);
}

/** Leaves the better of the present choices and the best that a short search finds. True if that is the optimum. */
export function searchBriefly(problem: Problem, circuit: Circuit, search: Search): boolean {
  const present = problem.choices.slice();
  const tree = new BranchAndBound(problem, circuit, { ...search, tick: () => search.tick(0) }, SEARCH_WORK);
  tree.consider(present);
  const isWhole = tree.run();
  problem.adopt(tree.best ?? present);
  return isWhole && tree.best !== undefined;
}

function provedOptimum(problem: Problem, circuit: Circuit, search: Search): number | undefined {
  const present = problem.choices.slice();
  try {
    return searchBriefly(problem, circuit, { ...search, offer: () => {} }) ? problem.watts() : undefined;
  } finally {
    problem.adopt(present);
  }
}

/** Watts that no assignment that meets the targets and the guards can go below. The choices stay as they are. */
export function lowerBound(problem: Problem, search: Search): number {
  const circuit = buildCircuit(problem, search);
  if (isOverdue(search)) return circuit.leastWatts;
  const optimum = circuit.cellCount <= MOST_CELLS_SEARCHED ? provedOptimum(problem, circuit, search) : undefined;
  return optimum ?? relaxedBound(circuit, search);
}
