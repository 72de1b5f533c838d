import type { Search } from "../method.ts";
import { speedUpUntilMet } from "../methods/sensitivity.ts";
import type { Problem } from "../problem.ts";
import type { LinearSearch } from "./linear-search.ts";
import { Restrictor } from "./restrict.ts";

/** Repairs on the real timer heed no restriction, so they could undo the guards for ever. */
const MOST_REAL_REPAIRS = 2;

/** Mends setup and the guards in turn, until both hold. If they conflict, the guards win. */
export function legalize(problem: Problem, linear: LinearSearch, search: Search): void {
  const tick = (): void => search.tick(0);
  const restrictor = new Restrictor(problem, linear.costs, tick);
  let realRepairs = 0;
  do {
    linear.repair();
    // What is left is held back by loads and slews from off its paths, or else by the cap on fast cells.
    const isCapped = problem.goal.mostFast < 1 && problem.guards.excessFast() >= 0;
    if (!problem.meetsTargets() && !isCapped && realRepairs++ < MOST_REAL_REPAIRS) {
      search.offer();
      speedUpUntilMet(problem, { ...search, deadline: undefined, tick });
    }
  } while (restrictor.mend({ withCap: true }));
  search.offer();
}
