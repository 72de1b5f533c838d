import { basename } from "node:path";
import { InputError } from "../../errors.ts";
import { overlaid, readSpice, type SpiceLibrary } from "../../formats/spice/read-spice.ts";
import type { LibCell } from "../../library/library.ts";
import { buildCellCircuit, type CellCircuit } from "./cell-circuit.ts";
import { interfaceOf } from "./cell-interface.ts";

const BUNDLED_MODELS = ["sw45_leakage.json", "sw45ox_leakage.json"];
const BUNDLED_SPICE = ["models.sp", "cells.sp"];

const bundledByModel = new Map<string, SpiceLibrary>();

function bundledSpice({ library: { leakageModelFile: path } }: LibCell): SpiceLibrary | undefined {
  if (!path || !BUNDLED_MODELS.includes(basename(path))) return undefined;
  if (!bundledByModel.has(path))
    bundledByModel.set(path, readSpice(BUNDLED_SPICE.map((ending) => path.replace(/leakage\.json$/, ending))));
  return bundledByModel.get(path);
}

/** The SPICE files read so far. Reading another makes a new one of these. */
export class SpiceFiles {
  private readonly circuits = new WeakMap<LibCell, CellCircuit>();

  constructor(readonly spice: SpiceLibrary = readSpice([])) {}

  /** What was read takes the place of the bundled subcircuit or card of the same name. */
  circuitOf(cell: LibCell): CellCircuit {
    const circuit = this.circuits.get(cell) ?? buildCellCircuit(this.sourceOf(cell), interfaceOf(cell));
    this.circuits.set(cell, circuit);
    return circuit;
  }

  hasSubcircuit(cell: LibCell): boolean {
    const name = cell.name.toLowerCase();
    return this.spice.subcircuits.has(name) || (bundledSpice(cell)?.subcircuits.has(name) ?? false);
  }

  /** Whether the files read have a say in a bundled cell. */
  redefines(cell: LibCell): boolean {
    const { subcircuits, models } = this.spice;
    if (subcircuits.size + models.size === 0) return false;
    const bundled = bundledSpice(cell);
    if (!bundled) return false;
    return subcircuits.has(cell.name.toLowerCase()) || [...models.keys()].some((name) => bundled.models.has(name));
  }

  private sourceOf(cell: LibCell): SpiceLibrary {
    const bundled = bundledSpice(cell);
    if (bundled) return this.redefines(cell) ? overlaid(bundled, this.spice) : bundled;
    if (this.spice.subcircuits.size > 0) return this.spice;
    throw new InputError(`cell ${cell.name} has no subcircuit. Load its transistors and model cards with read_spice.`);
  }
}
