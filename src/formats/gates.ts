import type { Expression } from "./liberty/parse-function.ts";

/** Logic that names no cell. Linking maps it onto the libraries. */
export interface Gate {
  /** Missing if the file gives it none. */
  readonly name: string | undefined;
  readonly line: number;
  /** A function whose variables are positions in `inputs`, or a flip-flop whose inputs are its data and its clock. */
  readonly logic: Expression | "flip-flop";
  /** Bits of its module. */
  readonly inputs: readonly number[];
  readonly output: number;
}

/** Balanced, so that no walk of a wide gate goes deep. */
export function combined(op: "and" | "or" | "xor", operands: readonly Expression[]): Expression {
  if (operands.length === 1) return operands[0];
  const middle = operands.length >> 1;
  return { op, left: combined(op, operands.slice(0, middle)), right: combined(op, operands.slice(middle)) };
}

const known = new Map<string, Expression>();

/** The function of one of Verilog's eight logic primitives. */
export function gateLogic(keyword: string, inputCount: number): Expression {
  const key = `${keyword} ${inputCount}`;
  if (!known.has(key)) {
    const inputs = Array.from({ length: inputCount }, (_, at): Expression => ({ op: "variable", name: String(at) }));
    const operand = combined(keyword.startsWith("x") ? "xor" : keyword.endsWith("or") ? "or" : "and", inputs);
    known.set(key, /^x?n/.test(keyword) ? { op: "not", operand } : operand);
  }
  return known.get(key) as Expression;
}
