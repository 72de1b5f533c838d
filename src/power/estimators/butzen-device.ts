import type { DeviceTable } from "./device-table.ts";
import { stacksOf } from "./stacks.ts";

/** Each constant comes from moving one bias by this share of the supply. */
const NUDGE = 0.1;

/** The paper's device equations, with their constants extracted. Currents are in amperes. */
export interface ButzenDevice {
  /** Is0·W/L, which also ranks transistors by size. */
  readonly size: number;
  subthreshold(source: number, across: number): number;
  /** By the voltage across the oxide: of the channel when on, and of one edge when off. */
  gate(on: boolean, oxide: number): number;
  /** Vdd − ΔV: what it passes from the output to a stack of so many off devices. */
  passedVolts(offCount: number): number;
}

/** Ig = Ig0·e^(−K/V), through the currents at the supply and one nudge below it. */
function tunnelling(voltage: number, full: number, nudged: number): (oxide: number) => number {
  const k = (1 / NUDGE - 1) * voltage * Math.max(0, Math.log(full / nudged));
  return (oxide) => (oxide > 0 ? full * Math.exp(k / voltage - k / oxide) : 0);
}

/**
 * Isub = Is0·(W/L)·e^((Vgs + η·Vds + γ·Vbs)/(n·VT))·(1 − e^(−Vds/VT)). An off device has Vgs = Vbs = −Vs,
 * so only η/(n·VT) and (1 + γ)/(n·VT) matter, and lifting the source measures the second without assuming n.
 */
export function extractConstants(table: DeviceTable): ButzenDevice {
  const { voltage, thermalVoltage } = table;
  const nudge = NUDGE * voltage;
  const reference = table.channel(false, voltage, 0);
  const perDrainVolt = Math.log(reference / table.channel(false, voltage - nudge, 0)) / nudge;
  const perSourceVolt = Math.log(reference / table.channel(false, voltage + nudge, nudge)) / nudge;
  const size = reference * Math.exp(-perDrainVolt * voltage);
  const whenOn = tunnelling(voltage, table.gate(true, 0, 0), table.gate(true, nudge, nudge));
  const whenOff = tunnelling(voltage, table.gate(false, voltage, 0), table.gate(false, voltage - nudge, 0));
  const stack = stacksOf(table);
  return {
    size,
    subthreshold: (source, across) =>
      size * Math.exp(perDrainVolt * across - perSourceVolt * source) * -Math.expm1(-across / thermalVoltage),
    gate: (on, oxide) => (on ? whenOn : whenOff)(oxide),
    passedVolts: (offCount) => stack(offCount, 1).passedVolts,
  };
}
