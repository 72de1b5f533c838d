import { existsSync } from "node:fs";
import { InputError, listSome, type Notify } from "../errors.ts";
import type { LibCell } from "../library/library.ts";
import type { InstanceId } from "../netlist/ids.ts";
import type { DeviceLibrary } from "../power/device/device-library.ts";
import type { Progress } from "../power/device/ngspice-pool.ts";
import { isBsim4 } from "../power/device/operating-point.ts";
import type { LeakageResult } from "../power/leakage.ts";
import { COMPONENTS } from "../power/state-tables.ts";
import type { Linked } from "../workspace.ts";
import { type CellSensitivities, measureSensitivities, sweepOf } from "./measure-sensitivities.ts";
import { ASSUMED_SENSITIVITY, type CellGroup, type Sensitivity, STEADY, total } from "./process.ts";
import { readSensitivities, sensitivityFileFor } from "./sensitivity-file.ts";

/** Where a figure comes from. `library` is a file of sweeps that ships with the library. */
export type Origin = "given" | "corners" | "library" | "ngspice" | "assumed";

export interface SourcedGroup {
  readonly origin: Origin;
  readonly currents: CellGroup;
}

export interface Measured extends CellSensitivities {
  readonly origin: Origin;
}

/** The same figures for every cell. Gate current follows the oxide alone. */
export interface GivenSensitivities {
  readonly subthreshold: Sensitivity;
  readonly gateShare: number;
  readonly gateOxide: number;
}

export function instancesByCell({ design }: Linked): Map<LibCell, InstanceId[]> {
  const byCell = new Map<LibCell, InstanceId[]>();
  for (const instance of design.instances()) {
    const cell = design.cellOf(instance);
    if (!byCell.has(cell)) byCell.set(cell, []);
    byCell.get(cell)?.push(instance);
  }
  return byCell;
}

export function givenGroup(
  watts: Float64Array,
  { subthreshold, gateShare, gateOxide }: GivenSensitivities,
): SourcedGroup {
  const currents = [
    { sensitivity: subthreshold, watts: watts.map((whole) => whole * (1 - gateShare)) },
    { sensitivity: { ...STEADY, oxide: gateOxide }, watts: watts.map((whole) => whole * gateShare) },
  ];
  return { origin: "given", currents };
}

/** Shipped figures hold only while the library's own device-level model is in force. */
function shipped(devices: DeviceLibrary, cells: readonly LibCell[]): Map<LibCell, Measured> {
  const found = new Map<LibCell, Measured>();
  if (devices.chosenModel) return found;
  for (const modelFile of new Set(cells.flatMap(({ library }) => library.leakageModelFile ?? []))) {
    const path = sensitivityFileFor(modelFile);
    if (!existsSync(path)) continue;
    const byName = readSensitivities(path);
    for (const cell of cells) {
      const figures = cell.library.leakageModelFile === modelFile && byName.get(cell.name);
      if (figures) found.set(cell, { ...figures, origin: "library" });
    }
  }
  return found;
}

/** For each cell that has them: the library's own figures, or else ngspice's from the model cards. */
export function measuredSensitivities(
  { devices }: Linked,
  cells: readonly LibCell[],
  notify: Notify,
  onProgress: Progress,
): Map<LibCell, Measured> {
  const found = shipped(devices, cells);
  const withCards = cells.filter((cell) => !found.has(cell) && cell.pins.length > 0 && devices.hasSubcircuit(cell));
  const swept = withCards.filter((cell) => devices.hasModel(cell) && isBsim4(devices.circuitOf(cell)));
  const unfit = listSome(
    withCards.flatMap((cell) => (swept.includes(cell) ? [] : cell.name)),
    3,
  );
  if (unfit) notify("warning", `the cards of ${unfit} are not swept, which takes BSIM4 and characterize_leakage`);
  if (swept.length === 0) return found;
  const conditions = devices.sharedConditions(swept);
  const sweeps = swept.map((cell) => sweepOf(devices.circuitOf(cell), conditions));
  const measured = measureSensitivities(sweeps, (decks) => devices.simulate(decks, onProgress));
  for (const [at, cell] of swept.entries()) found.set(cell, { ...measured[at], origin: "ngspice" });
  return found;
}

/** Each instance's watts are split as the device-level model splits them in its states. The rest of the cells are assumed. */
export function measuredGroups(
  { leakage }: Linked,
  { unloaded, states }: LeakageResult,
  byCell: ReadonlyMap<LibCell, readonly InstanceId[]>,
  measured: ReadonlyMap<LibCell, Measured>,
): SourcedGroup[] {
  const groups = [...measured].map(([cell, figures]): SourcedGroup => {
    const instances = byCell.get(cell) ?? [];
    const parts = COMPONENTS.map((component) => {
      const table = leakage.stateTable({ model: "device" }, component)(cell);
      if (table.some(Number.isNaN))
        throw new InputError(`the model of ${cell.name} has no components. Run characterize_leakage.`);
      return Float64Array.from(instances, (instance) =>
        total(table.map((watts, state) => watts * states.weights[states.first[instance] + state])),
      );
    });
    const scales = instances.map((instance, at) => unloaded[instance] / total(parts.map((part) => part[at])));
    const currents = [figures.subthreshold, figures.gate, STEADY].map((sensitivity, component) => ({
      sensitivity,
      watts: parts[component].map((watts, at) => (watts > 0 ? watts * scales[at] : 0)),
    }));
    return { origin: figures.origin, currents };
  });
  const rest = [...byCell].flatMap(([cell, instances]) => (measured.has(cell) ? [] : instances));
  const watts = Float64Array.from(rest, (instance) => unloaded[instance]);
  return [...groups, { origin: "assumed", currents: [{ sensitivity: ASSUMED_SENSITIVITY, watts }] }];
}
