import { InputError, listSome } from "../../errors.ts";
import { overlaid, type SpiceLibrary } from "../../formats/spice/read-spice.ts";
import type { LibCell } from "../../library/library.ts";
import type { CellCircuit } from "./cell-circuit.ts";
import { checkConditions } from "./characterize.ts";
import { functionFault } from "./check-function.ts";
import type { Conditions, DeviceCell, LeakageModel } from "./model.ts";
import { readLeakageModel } from "./model-file.ts";
import { contentOf, type NgspicePool, type Progress } from "./ngspice-pool.ts";
import { SpiceFiles } from "./spice-files.ts";

export interface Characterisation {
  readonly model: LeakageModel;
  readonly cached: number;
  /** Why each spare cell that is not in the model was left out. */
  readonly leftOut: ReadonlyMap<LibCell, string>;
}

const NO_FILES = new SpiceFiles();

const cellNames = (cells: readonly LibCell[]): string =>
  listSome(
    cells.map(({ name }) => name),
    3,
  );

/** One corner's transistors, and the device-level model in force for its cells. */
export class DeviceLibrary {
  /** Raised whenever a cell's transistors or model may have changed. */
  version = 0;
  private files = NO_FILES;
  /** Characterised or read. While there is one, the models that libraries name are not used. */
  private chosen: LeakageModel | undefined;
  private characterisedFrom: SpiceFiles | undefined;
  private readonly namedByLibraries = new Map<string, LeakageModel>();
  private readonly upToDate = new Set<LibCell>();

  constructor(private readonly pool: NgspicePool) {}

  get spice(): SpiceLibrary {
    return this.files.spice;
  }

  addSpice(spice: SpiceLibrary): void {
    this.files = new SpiceFiles(overlaid(this.spice, spice));
    this.changed();
  }

  /** The model that was characterised or read, if any was. */
  get chosenModel(): LeakageModel | undefined {
    return this.chosen;
  }

  useModel(model: LeakageModel): void {
    [this.chosen, this.characterisedFrom] = [model, undefined];
    this.changed();
  }

  hasSubcircuit(cell: LibCell): boolean {
    return this.files.hasSubcircuit(cell);
  }

  circuitOf(cell: LibCell): CellCircuit {
    return this.files.circuitOf(cell);
  }

  hasModel(cell: LibCell): boolean {
    return this.offeredFor(cell)?.cells.has(cell.name) ?? false;
  }

  conditionsOf(cell: LibCell): Conditions {
    const { voltage, temperature } = this.inForce(cell);
    return { voltage, temperature };
  }

  /** The conditions of cells that are to work together. Each must have a model, unless it has no pins. */
  sharedConditions(cells: readonly LibCell[]): Conditions {
    const needed = cells.filter((cell) => cell.pins.length > 0 || this.hasModel(cell));
    const lacking = needed.filter((cell) => !this.hasModel(cell));
    if (lacking.length > 0) throw this.lacks(lacking);
    if (needed.length === 0) throw new InputError("the design has no cells with transistors");
    const first = this.conditionsOf(needed[0]);
    for (const cell of needed) {
      const { voltage, temperature } = this.inForce(cell);
      if (voltage === first.voltage && temperature === first.temperature) continue;
      const fault = `the device-level models of ${needed[0].name} and ${cell.name} differ in voltage or temperature`;
      throw new InputError(`${fault}. Run characterize_leakage.`);
    }
    return first;
  }

  modelOf(cell: LibCell): DeviceCell {
    return this.inForce(cell).cells.get(cell.name) as DeviceCell;
  }

  /** Measures the cells and puts their model in force, whole or not at all. Spare cells with unfit netlists stay out. */
  characterize(
    needed: readonly LibCell[],
    spare: readonly LibCell[],
    conditions: Conditions,
    onProgress?: Progress,
  ): Characterisation {
    checkConditions(conditions);
    const leftOut = new Map<LibCell, string>();
    const sound = [...new Set([...needed, ...spare])].filter((cell) => {
      try {
        this.checkNetlist(cell);
      } catch (error) {
        if (!(error instanceof InputError) || needed.includes(cell)) throw error;
        leftOut.set(cell, error.message);
      }
      return !leftOut.has(cell);
    });
    if (sound.length === 0) throw new InputError([...leftOut.values()][0] ?? "there is no cell to characterise");
    const cells = new Map<string, DeviceCell>();
    let [done, cached] = [0, 0];
    const jobs = sound.map((cell) => ({ circuit: this.circuitOf(cell), conditions }));
    this.pool.run(jobs, (index, outcome, wasCached) => {
      if ("failure" in outcome) throw new InputError(outcome.failure);
      cells.set(sound[index].name, JSON.parse(outcome.text));
      done++;
      if (wasCached) cached++;
      else onProgress?.(done, jobs.length);
    });
    const model = { ...conditions, cells };
    this.useModel(model);
    this.characterisedFrom = this.files;
    return { model, cached, leftOut };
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

  private checkNetlist(cell: LibCell): void {
    const circuit = this.circuitOf(cell);
    const fault = circuit.cell.floating
      ? `${cell.name} has a three-state output, which is not supported`
      : functionFault(cell, circuit);
    if (fault) throw new InputError(fault, circuit.where);
  }

  private changed(): void {
    this.version++;
    this.upToDate.clear();
  }

  private offeredFor({ library: { leakageModelFile: path } }: LibCell): LeakageModel | undefined {
    if (this.chosen || !path) return this.chosen;
    if (!this.namedByLibraries.has(path)) this.namedByLibraries.set(path, readLeakageModel(path));
    return this.namedByLibraries.get(path);
  }

  private inForce(cell: LibCell): LeakageModel {
    const model = this.offeredFor(cell);
    if (!model?.cells.has(cell.name)) throw this.lacks([cell]);
    if (!this.upToDate.has(cell) && this.isStale(cell, model)) {
      const fault = `read_spice has changed the transistors or cards of ${cell.name} since its model was made`;
      throw new InputError(`${fault}. Run characterize_leakage.`);
    }
    this.upToDate.add(cell);
    return model;
  }

  /** A model that was read from a file has no transistors to compare. */
  private isStale(cell: LibCell, conditions: Conditions): boolean {
    const madeFrom = this.chosen ? this.characterisedFrom : this.files.redefines(cell) && NO_FILES;
    if (!madeFrom || madeFrom === this.files) return false;
    const [then, now] = [madeFrom, this.files].map((files) =>
      contentOf({ circuit: files.circuitOf(cell), conditions }),
    );
    return then !== now;
  }

  private lacks(cells: readonly LibCell[]): InputError {
    const wayOut = this.chosen
      ? "Run characterize_leakage again, or read a model that has them."
      : "Liberty data alone cannot give it. Use read_spice and characterize_leakage, or read_leakage_model.";
    return new InputError(`this needs a device-level model, and there is none for ${cellNames(cells)}. ${wayOut}`);
  }
}
