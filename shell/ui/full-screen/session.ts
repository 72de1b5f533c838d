import { InputError } from "../../../src/errors.ts";
import { type LibCell, MAX } from "../../../src/library/library.ts";
import type { Design } from "../../../src/netlist/design.ts";
import type { InstanceId } from "../../../src/netlist/ids.ts";
import type { Analysis } from "../../../src/timing/analysis.ts";
import { analysesOf } from "../../commands/corners.ts";
import type { Context } from "../../context.ts";
import { objectOf } from "../../objects/objects.ts";
import { editTcl } from "../../reports/changes.ts";

/** The design as the browser's pages read and change it. */
export class Session {
  readonly design: Design;
  /** Rises with each change. */
  version = 0;
  /** The last change, as Tcl. */
  lastChange = "";
  private undoable = 0;
  readonly setup = this.perVersion((): Analysis[] => analysesOf(MAX, this.context));

  constructor(
    readonly context: Context,
    /** Given the Tcl that repeats each change. */
    private readonly record: (command: string) => void,
  ) {
    this.design = context.linked.design;
  }

  /** `compute`, run again only after a change. */
  perVersion<T>(compute: () => T): () => T {
    let known: { version: number; value: T } | undefined;
    return () => {
      if (known?.version !== this.version) known = { version: this.version, value: compute() };
      return known.value;
    };
  }

  vtOf(instance: InstanceId): string | undefined {
    return this.context.workspace.libraries.thresholds.vtOf(this.design.cellOf(instance));
  }

  /** Through the command, so that the same things are refused. */
  swap(instance: InstanceId, to: LibCell): void {
    const { design } = this;
    const from = design.cellOf(instance);
    if (from === to) throw new InputError(`${design.instanceName(instance)} is ${to.name} already`);
    this.context.interp.invoke(["replace_cell", objectOf("cell", instance, design), objectOf("lib_cell", to)]);
    this.undoable++;
    this.changed(editTcl({ kind: "swap", instance, from, to }, design));
  }

  /** To the next threshold that may be used: leakier for 1, less leaky for -1. */
  step(instance: InstanceId, direction: 1 | -1): void {
    const { libraries } = this.context.workspace;
    const from = this.design.cellOf(instance);
    const family = [...(libraries.thresholds.familyOf(from)?.values() ?? [])];
    if (direction < 0) family.reverse();
    const to = family.slice(family.indexOf(from) + 1).find((cell) => !cell.untimable && !libraries.isDontUse(cell));
    if (!to)
      throw new InputError(`${from.name} has no ${direction > 0 ? "faster" : "slower"} version that may be used`);
    this.swap(instance, to);
  }

  /** Only the browser's own swaps: one key must not take back an optimiser's hour. */
  undo(): void {
    if (this.undoable === 0) throw new InputError("no swap made here is left to undo");
    this.context.interp.invoke(["undo"]);
    this.undoable--;
    this.changed("undo");
  }

  private changed(command: string): void {
    this.version++;
    this.lastChange = command;
    this.record(command);
  }
}
