import type { Costs } from "./circuit.ts";
import type { Allowance, Hunt } from "./hunt.ts";
import { branchingOrder, PartialVector, searchStateTree } from "./partial-vector.ts";

/** Branches on the free bits, as in Rastogi (2007). `costs` must give each vector the total that the hunt's do. */
export function branchAndBound(hunt: Hunt, costs: Costs, allowance: Allowance): void {
  const { circuit } = hunt;
  const spread = (node: number): number => {
    const rows = hunt.costs.subarray(circuit.firstRow[node], circuit.firstRow[node + 1]);
    return Math.max(...rows) - Math.min(...rows);
  };
  const partial = new PartialVector(circuit, costs);
  const unreached = searchStateTree(partial, {
    order: branchingOrder(circuit, spread),
    cutoff: () => hunt.cost - hunt.rounding,
    visit: () => hunt.offerBits(partial.bits),
    isOver: () => allowance.used(partial.work) >= 1,
  });
  hunt.raiseBound(Math.min(unreached, hunt.cost));
}

/** Tries every vector, in Gray code order, with the bits that are quickest to flip changing most often. */
export function enumerate(hunt: Hunt, allowance: Allowance): void {
  const { walker } = hunt;
  const efforts = Array.from({ length: hunt.circuit.freeCount }, (_, bit) => {
    const before = walker.work;
    walker.flip(bit);
    return walker.work - before;
  });
  const order = [...efforts.keys()].sort((a, b) => efforts[a] - efforts[b]);
  const startWork = walker.work;
  hunt.offer();
  for (let count = 1; count < 2 ** order.length; count++) {
    if (allowance.used(walker.work - startWork) >= 1) return;
    walker.flip(order[31 - Math.clz32(count & -count)]);
    hunt.offer();
  }
  hunt.raiseBound(hunt.cost);
}
