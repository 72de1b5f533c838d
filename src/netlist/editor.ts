import { InputError } from "../errors.ts";
import { BIT_UNKNOWN, FIRST_WIRE_BIT } from "../formats/verilog/module.ts";
import type { LibCell } from "../library/library.ts";
import { pinSignature } from "../library/signatures.ts";
import type { Design } from "./design.ts";
import { checkConnected, checkDeletable, checkNewName, checkOpen, checkTies, wireToConnect } from "./edit-rules.ts";
import type { InstanceId, NetId, PinId } from "./ids.ts";
import { inverseOf, type Rewire, Rewirer } from "./rewire.ts";
import type { Scope, ScopedBit } from "./scope.ts";
import { type Terminal, terminalsOn, traceNet, wireName, wireOf } from "./wires.ts";

export interface Swap {
  readonly kind: "swap";
  readonly instance: InstanceId;
  readonly from: LibCell;
  readonly to: LibCell;
}

export type Edit = Swap | Rewire;

/** The one door for edits: it records them for undo, and tells each analysis what went stale. */
export class Editor {
  private readonly journal: Edit[] = [];
  /** Where each undoable step starts in the journal. */
  private readonly steps: number[] = [];
  private readonly listeners: ((swap: Swap) => void)[] = [];
  private readonly rewireListeners: ((nets: readonly NetId[]) => void)[] = [];
  private readonly rewirer: Rewirer;
  private readonly dontTouch = new Map<InstanceId | Scope, boolean>();
  private openGroups = 0;

  constructor(
    private readonly design: Design,
    /** Throws for a cell that the analyses could not take, before anything has changed. */
    private readonly checkUsable: (cell: LibCell) => void = () => {},
  ) {
    this.rewirer = new Rewirer(design);
  }

  onSwap(listener: (swap: Swap) => void): void {
    this.listeners.push(listener);
  }

  /** Told after an edit that adds or removes an instance, net or connection, with the nets whose pins changed. */
  onRewire(listener: (nets: readonly NetId[]) => void): void {
    this.rewireListeners.push(listener);
  }

  isDontTouch(cell: InstanceId | Scope): boolean {
    return this.dontTouch.get(cell) ?? (typeof cell === "number" && this.design.cellOf(cell).dontTouch);
  }

  /** For a hierarchical cell, this covers everything in it. */
  setDontTouch(cell: InstanceId | Scope, value: boolean): void {
    const covered = typeof cell === "number" ? [cell] : [...cell.subtree(), ...this.design.instancesIn(cell)];
    for (const one of covered) this.dontTouch.set(one, value);
  }

  checkTouchable(cell: InstanceId | Scope): void {
    if (!this.isDontTouch(cell)) return;
    const name = typeof cell === "number" ? this.design.instanceName(cell) : cell.path;
    throw new InputError(`${name} is dont_touch. Lift that with set_dont_touch ${name} false.`);
  }

  replaceCell(instance: InstanceId, to: LibCell): void {
    const from = this.design.cellOf(instance);
    this.checkReplaceable(instance, to);
    this.step(from === to ? [] : [{ kind: "swap", instance, from, to }]);
  }

  private checkReplaceable(instance: InstanceId, to: LibCell): void {
    const from = this.design.cellOf(instance);
    if (from !== to && pinSignature(from) !== pinSignature(to)) {
      const pins = (cell: LibCell): string => `${cell.name} has pins ${[...cell.ports.keys()].sort().join(" ")}`;
      throw new InputError(`cannot replace ${this.design.instanceName(instance)}: ${pins(from)}, but ${pins(to)}`);
    }
    this.checkUsable(to);
  }

  makeInstance(scope: Scope, name: string, cell: LibCell): InstanceId {
    this.checkTouchable(scope);
    checkNewName(this.design, scope, name);
    this.checkUsable(cell);
    const instance = this.design.appendInstance(scope, name, cell);
    this.step([{ kind: "instance", instance, cell, exists: true }]);
    return instance;
  }

  deleteInstance(instance: InstanceId): void {
    this.checkTouchable(instance);
    this.step([{ kind: "instance", instance, cell: this.design.cellOf(instance), exists: false }]);
  }

  makeNet(scope: Scope, name: string): ScopedBit {
    this.checkTouchable(scope);
    checkNewName(this.design, scope, name);
    const wire = this.rewirer.addWire(scope, name);
    this.step([{ kind: "net", wire, exists: true }]);
    return wire;
  }

  /** Makes an added net of the top level an input port of the same name. A design can gain one. */
  makeInput(wire: ScopedBit): PinId {
    const { design } = this;
    const added = design.ports[design.sparePort];
    if (added) throw new InputError(`only one port can be added to a design, and ${added.name} has been`);
    if (wire.scope.parent || !wire.scope.isAddedBit(wire.bit))
      throw new InputError(`net ${wireName(wire)} was not made at the top level by make_net`);
    this.step([{ kind: "port", wire, exists: true }]);
    return design.sparePort;
  }

  /** Leaves open the pins that the net has at its own level. */
  deleteNet(wire: ScopedBit): void {
    this.checkTouchable(wire.scope);
    checkDeletable(wire);
    this.step([...this.clearing(wire), { kind: "net", wire, exists: false }]);
  }

