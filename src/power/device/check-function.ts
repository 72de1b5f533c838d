import { overInputs, overState } from "../../library/cell-states.ts";
import { truthTable, variablesOf } from "../../library/expression.ts";
import type { LibCell } from "../../library/library.ts";
import { type CellCircuit, describePins, FIRST_PIN } from "./cell-circuit.ts";
import { FLOATING, guessStates, HIGH, LOW, pinsAt, type StateGuess, stateAfter } from "./switch-level.ts";

/** What Liberty says of a cell's pins at rest. Bit i of each number is pin i. */
export interface RestingPins {
  /** The pins that it has a value for. */
  readonly known: number;
  /** For each combination of the variables. */
  readonly rows: Int32Array;
}

export function restingPins(cell: LibCell, pinNames: readonly string[], variables: readonly string[]): RestingPins {
  const rows = new Int32Array(1 << variables.length);
  let known = 0;
  for (const [pin, name] of pinNames.entries()) {
    const { direction, function: given } = cell.pins.find((one) => one.name === name) as LibCell["pins"][number];
    const expression = direction === "input" ? ({ op: "variable", name } as const) : given && overState(cell, given);
    if (!expression || [...variablesOf(expression)].some((needed) => !variables.includes(needed))) continue;
    known |= 1 << pin;
    for (const [row, bit] of truthTable(expression, variables).entries()) rows[row] |= bit << pin;
  }
  return { known, rows };
}

/** Holds one cell's transistors to its Liberty function. Rows are numbered by inputs and then by stored bits. */
class FunctionCheck {
  private readonly variables: readonly string[];
  private readonly resting: RestingPins;
  private readonly guesses: readonly StateGuess[];
  private readonly vectors: number;

  constructor(
    private readonly cell: LibCell,
    private readonly circuit: CellCircuit,
  ) {
    this.variables = [...circuit.cell.inputs, ...cell.storage.map(({ name }) => name)];
    this.resting = restingPins(cell, circuit.pinNames, this.variables);
    this.guesses = guessStates(circuit);
    this.vectors = 2 ** circuit.cell.inputs.length;
  }

  fault(): string | undefined {
    return this.wrongOutput() ?? this.missingState() ?? this.wrongEdge();
  }

  /** An output that floats or is fought over is left for ngspice to judge. */
  private fits(guess: StateGuess, row: number): boolean {
    const [high, low] = [pinsAt(this.circuit, guess, HIGH), pinsAt(this.circuit, guess, LOW)];
    return ((high ^ this.resting.rows[row]) & (high | low) & this.resting.known) === 0;
  }

  private rowsOf(guess: StateGuess): number[] {
    const rows = Array.from({ length: 2 ** this.cell.storage.length }, (_, bits) => bits * this.vectors + guess.inputs);
    return rows.filter((row) => this.fits(guess, row));
  }

  private outputs(pins: number): string {
    return describePins(this.circuit.cell.outputs, pins >> this.circuit.cell.inputs.length);
  }

  private inputs(pins: number): string {
    return describePins(this.circuit.cell.inputs, pins);
  }

  private differs(guess: StateGuess, row: number): string {
    const [found, expected] = [pinsAt(this.circuit, guess, HIGH), this.resting.rows[row]];
    return `gives ${this.outputs(found)}, but the cell's function gives ${this.outputs(expected)}`;
  }

  private wrongOutput(): string | undefined {
    const { gateNodes, cell } = this.circuit;
    for (const guess of this.guesses) {
      const when = `with ${this.inputs(guess.inputs)} it`;
      if (this.rowsOf(guess).length === 0) return `${when} ${this.differs(guess, guess.inputs)}`;
      if (cell.floating || gateNodes.some((node) => guess.levels[node] === FLOATING)) continue;
      const open = cell.outputs.find((_, at) => guess.levels[FIRST_PIN + cell.inputs.length + at] === FLOATING);
      if (open) return `${when} does not drive ${open}`;
    }
    return undefined;
  }

  private missingState(): string | undefined {
    const reached = new Set(this.guesses.flatMap((guess) => this.rowsOf(guess)));
    const pins = this.resting.rows.find((_, row) => !reached.has(row));
    return pins === undefined ? undefined : `with ${this.inputs(pins)} it cannot hold ${this.outputs(pins)}`;
  }

  /** A flip-flop must load its next state when its clock rises, and keep what it has when the clock falls. */
  private wrongEdge(): string | undefined {
    const [bit, ...more] = this.cell.storage;
    if (bit?.kind !== "flip-flop" || !bit.clock || more.length > 0) return undefined;
    const [clock, next, present] = [bit.clock, bit.next, bit.present].map((expression) =>
      truthTable(overInputs(this.cell, expression), this.variables),
    );
    for (const guess of this.guesses) {
      const [row] = this.rowsOf(guess);
      for (const [pin, name] of this.circuit.cell.inputs.entries()) {
        const moved = (present[row] * this.vectors + guess.inputs) ^ (1 << pin);
        const after = clock[moved] !== clock[row] && stateAfter(this.circuit, guess, moved % this.vectors);
        const expected = clock[moved] ? next[moved] * this.vectors + (moved % this.vectors) : moved;
        if (!after || this.fits(after, expected)) continue;
        const edge = `${name} ${(moved >> pin) & 1 ? "rises" : "falls"}`;
        return `when ${edge} from ${describePins(this.circuit.pinNames, this.resting.rows[row])} it ${this.differs(after, expected)}`;
      }
    }
    return undefined;
  }
}

/** How the cell's transistors, taken as switches, differ from its Liberty function. Nothing if they do not. */
export function functionFault(cell: LibCell, circuit: CellCircuit): string | undefined {
  const fault = new FunctionCheck(cell, circuit).fault();
  return fault && `subcircuit ${cell.name} does not compute its Liberty function: ${fault}`;
}
