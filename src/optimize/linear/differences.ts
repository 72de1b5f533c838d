import { rowItems } from "../../int-list.ts";
import { NONE } from "../../netlist/ids.ts";
import type { Choices } from "../problem.ts";
import { type Network, SOURCE } from "./network.ts";

/** The free cells that drive a cell, or that it drives. */
function neighboursOf({ arcsOf, source, target, owner, firstArc, fanout }: Network, cell: number): Set<number> {
  const neighbours = new Set<number>();
  for (const arc of rowItems(arcsOf, cell)) {
    const from = source[arc];
    if (from !== SOURCE && firstArc[from] < firstArc[from + 1]) neighbours.add(owner[firstArc[from]]);
    for (const onward of rowItems(fanout, target[arc])) neighbours.add(owner[onward]);
  }
  neighbours.delete(NONE);
  return neighbours;
}

/** The cells in which two designs differ, in groups whose members are chained by steps of at most `reach` cells. */
export function groupDifferences(network: Network, one: Choices, other: Choices, reach: number): number[][] {
  const differs = (cell: number): boolean => one[cell] !== other[cell];
  const stepsLeft = new Int32Array(one.length);
  const groups: number[][] = [];
  for (const seed of one.keys()) {
    if (stepsLeft[seed] > 0 || !differs(seed)) continue;
    const queue = [seed];
    stepsLeft[seed] = reach;
    for (const cell of queue) {
      for (const next of neighboursOf(network, cell)) {
        const left = differs(next) ? reach : stepsLeft[cell] - 1;
        if (left <= stepsLeft[next]) continue;
        stepsLeft[next] = left;
        queue.push(next);
      }
    }
    groups.push(queue.filter(differs));
  }
  return groups;
}
