import type { InstanceId, NetId, PinId } from "./ids.ts";

/**
 * How one use of a module differs from the module, which other scopes share. Bits are the scope's own; added wires
 * are numbered on from the module's last bit.
 */
export class ScopeEdits {
  /** The added instances and wires that now exist, by name. */
  readonly instances = new Map<string, InstanceId>();
  readonly wires = new Map<string, number>();
  /** The name of every wire ever added. A number is never used twice, so a stale object cannot come to mean another. */
  readonly wireNames: string[] = [];
  /** At the top, the added wire that has been made an input port. */
  inputBit: number | undefined;
  readonly deletedBits = new Set<number>();
  /** Its cells' pins, and at the top the ports, that are no longer on the bit they started on. */
  readonly pinBits = new Map<PinId, number>();
  /** The same for its own port bits, giving the parent's bit. */
  readonly outerBits = new Map<number, number>();
  /** The net of each bit that was added, or whose net was split or joined. */
  readonly bitNets = new Map<number, NetId>();
  /** Nets made since linking, by the bit that names them. */
  readonly namedNets = new Map<number, NetId>();
}
