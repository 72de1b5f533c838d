/** What characterisation needs to know of a cell. Its subcircuit has the same name and pin names, in any case. */
export interface CellInterface {
  readonly name: string;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly sequential: boolean;
  /** What a combinational cell's transistors must give for each input vector. Bit i is input or output i. */
  readonly truth?: readonly number[];
  /** For each input vector, the three-state outputs that are off. */
  readonly floating?: readonly number[];
}

export const MOST_INPUTS = 12;

/** Watts dissipated by each mechanism. They add up to the state's power. */
export interface LeakageComponents {
  readonly subthreshold: number;
  readonly gate: number;
  readonly junction: number;
}

/**
 * What changes when one pin leaves its rail while the others stay on theirs.
 * Each curve has one value for each of the cell's `sweepOffsets`.
 */
export interface PinSweep {
  /** Change in the cell's power, in watts. */
  readonly power: readonly number[];
  /** For each pin, the change in the current into it, in amperes. Empty where that is negligible. */
  readonly currents: readonly (readonly number[])[];
}

export interface DeviceState {
  /** Bit i is the logic value of pin i of `[...inputs, ...outputs]`. */
  readonly pins: number;
  /** Watts with ideal inputs and open outputs. Current drawn from a high input counts. */
  readonly power: number;
  /** Present when every transistor is BSIM4. */
  readonly components?: LeakageComponents;
  /** Amperes into each input when it is on its rail. */
  readonly inputCurrents: readonly number[];
  /** Volts by which the cell's own leakage pulls each open output from its rail, towards the other. */
  readonly outputOffsets: readonly number[];
  /** One for each pin. */
  readonly sweeps: readonly PinSweep[];
}

export interface DeviceCell {
  readonly name: string;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  /** The distances from the rail, towards the other rail, at which pins were measured: volts, ascending. */
  readonly sweepOffsets: readonly number[];
  /** Every stable state, in ascending order of `pins`. */
  readonly states: readonly DeviceState[];
}

export interface Conditions {
  /** The supply, in volts. */
  readonly voltage: number;
  /** In degrees Celsius. */
  readonly temperature: number;
}

/** Transistor-level leakage of a library's cells at one voltage and temperature. */
export interface LeakageModel extends Conditions {
  readonly cells: ReadonlyMap<string, DeviceCell>;
}
