import { BIT_ONE, BIT_UNKNOWN, bitCount, FIRST_WIRE_BIT } from "../formats/verilog/module.ts";
import type { LibCell } from "../library/library.ts";
import { deletedCell } from "./black-box.ts";
import type { Design } from "./design.ts";
import { type InstanceId, type NetId, NONE, type PinId } from "./ids.ts";
import type { Scope, ScopedBit } from "./scope.ts";
import { type Terminal, traceNet, wireOf } from "./wires.ts";

/** A terminal goes from one bit of its level to another, one of which is `BIT_UNKNOWN`. */
export interface PinEdit {
  readonly kind: "pin";
  readonly terminal: Terminal;
  readonly from: number;
  readonly to: number;
  /** The net that a command for this edit names. */
  readonly net: ScopedBit;
}

/** A change to what is in the netlist or how it is wired. `exists` is the state afterwards. */
export type Rewire =
  | { readonly kind: "instance"; readonly instance: InstanceId; readonly cell: LibCell; readonly exists: boolean }
  | { readonly kind: "net"; readonly wire: ScopedBit; readonly exists: boolean }
  | { readonly kind: "port"; readonly wire: ScopedBit; readonly exists: boolean }
  | PinEdit;

export function inverseOf(edit: Rewire): Rewire {
  return edit.kind === "pin" ? { ...edit, from: edit.to, to: edit.from } : { ...edit, exists: !edit.exists };
}

function setOrDelete<Key, Value>(map: Map<Key, Value>, key: Key, value: Value, keep: boolean): void {
  if (keep) map.set(key, value);
  else map.delete(key);
}

/** Carries out an `Editor`'s rewiring, without judging it. */
export class Rewirer {
  /** The analyses expect every port to have a net, so one that is disconnected gets its own. */
  private readonly loneNets = new Map<PinId, NetId>();

  constructor(private readonly design: Design) {}

  /** Numbers a new wire. It exists once an edit says so. */
  addWire(scope: Scope, name: string): ScopedBit {
    const wire = { scope, bit: bitCount(scope.module.source) + scope.edits.wireNames.push(name) - 1 };
    scope.edits.bitNets.set(wire.bit, this.design.netNamedBy(wire));
    return wire;
  }

  /** Returns the nets whose pins changed. */
  apply(edit: Rewire): NetId[] {
    if (edit.kind === "instance") return this.placePins(this.setInstance(edit.instance, edit.cell, edit.exists));
    if (edit.kind === "net") return this.setWire(edit.wire, edit.exists);
    if (edit.kind === "port") return this.setPort(edit.wire, edit.exists);
    const { design } = this;
    const { terminal, to } = edit;
    if (typeof terminal !== "number") return this.moveHierarchicalPin(terminal, edit.from, to);
    setOrDelete(design.scopeOfPin(terminal).edits.pinBits, terminal, to, to !== design.linkedBitOf(terminal));
    return this.placePins([terminal]);
  }

  private setInstance(instance: InstanceId, cell: LibCell, exists: boolean): PinId[] {
    const { design } = this;
    design.setCell(instance, exists ? cell : deletedCell(cell));
    if (exists) design.deleted.delete(instance);
    else design.deleted.add(instance);
    if (design.isAdded(instance))
      setOrDelete(design.scopeOf(instance).edits.instances, design.localName(instance), instance, exists);
    return cell.pins.map(({ index }) => design.firstPin[instance] + index);
  }

  private setWire({ scope, bit }: ScopedBit, exists: boolean): NetId[] {
    if (exists) scope.edits.deletedBits.delete(bit);
    else scope.edits.deletedBits.add(bit);
    if (scope.isAddedBit(bit)) setOrDelete(scope.edits.wires, scope.bitName(bit), bit, exists);
    return [];
  }

  private setPort({ scope, bit }: ScopedBit, exists: boolean): NetId[] {
    const { design } = this;
    const net = design.netOfBit(scope, bit);
    if (exists) design.ports.push({ name: scope.bitName(bit), direction: "input", bit });
    else design.ports.pop();
    scope.edits.inputBit = exists ? bit : undefined;
    design.setNet(design.sparePort, exists ? net : NONE);
    return [net];
  }

  /** This splits and joins nets. Each piece takes the id that goes with its highest wire, so undo restores the ids. */
  private moveHierarchicalPin(pin: ScopedBit, from: number, to: number): NetId[] {
    const { design } = this;
    const parent = pin.scope.parent as Scope;
    const ends = [pin, ...[from, to].filter((bit) => bit >= FIRST_WIRE_BIT).map((bit) => ({ scope: parent, bit }))];
    const before = new Set(ends.map(({ scope, bit }) => design.netOfBit(scope, bit)));
    const pins = [...before].flatMap((net) => design.pinsOn(net));
    setOrDelete(pin.scope.edits.outerBits, pin.bit, to, to !== pin.scope.linkedOuterBit(pin.bit));
    for (const net of before) design.tied.delete(net);
    for (const { wires, ties } of ends.map(traceNet)) {
      const net = design.netNamedBy(wires[0]);
      for (const { scope, bit } of wires) scope.edits.bitNets.set(bit, net);
      if (ties.size > 0) design.tied.set(net, ties.has(BIT_ONE) ? 1 : 0);
    }
    return this.placePins(pins);
  }

  private placePins(pins: readonly PinId[]): NetId[] {
    const { design } = this;
    const changed = new Set<NetId>();
    for (const pin of pins) {
      const net = this.netFor(pin);
      if (net === design.pinNet[pin]) continue;
      changed.add(design.pinNet[pin]).add(net);
      design.setNet(pin, net);
    }
    changed.delete(NONE);
    return [...changed];
  }

  private netFor(pin: PinId): NetId {
    const { design, loneNets } = this;
    const { scope, bit } = wireOf(design, pin);
    if (!design.isPort(pin)) return design.deleted.has(design.pinInstance[pin]) ? NONE : design.netOfBit(scope, bit);
    if (bit !== BIT_UNKNOWN) return design.netOfBit(scope, bit);
    if (!loneNets.has(pin)) loneNets.set(pin, design.appendNet({ scope, bit: design.ports[pin].bit }));
    return loneNets.get(pin) as NetId;
  }
}
