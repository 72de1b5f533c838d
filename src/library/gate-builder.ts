import { InputError } from "../errors.ts";
import { type CellFinder, type CellMatch, WIDEST_CELL } from "./cell-finder.ts";
import { type Expression, not, truthTable, variablesOf } from "./expression.ts";
import type { LibCell } from "./library.ts";

export type GateOperator = "and" | "or" | "xor";

/** Where the cells go. A net is whatever the caller names one by. */
export interface CellSink<Net> {
  newNet(): Net;
  /** A net tied to a level, for the unused pins of a flip-flop. */
  constant(level: 0 | 1): Net;
  /** `connections` gives the net on each pin that has one, with the output last. */
  addCell(cell: LibCell, connections: ReadonlyMap<string, Net>): void;
}

/** The libraries lack a cell that nothing else can stand in for. */
export class MissingCell extends InputError {}

const DUAL = { and: "or", or: "and" } as const;

function gateRows(operator: GateOperator, inverted: boolean, width: number): Uint8Array {
  return Uint8Array.from({ length: 1 << width }, (_, row) => {
    const high = row.toString(2).replaceAll("0", "").length;
    const value = operator === "and" ? high === width : operator === "or" ? high > 0 : high % 2 === 1;
    return Number(value !== inverted);
  });
}

/** As few groups of at most `width` as there can be, and as even. */
function split<T>(items: readonly T[], width: number): T[][] {
  const count = Math.ceil(items.length / width);
  const start = (group: number): number => Math.floor((group * items.length) / count);
  return Array.from({ length: count }, (_, group) => items.slice(start(group), start(group + 1)));
}

/** The operands of a run of one operator, such as the three of `a * b * c`. */
function operandsOf(run: Expression): Expression[] {
  const operands: Expression[] = [];
  for (const pending = [run]; pending.length > 0; ) {
    const next = pending.pop() as Expression;
    if (next.op === run.op && "left" in next) pending.push(next.right, next.left);
    else operands.push(next);
  }
  return operands;
}

/**
 * Builds logic from a library's cells: one cell where it has one, else several. Nothing is optimised.
 * Each method drives `output`, or else a new net, and returns that net.
 */
export class GateBuilder<Net> {
  private readonly matches = new Map<string, CellMatch | undefined>();

  constructor(
    private readonly cells: CellFinder,
    private readonly sink: CellSink<Net>,
  ) {}

  /** AND, OR or XOR, or their complement, of one or more inputs. With one it is a buffer or an inverter. */
  gate(operator: GateOperator, inverted: boolean, inputs: readonly Net[], output?: Net): Net {
    const direct = this.match(operator, inverted, inputs.length);
    if (direct) return this.place(direct, inputs, output);
    if (inputs.length === 1 && inverted) {
      const pair = this.match("and", true, 2) ?? this.match("or", true, 2) ?? this.lack("an inverter");
      return this.place(pair, [inputs[0], inputs[0]], output);
    }
    if (inputs.length === 1 || this.match(operator, !inverted, inputs.length)) {
      return this.invert(this.gate(operator, !inverted, inputs), output);
    }
    if (inputs.length > 2) return this.tree(operator, inverted, inputs, output);
    if (operator !== "xor" && !this.has(DUAL[operator], 2)) this.lack("a NAND, NOR, AND or OR gate of two inputs");
    const [notA, notB] = inputs.map((input) => this.invert(input));
    if (operator !== "xor") return this.gate(DUAL[operator], !inverted, [notA, notB], output);
    const [a, b] = inputs;
    const terms = [
      [a, inverted ? b : notB],
      [notA, inverted ? notB : b],
    ].map((term) => this.gate("and", true, term));
    return this.gate("and", true, terms, output);
  }

  invert(input: Net, output?: Net): Net {
    return this.gate("and", true, [input], output);
  }

  /** Any function. A bare variable or constant with no `output` needs no cell. */
  expression(logic: Expression, netOf: (name: string) => Net, output?: Net): Net {
    if (logic.op === "variable" || logic.op === "constant") {
      const net = logic.op === "variable" ? netOf(logic.name) : this.sink.constant(logic.value);
      return output === undefined ? net : this.gate("and", false, [net], output);
    }
    const names = [...variablesOf(logic)];
    const cellFor = (wanted: Expression): CellMatch | undefined =>
      names.length > WIDEST_CELL ? undefined : this.cells.gate(truthTable(wanted, names));
    const direct = cellFor(logic);
    if (direct) return this.place(direct, names.map(netOf), output);
    const complement = cellFor(not(logic));
    if (complement) return this.invert(this.place(complement, names.map(netOf)), output);
    const run = logic.op === "not" ? logic.operand : logic;
    if (!("left" in run)) return this.invert(this.expression(run, netOf), output);
    const inputs = operandsOf(run).map((operand) => this.expression(operand, netOf));
    return this.gate(run.op, run !== logic, inputs, output);
  }

  /** Takes `data` at the rising edge of `clock`. */
  flipFlop(data: Net, clock: Net, output?: Net): Net {
    const match = this.cells.flipFlop() ?? this.lack("a rising-edge flip-flop");
    const ties = [...match.ties].map(([pin, level]) => [pin, this.sink.constant(level)] as const);
    const stored = this.place(match, [data, clock], match.inverts ? undefined : output, ties);
    return match.inverts ? this.invert(stored, output) : stored;
  }

  /** A gate that is wider than any cell for it. */
  private tree(operator: GateOperator, inverted: boolean, inputs: readonly Net[], output?: Net): Net {
    let width = Math.min(inputs.length - 1, WIDEST_CELL);
    while (width > 2 && !this.has(operator, width)) width--;
    // Two inverting levels are smaller and faster than two that do not invert.
    const byDual = operator !== "xor" && this.match(operator, true, width) !== undefined && this.has(DUAL[operator], 2);
    const parts = split(inputs, width).map((part) =>
      part.length === 1 && !byDual ? part[0] : this.gate(operator, byDual, part),
    );
    return byDual ? this.gate(DUAL[operator], !inverted, parts, output) : this.gate(operator, inverted, parts, output);
  }

  private match(operator: GateOperator, inverted: boolean, width: number): CellMatch | undefined {
    if (width > WIDEST_CELL) return undefined;
    const key = `${operator} ${inverted} ${width}`;
    if (!this.matches.has(key)) this.matches.set(key, this.cells.gate(gateRows(operator, inverted, width)));
    return this.matches.get(key);
  }

  private has(operator: GateOperator, width: number): boolean {
    return (this.match(operator, true, width) ?? this.match(operator, false, width)) !== undefined;
  }

  private place(
    match: CellMatch,
    inputs: readonly Net[],
    output: Net = this.sink.newNet(),
    ties: readonly (readonly [string, Net])[] = [],
  ): Net {
    const wired = match.inputs.map((pin, at) => [pin, inputs[at]] as const);
    this.sink.addCell(match.cell, new Map([...wired, ...ties, [match.output, output]]));
    return output;
  }

  private lack(what: string): never {
    throw new MissingCell(`the loaded libraries have no usable cell that is ${what}`);
  }
}
