import type { Clock } from "../../src/constraints/constraints.ts";
import { InputError } from "../../src/errors.ts";
import type { LibCell, LibPin } from "../../src/library/library.ts";
import type { Design } from "../../src/netlist/design.ts";
import type { ScopedBit } from "../../src/netlist/find.ts";
import type { InstanceId, PinId } from "../../src/netlist/ids.ts";
import type { Scope } from "../../src/netlist/scope.ts";
import { terminalName, wireName } from "../../src/netlist/wires.ts";
import type { PathPoint, TimingPath } from "../../src/timing/path.ts";
import { TclHandle } from "../tcl/index.ts";

/** What each kind of object stands for. A cell or a pin is hierarchical if it is not a plain id. */
export interface Targets {
  cell: InstanceId | Scope;
  pin: PinId | ScopedBit;
  port: PinId;
  net: ScopedBit;
  clock: Clock;
  lib_cell: LibCell;
  lib_pin: { readonly cell: LibCell; readonly pin: LibPin };
  path: TimingPath;
  point: PathPoint;
}

export type Kind = keyof Targets;

const libCellName = (cell: LibCell): string => `${cell.library.name}/${cell.name}`;

const FULL_NAMES: { [K in Kind]: (target: Targets[K], design: Design) => string } = {
  cell: (cell, design) => (typeof cell === "number" ? design.instanceName(cell) : cell.path),
  pin: (pin, design) => terminalName(design, pin),
  port: (port, design) => design.pinName(port),
  net: wireName,
  clock: ({ name }) => name,
  lib_cell: libCellName,
  lib_pin: ({ cell, pin }) => `${libCellName(cell)}/${pin.name}`,
  path: ({ points }, design) => [points[0], points[points.length - 1]].map(({ pin }) => design.pinName(pin)).join("->"),
  point: ({ pin }, design) => design.pinName(pin),
};

/** A Tcl value that is an object. As a string it is its full name. */
export class Handle<K extends Kind> extends TclHandle {
  private name: string | undefined;

  constructor(
    readonly kind: K,
    readonly target: Targets[K],
    /** Missing for a library's objects. */
    readonly design: Design | undefined,
  ) {
    super();
  }

  override toString(): string {
    this.name ??= FULL_NAMES[this.kind](this.target, this.design as Design);
    return this.name;
  }
}

/** An object of one of these kinds, which `kind` tells apart. */
export type ObjectOf<K extends Kind = Kind> = { [One in K]: Handle<One> }[K];

const LIBRARIES = {};
const interned = new WeakMap<object, Record<string, Map<unknown, unknown>>>();

function identityOf(target: Targets[Kind]): unknown {
  if (typeof target === "number") return target;
  if ("bit" in target) {
    const { scope, bit } = target;
    // Negative, to stay clear of pin ids. An added bit's sum would be one of the next scope's.
    return scope.isAddedBit(bit) ? `${scope.firstBit} ${bit}` : -1 - scope.firstBit - bit;
  }
  return "pin" in target ? target.pin : target;
}

/** The one handle for a target, so that sets of objects can go by identity. */
export function objectOf<K extends Exclude<Kind, "path" | "point">>(
  kind: K,
  target: Targets[K],
  design?: Design,
): Handle<K> {
  const owner = design ?? LIBRARIES;
  let byKind = interned.get(owner);
  if (!byKind) {
    byKind = {};
    interned.set(owner, byKind);
  }
  byKind[kind] ??= new Map();
  const identity = identityOf(target);
  let handle = byKind[kind].get(identity) as Handle<K> | undefined;
  if (!handle) {
    handle = new Handle(kind, target, design);
    byKind[kind].set(identity, handle);
  }
  return handle;
}

export function pinOrPort(pin: PinId, design: Design): ObjectOf<"pin" | "port"> {
  return design.isPort(pin) ? objectOf("port", pin, design) : objectOf("pin", pin, design);
}

/** The library cells that a cell is, or that a hierarchical one contains. */
export function leavesOf({ target, design }: Handle<"cell">): InstanceId[] {
  return typeof target === "number" ? [target] : (design as Design).instancesIn(target);
}

/** Whether an edit, or the undoing of one, has taken away what the object stands for. */
export function isDeleted(object: ObjectOf, design: Design): boolean {
  if (object.kind === "port") return object.target >= design.ports.length;
  if (object.kind === "net") return object.target.scope.edits.deletedBits.has(object.target.bit);
  if (typeof object.target !== "number") return false;
  return design.deleted.has(object.kind === "cell" ? object.target : design.pinInstance[object.target]);
}

export function leafPin(object: ObjectOf<"pin" | "port">): PinId {
  if (typeof object.target === "number") return object.target;
  throw new InputError(`${object} is a hierarchical pin, which is not supported here. Use a pin of a library cell.`);
}
