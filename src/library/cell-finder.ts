import { InputError } from "../errors.ts";
import { meanLeakage, overInputs, overState } from "./cell-states.ts";
import { type Expression, not, truthTable, variable } from "./expression.ts";
import { senseOf } from "./function-sense.ts";
import { drives, type LibCell, type LibPin, NON_UNATE } from "./library.ts";
import type { LibrarySet } from "./library-set.ts";
import { permutations } from "./pin-orders.ts";

/** No cell with more inputs is looked for. */
export const WIDEST_CELL = 6;

/** Cells with one of these attributes are made for another job, whatever their function. */
const SPECIAL_PURPOSE =
  /^(is_isolation_cell|is_level_shifter|is_macro_cell|always_on|pad_cell|retention_cell|switch_cell_type|clock_gating_integrated_cell)$/;

/** A cell and how to wire it. */
export interface CellMatch {
  readonly cell: LibCell;
  /** The pin for each variable of the function that was asked for. */
  readonly inputs: readonly string[];
  readonly output: string;
}

/** Its `inputs` are the data pin and the clock pin. */
export interface FlipFlopMatch extends CellMatch {
  /** Whether the output is the complement of the data. */
  readonly inverts: boolean;
  /** The levels that keep set, clear, enable and scan out of the way. */
  readonly ties: ReadonlyMap<string, 0 | 1>;
}

const inputsOf = (cell: LibCell): string[] => cell.pins.filter((pin) => !drives(pin)).map((pin) => pin.name);
const outputsOf = (cell: LibCell): LibPin[] => cell.pins.filter(drives);
const ones = (rows: Uint8Array): number => rows.reduce((sum, bit) => sum + bit, 0);

function isPlain(cell: LibCell): boolean {
  return (
    cell.untimable === undefined &&
    cell.pins.every((pin) => cell.ports.has(pin.name)) &&
    outputsOf(cell).every((pin) => pin.direction === "output" && pin.function && !pin.threeState) &&
    !cell.where.attributes.some(({ name, values }) => SPECIAL_PURPOSE.test(name) && values[0] !== "false")
  );
}

function matchGate(cell: LibCell, rows: Uint8Array): CellMatch | undefined {
  const [pins, [output, second]] = [inputsOf(cell), outputsOf(cell)];
  if (!output || second || cell.storage.length > 0 || 1 << pins.length !== rows.length) return undefined;
  // Without an arc from each input, paths through the cell would not be timed.
  if (new Set(output.arcSets.map((set) => set.from)).size < pins.length) return undefined;
  const logic = overInputs(cell, output.function as Expression);
  if (ones(truthTable(logic, pins)) !== ones(rows)) return undefined;
  for (const inputs of permutations(pins)) {
    if (Buffer.compare(truthTable(logic, inputs), rows) === 0) return { cell, inputs, output: output.name };
  }
  return undefined;
}

/** Every way to use a cell as a flip-flop that takes its data on the rising edge. */
function* flipFlopUses(cell: LibCell): Generator<FlipFlopMatch> {
  const [bit, second] = cell.storage;
  const pins = inputsOf(cell);
  if (bit?.kind !== "flip-flop" || second || bit.clock?.op !== "variable" || pins.length > WIDEST_CELL) return;
  const clock = bit.clock.name;
  // A pin that can move the next state either way selects or enables: it is not the data.
  const isData = (name: string): boolean => name !== clock && senseOf(bit.next, name) !== NON_UNATE;
  for (const data of pins.includes(clock) ? pins.filter(isData) : []) {
    const others = pins.filter((name) => name !== clock && name !== data);
    for (let levels = 0; levels < 1 << others.length; levels++) {
      const ties = new Map(others.map((name, at) => [name, ((levels >> at) & 1) as 0 | 1]));
      const tableOf = (logic: Expression): string =>
        truthTable(logic, [data, clock, bit.name], (name) => ties.get(name) ?? 0).join("");
      /** 0 if the logic just repeats the variable, 1 if it inverts it, else -1. */
      const polarity = (logic: Expression, name: string): number =>
        [variable(name), not(variable(name))].map(tableOf).indexOf(tableOf(logic));
      const stored = polarity(overInputs(cell, bit.next), data);
      for (const output of stored < 0 ? [] : outputsOf(cell)) {
        const shown = polarity(overState(cell, output.function as Expression), bit.name);
        if (shown >= 0) yield { cell, inputs: [data, clock], output: output.name, inverts: shown !== stored, ties };
      }
    }
  }
}

/** Finds cells by what they do. Of those that fit and may be used, it takes the smallest, and then the least leaky. */
export class CellFinder {
  private readonly cells: readonly LibCell[];
  private readonly gates = new Map<string, CellMatch | undefined>();
  private register: FlipFlopMatch | undefined;

  /** With a threshold, cells of any other are left out, and cells that have none come last. */
  constructor(libraries: LibrarySet, vt?: string) {
    const { thresholds } = libraries;
    if (vt !== undefined && !thresholds.order.includes(vt)) {
      throw new InputError(
        `no threshold is named ${vt}. The loaded ones are: ${thresholds.order.join(", ") || "none"}.`,
      );
    }
    const usable = [...libraries.cells.values()]
      .filter((cell) => !libraries.isDontUse(cell) && isPlain(cell) && inputsOf(cell).length <= WIDEST_CELL)
      .sort((a, b) => a.area - b.area || meanLeakage(a) - meanLeakage(b));
    const at = (wanted: string | undefined): LibCell[] => usable.filter((cell) => thresholds.vtOf(cell) === wanted);
    this.cells = vt === undefined ? usable : [...at(vt), ...at(undefined)];
  }

  /** A cell with one output and this truth table, in which bit `i` of a row's number is input `i`. */
  gate(rows: Uint8Array): CellMatch | undefined {
    const key = rows.join("");
    if (!this.gates.has(key)) {
      const cell = this.cells.find((candidate) => matchGate(candidate, rows));
      this.gates.set(key, cell && matchGate(cell, rows));
    }
    return this.gates.get(key);
  }

  /** Every such cell, smallest first. */
  gatesFor(rows: Uint8Array): CellMatch[] {
    return this.cells.flatMap((cell) => matchGate(cell, rows) ?? []);
  }

  /** Every rising-edge flip-flop, smallest first. */
  flipFlops(): FlipFlopMatch[] {
    return this.cells.flatMap((cell) => [...flipFlopUses(cell)]);
  }

  /** A rising-edge flip-flop, with as few pins to tie off as there can be. */
  flipFlop(): FlipFlopMatch | undefined {
    this.register ??= this.flipFlops().sort(
      (a, b) => a.ties.size - b.ties.size || Number(a.inverts) - Number(b.inverts),
    )[0];
    return this.register;
  }
}
