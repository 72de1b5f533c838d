import { IDEAL, sourceLatencyIndex } from "../../src/constraints/clock.ts";
import { type Clock, withSelected } from "../../src/constraints/constraints.ts";
import type { InterClockUncertainty } from "../../src/constraints/rules.ts";
import { InputError } from "../../src/errors.ts";
import { FALL, MAX, MIN, MODES, RISE, TRANSITIONS, type Transition } from "../../src/library/library.ts";
import type { Context } from "../context.ts";
import { type Arguments, action, type Command, flag, optional, required } from "../declare/command.ts";
import { quantity, time } from "../declare/value-types.ts";
import { chosen, clockList, clocks, SELECTION_FLAGS, selectionOf } from "./selection.ts";

const setPropagatedClock = action(
  {
    name: "set_propagated_clock",
    summary: "Times clocks through their trees, with common-path pessimism removed.",
    example: "set_propagated_clock [all_clocks]",
    operands: { clocks },
  },
  (args, { linked, notify }) => {
    for (const clock of args.clocks) {
      if (clock.sources.length === 0) notify("warning", `clock ${clock.name} is virtual, so it stays ideal`);
      else linked.constraints.changeClock(clock, { propagated: true });
    }
  },
);

const unsetPropagatedClock = action(
  {
    name: "unset_propagated_clock",
    summary: "Makes clocks ideal again.",
    example: "unset_propagated_clock clk",
    operands: { clocks },
  },
  (args, { linked }) => {
    for (const clock of args.clocks) linked.constraints.changeClock(clock, { propagated: false });
  },
);

const source = flag("The delay up to the clock's source instead, which applies to any clock.");

const setClockLatency = action(
  {
    name: "set_clock_latency",
    summary: "Sets the delay of an ideal clock's tree. A propagated clock becomes ideal again.",
    example: "set_clock_latency 40 clk",
    options: {
      source,
      late: flag("With -source, only where the clock is taken late."),
      early: flag("With -source, only where it is taken early."),
      ...SELECTION_FLAGS,
    },
    operands: { latency: required(time, "The delay."), clocks },
  },
  (args, { linked: { constraints } }) => {
    if (!args.source && (args.early || args.late)) throw new InputError("-early and -late go with -source");
    const quads = selectionOf(args);
    const sides = quads.flatMap((quad) =>
      chosen(MODES, args.late, args.early).map((side) => sourceLatencyIndex(quad, side)),
    );
    for (const clock of args.clocks) {
      if (args.source)
        constraints.changeClock(clock, { sourceLatency: withSelected(clock.sourceLatency, sides, args.latency) });
      else
        constraints.changeClock(clock, {
          networkLatency: withSelected(clock.networkLatency, quads, args.latency),
          propagated: false,
        });
    }
  },
);

const unsetClockLatency = action(
  {
    name: "unset_clock_latency",
    summary: "Removes the latency of clocks.",
    example: "unset_clock_latency clk",
    options: { source },
    operands: { clocks },
  },
  (args, { linked }) => {
    const { sourceLatency, networkLatency } = IDEAL;
    for (const clock of args.clocks)
      linked.constraints.changeClock(clock, args.source ? { sourceLatency } : { networkLatency });
  },
);

const CHECK_FLAGS = { setup: flag("For setup only."), hold: flag("For hold only.") };

const UNCERTAINTY_OPTIONS = {
  ...CHECK_FLAGS,
  from: optional(clockList, "Only for paths that these clocks launch, in place of the capturing clock's own margin."),
  rise_from: optional(clockList, "The same, from their rising edge."),
  fall_from: optional(clockList, "The same, from their falling edge."),
  to: optional(clockList, "With -from, the capturing clocks."),
  rise_to: optional(clockList, "The same, at their rising edge."),
  fall_to: optional(clockList, "The same, at their falling edge."),
};
const UNCERTAIN_CLOCKS = { clocks: optional(clockList, "The capturing clocks, without -from.") };

