import { isOverdue, type Method } from "../method.ts";

const MOST_LEAVES = 100_000;

/** Tries every assignment that would leak less than the best so far. */
export const exact: Method = (problem, search) => {
  let best = problem.choices.slice();
  let least = problem.meetsTargets() && problem.guards.hold() ? problem.watts() : Infinity;
  let leaves = 0;
  const trial = Uint8Array.from(problem.cells, ({ watts }) => watts.indexOf(Math.min(...watts)));
  const visit = (cell: number): boolean => {
    if (problem.watts(trial) >= least) return true;
    if (cell === trial.length) {
      search.tick(leaves++ / MOST_LEAVES);
      problem.adopt(trial);
      if (problem.meetsTargets() && problem.guards.hold()) [best, least] = [trial.slice(), problem.watts()];
      return leaves < MOST_LEAVES && !isOverdue(search);
    }
    const cheapest = trial[cell];
    const isWhole = problem.cells[cell].watts.every((_, variant) => {
      trial[cell] = variant;
      return visit(cell + 1);
    });
    trial[cell] = cheapest;
    return isWhole;
  };
  const isProved = trial.length < 100 && visit(0);
  problem.adopt(best);
  return isProved && least < Infinity;
};
