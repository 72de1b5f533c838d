import { withSelected } from "../../src/constraints/constraints.ts";
import { InputError } from "../../src/errors.ts";
import { MODES } from "../../src/library/library.ts";
import { action, flag, optional, required, type Topic } from "../declare/command.ts";
import { listOf, quantity, text, time } from "../declare/value-types.ts";
import { leafPin } from "../objects/objects.ts";
import { objects } from "../objects/resolve.ts";
import { chosen, SELECTION_FLAGS, selectionOf } from "./selection.ts";

const clocks = required(objects(["clock"], "warn"), "The clocks.");

const createClock = action(
  {
    name: "create_clock",
    summary: "Defines a clock, or redefines the one of that name. It starts ideal.",
    example: "create_clock -name clk -period 450 [get_ports clk]",
    options: {
      name: optional(text("NAME"), "By default, the first source's."),
      period: required(time, "The period."),
      waveform: optional(listOf(time), "When it rises and falls; by default at 0 and half the period."),
      add: flag("Keep other clocks on the same sources."),
      comment: optional(text("TEXT"), "Has no effect."),
    },
    operands: {
      sources: optional(objects(["port", "pin"]), "Input ports or cell outputs. With none the clock is virtual."),
    },
  },
  ({ name, period, waveform = [0, period / 2], add, sources }, { linked: { design, constraints }, notify }) => {
    const pins = (sources ?? []).map(leafPin);
    const load = pins.find((pin) => !design.drivesNet(pin));
    if (load !== undefined)
      throw new InputError(`${design.pinName(load)} is neither an input port nor a cell's output`);
    if (name === undefined && pins.length === 0) throw new InputError("a clock with no source needs -name");
    if (waveform.length !== 2) throw new InputError("-waveform takes one rise and one fall time");
    if (sources?.length === 0) notify("warning", `the list of sources is empty, so clock ${name} is virtual`);
    constraints.defineClock(
      { name: name ?? design.pinName(pins[0]), period, waveform: [waveform[0], waveform[1]], sources: pins },
      add,
    );
  },
);

const setPropagatedClock = action(
  {
    name: "set_propagated_clock",
    summary: "Times clocks through their trees, with common-path pessimism removed.",
    example: "set_propagated_clock [all_clocks]",
    operands: { clocks },
  },
  (args, { linked, notify }) => {
    for (const { target } of args.clocks) {
      if (target.sources.length === 0) notify("warning", `clock ${target.name} is virtual, so it stays ideal`);
      else linked.constraints.changeClock(target, { propagated: true });
    }
  },
);

const setClockLatency = action(
  {
    name: "set_clock_latency",
    summary: "Sets the delay of an ideal clock's tree. A propagated clock becomes ideal again.",
    example: "set_clock_latency 40 clk",
    options: { source: flag("Set the delay up to the clock's source instead, which applies to any clock.") },
    operands: { latency: required(time, "The delay."), clocks },
  },
  (args, { linked }) => {
    const settings = args.source
      ? { sourceLatency: args.latency }
      : { networkLatency: args.latency, propagated: false };
    for (const { target } of args.clocks) linked.constraints.changeClock(target, settings);
  },
);

const setClockUncertainty = action(
  {
    name: "set_clock_uncertainty",
    summary: "Sets a margin on the checks that clocks capture.",
    example: "set_clock_uncertainty -setup 5 clk",
    options: { setup: flag("For setup only."), hold: flag("For hold only.") },
    operands: { margin: required(time, "The margin."), clocks },
  },
  (args, { linked }) => {
    for (const { target } of args.clocks) {
      const uncertainty = withSelected(target.uncertainty, chosen(MODES, args.setup, args.hold), args.margin);
      linked.constraints.changeClock(target, { uncertainty });
    }
  },
);

const setClockTransition = action(
  {
    name: "set_clock_transition",
    summary: "Sets the slew of ideal clocks at registers, which is otherwise zero.",
    example: "set_clock_transition 20 clk",
    options: SELECTION_FLAGS,
    operands: { slew: required(quantity("time", 0), "The slew."), clocks },
  },
  (args, { linked }) => {
    for (const { target } of args.clocks) {
      linked.constraints.changeClock(target, { slew: withSelected(target.slew, selectionOf(args), args.slew) });
    }
  },
);

export const clocking: Topic = {
  title: "Clocks",
  commands: [createClock, setPropagatedClock, setClockLatency, setClockUncertainty, setClockTransition],
};
