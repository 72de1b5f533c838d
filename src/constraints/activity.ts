import type { PinId } from "../netlist/ids.ts";

/** How likely signals are to be 1. Never changed in place, so a result can remember which one it is for. */
export interface Activity {
  /** For input ports that `pins` does not name. */
  readonly inputs: number;
  /** For registers that `pins` does not name. Without it they follow their data. */
  readonly registers: number | undefined;
  /** Ports and output pins. */
  readonly pins: ReadonlyMap<PinId, number>;
}

export const EVEN_ACTIVITY: Activity = { inputs: 0.5, registers: undefined, pins: new Map() };
