import { didYouMean, InputError, type SourceLocation } from "../../errors.ts";
import { type FlatDevice, flattenSubcircuit } from "../../formats/spice/flatten.ts";
import type { SpiceLibrary } from "../../formats/spice/spice-library.ts";
import { type CellInterface, MOST_INPUTS } from "./model.ts";

export const GROUND = 0;
export const SUPPLY = 1;
/** Pin i of `[...inputs, ...outputs]` is node `FIRST_PIN + i`. Internal nodes follow. */
export const FIRST_PIN = 2;

export const SUPPLY_NAME = /^[ad]?v(dd|cc|pwr|pb|nw)/;
export const GROUND_NAME = /^(0$|[ad]?(vss|v?gnd|vnb|vpw|vee))/;

export interface CircuitDevice extends Omit<FlatDevice, "nodes"> {
  readonly nodes: readonly number[];
}

/** A cell's transistors over numbered nodes, so that a deck needs no node or element name from the user's files. */
export interface CellCircuit {
  readonly cell: CellInterface;
  readonly pinNames: readonly string[];
  readonly nodeCount: number;
  /** For reports only. */
  readonly nodeNames: ReadonlyMap<number, string>;
  readonly devices: readonly CircuitDevice[];
  /** The nodes other than rails and inputs that control a transistor. */
  readonly gateNodes: readonly number[];
  readonly options: ReadonlyMap<string, number>;
  readonly where: SourceLocation;
}

/** Such as `A=0 B=1`, for messages. */
export function describePins(names: readonly string[], bits: number): string {
  return names.map((name, pin) => `${name}=${(bits >> pin) & 1}`).join(" ") || "no inputs";
}

/** Finds a cell's subcircuit, and matches its ports to the cell's pins and to the two rails. */
export function buildCellCircuit(spice: SpiceLibrary, cell: CellInterface): CellCircuit {
  const subcircuit = spice.subcircuits.get(cell.name.toLowerCase());
  if (!subcircuit) {
    const hint = didYouMean(cell.name, spice.subcircuits.keys());
    throw new InputError(`cell ${cell.name} has no subcircuit in the SPICE files read.${hint}`);
  }
  const { ports, where } = subcircuit;
  if (cell.inputs.length > MOST_INPUTS) {
    throw new InputError(`cell ${cell.name} has ${cell.inputs.length} inputs; the most is ${MOST_INPUTS}`, where);
  }
  const pinNames = [...cell.inputs, ...cell.outputs];
  const numbers = new Map(pinNames.map((name, pin) => [name.toLowerCase(), FIRST_PIN + pin]));
  const missing = pinNames.find((name) => !ports.includes(name.toLowerCase()));
  if (missing) throw new InputError(`subcircuit ${cell.name} has no port for pin ${missing}`, where);

  let nodeCount = FIRST_PIN + pinNames.length;
  const newNumber = (name: string): number => {
    if (!ports.includes(name) && !spice.globalNodes.has(name)) return nodeCount++;
    if (SUPPLY_NAME.test(name)) return SUPPLY;
    if (GROUND_NAME.test(name)) return GROUND;
    throw new InputError(`node ${name} of ${cell.name} is neither a pin of the cell nor a rail like VDD or VSS`, where);
  };
  const numberOf = (name: string): number => {
    const number = numbers.get(name) ?? newNumber(name);
    numbers.set(name, number);
    return number;
  };
  const devices = flattenSubcircuit(spice, subcircuit).map((flat) => ({ ...flat, nodes: flat.nodes.map(numberOf) }));
  const touches = (node: number): boolean => devices.some(({ nodes }) => nodes.includes(node));
  if (cell.outputs.length > 0 && !(touches(SUPPLY) && touches(GROUND))) {
    const advice = "Rails must be ports or .global nodes";
    throw new InputError(`subcircuit ${cell.name} is not connected to both supply and ground. ${advice}`, where);
  }
  const gates = new Set(devices.filter(({ kind }) => kind === "m").map(({ nodes }) => nodes[1]));
  const gateNodes = [...gates].filter((node) => node >= FIRST_PIN + cell.inputs.length);
  const nodeNames = new Map([...numbers].map(([name, node]) => [node, name]));
  return { cell, pinNames, nodeCount, nodeNames, devices, gateNodes, options: spice.options, where };
}
