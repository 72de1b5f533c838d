import { InputError, listSome } from "../../src/errors.ts";
import type { LibCell } from "../../src/library/library.ts";
import type { Design } from "../../src/netlist/design.ts";
import type { InstanceId } from "../../src/netlist/ids.ts";
import type { Scope, ScopedBit } from "../../src/netlist/scope.ts";
import { wireName } from "../../src/netlist/wires.ts";
import type { Linked, Workspace } from "../../src/workspace.ts";
import type { Context } from "../context.ts";
import { action, type Command, command, flag, optional, required, type ValueType } from "../declare/command.ts";
import { choice, text } from "../declare/value-types.ts";
import { objectOf } from "../objects/objects.ts";
import { objects, oneObject } from "../objects/resolve.ts";
import { asString, makeList } from "../tcl/index.ts";

export function checkUsable(cell: LibCell, { libraries }: Workspace): void {
  if (libraries.isDontUse(cell))
    throw new InputError(`${cell.name} is dont_use. Lift that with set_dont_use ${cell.name} false.`);
}

export function checkUnconstrained(instance: InstanceId, { design, constraints }: Linked): void {
  if (constraints.mentions(design.pinsOf(instance)))
    throw new InputError(
      `cannot remove ${design.instanceName(instance)}: a constraint names its pins. Unset it first.`,
    );
}

/** Drops the added port's own settings, before it goes. A clock or an exception is not ours to drop. */
export function releaseAddedPort({ design, constraints }: Linked): void {
  const port = design.sparePort;
  constraints.allOrNothing(() => {
    constraints.setCase(port, undefined);
    if (constraints.mentions([port]))
      throw new InputError(`cannot remove port ${design.pinName(port)}: a constraint names it. Unset it first.`);
  });
  const { activity, rules } = constraints;
  constraints.copyBoundary(port);
  constraints.changeRules({ limits: rules.limits.filter((limit) => limit.port !== port) });
  constraints.activity = { ...activity, pins: new Map([...activity.pins].filter(([pin]) => pin !== port)) };
}

