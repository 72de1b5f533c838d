import { type Clock, type Generation, generatedWaveform } from "../../src/constraints/clock.ts";
import { InputError } from "../../src/errors.ts";
import { MAX } from "../../src/library/library.ts";
import { NONE, type PinId } from "../../src/netlist/ids.ts";
import type { Context } from "../context.ts";
import { action, flag, optional, repeated, required, type Topic } from "../declare/command.ts";
import { integer, listOf, number, text, time } from "../declare/value-types.ts";
import { leafPin, type ObjectOf } from "../objects/objects.ts";
import { objects, oneObject } from "../objects/resolve.ts";
import { CLOCK_SETTINGS } from "./clock-settings.ts";
import { pinsBeyond } from "./route.ts";
import { clocks, comment } from "./selection.ts";

const name = optional(text("NAME"), "By default, the first source's.");
const add = flag("Keep other clocks on the same sources.");

/** A clock starts on a whole net, so a pin will do if it drives its net, or if all the net's loads are beyond it. */
function sourcePin(object: ObjectOf<"port" | "pin">, { linked: { design } }: Context): PinId {
  const { target } = object;
  if (typeof target === "number" && design.drivesNet(target)) return target;
  const beyond = typeof target === "number" ? [target] : pinsBeyond(target, design);
  const onNet =
    beyond.length > 0 && design.pinNet[beyond[0]] !== NONE ? [...design.pinsOn(design.pinNet[beyond[0]])] : beyond;
  const others = onNet.filter((pin) => !beyond.includes(pin));
  // With no driver it is the output of a black box, whose directions are unknown.
  if (beyond.length > 0 && !others.some((pin) => design.drivesNet(pin))) return beyond[0];
  if (others.length === 1) return others[0];
  throw new InputError(`a clock at ${object} would reach only some of its net's loads, which is not supported`);
}

const createClock = action(
  {
    name: "create_clock",
    summary: "Defines a clock, or redefines the one of that name. It starts ideal.",
    example: "create_clock -name clk -period 450 [get_ports clk]",
    options: {
      name,
      period: required(time, "The period."),
      waveform: optional(listOf(time), "When it rises and falls; by default at 0 and half the period."),
      add,
      comment,
    },
    operands: {
      sources: optional(objects(["port", "pin"]), "Input ports or cell outputs. With none the clock is virtual."),
    },
  },
  ({ name, period, waveform = [0, period / 2], add, sources }, context) => {
    const { constraints } = context.linked;
    const pins = (sources ?? []).map((source) => sourcePin(source, context));
    if (name === undefined && pins.length === 0) throw new InputError("a clock with no source needs -name");
    if (waveform.length !== 2) throw new InputError("-waveform takes one rise and one fall time");
    if (sources?.length === 0) context.notify("warning", `the list of sources is empty, so clock ${name} is virtual`);
    const definition = { name: name ?? String(sources?.[0]), period, sources: pins, generation: undefined };
    constraints.defineClock({ ...definition, waveform: [waveform[0], waveform[1]] }, add);
  },
);

function masterAt(pin: PinId, { linked: { design, constraints, timer } }: Context): Clock {
  const reaching = (): Clock[] => {
    const { clocks, graph } = timer.analysis(MAX).model;
    return [...new Set(clocks.events(graph.pinNode[pin]).map(({ clock }) => clock))];
  };
  const defined = constraints.clocks.filter(({ sources }) => sources.includes(pin));
  const found = defined.length > 0 ? defined : reaching();
  if (found.length === 1) return found[0];
  const fault = found.length === 0 ? "no clock reaches" : `${found.map((clock) => clock.name).join(" and ")} all reach`;
  throw new InputError(`${fault} ${design.pinName(pin)}. Define the master first, or name it with -master_clock.`);
}

