import { isOverdue, type Method } from "../method.ts";
import type { Problem } from "../problem.ts";
import { tryVariant } from "./try-variant.ts";

interface Step {
  readonly cell: number;
  readonly variant: number;
  readonly saving: number;
}

/** Each cell's next threshold that leaks less, largest saving first. */
function nextSteps({ cells, choices }: Problem): Step[] {
  const steps = cells.flatMap(({ watts }, cell) => {
    const present = choices[cell];
    const variant = watts.findLastIndex((other, at) => at < present && other < watts[present]);
    return variant < 0 ? [] : { cell, variant, saving: watts[present] - watts[variant] };
  });
  return steps.sort((a, b) => b.saving - a.saving);
}

/**
 * Greedy recovery. From the fastest design, each pass offers every cell one step to a slower threshold, and keeps the
 * steps that meet timing. It ends when a pass keeps none.
 */
export const greedy: Method = (problem, search) => {
  problem.adopt(problem.reference);
  for (let pass = 0, hasMoved = true; hasMoved; pass++) {
    hasMoved = false;
    const steps = nextSteps(problem);
    for (const [at, { cell, variant }] of steps.entries()) {
      if (isOverdue(search)) return false;
      search.tick(1 - (2 - at / steps.length) / 2 ** (pass + 1));
      if (tryVariant(problem, cell, variant)) hasMoved = true;
    }
  }
  return false;
};
