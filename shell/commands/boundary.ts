import { UNCLOCKED } from "../../src/constraints/clock.ts";
import { InputError, listSome } from "../../src/errors.ts";
import { drives, FALL, type LibPin, RISE } from "../../src/library/library.ts";
import type { PinId } from "../../src/netlist/ids.ts";
import type { Context } from "../context.ts";
import { action, type Command, flag, optional, required, type Topic } from "../declare/command.ts";
import { choice, number, quantity, text, time } from "../declare/value-types.ts";
import { leafPin, type ObjectOf } from "../objects/objects.ts";
import { objects, oneObject } from "../objects/resolve.ts";
import { SELECTION_FLAGS, selectionOf } from "./selection.ts";

const ports = required(objects(["port"], "warn"), "The ports.");
const casePins = required(objects(["port", "pin"], "warn"), "Ports or pins.");

export function portsFacing(
  side: "input" | "output",
  given: readonly ObjectOf<"port">[],
  { linked }: Context,
): PinId[] {
  const wrong = given.filter(({ target }) => ![side, "inout"].includes(linked.design.directionOf(target)));
  if (wrong.length > 0) throw new InputError(`${listSome(wrong.map(String))}: not an ${side} port`);
  return given.map(({ target }) => target);
}

function portDelayCommand(side: "input" | "output", summary: string): Command {
  return action(
    {
      name: `set_${side}_delay`,
      summary,
      example: `set_${side}_delay 10 -clock clk [all_${side}s${side === "input" ? " -no_clocks" : ""}]`,
      options: {
        clock: optional(oneObject("clock"), "The clock outside. Without one, only path delays time the port."),
        clock_fall: flag("Measure from its falling edge."),
        add_delay: flag("Keep the ports' other delays."),
        ...SELECTION_FLAGS,
      },
      operands: { delay: required(time, "The delay."), ports },
    },
    (args, context) => {
      const { constraints, design } = context.linked;
      const clock = args.clock?.target ?? UNCLOCKED;
      if (args.clock_fall && !args.clock) throw new InputError("-clock_fall goes with -clock");
      const request = {
        clock,
        edge: args.clock_fall ? FALL : RISE,
        selection: selectionOf(args),
        delay: args.delay,
        add: args.add_delay,
      } as const;
      for (const port of portsFacing(side, args.ports, context)) {
        if (!clock.sources.includes(port)) constraints.setPortDelay(side, port, request);
        else
          context.notify(
            "warning",
            `port ${design.pinName(port)} is the source of clock ${clock.name}, so it takes no delay from it`,
          );
      }
    },
  );
}

function unsetPortDelayCommand(side: "input" | "output"): Command {
  return action(
    {
      name: `unset_${side}_delay`,
      summary: `Removes the delays of ${side} ports.`,
      example: `unset_${side}_delay [all_${side}s]`,
      options: {
        clock: optional(oneObject("clock"), "Only those from this clock's rising edge."),
        clock_fall: flag("With -clock, its falling edge instead."),
        ...SELECTION_FLAGS,
      },
      operands: { ports },
    },
    (args, context) => {
      const wanted = args.clock_fall ? FALL : RISE;
      for (const port of portsFacing(side, args.ports, context)) {
        context.linked.constraints.unsetPortDelay(side, port, selectionOf(args), ({ clock, edge }) => {
          return !args.clock || (clock === args.clock.target && edge === wanted);
        });
      }
    },
  );
}

const setDrivingCell = action(
  {
    name: "set_driving_cell",
    summary: "Drives input ports with a library cell, which gives them its slew and the delay due to their load.",
    example: "set_driving_cell -lib_cell BUF_X2_SVT [all_inputs -no_clocks]",
    options: {
      lib_cell: required(text("NAME"), "The cell."),
      library: optional(text("NAME"), "Its library, if several have it."),
      pin: optional(text("NAME"), "Its output, if it has several."),
      from_pin: optional(text("NAME"), "Its input; by default that of the output's first arc."),
      input_transition_rise: optional(quantity("time", 0), "The slew at its input when that rises; 0 by default."),
      input_transition_fall: optional(quantity("time", 0), "The same when it falls."),
      no_design_rule: flag("Has no effect: its limits are not checked."),
      dont_scale: flag("Has no effect: nothing is scaled."),
      ...SELECTION_FLAGS,
    },
    operands: { ports },
  },
  (args, context) => {
    const name = args.library === undefined ? args.lib_cell : `${args.library}/${args.lib_cell}`;
    const cell = oneObject("lib_cell").parse(name, context).target;
    const outputs = cell.pins.filter(
      (pin) => drives(pin) && pin.arcSets.length > 0 && (args.pin ?? pin.name) === pin.name,
    );
    if (outputs.length !== 1)
      throw new InputError(`${cell.name} has ${outputs.length} such outputs with timing. Name one with -pin.`);
    const [{ index: to, arcSets, name: output }] = outputs;
    const isWanted = (input: LibPin): boolean => (args.from_pin ?? input.name) === input.name;
    const from = arcSets.find((set) => isWanted(cell.pins[set.from]))?.from;
    if (from === undefined) throw new InputError(`${cell.name} has no arc from ${args.from_pin} to ${output}`);
    const driver = { cell, from, to, inputSlew: [args.input_transition_rise ?? 0, args.input_transition_fall ?? 0] };
    for (const port of portsFacing("input", args.ports, context))
      context.linked.constraints.setDrivingCell(port, selectionOf(args), driver);
  },
);

