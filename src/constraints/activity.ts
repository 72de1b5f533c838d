import type { NetId, PinId } from "../netlist/ids.ts";

/** Toggles in a second, or in a period of the fastest clock. */
export interface Rate {
  readonly toggles: number;
  readonly per: "second" | "cycle";
}

export interface Setting {
  /** How likely the signal is to be 1. */
  readonly duty: number;
  /** Without one it never toggles. */
  readonly rate?: Rate;
}

export const NOT_RECORDED = 0;
export const FROM_VCD = 1;
export const FROM_SAIF = 2;

/** How long the nets around each instance spent in each combination of levels. */
export interface JointStates {
  /** Instance `i` has the nets from `firstNet[i]` up to `firstNet[i + 1]`; the first is the lowest bit of a state. */
  readonly firstNet: Int32Array;
  readonly nets: Int32Array;
  readonly firstState: Int32Array;
  /** In any unit. Time with a net at x or z is left out. */
  readonly times: Float64Array;
}

/** What simulators recorded, by net. A net that was made later is past the end of these arrays. */
export interface Recording {
  readonly origin: Uint8Array;
  /** NaN for a net that was never at 0 or 1. */
  readonly duty: Float64Array;
  /** Toggles in a second. */
  readonly density: Float64Array;
  /** From the latest VCD. */
  readonly joint: JointStates | undefined;
}

/** What is known of how signals behave. Never changed in place, so a result can remember which one it is for. */
export interface Activity {
  /** For input ports that have nothing of their own. Without it, `global` or the default applies. */
  readonly inputs: Setting | undefined;
  /** For signals that have nothing of their own. Without it they follow from the inputs. */
  readonly global: Setting | undefined;
  /** These come before what is recorded. */
  readonly pins: ReadonlyMap<PinId, Setting>;
  readonly recording: Recording | undefined;
}

export const EVEN_ACTIVITY: Activity = { inputs: undefined, global: undefined, pins: new Map(), recording: undefined };

const DEFAULT_INPUT: Setting = { duty: 0.5, rate: { toggles: 0.1, per: "cycle" } };

export function inputSetting({ inputs, global }: Activity): Setting {
  return inputs ?? global ?? DEFAULT_INPUT;
}

export function withoutNets(recording: Recording | undefined, nets: readonly NetId[]): Recording | undefined {
  if (!recording || !nets.some((net) => recording.origin[net])) return recording;
  const origin = recording.origin.slice();
  for (const net of nets) if (origin[net]) origin[net] = NOT_RECORDED;
  return { ...recording, origin };
}

/** One recording laid over an earlier one. */
export function overlaid(earlier: Recording | undefined, later: Recording): Recording {
  if (!earlier) return later;
  const [origin, duty, density] = [later.origin.slice(), later.duty.slice(), later.density.slice()];
  for (let net = 0; net < origin.length; net++) {
    if (origin[net] !== NOT_RECORDED || !earlier.origin[net]) continue;
    origin[net] = earlier.origin[net];
    duty[net] = earlier.duty[net];
    density[net] = earlier.density[net];
  }
  return { origin, duty, density, joint: later.joint ?? earlier.joint };
}
