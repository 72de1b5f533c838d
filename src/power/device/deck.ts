import { InputError } from "../../errors.ts";
import type { FlatModel } from "../../formats/spice/flatten.ts";
import { type CellCircuit, type CircuitDevice, GROUND, SUPPLY } from "./cell-circuit.ts";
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

export function modelCard({ name, type, parameters, where }: FlatModel, ourName: string): string {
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

export function deviceLine(
  { kind, nodes, parameters }: CircuitDevice,
  name: string,
  nodeName: (node: number) => string,
  card = "",
): string {
  return [kind + name, ...nodes.map(nodeName), card, ...assignments(parameters)].join(" ");
}

export function settings(options: CellCircuit["options"], { temperature }: Conditions): string[] {
  return [`.options ${ACCURACY} ${assignments(options).join(" ")}`, `.temp ${temperature}`];
}

/** The end of a deck: it runs `commands`, and prints `vectors` for `parseResults`. */
export function controlBlock(commands: readonly string[], vectors: readonly string[]): string[] {
  const lines = [".control", "set numdgt=15", ...commands];
  for (let at = 0; at < vectors.length; at += VECTORS_PER_PRINT) {
    lines.push(`print line ${vectors.slice(at, at + VECTORS_PER_PRINT).join(" ")}`);
  }
  return [...lines, "quit", ".endc", ".end", ""];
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
    for (const [index, device] of this.circuit.devices.entries()) {
      const card = device.model && names.get(device.model);
      this.add(deviceLine(device, `${copy}_${index}`, (node) => Deck.node(copy, node), card));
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
    const head = ["leakage", ...settings(this.circuit.options, this.conditions)];
    return [...head, ...this.lines, ...controlBlock([analysis], this.wanted)].join("\n");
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