const createGeneratedClock = action(
  {
    name: "create_generated_clock",
    summary: "Defines a clock that the design makes from another. If that one is propagated, the way from it is timed.",
    example: "create_generated_clock -name slow -source clk -divide_by 2 [lindex [all_registers -output_pins] 0]",
    options: {
      name,
      source: required(objects(["port", "pin"]), "A pin that the master clock reaches."),
      master_clock: optional(oneObject("clock"), "The master, if several clocks reach that pin."),
      divide_by: optional(integer(1), "Its period is so many of the master's."),
      multiply_by: optional(integer(1), "So many of its periods are one of the master's."),
      duty_cycle: optional(number("PERCENT", 0, 100), "With -multiply_by, how long it is high."),
      edges: optional(
        listOf(integer(1)),
        "The master's three edges, counted from 1, at which it rises, falls and rises.",
      ),
      edge_shift: optional(listOf(time), "With -edges, a time to add to each."),
      invert: flag("Turn it upside down."),
      combinational: flag("It is the master through logic alone."),
      add,
      comment,
    },
    operands: { pins: required(objects(["pin", "port"]), "The cell outputs where it starts.") },
  },
  (args, context) => {
    const { constraints } = context.linked;
    const { multiply_by: multiplyBy, edges, edge_shift: edgeShift, invert, combinational } = args;
    const divideBy = args.divide_by ?? (combinational && !edges && !multiplyBy ? 1 : undefined);
    if ([divideBy, multiplyBy, edges].filter(Boolean).length !== 1)
      throw new InputError("it needs exactly one of -divide_by, -multiply_by and -edges");
    if ((edges && edges.length !== 3) || (edgeShift && edgeShift.length !== edges?.length))
      throw new InputError("-edges and -edge_shift take three values each");
    if (args.duty_cycle !== undefined && !multiplyBy) throw new InputError("-duty_cycle goes with -multiply_by");
    if (args.source.length !== 1 || args.pins.length === 0)
      throw new InputError("it needs one -source, and a pin to start at");
    const source = leafPin(args.source[0]);
    const master = args.master_clock?.target ?? masterAt(source, context);
    const dutyCycle = args.duty_cycle === undefined ? undefined : args.duty_cycle / 100;
    const generation: Generation = {
      master,
      source,
      divideBy,
      multiplyBy,
      dutyCycle,
      edges,
      edgeShift,
      invert,
      combinational,
    };
    const sources = args.pins.map((pin) => sourcePin(pin, context));
    const name = args.name ?? String(args.pins[0]);
    for (let above: Clock | undefined = master; above; above = above.generation?.master) {
      const displaces = !args.add && above.sources.some((pin) => sources.includes(pin));
      if (above.name === name || displaces)
        throw new InputError(`it would replace ${above.name}, which it is generated from`);
    }
    constraints.defineClock({ name, sources, generation, ...generatedWaveform(generation) }, args.add);
  },
);

const deleteClock = action(
  {
    name: "delete_clock",
    aliases: ["delete_generated_clock", "remove_clock"],
    summary: "Removes clocks, with their port delays and the clocks generated from them.",
    example: "delete_clock clk",
    operands: { clocks },
  },
  (args, { linked }) => {
    for (const clock of args.clocks) linked.constraints.removeClock(clock);
  },
);

const GROUP_KINDS = {
  asynchronous: flag("The clocks have no fixed phase."),
  logically_exclusive: flag("Only one runs at a time."),
  physically_exclusive: flag("Only one exists at a time."),
};
const groupKinds = Object.keys(GROUP_KINDS) as (keyof typeof GROUP_KINDS)[];

const setClockGroups = action(
  {
    name: "set_clock_groups",
    summary: "Times no path between clocks of different groups. One group alone stands apart from all other clocks.",
    example: "set_clock_groups -asynchronous -group clk",
    options: {
      ...GROUP_KINDS,
      name: optional(text("NAME"), "For unset_clock_groups."),
      group: repeated(objects(["clock"], "warn"), "One group."),
      allow_paths: flag("Time the paths all the same, so that the command has no effect."),
      comment,
    },
  },
  (args, { linked: { constraints } }) => {
    const kinds = groupKinds.filter((kind) => args[kind]);
    if (kinds.length !== 1 || args.group.length === 0)
      throw new InputError(`it needs a -group, and exactly one of -${groupKinds.join(", -")}`);
    const others = constraints.rules.clockGroups.filter((entry) => args.name === undefined || entry.name !== args.name);
    const groups = args.group.map((group) => group.map(({ target }) => target));
    constraints.changeRules({
      clockGroups: args.allow_paths ? others : [...others, { name: args.name, kind: kinds[0], groups }],
    });
  },
);

const unsetClockGroups = action(
  {
    name: "unset_clock_groups",
    summary: "Removes clock groups.",
    example: "unset_clock_groups -asynchronous -all",
    options: {
      ...GROUP_KINDS,
      name: optional(listOf(text("NAME")), "These."),
      all: flag("All of the kinds given, or of any."),
    },
  },
  (args, { linked: { constraints } }) => {
    const { clockGroups } = constraints.rules;
    const unknown = args.name?.find((name) => !clockGroups.some((entry) => entry.name === name));
    if (unknown !== undefined) throw new InputError(`no clock groups are named ${unknown}`);
    if (!args.name && !args.all) throw new InputError("it needs -name or -all");
    const goes = ({ name = "", kind }: (typeof clockGroups)[number]): boolean =>
      (args[kind] || !groupKinds.some((one) => args[one])) && (args.name?.includes(name) ?? true);
    constraints.changeRules({ clockGroups: clockGroups.filter((entry) => !goes(entry)) });
  },
);

export const clocking: Topic = {
  title: "Clocks",
  commands: [createClock, createGeneratedClock, deleteClock, ...CLOCK_SETTINGS, setClockGroups, unsetClockGroups],
};
