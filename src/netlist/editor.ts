import { InputError } from "../errors.ts";
import type { LibCell } from "../library/library.ts";
import { pinSignature } from "../library/signatures.ts";
import type { Design } from "./design.ts";
import type { InstanceId, NetId } from "./ids.ts";

export interface Swap {
  readonly instance: InstanceId;
  readonly from: LibCell;
  readonly to: LibCell;
}

/** The one door for edits: it records them for undo, and tells each analysis what went stale. */
export class Editor {
  private readonly journal: Swap[] = [];
  /** Where each undoable step starts in the journal. */
  private readonly steps: number[] = [];
  private readonly listeners: ((swap: Swap) => void)[] = [];
  private readonly rewireListeners: ((nets: readonly NetId[]) => void)[] = [];
  private readonly cellIds: Map<LibCell, number>;
  private readonly dontTouch = new Map<InstanceId, boolean>();
  private openGroups = 0;

  constructor(private readonly design: Design) {
    this.cellIds = new Map(design.cells.map((cell, id) => [cell, id]));
  }

  onSwap(listener: (swap: Swap) => void): void {
    this.listeners.push(listener);
  }

  /** Told after an edit that adds or removes an instance or a connection, with the nets whose pins changed. */
  onRewire(listener: (nets: readonly NetId[]) => void): void {
    this.rewireListeners.push(listener);
  }

  isDontTouch(instance: InstanceId): boolean {
    return this.dontTouch.get(instance) ?? this.design.cellOf(instance).dontTouch;
  }

  setDontTouch(instance: InstanceId, value: boolean): void {
    this.dontTouch.set(instance, value);
  }

  replaceCell(instance: InstanceId, to: LibCell): void {
    const from = this.design.cellOf(instance);
    if (from !== to && pinSignature(from) !== pinSignature(to)) {
      const pins = (cell: LibCell): string => `${cell.name} has pins ${[...cell.ports.keys()].sort().join(" ")}`;
      throw new InputError(`cannot replace ${this.design.instanceName(instance)}: ${pins(from)}, but ${pins(to)}`);
    }
    if (this.openGroups === 0) this.steps.push(this.journal.length);
    if (from === to) return;
    this.journal.push({ instance, from, to });
    this.apply({ instance, from, to });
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

  undo(count = 1): void {
    if (this.openGroups > 0) throw new InputError("cannot undo inside a group of changes");
    if (this.steps.length === 0) throw new InputError("there is nothing to undo");
    if (this.steps.length < count) throw new InputError(`only ${this.steps.length} can be undone, not ${count}`);
    this.revertTo(this.steps.splice(-count)[0]);
  }

  /** How the design now differs from the netlist that was linked. */
  changes(): Swap[] {
    const { design } = this;
    return [...new Set(this.journal.map((swap) => swap.instance))]
      .sort((a, b) => a - b)
      .map((instance) => ({ instance, from: design.linkedCellOf(instance), to: design.cellOf(instance) }))
      .filter(({ from, to }) => from !== to);
  }

  private revertTo(start: number): void {
    for (const { instance, from, to } of this.journal.splice(start).reverse())
      this.apply({ instance, from: to, to: from });
  }

  private apply(swap: Swap): void {
    const { design, cellIds } = this;
    if (!cellIds.has(swap.to)) cellIds.set(swap.to, design.cells.push(swap.to) - 1);
    design.instanceCell[swap.instance] = cellIds.get(swap.to) as number;
    for (const listener of this.listeners) listener(swap);
  }
}
