import type { Problem } from "../optimize/problem.ts";

/** A step down the gate tree of Lee, Blaauw and Sylvester (2005): the least leaky option that is allowed, if any is better. */
export function lowerGate(problem: Problem, cell: number, watts: readonly number[], isAllowed: () => boolean): void {
  const present = problem.choices[cell];
  const taken = [...watts.keys()]
    .filter((at) => watts[at] < watts[present])
    .sort((a, b) => watts[a] - watts[b] || b - a)
    .find((at) => {
      problem.choose(cell, at);
      return isAllowed();
    });
  problem.choose(cell, taken ?? present);
}

/** Descents from the present choices and from all fast, with the greatest savings first. It keeps the best design. */
export function descendFromBoth(problem: Problem, isOver: () => boolean): void {
  const { cells } = problem;
  const isLegal = (): boolean => problem.meetsTargets() && problem.guards.hold();
  let [best, least] = [problem.choices.slice(), isLegal() ? problem.watts() : Infinity];
  for (const start of [best, problem.reference]) {
    problem.adopt(start);
    const savings = cells.map(({ watts }, cell) => watts[start[cell]] - Math.min(...watts));
    const order = [...cells.keys()].sort((a, b) => savings[b] - savings[a]);
    for (const cell of order) if (!isOver()) lowerGate(problem, cell, cells[cell].watts, () => problem.meetsTargets());
    const watts = problem.watts();
    if (watts < least && isLegal()) [best, least] = [problem.choices.slice(), watts];
  }
  problem.adopt(best);
}
