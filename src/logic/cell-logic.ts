import { overInputs, statesOf } from "../library/cell-states.ts";
import { and, type Expression, not, variablesOf } from "../library/expression.ts";
import { perCell } from "../library/library.ts";

export const AND = 0;
export const OR = 1;
export const XOR = 2;
export const NOT = 3;
export const CONSTANT = 4;
export const COPY = 5;

/** An expression as straight-line code over a cell's locals. */
export interface Formula {
  readonly expression: Expression;
  readonly variables: readonly string[];
  /** The local that each of `variables` is. */
  readonly reads: readonly number[];
  /** Triples: an operation and two operands. Operand `n` is local `n`; `~n` is the result of step `n`. */
  readonly steps: Int32Array;
}

/** A cell's behaviour over its locals: its pins, and then its hidden bits. */
export interface CellLogic {
  readonly locals: readonly string[];
  /** Stored bits first, then any variable that the library uses but does not define. */
  readonly hiddenCount: number;
  /** By pin. A floating three-state output gives 0. */
  readonly outputs: readonly (Formula | undefined)[];
  /** By stored bit. */
  readonly next: readonly Formula[];
  /** By stored bit: what a set, a clear or an open latch makes of it at once. Nothing if only a clock changes it. */
  readonly present: readonly (Formula | undefined)[];
  /** The local that each of the cell's state variables is. */
  readonly stateLocals: readonly number[];
}

function compile(expression: Expression, localOf: (name: string) => number): Formula {
  const steps: number[] = [];
  const emit = (operation: number, a: number, b = a): number => ~(steps.push(operation, a, b) / 3 - 1);
  const operand = (part: Expression): number => {
    if (part.op === "variable") return localOf(part.name);
    if (part.op === "constant") return emit(CONSTANT, part.value);
    if (part.op === "not") return emit(NOT, operand(part.operand));
    return emit({ and: AND, or: OR, xor: XOR }[part.op], operand(part.left), operand(part.right));
  };
  const result = operand(expression);
  if (result >= 0) emit(COPY, result);
  const variables = [...variablesOf(expression)];
  return { expression, variables, reads: variables.map(localOf), steps: Int32Array.from(steps) };
}

/** The hidden bit that an output merely shows, as a register's does. */
export function shownBit(
  formula: Formula | undefined,
  pinCount: number,
): { local: number; inverted: boolean } | undefined {
  if (formula?.reads.length !== 1 || formula.reads[0] < pinCount) return undefined;
  let inverted = false;
  for (let part = formula.expression; part.op === "not"; part = part.operand) inverted = !inverted;
  return { local: formula.reads[0], inverted };
}

export const logicOf = perCell((cell): CellLogic => {
  const locals = [...cell.pins, ...cell.storage].map(({ name }) => name);
  const localOf = (name: string): number => (locals.includes(name) ? locals.indexOf(name) : locals.push(name) - 1);
  const formula = (expression: Expression): Formula => compile(overInputs(cell, expression), localOf);
  const outputs = cell.pins.map(
    (pin) => pin.function && formula(pin.threeState ? and(pin.function, not(pin.threeState)) : pin.function),
  );
  const next = cell.storage.map((bit) => formula(bit.next));
  const present = cell.storage.map((bit) => (bit.present.op === "variable" ? undefined : formula(bit.present)));
  const stateLocals = statesOf(cell).variables.map(localOf);
  return { locals, hiddenCount: locals.length - cell.pins.length, outputs, next, present, stateLocals };
});
