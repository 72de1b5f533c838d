import { InputError, type SourceLocation } from "../../errors.ts";
import type { LibCell } from "../../library/library.ts";
import { type CellCircuit, type CircuitDevice, describePins, FIRST_PIN } from "../device/cell-circuit.ts";
import type { DeviceLibrary } from "../device/device-library.ts";
import type { LeakageComponents } from "../device/model.ts";
import { guessStates, HIGH, type StateGuess } from "../device/switch-level.ts";
import { butzen } from "./butzen.ts";
import type { DeviceTable } from "./device-table.ts";
import { lee } from "./lee.ts";
import { measureDevices } from "./measure-devices.ts";
import { type Estimator, type Network, type NetworkEstimate, sum, TOP, Unsupported } from "./network.ts";
import { rahman } from "./rahman.ts";
import { stable } from "./stable.ts";
import { checkDevices, networksOf, type PlacedNetwork } from "./stages.ts";

export const ESTIMATOR_NAMES = ["stable", "butzen", "lee", "rahman"] as const;
export type EstimatorName = (typeof ESTIMATOR_NAMES)[number];

export interface StateEstimate {
  /** Watts with ideal inputs and open outputs. */
  readonly power: number;
  /** Each current times the supply. */
  readonly components: LeakageComponents;
  /** By the circuit's node, for the nodes inside stacks. Empty if the method finds no voltages. */
  readonly volts: ReadonlyMap<number, number>;
}

/** The method does not apply to the cell, though nothing is wrong with either. */
export class UnsupportedCell extends InputError {
  constructor(
    readonly reason: string,
    where: SourceLocation,
  ) {
    super(reason, where);
  }
}

type Method = (network: Network<CircuitDevice>, tables: ReadonlyMap<CircuitDevice, DeviceTable>) => NetworkEstimate;

function methodOf<Data>(estimator: Estimator<Data>): Method {
  const known = new WeakMap<DeviceTable, Data>();
  return (network, tables) => {
    const devices = network.devices.map((device) => {
      const table = tables.get(device.data) as DeviceTable;
      if (!known.has(table)) known.set(table, estimator.characterize(table));
      return { ...device, data: known.get(table) as Data };
    });
    return estimator.estimate({ ...network, devices });
  };
}

const METHODS: Record<EstimatorName, Method> = {
  stable: methodOf(stable),
  butzen: methodOf(butzen),
  lee: methodOf(lee),
  rahman: methodOf(rahman),
};

/** A state's number, as in `DeviceState.pins`. */
export function pinsOf({ pinNames }: CellCircuit, { levels }: StateGuess): number {
  return pinNames.reduce((bits, _, pin) => bits | (Number(levels[FIRST_PIN + pin] === HIGH) << pin), 0);
}

function addUp(
  networks: readonly PlacedNetwork[],
  estimates: readonly NetworkEstimate[],
  voltage: number,
): StateEstimate {
  const watts = (part: keyof LeakageComponents): number => voltage * sum(estimates, (estimate) => estimate[part]);
  const components = { subthreshold: watts("subthreshold"), gate: watts("gate"), junction: watts("junction") };
  const volts = networks.flatMap(({ innerNodes, isPmos }, at) =>
    (estimates[at].volts ?? [])
      .slice(TOP + 1)
      .map((fromRail, inner) => [innerNodes[inner], isPmos ? voltage - fromRail : fromRail] as const),
  );
  return { power: components.subthreshold + components.gate + components.junction, components, volts: new Map(volts) };
}

function estimateStates(devices: DeviceLibrary, cell: LibCell, name: EstimatorName): Map<number, StateEstimate> {
  const [circuit, conditions] = [devices.circuitOf(cell), devices.conditionsOf(cell)];
  const states = new Map<number, StateEstimate>();
  let when = "";
  try {
    checkDevices(circuit);
    const tables = measureDevices(devices, circuit, conditions);
    for (const guess of guessStates(circuit)) {
      when = circuit.cell.inputs.length > 0 ? `with ${describePins(circuit.cell.inputs, guess.inputs)} ` : "";
      const networks = networksOf(circuit, guess.levels, conditions.voltage);
      const estimates = networks.map((network) => METHODS[name](network, tables));
      states.set(pinsOf(circuit, guess), addUp(networks, estimates, conditions.voltage));
    }
  } catch (error) {
    if (!(error instanceof Unsupported)) throw error;
    throw new UnsupportedCell(`${name} cannot estimate ${cell.name}: ${when}it ${error.message}`, circuit.where);
  }
  return states;
}

/** By circuit, so that reading other SPICE files starts afresh, and then by method and conditions. */
const estimated = new WeakMap<CellCircuit, Map<string, ReadonlyMap<number, StateEstimate>>>();

/** Every state of a cell by one published method, keyed as `DeviceState.pins` is. */
export function estimateCell(
  devices: DeviceLibrary,
  cell: LibCell,
  name: EstimatorName,
): ReadonlyMap<number, StateEstimate> {
  const circuit = devices.circuitOf(cell);
  const { voltage, temperature } = devices.conditionsOf(cell);
  const key = `${name} ${voltage} ${temperature}`;
  const known = estimated.get(circuit) ?? new Map<string, ReadonlyMap<number, StateEstimate>>();
  const states = known.get(key) ?? estimateStates(devices, cell, name);
  estimated.set(circuit, known.set(key, states));
  return states;
}
