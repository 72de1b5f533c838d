import { InputError } from "../errors.ts";
import { statesOf } from "../library/cell-states.ts";
import type { LibCell } from "../library/library.ts";
import { describePins } from "./device/cell-circuit.ts";
import { restingPins } from "./device/check-function.ts";
import type { DeviceLibrary } from "./device/device-library.ts";
import { matchCell } from "./device/match-cell.ts";
import type { DeviceState, LeakageComponents } from "./device/model.ts";
import { type EstimatorName, estimateCell } from "./estimators/estimators.ts";

export const COMPONENTS = ["subthreshold", "gate", "junction"] as const;
export type Component = keyof LeakageComponents;

/** Where a state's leakage comes from. Liberty is the default. */
export interface LeakageSource {
  readonly model?: "library" | "device";
  /** A published method, in place of the device-level model's own values. It implies that model. */
  readonly estimator?: EstimatorName;
}

/** A cell's watts without loading in each of its states, numbered as in `statesOf`. */
export type StateTable = (cell: LibCell) => Float64Array;

type StateValues = Pick<DeviceState, "pins" | "power" | "components">;

export const isDeviceLevel = ({ model, estimator }: LeakageSource): boolean =>
  model === "device" || estimator !== undefined;

function valuesOf(devices: DeviceLibrary, cell: LibCell, estimator?: EstimatorName): readonly StateValues[] {
  if (!estimator || cell.pins.length === 0) return devices.modelOf(cell).states;
  return [...estimateCell(devices, cell, estimator)].map(([pins, estimate]) => ({ ...estimate, pins }));
}

/** Where Liberty does not tell several of the transistors' states apart, it takes their mean. */
function tabulate(
  devices: DeviceLibrary,
  cell: LibCell,
  estimator: EstimatorName | undefined,
  component: Component | undefined,
): Float64Array {
  const { variables, leakage } = statesOf(cell);
  if (cell.pins.length === 0 && !devices.hasModel(cell)) return component ? new Float64Array(1) : leakage;
  const { device, pinNames } = matchCell(cell, devices.modelOf(cell));
  if (device.inputs.some((name) => !variables.includes(name))) {
    throw new InputError(`${cell.name} has too many inputs and stored bits for device-level values`, cell.where);
  }
  const states = valuesOf(devices, cell, estimator);
  const { known, rows } = restingPins(cell, estimator ? devices.circuitOf(cell).pinNames : pinNames, variables);
  return Float64Array.from(rows, (pins) => {
    const fitting = states.filter((state) => (state.pins & known) === pins);
    if (fitting.length === 0) {
      const fault = `the device-level model of ${cell.name} does not compute its Liberty function`;
      throw new InputError(`${fault}: it has no state with ${describePins(pinNames, pins)}`);
    }
    const watts = fitting.map(({ power, components }) => (component ? (components?.[component] ?? Number.NaN) : power));
    return watts.reduce((a, b) => a + b) / watts.length;
  });
}

/** Leakage by cell and state from any source. Each table follows the device-level model as it changes. */
export class StateTables {
  private readonly known = new Map<string, Map<LibCell, Float64Array>>();
  private version = 0;

  constructor(private readonly devices: DeviceLibrary) {}

  /** A component is NaN for a cell whose model does not split its leakage. */
  of(source: LeakageSource, component?: Component): StateTable {
    if (!isDeviceLevel(source)) {
      if (component) throw new InputError("Liberty does not split leakage into components. Use -model device.");
      return (cell) => statesOf(cell).leakage;
    }
    const key = `${source.estimator} ${component}`;
    return (cell) => {
      if (this.version !== this.devices.version) this.known.clear();
      this.version = this.devices.version;
      const tables = this.known.get(key) ?? new Map<LibCell, Float64Array>();
      if (!tables.has(cell))
        this.known.set(key, tables.set(cell, tabulate(this.devices, cell, source.estimator, component)));
      return tables.get(cell) as Float64Array;
    };
  }
}
