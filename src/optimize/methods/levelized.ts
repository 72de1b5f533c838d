import { isOverdue, type Method } from "../method.ts";
import type { Problem } from "../problem.ts";
import { tickOrKeep, tryVariant } from "./try-variant.ts";

/** The free cells, deepest logic level first. A cell's level is the most arcs on any way to its output. */
function fromOutputsToInputs({ cells, setup }: Problem): number[] {
  const { graph, design } = setup[0].model;
  const nodeLevel = new Int32Array(graph.nodeCount);
  const instanceLevel = new Int32Array(design.instanceCount);
  for (let edge = 0; edge < graph.edgeCount; edge++) {
    const [target, instance] = [graph.edgeTarget[edge], design.pinInstance[graph.edgeToPin[edge]]];
    const level = nodeLevel[graph.edgeSource[edge]] + 1;
    nodeLevel[target] = Math.max(nodeLevel[target], level);
    instanceLevel[instance] = Math.max(instanceLevel[instance], level);
  }
  return [...cells.keys()].sort((a, b) => instanceLevel[cells[b].instance] - instanceLevel[cells[a].instance]);
}

/**
 * Levelized back-tracing (Wei, Chen, Roy, Johnson, Ye and De, 1999). From the fastest design, one level at a time,
 * a cell takes the high threshold if timing allows. Each threshold has a turn as the high one, and the least leaky
 * outcome wins, so the result has two thresholds however many are loaded.
 */
export const levelized: Method = (problem, search) => {
  const { thresholds } = problem.subject.libraries;
  const order = fromOutputsToInputs(problem);
  const candidates = problem.goal.thresholds;
  let best = problem.reference;
  for (const [turn, high] of candidates.entries()) {
    problem.adopt(problem.reference);
    for (const [at, cell] of order.entries()) {
      if (isOverdue(search)) break;
      tickOrKeep(search, (turn + at / order.length) / candidates.length);
      const { variants, watts } = problem.cells[cell];
      const variant = variants.findIndex((one) => thresholds.vtOf(one) === high);
      if (variant >= 0 && watts[variant] < watts[problem.choices[cell]]) tryVariant(problem, cell, variant);
    }
    if (problem.watts() >= problem.watts(best)) continue;
    best = problem.choices.slice();
    search.offer();
  }
  problem.adopt(best);
  return false;
};
