import { InputError } from "../errors.ts";
import { groupIndices, type Rows } from "../int-list.ts";
import { statesOf } from "../library/cell-states.ts";
import { truthTable, WIDEST_TRUTH_TABLE } from "../library/expression.ts";
import type { Formula } from "../logic/cell-logic.ts";
import type { LogicNetwork } from "../logic/logic-network.ts";
import { type InstanceId, NONE } from "../netlist/ids.ts";

/** A signal at rest, as a truth table over others. Bit `i` of a row's number is `reads[i]`. */
export interface Definition {
  readonly reads: readonly number[];
  readonly truth: Uint8Array;
  /** The instance whose states the rows are, or `NONE`. */
  readonly instance: InstanceId;
  /** A stored bit is where a loop is cut. If it is cut, it is this signal, or else left open. */
  readonly stored?: { readonly chosen: number | undefined };
}

export const UNKNOWN = -1;
const EITHER = Uint8Array.of(0, 1, 1, 1);

/** A network with its inputs held and its clocks run until nothing moves, so that a register shows its data. */
export class Definitions {
  /** By signal. A source has none. Signals beyond the network's are our own. */
  readonly all: (Definition | undefined)[];
  /** The source behind each of the signals that the search may set. */
  readonly chosen: readonly number[];
  private readonly readers: { readonly rows: Rows; readonly signal: Int32Array; readonly bit: Int32Array };
  private readonly tables = new Map<Formula, Uint8Array>();

  constructor(
    readonly network: LogicNetwork,
    /** Each input's signal, and each stored bit with its instance. */
    settable: ReadonlyMap<number, InstanceId>,
  ) {
    const all = new Array<Definition | undefined>(network.signalCount).fill(undefined);
    this.all = all;
    for (const gate of network.gates) {
      const signal = network.pinSignal[gate];
      const [own, other] = [this.define(network.design.pinInstance[gate], network.formulaOf(gate)), all[signal]];
      all[signal] = other ? { reads: [all.push(other) - 1, all.push(own) - 1], truth: EITHER, instance: NONE } : own;
    }
    network.clocked.forEach((signal, at) => {
      all[signal] = { ...this.define(network.clockedInstance[at], network.nextOf(at)), stored: { chosen: undefined } };
    });
    this.chosen = [...settable].map(([signal, instance]) =>
      instance === NONE ? signal : this.behind(signal, instance),
    );
    const rows = groupIndices(Int32Array.from(all.flatMap((one) => one?.reads ?? [])), all.length);
    const byUse = (of: (signal: number, at: number) => number): Int32Array =>
      Int32Array.from(all.flatMap((one, signal) => one?.reads.map((_, at) => of(signal, at)) ?? []));
    this.readers = { rows, signal: byUse((signal) => signal), bit: byUse((_, at) => 1 << at) };
  }

  /** Each signal's value if ties, case analysis and `held` decide it, through any register; else `UNKNOWN`. */
  constants(held: ReadonlyMap<number, number>): Int8Array {
    const { all, network } = this;
    const values = new Int8Array(all.length).fill(UNKNOWN);
    network.probability.forEach((chance, signal) => {
      if (!all[signal] && (chance === 0 || chance === 1)) values[signal] = chance;
    });
    for (const signal of this.chosen) values[signal] = held.get(signal) ?? UNKNOWN;
    const decided: number[] = [];
    const review = (signal: number): void => {
      const definition = all[signal];
      if (!definition || values[signal] !== UNKNOWN) return;
      const { levels, support } = cofactor(definition, values);
      if (support !== 0) return;
      values[signal] = definition.truth[levels];
      decided.push(signal);
    };
    for (let signal = 0; signal < all.length; signal++) review(signal);
    for (const signal of decided) this.forReaders(signal, review);
    return values;
  }