/** The place and name for something new. A backslash makes the next character part of the name. */
const newPath: ValueType<{ scope: Scope; name: string }> = {
  label: "PATH",
  parse(value, context) {
    const path = asString(value);
    const [, parent, last] = /^(?:((?:\\.|[^\\])+)\/)?((?:\\.|[^\\/*?])+)$/s.exec(path) ?? [];
    if (last === undefined) throw new InputError(`"${path}" cannot be a name`);
    const name = last.replace(/\\(.)/gs, "$1");
    if (parent === undefined) return { scope: context.linked.design.top, name };
    const { target } = oneObject("cell").parse(makeList([parent]), context);
    if (typeof target === "number") throw new InputError(`${parent} is a library cell, so nothing can be made in it`);
    return { scope: target, name };
  },
};

const makeInstance = command(
  {
    name: "make_instance",
    summary: "Adds an instance of a library cell, with its pins open, and returns it.",
    example: "make_instance spare INV_X1_HVT",
    operands: {
      path: required(newPath, "Its name, after the path of the hierarchical instance that it goes in."),
      lib_cell: required(oneObject("lib_cell"), "The cell, as CELL or LIBRARY/CELL."),
    },
  },
  ({ path, lib_cell: { target: cell } }, { workspace, linked: { design, editor } }) => {
    checkUsable(cell, workspace);
    return objectOf("cell", editor.makeInstance(path.scope, path.name, cell), design);
  },
);

const deleteInstance = action(
  {
    name: "delete_instance",
    summary: "Removes instances of library cells. Their nets stay.",
    example: "delete_instance a_buf_0",
    operands: { cells: required(objects(["cell"]), "The instances.") },
  },
  ({ cells }, { linked }) => {
    const instances = [...new Set(cells)].map((cell) => {
      if (typeof cell.target !== "number") throw new InputError(`${cell} is hierarchical, not a library cell`);
      linked.editor.checkTouchable(cell.target);
      checkUnconstrained(cell.target, linked);
      return cell.target;
    });
    linked.editor.group(() => {
      for (const instance of instances) linked.editor.deleteInstance(instance);
    });
  },
);

const makeNet = command(
  {
    name: "make_net",
    summary: "Adds a net with no pins, and returns it.",
    example: "make_net spare_net",
    operands: { path: required(newPath, "Its name, after the path of the hierarchical instance that it goes in.") },
  },
  ({ path }, { linked: { design, editor } }) => objectOf("net", editor.makeNet(path.scope, path.name), design),
);

const makePort = command(
  {
    name: "make_port",
    summary: "Adds an input port, on the net of its name, and returns it. A design can gain one.",
    example: "make_port sleep input",
    operands: {
      name: required(text("NAME"), "Its name. The net is made too, unless make_net has made it."),
      direction: required(choice("input"), "Only an input can be added."),
    },
  },
  ({ name }, { linked: { design, editor } }) => {
    const [scope, bit] = [design.top, design.top.edits.wires.get(name)];
    const port = editor.group(() => editor.makeInput(bit === undefined ? editor.makeNet(scope, name) : { scope, bit }));
    return objectOf("port", port, design);
  },
);

const theNet = required(oneObject("net"), "The net.");
const terminal = oneObject("pin", "port");

const deleteNet = action(
  {
    name: "delete_net",
    summary: "Removes a net, leaving its pins open.",
    example: "delete_net n_a_reg_0",
    operands: { net: theNet },
  },
  ({ net }, { linked }) => linked.editor.deleteNet(net.target),
);

/** What drives a net all the time. Three-state outputs and inouts are meant to share one. */
function steadyDrivers({ scope, bit }: ScopedBit, design: Design): string[] {
  const net = design.netOfBit(scope, bit);
  const pins = design.pinsOn(net).filter((pin) => {
    if (design.isPort(pin)) return design.directionOf(pin) === "input";
    return design.directionOf(pin) === "output" && !design.libPinOf(pin).threeState;
  });
  return [...(design.tied.has(net) ? [`1'b${design.tied.get(net)}`] : []), ...pins.map((pin) => design.pinName(pin))];
}

function warnOfContention(wire: ScopedBit, { linked, notify }: Context): void {
  const drivers = steadyDrivers(wire, linked.design);
  if (drivers.length > 1) notify("warning", `net ${wireName(wire)} now has several drivers: ${listSome(drivers)}`);
}

const connectPin = command(
  {
    name: "connect_pin",
    summary: "Puts an open pin, or a port, on a net.",
    example: "disconnect_pin n_a_reg_0 a_buf_0/A; connect_pin n_a_reg_1 a_buf_0/A",
    operands: { net: theNet, pin: required(terminal, "A pin of any instance, or a port.") },
  },
  ({ net, pin: { target } }, context) => {
    const { design, editor } = context.linked;
    editor.connect(target, net.target);
    if (typeof target !== "number" || design.drivesNet(target)) warnOfContention(net.target, context);
    return "1";
  },
);

const disconnectPin = command(
  {
    name: "disconnect_pin",
    summary: "Takes a pin or port off a net.",
    example: "disconnect_pin n_a_reg_0 a_buf_0/A",
    options: { all: flag("Every pin and port of the net, at every level of hierarchy.") },
    operands: { net: theNet, pin: optional(terminal, "A pin of any instance, or a port.") },
  },
  ({ net, pin, all }, { linked: { editor } }) => {
    if (all === (pin !== undefined)) throw new InputError("give either a pin or -all");
    if (pin) editor.disconnect(pin.target, net.target);
    else editor.disconnectAll(net.target);
    return "1";
  },
);

/** Losing a net's parasitics changes its timing by more than the edit does, so the user must hear of it. */
function warningOfLostWires(edit: Command): Command {
  return {
    ...edit,
    run(args, context, redirection) {
      const versions = (): string => context.workspace.corners.map(({ parasitics }) => parasitics.version).join();
      const before = versions();
      const result = edit.run?.(args, context, redirection);
      if (versions() !== before)
        context.notify("warning", `${edit.name} drops the SPEF of the nets that it changes; undo does not restore it`);
      return result;
    },
  };
}

export const NETLIST_EDITS: readonly Command[] = [
  makeInstance,
  deleteInstance,
  makeNet,
  makePort,
  deleteNet,
  connectPin,
  disconnectPin,
].map(warningOfLostWires);
