export type Operator = "+" | "-" | "*";

/** Values are numbered: first the operations' results, then the inputs, then the constants. */
export type ValueId = number;

export interface Operation {
  readonly operator: Operator;
  /** A constant is on the right, unless something is subtracted from it. */
  readonly operands: readonly [ValueId, ValueId];
  /** The name that it defines, or that name and a number for a part of the expression. */
  readonly name: string;
}

/** Unsigned arithmetic that wraps at `width` bits. Each operation comes after its operands, and reaches an output. */
export interface Dataflow {
  /** A plain Verilog name. */
  readonly name: string;
  readonly file: string;
  readonly width: number;
  readonly operations: readonly Operation[];
  readonly inputs: readonly string[];
  readonly constants: readonly bigint[];
  readonly outputs: readonly { readonly name: string; readonly value: ValueId }[];
}

/** The ports that every datapath has. */
export const CONTROL_PORTS = ["clk", "rst", "start", "done"] as const;

export function constantOf({ operations, inputs, constants }: Dataflow, value: ValueId): bigint | undefined {
  const at = value - operations.length - inputs.length;
  return at < 0 ? undefined : constants[at];
}

export function apply(operator: Operator, a: bigint, b: bigint, width: number): bigint {
  return BigInt.asUintN(width, operator === "+" ? a + b : operator === "-" ? a - b : a * b);
}

/** Every value, by its number. */
export function evaluateDataflow({ operations, constants, width }: Dataflow, inputs: readonly bigint[]): bigint[] {
  const values = [...operations.map(() => 0n), ...inputs, ...constants];
  operations.forEach(({ operator, operands: [a, b] }, at) => {
    values[at] = apply(operator, values[a], values[b], width);
  });
  return values;
}
