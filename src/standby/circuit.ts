import { groupIndices, IntList, type Rows } from "../int-list.ts";
import { RandomBits } from "../logic/random-bits.ts";
import { NONE } from "../netlist/ids.ts";
import { cofactor, type Definition, type Definitions, readsIn, UNKNOWN } from "./definitions.ts";

/** A value for each free node. */
export type Bits = Uint8Array;

/** Watts by instance and state: instance `i` in state `s`, numbered as in `statesOf`, is at `firstState[i] + s`. */
export type StateWatts = Float64Array;

/** What a search makes least: an entry for each row of each node. */
export type Costs = Float64Array;

const COPY = Uint8Array.of(0, 1);
const LEVELS = [Uint8Array.of(0), Uint8Array.of(1)];

/**
 * A design at rest as truth tables in topological order, which is all that a vector search needs.
 * The first nodes are free: each has two rows, and is in the row of its own value.
 */
export class StateCircuit {
  readonly freeCount: number;
  readonly nodeCount: number;
  /** Bit `i` of a node's row is the value of its input `i`. */
  readonly inputs: Rows;
  readonly firstRow: Int32Array;
  /** A node's value, at `firstRow[node] + row`. */
  readonly truth: Uint8Array;
  /** The nodes that read each node, and the bit that it is in their rows. */
  readonly fanouts: Rows;
  readonly fanoutBit: Int32Array;
  /** The node whose row is each instance's state. */
  readonly instanceNode: Int32Array;
  readonly firstState: Int32Array;
  readonly signalNode: Int32Array;
  /** Registers and undriven nets that no vector decides. Each is a node of one row, with a value drawn at random. */
  readonly open: readonly number[];
  /** Each signal's value if no vector changes it, else `UNKNOWN`. */
  readonly constants: Int8Array;

  constructor(
    definitions: Definitions,
    /** Sources. */
    free: readonly number[],
    held: ReadonlyMap<number, number>,
  ) {
    const { network, all } = definitions;
    const [first, items, firstRow] = [new IntList(), new IntList(), new IntList()];
    const tables: Uint8Array[] = [];
    const signalNode = new Int32Array(all.length).fill(NONE);
    let rowCount = 0;
    const add = (reads: readonly number[], truth: Uint8Array): number => {
      first.push(items.length);
      for (const signal of reads) items.push(signalNode[signal]);
      firstRow.push(rowCount);
      rowCount += truth.length;
      return tables.push(truth) - 1;
    };
    const open: number[] = [];
    const random = new RandomBits(1);
    const values = definitions.constants(held);
    const instanceNode = new Int32Array(network.design.instanceCount).fill(NONE);
    const { order, cut } = definitions.order(values);
    const isRead = new Uint8Array(all.length);
    for (const signal of [...network.sources, ...cut]) isRead[signal] = 1;
    const addSignal = (signal: number, definition: Definition | undefined): number => {
      const chosen = cut.has(signal) ? definition?.stored?.chosen : undefined;
      if (chosen !== undefined) return add([chosen], COPY);
      if (!definition || cut.has(signal)) {
        if (values[signal] !== UNKNOWN) return add([], LEVELS[values[signal]]);
        if (isRead[signal]) open.push(tables.length);
        return add([], LEVELS[random.word(0.5) & 1]);
      }
      const { reads, truth, instance } = definition;
      const { known, levels, support } = cofactor(definition, values);
      const isWhole = (known | support) === truth.length - 1 && reads.every((read) => signalNode[read] !== NONE);
      if (!isWhole) return add(readsIn(definition, support), narrowed(truth, levels, support));
      if (instance !== NONE && instanceNode[instance] === NONE) instanceNode[instance] = tables.length;
      return add(reads, truth);
    };
    for (const signal of free) signalNode[signal] = add([], COPY);
    for (const signal of order) if (signalNode[signal] === NONE) signalNode[signal] = addSignal(signal, all[signal]);

    this.firstState = new Int32Array(instanceNode.length + 1);
    for (let instance = 0; instance < instanceNode.length; instance++) {
      const { stateLocals } = network.logicAt(instance);
      this.firstState[instance + 1] = this.firstState[instance] + (1 << stateLocals.length);
      if (instanceNode[instance] !== NONE) continue;
      const reads = stateLocals.map((local) => network.signalOf(instance, local));
      instanceNode[instance] = add(reads, new Uint8Array(1 << reads.length));
    }
    first.push(items.length);
    firstRow.push(rowCount);

    [this.freeCount, this.nodeCount, this.open, this.constants] = [free.length, tables.length, open, values];
    [this.instanceNode, this.signalNode, this.firstRow] = [instanceNode, signalNode, firstRow.toArray()];
    this.inputs = { first: first.toArray(), items: items.toArray() };
    this.truth = new Uint8Array(rowCount);
    const reader = new Int32Array(items.length);
    tables.forEach((table, node) => {
      this.truth.set(table, this.firstRow[node]);
      reader.fill(node, first.items[node], first.items[node + 1]);
    });
    const uses = groupIndices(this.inputs.items, this.nodeCount);
    this.fanouts = { first: uses.first, items: uses.items.map((use) => reader[use]) };
    this.fanoutBit = uses.items.map((use) => 1 << (use - first.items[reader[use]]));
  }

  /** Lays out each instance's watts by state. */
  tabulate(wattsOf: (instance: number) => ArrayLike<number>): StateWatts {
    const watts = new Float64Array(this.firstState[this.instanceNode.length]);
    for (let instance = 0; instance < this.instanceNode.length; instance++)
      watts.set(wattsOf(instance), this.firstState[instance]);
    return watts;
  }

  /** With a `sign` of -1, the least cost is the most leakage. `bitWatts` are more for each free bit at 0, and at 1. */
  costsOf(watts: StateWatts, sign: 1 | -1 = 1, bitWatts: readonly [number, number] = [0, 0]): Costs {
    const { firstState, firstRow, instanceNode } = this;
    const costs = new Float64Array(this.truth.length);
    for (let row = 0; row < 2 * this.freeCount; row++) costs[row] = sign * bitWatts[row % 2];
    for (let instance = 0; instance < instanceNode.length; instance++) {
      const shift = firstRow[instanceNode[instance]] - firstState[instance];
      for (let at = firstState[instance]; at < firstState[instance + 1]; at++) costs[at + shift] = sign * watts[at];
    }
    return costs;
  }
}

/** The table over the inputs in `kept` alone, with the others at `levels`. */
function narrowed(truth: Uint8Array, levels: number, kept: number): Uint8Array {
  return truth.filter((_, row) => (row & ~kept) === levels);
}
