import { InputError, listSome } from "../../errors.ts";
import type { LibCell } from "../../library/library.ts";
import type { CellCircuit } from "./cell-circuit.ts";
import type { Conditions, DeviceCell, LeakageModel } from "./model.ts";
import { readLeakageModel } from "./model-file.ts";
import type { NgspicePool, Progress } from "./ngspice-pool.ts";
import { SpiceFiles } from "./spice-files.ts";

/** One corner's transistors, and the device-level model in force for its cells. */
export class DeviceLibrary {
  private files = new SpiceFiles();
  /** Characterised or read. While there is one, the models that libraries name are not used. */
  private chosen: LeakageModel | undefined;
  private readonly namedByLibraries = new Map<string, LeakageModel>();

  constructor(private readonly pool: NgspicePool) {}

  circuitOf(cell: LibCell): CellCircuit {
    return this.files.circuitOf(cell);
  }

  conditionsOf(cell: LibCell): Conditions {
    const { voltage, temperature } = this.inForce(cell);
    return { voltage, temperature };
  }

  modelOf(cell: LibCell): DeviceCell {
    return this.inForce(cell).cells.get(cell.name) as DeviceCell;
  }

  /** What ngspice prints for each deck. A deck's `.control` block must end with `quit`. */
  simulate(decks: readonly string[], onProgress?: Progress): string[] {
    const outputs: string[] = [];
    let done = 0;
    this.pool.run(decks, (index, outcome) => {
      if ("failure" in outcome) throw new InputError(outcome.failure);
      outputs[index] = outcome.text;
      onProgress?.(++done, decks.length);
    });
    return outputs;
  }

  private inForce(cell: LibCell): LeakageModel {
    const path = cell.library.leakageModelFile;
    if (path && !this.namedByLibraries.has(path)) this.namedByLibraries.set(path, readLeakageModel(path));
    const model = this.chosen ?? this.namedByLibraries.get(path ?? "");
    if (model?.cells.has(cell.name)) return model;
    throw new InputError(`there is no device-level model of ${listSome([cell.name])}. Run characterize_leakage.`);
  }
}
