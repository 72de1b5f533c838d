import { InputError } from "../../errors.ts";
import type { FlatModel } from "../../formats/spice/flatten.ts";
import { type CellCircuit, GROUND, SUPPLY } from "./cell-circuit.ts";
import type { Conditions } from "./model.ts";
import { runNgspice } from "./ngspice.ts";

/** ngspice's defaults would add picoamperes to every junction, and stop at a thousandth of each current. */
const ACCURACY = "gmin=1e-18 reltol=1e-6 abstol=1e-15 vntol=1e-9 itl1=500 itl2=200";
const MOS_LEVELS = [1, 2, 3, 4, 5, 6, 8, 9, 14, 49, 54, 68, 73];
const VECTORS_PER_PRINT = 100;

/** The values that ngspice gave for a vector: one for an operating point, one per step for a sweep. */
export type Results = (vector: string) => readonly number[];

function assignments(parameters: ReadonlyMap<string, number>): string[] {
  return [...parameters].map(([name, value]) => `${name}=${value}`);
}

function modelCard({ name, type, parameters, where }: FlatModel, ourName: string): string {
  const level = parameters.get("level") ?? 1;
  if (type !== "d" && !MOS_LEVELS.includes(level)) {
    throw new InputError(`model ${name} has level ${level}, which is not a bulk MOS model that ngspice has`, where);
  }
  return [`.model ${ourName} ${type}`, ...assignments(parameters)].join(" ");
}

export function parseResults(output: string): Results {
  const vectors = new Map<string, number[]>();
  for (const [, name, list, single] of output.matchAll(/^(\S+) = (?:\(([^)]*)\)|(\S+))/gm)) {
    vectors.set(name, (list ?? single).trim().split(/\s+/).map(Number));
  }
  return (vector) => {
    const values = vectors.get(vector);
    if (!values?.every(Number.isFinite)) throw new InputError(`ngspice gave no value for ${vector}`);
    return values;
  };
}

/** Copies of one cell, each in its own state. The text holds only numbers, parameter names and names made here. */
export class Deck {
  private readonly lines: string[] = [];
  private readonly wanted: string[] = [];

  constructor(
    private readonly circuit: CellCircuit,
    private readonly conditions: Conditions,
  ) {
    for (const [model, name] of this.modelNames()) this.lines.push(modelCard(model, name));
  }

  private modelNames(): Map<FlatModel, string> {
    const models = new Set(this.circuit.devices.flatMap(({ model }) => model ?? []));
    return new Map([...models].map((model, index) => [model, `card${index}`]));
  }

  static node(copy: number, node: number): string {
    return node === GROUND ? "0" : `n${copy}_${node}`;
  }

  add(line: string): void {
    this.lines.push(line);
  }

  /** Places the cell's devices, with a supply of their own. */
  addCopy(copy: number): void {
    const names = this.modelNames();
    this.add(`v${copy}_${SUPPLY} ${Deck.node(copy, SUPPLY)} 0 ${this.conditions.voltage}`);
    for (const [index, { kind, nodes, model, parameters }] of this.circuit.devices.entries()) {
      const terminals = nodes.map((node) => Deck.node(copy, node));
      const card = model ? names.get(model) : "";
      this.add([`${kind}${copy}_${index}`, ...terminals, card, ...assignments(parameters)].join(" "));
    }
  }

  /** Tells ngspice where to start looking, which also picks the state of a storage loop. */
  startAt(copy: number, node: number, volts: number): void {
    this.add(`.nodeset v(${Deck.node(copy, node)})=${volts}`);
  }

  ask(vector: string): void {
    this.wanted.push(vector);
  }

  text(analysis: string): string {
    const deck = ["leakage", `.options ${ACCURACY} ${assignments(this.circuit.options).join(" ")}`];
    deck.push(`.temp ${this.conditions.temperature}`, ...this.lines, ".control", "set numdgt=15", analysis);
    for (let at = 0; at < this.wanted.length; at += VECTORS_PER_PRINT) {
      deck.push(`print line ${this.wanted.slice(at, at + VECTORS_PER_PRINT).join(" ")}`);
    }
    return [...deck, "quit", ".endc", ".end", ""].join("\n");
  }

  async run(analysis: string): Promise<Results> {
    const { cell, where } = this.circuit;
    try {
      return parseResults(await runNgspice(this.text(analysis)));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`cannot characterise ${cell.name}: ${error.message}`, where);
    }
  }
}
