import type { Library } from "../library/library.ts";
import type { Table } from "../library/table.ts";
import type { PinId } from "../netlist/ids.ts";

/** What one arc, or one input port, does to a wire. The next call on the same wire reuses it. */
export interface Driven {
  readonly delay: number;
  readonly slew: number;
  /** By index in the wire's `loads`. */
  readonly loadDelay: ArrayLike<number>;
  readonly loadSlew: ArrayLike<number>;
}

/** A net as one driver sees it, for one mode and transition. */
export interface Wire {
  /** Wire and pins. */
  readonly totalLoad: number;
  readonly loads: readonly PinId[];
  drive(delayTable: Table, slewTable: Table | undefined, inputSlew: number, library: Library): Driven;
  driveFromPort(slew: number, library: Library): Driven;
}