  /** The signals, each after all that it depends on, and the stored bits that had to be cut for that. */
  order(values: Int8Array): { order: number[]; cut: Set<number>; waitedOnLoops: number } {
    const { all } = this;
    /** By signal, a mask of the reads that it still waits for. */
    const waiting = new Int32Array(all.length).map((_, at) => (all[at] ? cofactor(all[at], values).support : 0));
    // Constants go first: a gate reads them without depending on them.
    const ready = [...all.keys()].filter((signal) => waiting[signal] === 0);
    const order = [...ready.filter((at) => !all[at]), ...ready.filter((at) => all[at])];
    const stored = [...all.keys()].filter((signal) => all[signal]?.stored);
    const cut = new Set<number>();
    let waitedOnLoops = 0;
    for (let at = 0; at < all.length; at++) {
      if (at === order.length) {
        waitedOnLoops ||= stored.filter((signal) => waiting[signal] > 0).length;
        while (waiting[stored.at(-1) as number] <= 0) stored.pop();
        const signal = stored.pop() as number;
        waiting[signal] = 0;
        cut.add(signal);
        order.push(signal);
      }
      this.forReaders(order[at], (reader, bit) => {
        if (waiting[reader] === bit) order.push(reader);
        waiting[reader] &= ~bit;
      });
    }
    return { order, cut, waitedOnLoops };
  }

  private forReaders(signal: number, visit: (reader: number, bit: number) => void): void {
    const { first, items } = this.readers.rows;
    for (let at = first[signal]; at < first[signal + 1]; at++)
      visit(this.readers.signal[items[at]], this.readers.bit[items[at]]);
  }

  /** A stored bit is only as free as its set, clear and open latch leave it. */
  private behind(signal: number, instance: InstanceId): number {
    const { outputs, present } = this.network.logicAt(instance);
    const formula = present[signal - this.network.signalOf(instance, outputs.length)];
    if (!formula) return signal;
    const chosen = this.all.push(undefined) - 1;
    const { reads, truth } = this.define(instance, formula);
    const through = reads.map((read) => (read === signal ? chosen : read));
    this.all[signal] = { reads: through, truth, instance: NONE, stored: { chosen } };
    return chosen;
  }

  private define(instance: InstanceId, formula: Formula): Definition {
    const { network } = this;
    const cell = network.design.cellOf(instance);
    const { stateLocals } = network.logicAt(instance);
    const overStates = cell.storage.length === 0 && formula.reads.every((local) => stateLocals.includes(local));
    const variables = overStates ? statesOf(cell).variables : formula.variables;
    if (variables.length > WIDEST_TRUTH_TABLE) {
      throw new InputError(`${cell.name} has a function of more than ${WIDEST_TRUTH_TABLE} signals`, cell.where);
    }
    const truth = this.tables.get(formula) ?? truthTable(formula.expression, variables);
    this.tables.set(formula, truth);
    const reads = (overStates ? stateLocals : formula.reads).map((local) => network.signalOf(instance, local));
    return { reads, truth, instance: overStates ? instance : NONE };
  }
}

export function readsIn({ reads }: Definition, mask: number): number[] {
  return reads.filter((_, at) => (mask >> at) & 1);
}

/** As masks over its reads: those that are constant, their levels, and those that it still depends on. */
export function cofactor(
  { reads, truth }: Definition,
  values: Int8Array,
): { known: number; levels: number; support: number } {
  let known = 0;
  let levels = 0;
  for (let at = 0; at < reads.length; at++) {
    if (values[reads[at]] === UNKNOWN) continue;
    known |= 1 << at;
    levels |= values[reads[at]] << at;
  }
  const open = (truth.length - 1) & ~known;
  let support = 0;
  for (let part = open; part > 0 && support !== open; part = (part - 1) & open) {
    const row = levels | part;
    for (let left = part & ~support; left !== 0; left &= left - 1)
      if (truth[row] !== truth[row ^ (left & -left)]) support |= left & -left;
  }
  return { known, levels, support };
}
