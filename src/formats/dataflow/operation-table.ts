import { apply, type Dataflow, type Operator, type ValueId } from "./dataflow.ts";
import type { Term } from "./parse-dataflow.ts";

interface Signal {
  readonly id: number;
}

interface Result extends Signal {
  readonly operator: Operator;
  readonly operands: readonly [Node, Node];
  name: string;
}

/** A constant, an input or a result. */
export type Node = bigint | Signal;

/** Collects operations. It folds constants, and computes a repeated expression once. */
export class OperationTable {
  readonly inputs: ReadonlyMap<string, Signal>;
  private readonly results = new Map<string, Result>();

  constructor(
    private readonly width: number,
    inputs: readonly string[],
  ) {
    this.inputs = new Map(inputs.map((name, id) => [name, { id }]));
  }

  get size(): number {
    return this.results.size;
  }

  define(name: string, terms: readonly Term[], nodeOf: ReadonlyMap<string, Node>): Node {
    const before = this.size;
    const stack: Node[] = [];
    for (const term of terms) {
      if ("name" in term) stack.push(nodeOf.get(term.name) as Node);
      else if ("constant" in term) stack.push(BigInt.asUintN(this.width, term.constant));
      else {
        const [a, b] = stack.splice(-2);
        stack.push(this.operate(term.operator, a, b, `${name}.${this.size - before + 1}`));
      }
    }
    const [node] = stack;
    if (typeof node !== "bigint" && node.id >= this.inputs.size + before) (node as Result).name = name;
    return node;
  }

  /** What the outputs need, numbered as in a `Dataflow`. */
  numbered(outputs: readonly { name: string; node: Node }[]): Pick<Dataflow, "operations" | "constants" | "outputs"> {
    const needed = new Set(outputs.map(({ node }) => node));
    for (const node of needed) {
      if (typeof node !== "bigint") for (const operand of (node as Result).operands ?? []) needed.add(operand);
    }
    const results = [...this.results.values()].filter((result) => needed.has(result));
    const constants = [...needed].filter((node) => typeof node === "bigint");
    const ids = new Map<Node, ValueId>([...results, ...this.inputs.values(), ...constants].map((one, id) => [one, id]));
    const idOf = (node: Node): ValueId => ids.get(node) as ValueId;
    return {
      operations: results.map(({ operator, name, operands: [a, b] }) => ({
        operator,
        name,
        operands: [idOf(a), idOf(b)],
      })),
      constants,
      outputs: outputs.map(({ name, node }) => ({ name, value: idOf(node) })),
    };
  }

  private operate(operator: Operator, a: Node, b: Node, name: string): Node {
    if (typeof a === "bigint" && typeof b === "bigint") return apply(operator, a, b, this.width);
    if (typeof a === "bigint" && operator !== "-") return this.operate(operator, b, a, name);
    if (typeof b === "bigint" && operator === "-") return this.operate("+", a, apply("-", 0n, b, this.width), name);
    if (b === (operator === "*" ? 1n : 0n)) return a;
    if (b === 0n || (a === b && operator === "-")) return 0n;
    const keys = [a, b].map((node) => (typeof node === "bigint" ? `#${node}` : node.id));
    const key = (operator === "-" ? keys : keys.sort()).join(operator);
    const result = this.results.get(key) ?? { id: this.inputs.size + this.size, operator, operands: [a, b], name };
    this.results.set(key, result);
    return result;
  }
}
