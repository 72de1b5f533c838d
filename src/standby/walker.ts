import type { Bits, Costs, StateCircuit } from "./circuit.ts";

/** A circuit under one vector, with its cost. A flip visits only the nodes whose rows it changes. */
export class Walker {
  readonly values: Uint8Array;
  readonly rows: Int32Array;
  /** 1 for a node that keeps its value whatever its inputs do. */
  readonly forced: Uint8Array;
  cost = 0;
  /** Rows changed so far: a measure of work that is the same on any machine. */
  work = 0;
  private readonly stale: Int32Array;
  /** The nodes that changed value in the last flip. */
  private readonly flipped: Int32Array;
  private flippedCount = 0;
  private costBefore = 0;

  constructor(
    readonly circuit: StateCircuit,
    readonly costs: Costs,
    bits: Bits = new Uint8Array(circuit.freeCount),
  ) {
    const { nodeCount } = circuit;
    [this.values, this.forced] = [new Uint8Array(nodeCount), new Uint8Array(nodeCount)];
    [this.rows, this.flipped] = [new Int32Array(nodeCount), new Int32Array(nodeCount)];
    this.stale = new Int32Array((nodeCount >> 5) + 1);
    this.set(bits);
  }

  get bits(): Bits {
    return this.values.slice(0, this.circuit.freeCount);
  }

  /** Numbered as in `statesOf`. */
  stateOf(instance: number): number {
    return this.rows[this.circuit.instanceNode[instance]];
  }

  /** Simulates afresh, and returns the cost. */
  set(bits: Bits): number {
    const { values, rows, costs, forced } = this;
    const { inputs, firstRow, truth, freeCount, nodeCount } = this.circuit;
    let cost = 0;
    for (let node = 0; node < nodeCount; node++) {
      let row = node < freeCount ? bits[node] : 0;
      for (let at = inputs.first[node + 1] - 1; at >= inputs.first[node]; at--)
        row = 2 * row + values[inputs.items[at]];
      rows[node] = row;
      if (!forced[node]) values[node] = truth[firstRow[node] + row];
      cost += costs[firstRow[node] + row];
    }
    this.work += nodeCount;
    this.cost = cost;
    return cost;
  }

  /** Inverts a node, which need not be a free one, and returns the change in cost. */
  flip(start: number): number {
    const { values, rows, costs, stale, forced, flipped } = this;
    const { firstRow, truth, fanoutBit, freeCount } = this.circuit;
    const { first, items } = this.circuit.fanouts;
    let change = 0;
    if (start < freeCount) {
      rows[start] ^= 1;
      change = costs[firstRow[start] + rows[start]] - costs[firstRow[start] + (rows[start] ^ 1)];
    }
    let [count, work, word, lastWord] = [0, 0, start >> 5, 0];
    for (let node = start; node >= 0; ) {
      values[node] ^= 1;
      flipped[count++] = node;
      for (let at = first[node]; at < first[node + 1]; at++, work++) {
        const reader = items[at];
        const row = rows[reader];
        rows[reader] = row ^ fanoutBit[at];
        change += costs[firstRow[reader] + rows[reader]] - costs[firstRow[reader] + row];
        stale[reader >> 5] |= 1 << (reader & 31);
        if (reader >> 5 > lastWord) lastWord = reader >> 5;
      }
      for (node = -1; node < 0 && word <= lastWord; ) {
        const pending = stale[word];
        if (pending === 0) word++;
        else {
          const next = word * 32 + 31 - Math.clz32(pending & -pending);
          stale[word] = pending & (pending - 1);
          if (truth[firstRow[next] + rows[next]] !== values[next] && !forced[next]) node = next;
        }
      }
    }
    this.flippedCount = count;
    this.costBefore = this.cost;
    this.cost += change;
    this.work += work + 1 + ((word - (start >> 5)) >> 3);
    return change;
  }

  /** Takes back the last flip. */
  undo(): void {
    const { values, rows, flipped } = this;
    const { fanoutBit, freeCount } = this.circuit;
    const { first, items } = this.circuit.fanouts;
    if (flipped[0] < freeCount) rows[flipped[0]] ^= 1;
    for (let index = 0; index < this.flippedCount; index++) {
      const node = flipped[index];
      values[node] ^= 1;
      for (let at = first[node]; at < first[node + 1]; at++) rows[items[at]] ^= fanoutBit[at];
    }
    this.cost = this.costBefore;
  }
}

/** Differences in cost below this are rounding. */
export function roundingOf(costs: Costs): number {
  return 1e-13 * costs.reduce((sum, cost) => sum + Math.abs(cost), 0);
}