function changeUncertainty(
  args: Arguments<typeof UNCERTAINTY_OPTIONS & typeof UNCERTAIN_CLOCKS>,
  margin: number | undefined,
  { linked }: Context,
): void {
  const { constraints } = linked;
  const modes = chosen(MODES, args.setup, args.hold);
  const edgesOf = (...lists: (readonly Clock[] | undefined)[]): [Clock, Transition][] | undefined => {
    const edges = [TRANSITIONS, [RISE], [FALL]] as const;
    return lists.some(Boolean)
      ? lists.flatMap((list, at) =>
          edges[at].flatMap((edge) => (list ?? []).map((clock): [Clock, Transition] => [clock, edge])),
        )
      : undefined;
  };
  const [launches, captures] = [
    edgesOf(args.from, args.rise_from, args.fall_from),
    edgesOf(args.to, args.rise_to, args.fall_to),
  ];
  if (!launches !== !captures || !launches === !args.clocks)
    throw new InputError("it needs either clocks, or both -from and -to");
  for (const clock of args.clocks ?? [])
    constraints.changeClock(clock, { uncertainty: withSelected(clock.uncertainty, modes, margin ?? 0) });
  const named = (launches ?? []).flatMap(([from, fromEdge]) =>
    (captures ?? []).flatMap(([to, toEdge]) => modes.map((mode) => ({ from, fromEdge, to, toEdge, mode }))),
  );
  const isNamed = (old: InterClockUncertainty): boolean =>
    named.some((pair) => (Object.keys(pair) as (keyof typeof pair)[]).every((key) => pair[key] === old[key]));
  const kept = constraints.rules.uncertainties.filter((old) => !isNamed(old));
  constraints.changeRules({
    uncertainties: margin === undefined ? kept : [...kept, ...named.map((pair) => ({ ...pair, margin }))],
  });
}

const setClockUncertainty = action(
  {
    name: "set_clock_uncertainty",
    summary: "Sets a margin on the checks that clocks capture, or on those between two clocks.",
    example: "set_clock_uncertainty -setup 5 clk",
    options: UNCERTAINTY_OPTIONS,
    operands: { margin: required(time, "The margin."), ...UNCERTAIN_CLOCKS },
  },
  (args, context) => changeUncertainty(args, args.margin, context),
);

const unsetClockUncertainty = action(
  {
    name: "unset_clock_uncertainty",
    summary: "Removes such a margin.",
    example: "unset_clock_uncertainty clk",
    options: UNCERTAINTY_OPTIONS,
    operands: UNCERTAIN_CLOCKS,
  },
  (args, context) => changeUncertainty(args, undefined, context),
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
    for (const clock of args.clocks)
      linked.constraints.changeClock(clock, { slew: withSelected(clock.slew, selectionOf(args), args.slew) });
  },
);

const unsetClockTransition = action(
  {
    name: "unset_clock_transition",
    summary: "Returns that slew to zero.",
    example: "unset_clock_transition clk",
    operands: { clocks },
  },
  (args, { linked }) => {
    for (const clock of args.clocks) linked.constraints.changeClock(clock, { slew: IDEAL.slew });
  },
);

const setClockGatingCheck = action(
  {
    name: "set_clock_gating_check",
    summary: "Sets the margins of the checks on AND and OR gates that gate a clock, which are otherwise zero.",
    example: "set_clock_gating_check -setup 5 -hold 2",
    options: { setup: optional(time, "Before the pulse."), hold: optional(time, "After the pulse.") },
    operands: { clocks: optional(clockList, "The clocks; by default all.") },
  },
  (args, { linked: { constraints } }) => {
    const merged = <T>(old: readonly T[]): (T | number)[] => [args.setup ?? old[MAX], args.hold ?? old[MIN]];
    if (!args.clocks) constraints.changeRules({ gatingMargin: merged(constraints.rules.gatingMargin) });
    for (const clock of args.clocks ?? []) constraints.changeClock(clock, { gatingMargin: merged(clock.gatingMargin) });
  },
);

export const CLOCK_SETTINGS: readonly Command[] = [
  setPropagatedClock,
  unsetPropagatedClock,
  setClockLatency,
  unsetClockLatency,
  setClockUncertainty,
  unsetClockUncertainty,
  setClockTransition,
  unsetClockTransition,
  setClockGatingCheck,
];
