import { InputError } from "../errors.ts";
import { designDeck } from "./design-deck.ts";
import { parseResults } from "./device/deck.ts";
import type { DeviceLibrary } from "./device/device-library.ts";
import type { NgspicePool } from "./device/ngspice-pool.ts";
import type { Leakage, LeakageResult } from "./leakage.ts";
import type { Vector } from "./vector.ts";

/** A result beside ngspice's operating point of all the design's transistors. Errors are signed fractions. */
export interface Verification {
  /** ngspice's supply power. */
  readonly total: number;
  readonly error: number;
  readonly seconds: number;
  readonly loading?: {
    /** ngspice's power against the sum of the isolated cells. */
    readonly change: number;
    readonly changeError: number;
    /** The most volts by which a net's offset is wrong. */
    readonly offsetError: number;
  };
}

function simulate(pool: NgspicePool, deck: string): string {
  let output = "";
  pool.runAfresh([deck], (_, outcome) => {
    if ("failure" in outcome) throw new InputError(`cannot simulate the whole design: ${outcome.failure}`);
    output = outcome.text;
  });
  return output;
}

export function verifyLeakage(
  { leakage, devices }: { leakage: Leakage; devices: DeviceLibrary },
  pool: NgspicePool,
  vector: Vector,
  { unloaded, loading }: LeakageResult,
): Verification {
  const { circuit, levels } = leakage.circuitUnder(vector);
  const { text, conditions, voltageOf } = designDeck(circuit, levels, devices);
  const began = performance.now();
  const results = parseResults(simulate(pool, text));
  const seconds = (performance.now() - began) / 1000;
  let offsetError = 0;
  for (const [net, name] of voltageOf) {
    const [volts] = results(name);
    const offset = volts - levels[net] * conditions.voltage;
    if (Math.abs(offset) > conditions.voltage / 2) {
      const fault = `net ${circuit.network.design.netName(net)} should be ${levels[net]}, but is at ${volts.toFixed(3)} V`;
      throw new InputError(`ngspice settles in another state: ${fault}`);
    }
    offsetError = Math.max(offsetError, Math.abs(offset - (loading?.worstOffset[net] ?? 0)));
  }
  const [total] = results("power");
  const inDeck = (watts: Float64Array): number => circuit.instances.reduce((sum: number, one) => sum + watts[one], 0);
  const ours = inDeck(loading?.loaded ?? unloaded);
  const whole = { total, error: ours / total - 1, seconds };
  if (!loading) return whole;
  const isolated = circuit
    .statesAt(levels)
    .reduce((sum, state, at) => sum + circuit.cells[at].device.states[state].power, 0);
  const change = total / isolated - 1;
  return { ...whole, loading: { change, changeError: (ours / inDeck(unloaded) - 1) / change - 1, offsetError } };
}
