import { InputError } from "../../src/errors.ts";
import { FIRST_WIRE_BIT } from "../../src/formats/verilog/module.ts";
import { MAX } from "../../src/library/library.ts";
import type { Design } from "../../src/netlist/design.ts";
import { findPortBits, type ScopedBit } from "../../src/netlist/find.ts";
import type { InstanceId, PinId } from "../../src/netlist/ids.ts";
import { wireOf } from "../../src/netlist/wires.ts";
import type { Context } from "../context.ts";
import { type Handle, type Kind, leafPin, type ObjectOf, objectOf, type Targets } from "./objects.ts";

type Relation<To extends Kind> = {
  [From in Kind]?: (from: Targets[From], context: Context, leaf: boolean) => Targets[To][];
};

function pinsOfCell(cell: Targets["cell"], design: Design): Targets["pin"][] {
  return typeof cell === "number" ? design.pinsOf(cell) : findPortBits(cell);
}

function everyPinOn({ scope, bit }: ScopedBit, design: Design): PinId[] {
  return design.pinsOn(design.netOfBit(scope, bit));
}

/** With `leaf`, the library cells' pins at every level; else the pins that the net's own level sees. */
function pinsOfNet(net: ScopedBit, design: Design, leaf: boolean): Targets["pin"][] {
  const { scope } = net;
  const pins = everyPinOn(net, design).filter((pin) => !design.isPort(pin));
  if (leaf) return pins;
  const isOwn = (pin: PinId): boolean => design.scopeOfPin(pin) === scope;
  const isOnNet = (pin: ScopedBit): boolean => design.netOfBit(pin.scope, pin.bit) === design.netOfBit(scope, net.bit);
  return [...pins.filter(isOwn), ...scope.children.flatMap(findPortBits).filter(isOnNet)];
}

function netOfPin(pin: Targets["pin"], design: Design): ScopedBit[] {
  const wire = wireOf(design, pin);
  return wire.bit >= FIRST_WIRE_BIT ? [wire] : [];
}

const cellOfPin = (pin: Targets["pin"], design: Design): Targets["cell"] =>
  typeof pin === "number" ? design.pinInstance[pin] : pin.scope;

const cellsOfNet = (net: ScopedBit, { linked: { design } }: Context, leaf: boolean): Targets["cell"][] =>
  pinsOfNet(net, design, leaf).map((pin) => cellOfPin(pin, design));

function cellsOfPath({ points }: Targets["path"], design: Design): InstanceId[] {
  const cells: InstanceId[] = [];
  for (const { pin, cell } of points) {
    if (cell && cells[cells.length - 1] !== design.pinInstance[pin]) cells.push(design.pinInstance[pin]);
  }
  return cells;
}

function pinsOfPath({ points }: Targets["path"]): PinId[] {
  return points.filter(({ cell }) => cell).map(({ pin }) => pin);
}

function clocksAt(pin: Targets["pin"], { linked }: Context): Targets["clock"][] {
  const { graph, clocks } = linked.timer.analysis(MAX).model;
  return clocks.events(graph.pinNode[leafPin(objectOf("pin", pin, linked.design))]).map(({ clock }) => clock);
}

export type Queryable = Exclude<Kind, "path" | "point">;

const RELATIONS: { [To in Queryable]: Relation<To> } = {
  cell: {
    pin: (pin, { linked }) => [cellOfPin(pin, linked.design)],
    net: cellsOfNet,
    port: (port, context, leaf) =>
      netOfPin(port, context.linked.design).flatMap((net) => cellsOfNet(net, context, leaf)),
    lib_cell: (cell, { linked: { design } }) =>
      design.instances().filter((instance) => design.cellOf(instance) === cell),
    path: (path, { linked: { design } }) => cellsOfPath(path, design),
  },
  pin: {
    cell: (cell, { linked }) => pinsOfCell(cell, linked.design),
    net: (net, { linked }, leaf) => pinsOfNet(net, linked.design, leaf),
    path: pinsOfPath,
  },
  net: {
    pin: (pin, { linked }) => netOfPin(pin, linked.design),
    port: (port, { linked }) => netOfPin(port, linked.design),
    cell: (cell, { linked: { design } }) => pinsOfCell(cell, design).flatMap((pin) => netOfPin(pin, design)),
  },
  port: { net: (net, { linked: { design } }) => everyPinOn(net, design).filter((pin) => design.isPort(pin)) },
  clock: { port: clocksAt, pin: clocksAt },
  lib_cell: {
    cell: (cell, { linked }) => (typeof cell === "number" ? [linked.design.cellOf(cell)] : []),
    lib_pin: ({ cell }) => [cell],
  },
  lib_pin: {
    lib_cell: (cell) => cell.pins.map((pin) => ({ cell, pin })),
    pin: (pin, { linked: { design } }) =>
      typeof pin === "number" ? [{ cell: design.cellOf(design.pinInstance[pin]), pin: design.libPinOf(pin) }] : [],
  },
};

/** The kinds that `-of_objects` takes when looking for this one. */
export function relatedKinds(to: Queryable): Kind[] {
  return Object.keys(RELATIONS[to]) as Kind[];
}

export function related<To extends Queryable, From extends Kind>(
  to: To,
  from: Handle<From>,
  context: Context,
  leaf = false,
): ObjectOf<To>[] {
  const relation: Relation<To>[From] = RELATIONS[to][from.kind];
  if (!relation) throw new InputError(`a ${from.kind} has no ${to}s`);
  const design = to.startsWith("lib_") ? undefined : context.linked.design;
  return relation(from.target, context, leaf).map((target) => objectOf(to, target, design) as ObjectOf<To>);
}
