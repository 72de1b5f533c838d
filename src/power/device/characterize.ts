import { availableParallelism } from "node:os";
import { InputError } from "../../errors.ts";
import type { SpiceLibrary } from "../../formats/spice/spice-library.ts";
import { buildCellCircuit, type CellCircuit } from "./cell-circuit.ts";
import type { CellInterface, Conditions, DeviceCell, DeviceState, LeakageModel, PinSweep } from "./model.ts";
import { findOperatingPoints, type OperatingPoint } from "./operating-point.ts";
import { sweepPins } from "./pin-sweeps.ts";
import { guessStates, type StateGuess } from "./switch-level.ts";

/** Where pins are measured, as shares of the supply. Most nets sit within a millivolt of their rail. */
const SWEEP_SHARES = [0.001, 0.015, 0.04, 0.07, 0.11, 0.15];
/** Starting ngspice costs time, but its matrix ordering grows faster than the circuit. */
const DEVICES_PER_DECK = 200;
const VALUE_DIGITS = 7;
const CURVE_DIGITS = 4;
const ABSOLUTE_ZERO = -273.15;

function rounded(value: number, digits = VALUE_DIGITS): number {
  // Adding zero turns -0, which JSON cannot hold, into 0.
  return Number(value.toPrecision(digits)) + 0;
}

function sweepOffsets({ voltage }: Conditions): number[] {
  return SWEEP_SHARES.map((share) => rounded(share * voltage));
}

/** Rounds a state's values, and drops the couplings between pins that are weaker than the cell's own leakage. */
function compactState(point: OperatingPoint, sweeps: readonly PinSweep[], conditions: Conditions): DeviceState {
  const offsets = sweepOffsets(conditions);
  const leakageSiemens = point.power / conditions.voltage ** 2;
  const matters = (curve: readonly number[]): boolean =>
    curve.some((amperes, at) => Math.abs(amperes) > leakageSiemens * offsets[at]);
  const roundedCurve = (curve: readonly number[]): number[] => curve.map((value) => rounded(value, CURVE_DIGITS));
  const parts = point.components;
  return {
    pins: point.pins,
    power: rounded(point.power),
    ...(parts && {
      components: {
        subthreshold: rounded(parts.subthreshold),
        gate: rounded(parts.gate),
        junction: rounded(parts.junction),
      },
    }),
    inputCurrents: point.inputCurrents.map((amperes) => rounded(amperes, CURVE_DIGITS)),
    outputOffsets: point.outputOffsets.map((volts) => rounded(volts, CURVE_DIGITS)),
    sweeps: sweeps.map(({ power, currents }, swept) => ({
      power: roundedCurve(power),
      currents: currents.map((curve, pin) => (pin === swept || matters(curve) ? roundedCurve(curve) : [])),
    })),
  };
}

async function measureStates(
  circuit: CellCircuit,
  guesses: StateGuess[],
  conditions: Conditions,
): Promise<DeviceState[]> {
  const points = await findOperatingPoints(circuit, guesses, conditions);
  const sweeps =
    circuit.pinNames.length > 0 ? await sweepPins(circuit, points, sweepOffsets(conditions), conditions) : [[]];
  return points.map((point, state) => compactState(point, sweeps[state], conditions));
}

export async function characterizeCell(circuit: CellCircuit, conditions: Conditions): Promise<DeviceCell> {
  const guesses = guessStates(circuit);
  const statesPerDeck = Math.ceil(DEVICES_PER_DECK / (circuit.devices.length + 1));
  const states: DeviceState[] = [];
  for (let first = 0; first < guesses.length; first += statesPerDeck) {
    states.push(...(await measureStates(circuit, guesses.slice(first, first + statesPerDeck), conditions)));
  }
  const { name, inputs, outputs } = circuit.cell;
  return {
    name,
    inputs,
    outputs,
    sweepOffsets: sweepOffsets(conditions),
    states: states.sort((a, b) => a.pins - b.pins),
  };
}

export function checkConditions({ voltage, temperature }: Conditions): void {
  if (!(Number.isFinite(voltage) && voltage > 0)) throw new InputError(`the voltage must be above 0, not ${voltage}`);
  if (!(Number.isFinite(temperature) && temperature > ABSOLUTE_ZERO)) {
    throw new InputError(`the temperature must be above ${ABSOLUTE_ZERO} degrees Celsius, not ${temperature}`);
  }
}

/** Measures every state of every cell in ngspice, on all cores. Progress is counted in cells. */
export async function characterizeLeakage(
  spice: SpiceLibrary,
  cells: readonly CellInterface[],
  conditions: Conditions,
  onProgress?: (done: number, total: number) => void,
): Promise<LeakageModel> {
  checkConditions(conditions);
  // Faults in the netlists show before any simulation starts.
  const circuits = cells.map((cell) => buildCellCircuit(spice, cell));
  const measured: DeviceCell[] = [];
  let [started, done] = [0, 0];
  const work = async (): Promise<void> => {
    while (started < cells.length) {
      const index = started++;
      measured[index] = await characterizeCell(circuits[index], conditions);
      onProgress?.(++done, cells.length);
    }
  };
  const stopOthers = (error: unknown): never => {
    started = cells.length;
    throw error;
  };
  const workers = await Promise.allSettled(
    Array.from({ length: availableParallelism() }, () => work().catch(stopOthers)),
  );
  for (const worker of workers) if (worker.status === "rejected") throw worker.reason;
  const { voltage, temperature } = conditions;
  return { voltage, temperature, cells: new Map(measured.map((cell) => [cell.name, cell])) };
}