  /** As in OpenSTA, a library cell's pin must be open, but a port or hierarchical pin leaves its old net. */
  connect(terminal: Terminal, net: ScopedBit): void {
    const { design } = this;
    const wire = wireToConnect(design, terminal, net);
    if (terminal === design.sparePort && wire.bit === design.ports[terminal].bit) return;
    if (typeof terminal !== "number") checkTies(terminal, wire.bit);
    else if (!design.isPort(terminal)) checkOpen(design, terminal);
    this.step([...this.opening(terminal, wire), { kind: "pin", terminal, from: BIT_UNKNOWN, to: wire.bit, net: wire }]);
  }

  /** A constant has no name, so any net will do for a terminal that is tied to one. */
  disconnect(terminal: Terminal, net: ScopedBit): void {
    checkConnected(this.design, terminal, net);
    this.step(this.opening(terminal, net));
  }

  /** At every level that the net reaches. */
  disconnectAll(net: ScopedBit): void {
    this.step(traceNet(net).wires.flatMap((wire) => this.clearing(wire)));
  }

  /** Runs `edit` as one step for undo, even if it changes nothing. If it throws, its edits are taken back. */
  group<T>(edit: () => T): T {
    const start = this.journal.length;
    this.openGroups++;
    try {
      const result = edit();
      if (this.openGroups === 1) this.steps.push(start);
      return result;
    } catch (error) {
      this.revertTo(start);
      throw error;
    } finally {
      this.openGroups--;
    }
  }

  /** Runs `edit`, then takes back whatever it did. */
  rehearse<T>(edit: () => T): T {
    const start = this.journal.length;
    this.openGroups++;
    try {
      return edit();
    } finally {
      this.revertTo(start);
      this.openGroups--;
    }
  }

  /** Lets `run` try swaps, which the analyses follow but undo never sees. All are taken back when it ends. */
  explore<T>(run: (swap: (instance: InstanceId, to: LibCell) => void) => T): T {
    const original = new Map<InstanceId, LibCell>();
    const swap = (instance: InstanceId, to: LibCell): void => {
      const from = this.design.cellOf(instance);
      if (from === to) return;
      this.checkReplaceable(instance, to);
      if (!original.has(instance)) original.set(instance, from);
      this.apply({ kind: "swap", instance, from, to });
    };
    try {
      return run(swap);
    } finally {
      for (const [instance, cell] of original) swap(instance, cell);
    }
  }

  undo(count = 1): void {
    if (this.openGroups > 0) throw new InputError("cannot undo inside a group of changes");
    if (this.steps.length === 0) throw new InputError("there is nothing to undo");
    if (this.steps.length < count) throw new InputError(`only ${this.steps.length} can be undone, not ${count}`);
    this.revertTo(this.steps.splice(-count)[0]);
  }

  /** The instances that `undo(count)` would take away. */
  madeInLast(count: number): InstanceId[] {
    return this.journal
      .slice(this.steps.at(-count) ?? this.journal.length)
      .flatMap((edit) => (edit.kind === "instance" && edit.exists ? edit.instance : []));
  }

  /** Whether `undo(count)` would take away the added port. */
  madePortInLast(count: number): boolean {
    return this.journal.slice(this.steps.at(-count) ?? this.journal.length).some(({ kind }) => kind === "port");
  }

  /** Edits that turn the netlist that was linked into this one: the rewiring in order, then one swap for each cell. */
  changes(): Edit[] {
    const { design, journal } = this;
    const swaps = [...new Set(journal.flatMap((edit) => (edit.kind === "swap" ? edit.instance : [])))]
      .sort((a, b) => a - b)
      .map(
        (instance): Swap => ({
          kind: "swap",
          instance,
          from: design.linkedCellOf(instance),
          to: design.cellOf(instance),
        }),
      )
      .filter(({ instance, from, to }) => from !== to && !design.deleted.has(instance));
    return [...journal.filter((edit) => edit.kind !== "swap"), ...swaps];
  }

  /** What leaves a terminal open, if it may be rewired at all. */
  private opening(terminal: Terminal, named: ScopedBit): Rewire[] {
    const { design } = this;
    if (terminal === design.sparePort) throw new InputError(`added port ${design.pinName(terminal)} stays on its net`);
    if (typeof terminal !== "number") this.checkTouchable(terminal.scope);
    else if (!design.isPort(terminal)) this.checkTouchable(design.pinInstance[terminal]);
    const wire = wireOf(design, terminal);
    if (wire.bit === BIT_UNKNOWN) return [];
    return [{ kind: "pin", terminal, from: wire.bit, to: BIT_UNKNOWN, net: wire.bit < FIRST_WIRE_BIT ? named : wire }];
  }

  private clearing(wire: ScopedBit): Rewire[] {
    return terminalsOn(this.design, wire).flatMap((terminal) => this.opening(terminal, wire));
  }

  /** Every check comes before this, so that no analysis hears of an edit that is refused. */
  private step(edits: readonly Edit[]): void {
    if (this.openGroups === 0) this.steps.push(this.journal.length);
    for (const edit of edits) {
      this.journal.push(edit);
      this.apply(edit);
    }
  }

  private revertTo(start: number): void {
    for (const edit of this.journal.splice(start).reverse())
      this.apply(edit.kind === "swap" ? { ...edit, from: edit.to, to: edit.from } : inverseOf(edit));
  }

  private apply(edit: Edit): void {
    if (edit.kind === "swap") {
      this.design.setCell(edit.instance, edit.to);
      for (const listener of this.listeners) listener(edit);
    } else {
      const nets = this.rewirer.apply(edit);
      for (const listener of this.rewireListeners) listener(nets);
    }
  }
}
