import { InputError, listSome } from "../../src/errors.ts";
import { FALL, RISE } from "../../src/library/library.ts";
import { parseUnit, unitName } from "../../src/library/units.ts";
import type { PinId } from "../../src/netlist/ids.ts";
import type { Context } from "../context.ts";
import { action, type Command, flag, optional, required, type Topic } from "../declare/command.ts";
import { choice, quantity, text, time } from "../declare/value-types.ts";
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
        clock: required(oneObject("clock"), "The clock outside."),
        clock_fall: flag("Measure from its falling edge."),
        add_delay: flag("Keep the ports' other delays."),
        ...SELECTION_FLAGS,
      },
      operands: { delay: required(time, "The delay."), ports },
    },
    (args, context) => {
      const { constraints, design } = context.linked;
      const clock = args.clock.target;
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

const unusedUnit = optional(text("UNIT"), "Has no effect: no command takes such a value.");

const setUnits = action(
  {
    name: "set_units",
    summary: "Checks that a file of constraints is written in the library's units. Other units are an error.",
    example: "set_units -time ps -capacitance fF",
    options: {
      time: optional(text("UNIT"), "Such as ns."),
      capacitance: optional(text("UNIT"), "Such as pF."),
      resistance: unusedUnit,
      voltage: unusedUnit,
      current: unusedUnit,
      power: unusedUnit,
    },
  },
  (args, { units }) => {
    for (const [measure, symbol] of [
      ["time", "s"],
      ["capacitance", "F"],
    ] as const) {
      const stated = args[measure];
      if (stated === undefined || Math.abs((parseUnit(stated, symbol) ?? 0) / units[measure] - 1) < 1e-9) continue;
      throw new InputError(
        `the first library's ${measure} unit is ${unitName(units[measure], symbol)}; changing it to ${stated} is not supported`,
      );
    }
  },
);

export const boundary: Topic = {
  title: "Ports and constants",
  commands: [
    portDelayCommand("input", "Says when data arrives at input ports, after a clock edge."),
    portDelayCommand("output", "Says how long before a clock edge data is due at output ports."),
    setInputTransition,
    setLoad,
    setCaseAnalysis,
    unsetCaseAnalysis,
    setUnits,
  ],
};
