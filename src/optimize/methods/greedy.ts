import { isOverdue, type Method, type Search } from "../method.ts";
import type { Problem } from "../problem.ts";
import { tickOrKeep, tryVariant } from "./try-variant.ts";

interface Step {
  readonly cell: number;
  readonly variant: number;
  readonly saving: number;
}

/** The next slower variant of each of these cells that leaks less, largest saving first. */
function nextSteps({ cells, choices }: Problem, among: readonly number[]): Step[] {
  const steps = among.flatMap((cell) => {
    const [{ watts }, present] = [cells[cell], choices[cell]];
    const variant = watts.findLastIndex((other, at) => at < present && other < watts[present]);
    return variant < 0 ? [] : { cell, variant, saving: watts[present] - watts[variant] };
  });
  return steps.sort((a, b) => b.saving - a.saving || a.cell - b.cell);
}

/**
 * Each pass offers cells one step to a slower threshold, and keeps the steps that meet timing. A cell that is refused
 * a step stays where it is.
 */
export function recoverGreedily(problem: Problem, search: Search): void {
  const passes = problem.choices.reduce((most, variant) => Math.max(most, variant), 0);
  let moving = [...problem.cells.keys()];
  for (let pass = 0; pass < passes; pass++) {
    const steps = nextSteps(problem, moving);
    moving = [];
    for (const [at, { cell, variant }] of steps.entries()) {
      if (isOverdue(search)) return;
      tickOrKeep(search, (pass + at / steps.length) / passes);
      if (tryVariant(problem, cell, variant)) moving.push(cell);
    }
  }
}

/** Greedy recovery from the fastest design, as open flows do it. */
export const greedy: Method = (problem, search) => {
  problem.adopt(problem.reference);
  recoverGreedily(problem, search);
  return false;
};
