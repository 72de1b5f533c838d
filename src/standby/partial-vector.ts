import { IntList, rowItems } from "../int-list.ts";
import type { Bits, Costs, StateCircuit } from "./circuit.ts";
import { UNKNOWN } from "./definitions.ts";

/** Three-valued simulation of a vector that is decided bit by bit, with the least that it can still cost. */
export class PartialVector {
  /** The sum over the nodes of the least cost among the rows that are still possible. */
  least = 0;
  /** Rows looked at so far. */
  work = 0;
  private readonly values: Int8Array;
  /** By node: the bits of its row that are decided, and their levels. */
  private readonly known: Int32Array;
  private readonly levels: Int32Array;
  private readonly nodeLeast: Float64Array;
  /** The nodes that have a value, in the order that they got it. */
  private readonly trail = new IntList();

  constructor(
    readonly circuit: StateCircuit,
    private readonly costs: Costs,
  ) {
    const { nodeCount } = circuit;
    this.values = new Int8Array(nodeCount).fill(UNKNOWN);
    [this.known, this.levels] = [new Int32Array(nodeCount), new Int32Array(nodeCount)];
    this.nodeLeast = new Float64Array(nodeCount);
    for (let node = 0; node < nodeCount; node++) this.review(node, true);
    this.spread(0);
  }

  /** Only once every free bit is decided. */
  get bits(): Bits {
    return Uint8Array.from(this.values.subarray(0, this.circuit.freeCount));
  }

  /** For `retreat`. */
  get mark(): number {
    return this.trail.length;
  }

  /** Whether a node can still come to be in that row. */
  allows(node: number, row: number): boolean {
    return (row & this.known[node]) === this.levels[node];
  }

  decide(bit: number, value: number): void {
    const { mark } = this;
    [this.known[bit], this.levels[bit]] = [1, value];
    this.review(bit, true);
    this.spread(mark);
  }

  retreat(mark: number): void {
    const { trail, known, levels } = this;
    const { fanouts, fanoutBit, freeCount } = this.circuit;
    while (trail.length > mark) {
      const node = trail.items[--trail.length];
      this.values[node] = UNKNOWN;
      for (let at = fanouts.first[node]; at < fanouts.first[node + 1]; at++) {
        known[fanouts.items[at]] &= ~fanoutBit[at];
        levels[fanouts.items[at]] &= ~fanoutBit[at];
        this.review(fanouts.items[at], false);
      }
      if (node >= freeCount) continue;
      known[node] = levels[node] = 0;
      this.review(node, false);
    }
  }

  private spread(from: number): void {
    const { trail, known, levels, values } = this;
    const { fanouts, fanoutBit } = this.circuit;
    for (let next = from; next < trail.length; next++) {
      const node = trail.items[next];
      for (let at = fanouts.first[node]; at < fanouts.first[node + 1]; at++) {
        known[fanouts.items[at]] |= fanoutBit[at];
        if (values[node] === 1) levels[fanouts.items[at]] |= fanoutBit[at];
        this.review(fanouts.items[at], true);
      }
    }
  }

  private review(node: number, mayDecide: boolean): void {
    const { firstRow, truth } = this.circuit;
    const start = firstRow[node] + this.levels[node];
    const open = (firstRow[node + 1] - firstRow[node] - 1) & ~this.known[node];
    let [least, ones, count] = [this.costs[start], truth[start], 1];
    for (let part = open; part > 0; part = (part - 1) & open, count++) {
      least = Math.min(least, this.costs[start + part]);
      ones += truth[start + part];
    }
    this.work += count;
    this.least += least - this.nodeLeast[node];
    this.nodeLeast[node] = least;
    if (!mayDecide || this.values[node] !== UNKNOWN || (ones > 0 && ones < count)) return;
    this.values[node] = truth[start];
    this.trail.push(node);
  }
}

/** The free bits, those first whose gates have the most `weight`. */
export function branchingOrder({ freeCount, fanouts }: StateCircuit, weight: (node: number) => number): number[] {
  const sums = Array.from({ length: freeCount }, (_, bit) =>
    rowItems(fanouts, bit).reduce((sum, node) => sum + weight(node), 0),
  );
  return [...sums.keys()].sort((a, b) => sums[b] - sums[a]);
}

export interface StateTree {
  readonly order: readonly number[];
  /** Branches whose `least` reaches this are dropped. */
  cutoff(): number;
  /** Called with every bit decided. */
  visit(): void;
  isOver(): boolean;
  /** The value to try first; by default the one with the lower `least`. */
  prefer?(bit: number): number | undefined;
}

/** Searches depth first. Returns the least that a branch which it did not reach may cost; infinite if there is none. */
export function searchStateTree(partial: PartialVector, tree: StateTree): number {
  const { order } = tree;
  const pending = [{ depth: 0, value: 0, mark: partial.mark, least: partial.least }];
  while (pending.length > 0 && !tree.isOver()) {
    const { depth, value, mark, least } = pending.pop() as (typeof pending)[number];
    if (least >= tree.cutoff()) continue;
    partial.retreat(mark);
    if (depth > 0) partial.decide(order[depth - 1], value);
    if (depth === order.length) {
      tree.visit();
      continue;
    }
    const branches = [0, 1].map((value) => {
      const { mark } = partial;
      partial.decide(order[depth], value);
      const branch = { depth: depth + 1, value, mark, least: partial.least };
      partial.retreat(mark);
      return branch;
    });
    const first = tree.prefer?.(order[depth]) ?? Number(branches[1].least < branches[0].least);
    pending.push(branches[1 - first], branches[first]);
  }
  return pending.reduce((lowest, { least }) => Math.min(lowest, least), Infinity);
}