export function parseResistanceUnit(text: string): number | undefined {
  const [, factor, kilo] = /^\s*([\d.]*)\s*(k?)ohms?\s*$/i.exec(text) ?? [];
  return factor === undefined ? undefined : Number(factor || 1) * (kilo ? 1000 : 1);
}

/** Ohms in the first library's unit of resistance. */
export function resistanceUnit({ workspace }: Context): number {
  const { source } = workspace.libraries.libraries[0];
  const stated = source.text("pulling_resistance_unit") ?? "1kohm";
  return (
    parseResistanceUnit(stated) ?? source.fail(`"${stated}" is not a unit such as 1kohm`, "pulling_resistance_unit")
  );
}

const setDrive = action(
  {
    name: "set_drive",
    summary: "Drives input ports through a resistance. Its product with their load is their delay and their slew.",
    example: "set_drive 2 [all_inputs -no_clocks]",
    options: SELECTION_FLAGS,
    operands: { resistance: required(number("RESISTANCE", 0), "In the library's pulling_resistance_unit."), ports },
  },
  (args, context) => {
    for (const port of portsFacing("input", args.ports, context)) {
      context.linked.constraints.setQuad(
        "driveResistance",
        port,
        selectionOf(args),
        args.resistance * resistanceUnit(context),
      );
    }
  },
);

function logicCommand(value: "zero" | "one"): Command {
  const name = `set_logic_${value}`;
  return action(
    { name, summary: `Is set_case_analysis ${value}.`, example: `${name} {a[15]}`, operands: { pins: casePins } },
    ({ pins }, { linked }) => {
      for (const pin of pins.map(leafPin)) linked.constraints.setCase(pin, value === "one" ? 1 : 0);
    },
  );
}

const setInputTransition = action(
  {
    name: "set_input_transition",
    summary: "Sets the slew at input ports, which is otherwise zero.",
    example: "set_input_transition 15 [all_inputs]",
    options: SELECTION_FLAGS,
    operands: { slew: required(quantity("time", 0), "The slew."), ports },
  },
  (args, context) => {
    for (const port of portsFacing("input", args.ports, context)) {
      context.linked.constraints.setQuad("inputSlew", port, selectionOf(args), args.slew);
    }
  },
);

const setLoad = action(
  {
    name: "set_load",
    summary: "Sets the capacitance outside ports, or that of nets' wires. It adds to the pins' own.",
    example: "set_load 2 [all_outputs]",
    options: {
      pin_load: flag("On a port, set the pin load; this is the default."),
      wire_load: flag("On a port, set the wire load, which adds to the pin load."),
      ...SELECTION_FLAGS,
    },
    operands: {
      capacitance: required(quantity("capacitance", 0), "The load."),
      objects: required(objects(["port", "net"], "warn"), "Ports or nets."),
    },
  },
  (args, { linked: { design, constraints } }) => {
    const portKind = args.wire_load && !args.pin_load ? "portWireLoad" : "portPinLoad";
    for (const { kind, target } of args.objects) {
      if (kind === "port") constraints.setQuad(portKind, target, selectionOf(args), args.capacitance);
      else
        constraints.setQuad("netLoad", design.netOfBit(target.scope, target.bit), selectionOf(args), args.capacitance);
    }
  },
);

const setCaseAnalysis = action(
  {
    name: "set_case_analysis",
    summary: "Holds ports or pins at a constant, for timing and for leakage.",
    example: "set_case_analysis 0 {a[15]}",
    operands: { value: required(choice("0", "1", "zero", "one"), "0, 1, zero or one."), pins: casePins },
  },
  ({ value, pins }, { linked }) => {
    for (const pin of pins.map(leafPin)) linked.constraints.setCase(pin, value === "1" || value === "one" ? 1 : 0);
  },
);

const unsetCaseAnalysis = action(
  {
    name: "unset_case_analysis",
    aliases: ["remove_case_analysis"],
    summary: "Frees ports or pins that were held.",
    example: "unset_case_analysis {a[15]}",
    operands: { pins: casePins },
  },
  ({ pins }, { linked }) => {
    for (const pin of pins.map(leafPin)) linked.constraints.setCase(pin, undefined);
  },
);

export const boundary: Topic = {
  title: "Ports and constants",
  commands: [
    portDelayCommand("input", "Says when data arrives at input ports, after a clock edge."),
    portDelayCommand("output", "Says how long before a clock edge data is due at output ports."),
    unsetPortDelayCommand("input"),
    unsetPortDelayCommand("output"),
    setInputTransition,
    setDrivingCell,
    setDrive,
    setLoad,
    setCaseAnalysis,
    unsetCaseAnalysis,
    ...(["zero", "one"] as const).map(logicCommand),
  ],
};
