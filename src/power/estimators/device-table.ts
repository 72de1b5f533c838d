import { lookUp, type Table } from "../../library/table.ts";

/**
 * One transistor's currents in amperes, with its bulk on its rail and its gate on one rail or the other.
 * Volts are measured from the bulk's rail, so PMOS reads like NMOS.
 */
export interface DeviceTable {
  readonly type: "nmos" | "pmos";
  readonly voltage: number;
  /** kT/q. */
  readonly thermalVoltage: number;
  /** From drain to source, and so negative if the source is higher. */
  channel(on: boolean, drain: number, source: number): number;
  /** Magnitudes. */
  gate(on: boolean, drain: number, source: number): number;
  junction(on: boolean, drain: number, source: number): number;
}

/** Terminal currents over a square grid, at `source * axis.length + across`. */
export interface TerminalCurrents {
  readonly outOfSource: readonly number[];
  readonly gate: readonly number[];
  readonly junction: readonly number[];
}

/** Below what ngspice resolves. It keeps logarithms finite. */
const LEAST_AMPERES = 1e-20;

const logOf = (amperes: number): number => Math.log(Math.max(LEAST_AMPERES, amperes));

/** Currents are exponential in the bias, so it is their logarithms that are interpolated. */
export function tabulate(
  device: Pick<DeviceTable, "type" | "voltage" | "thermalVoltage">,
  axis: readonly number[],
  offAndOn: readonly TerminalCurrents[],
): DeviceTable {
  const saturation = (across: number): number => -Math.expm1(-across / device.thermalVoltage);
  const channels = offAndOn.map(({ outOfSource }): Table => {
    // With no voltage across it the channel carries nothing, so what then leaves the source is gate and bulk current.
    const row = (first: number): number[] =>
      axis.slice(1).map((across, at) => logOf((outOfSource[first + 1 + at] - outOfSource[first]) / saturation(across)));
    return { xs: axis, ys: axis.slice(1), values: axis.flatMap((_, source) => row(source * axis.length)) };
  });
  const read = (tables: readonly Table[], on: boolean, drain: number, source: number): number =>
    Math.exp(lookUp(tables[Number(on)], Math.min(drain, source), Math.abs(drain - source)));
  const [gates, junctions] = (["gate", "junction"] as const).map((terminal) =>
    offAndOn.map((currents) => ({ xs: axis, ys: axis, values: currents[terminal].map(Math.abs).map(logOf) })),
  );
  return {
    ...device,
    channel: (on, drain, source) =>
      Math.sign(drain - source) * saturation(Math.abs(drain - source)) * read(channels, on, drain, source),
    gate: (on, drain, source) => read(gates, on, drain, source),
    junction: (on, drain, source) => read(junctions, on, drain, source),
  };
}
