import { type Effect, type PathRule, type Route, sameRoute } from "../../src/constraints/rules.ts";
import { InputError, listSome } from "../../src/errors.ts";
import { FALL, MAX, MIN, MODES, type Mode, RISE } from "../../src/library/library.ts";
import type { PinId } from "../../src/netlist/ids.ts";
import type { Context } from "../context.ts";
import { type Arguments, action, type Command, flag, required, type Topic } from "../declare/command.ts";
import { integer, text, time } from "../declare/value-types.ts";
import { ADJUSTMENTS } from "./adjustments.ts";
import { canStart, routeOf, routeOptions } from "./route.ts";
import { chosen, comment } from "./selection.ts";

const ROUTE = {
  ...routeOptions("warn"),
  rise: flag("Only paths that rise at their end."),
  fall: flag("Only paths that fall at their end."),
  comment,
};
const CHECKS = { setup: flag("For setup only."), hold: flag("For hold only.") };
const RESET = { reset_path: flag("First remove the other exceptions on exactly these paths.") };

function checkEnds(args: Arguments<typeof ROUTE>, mustAllHold: boolean, context: Context): void {
  const { design, timer } = context.linked;
  const canEnd = (pin: PinId): boolean => {
    if (design.isPort(pin)) return design.directionOf(pin) !== "input";
    return design.libPinOf(pin).checks.length > 0 || timer.analysis(MAX).model.endpoints.gating.has(pin);
  };
  const sides = [
    {
      what: "start",
      given: args.from ?? args.rise_from ?? args.fall_from,
      fits: (pin: PinId) => canStart(pin, design),
    },
    { what: "end", given: args.to ?? args.rise_to ?? args.fall_to, fits: canEnd },
  ];
  for (const { what, given = [], fits } of sides) {
    const odd = given.filter(
      ({ kind, target }) => (kind === "pin" || kind === "port") && !(typeof target === "number" && fits(target)),
    );
    if (odd.length === 0) continue;
    // Other timers would cut the path there for a path delay, which changes other paths' slack too.
    if (mustAllHold)
      throw new InputError(
        `no path can ${what} at ${listSome(odd.map(String))}, and splitting paths there is not supported`,
      );
    context.notify("warning", `no path can ${what} at ${listSome(odd.map(String))}`);
  }
}

function fullRoute(args: Arguments<typeof ROUTE>, context: Context): Route {
  const route = {
    ...routeOf(args, context),
    endTransition: args.rise === args.fall ? undefined : args.rise ? RISE : FALL,
  } as const;
  if (!route.from && !route.to && route.through.length === 0) throw new InputError("it needs -from, -through or -to");
  return route;
}

function addRules(
  args: Arguments<typeof ROUTE> & { reset_path?: boolean },
  effects: readonly (readonly [Mode, Effect])[],
  context: Context,
): void {
  const { constraints } = context.linked;
  const route = fullRoute(args, context);
  checkEnds(args, effects[0][1].kind === "delay", context);
  if (
    [route.from, ...route.through, route.to].some((points) => points && points.pins.size + points.clocks.size === 0)
  ) {
    context.notify("warning", "one of its lists is empty, so it applies to no path");
    return;
  }
  const isReplaced = (old: PathRule): boolean =>
    effects.some(
      ([mode, { kind }]) =>
        mode === old.mode && (kind === old.effect.kind || (args.reset_path && old.effect.kind !== "group")),
    ) && sameRoute(old, route);
  const kept = constraints.rules.paths.filter((old) => !isReplaced(old));
  constraints.changeRules({ paths: [...kept, ...effects.map(([mode, effect]) => ({ ...route, mode, effect }))] });
}

const setFalsePath = action(
  {
    name: "set_false_path",
    summary: "Leaves paths untimed. It outranks path delays, which outrank multicycle paths.",
    example: "set_false_path -from {a[15]}",
    options: { ...ROUTE, ...CHECKS, ...RESET },
  },
  (args, context) =>
    addRules(
      args,
      chosen(MODES, args.setup, args.hold).map((mode) => [mode, { kind: "false" }]),
      context,
    ),
);

const setMulticyclePath = action(
  {
    name: "set_multicycle_path",
    summary:
      "Gives paths more cycles for setup, and their hold check moves with it. With -hold, moves the hold check back.",
    example: "set_multicycle_path 2 -setup -to [all_registers -data_pins]",
    options: {
      ...ROUTE,
      ...CHECKS,
      start: flag("Count the launching clock's cycles; the default for hold."),
      end: flag("Count the capturing clock's cycles; the default for setup."),
      ...RESET,
    },
    operands: { cycles: required(integer(-1000), "How many.") },
  },
  (args, context) => {
    if (args.start && args.end) throw new InputError("give -start or -end, not both");
    const { cycles } = args;
    const setup: [Mode, Effect] = [MAX, { kind: "cycles", cycles, of: args.start ? "launch" : "capture" }];
    const hold: [Mode, Effect] = [MIN, { kind: "cycles", cycles, of: args.end ? "capture" : "launch" }];
    addRules(args, [args.hold && !args.setup ? hold : setup], context);
  },
);

function delayCommand(mode: Mode, name: string, summary: string): Command {
  return action(
    {
      name,
      summary,
      example: `${name} 20 -to [all_outputs]`,
      options: { ...ROUTE, ignore_clock_latency: flag("Leave out both clocks' latency and uncertainty."), ...RESET },
      operands: { delay: required(time, "The time from launch to capture.") },
    },
    (args, context) =>
      addRules(
        args,
        [[mode, { kind: "delay", delay: args.delay, ignoresLatency: args.ignore_clock_latency }]],
        context,
      ),
  );
}

const groupPath = action(
  {
    name: "group_path",
    summary: "Reports paths in a group of their own.",
    example: "group_path -name outputs -to [all_outputs]",
    options: { name: required(text("NAME"), "The group."), ...ROUTE },
  },
  (args, context) =>
    addRules(
      args,
      MODES.map((mode) => [mode, { kind: "group", name: args.name }]),
      context,
    ),
);

const unsetPathExceptions = action(
  {
    name: "unset_path_exceptions",
    aliases: ["reset_path"],
    summary: "Removes the exceptions on paths that were named in just this way.",
    example: "set_false_path -from {a[15]}; unset_path_exceptions -from {a[15]}",
    options: { ...ROUTE, ...CHECKS },
  },
  (args, context) => {
    const { constraints } = context.linked;
    const route = fullRoute(args, context);
    const modes = chosen(MODES, args.setup, args.hold);
    const paths = constraints.rules.paths.filter(
      (old) => old.effect.kind === "group" || !modes.includes(old.mode) || !sameRoute(old, route),
    );
    if (paths.length === constraints.rules.paths.length)
      throw new InputError("no exception was set with exactly these -from, -through and -to");
    constraints.changeRules({ paths });
  },
);

export const exceptions: Topic = {
  title: "Exceptions, derates and limits",
  commands: [
    setFalsePath,
    setMulticyclePath,
    delayCommand(
      MAX,
      "set_max_delay",
      "Replaces the setup relation of paths with a time. It also times those that have no clock.",
    ),
    delayCommand(
      MIN,
      "set_min_delay",
      "Replaces the hold relation of paths with a time. It also times those that have no clock.",
    ),
    groupPath,
    unsetPathExceptions,
    ...ADJUSTMENTS,
  ],
};
