import type { Derate, DerateKind, Disabled, Limit, LimitKind } from "../../src/constraints/rules.ts";
import { InputError } from "../../src/errors.ts";
import type { LibCell } from "../../src/library/library.ts";
import type { Context } from "../context.ts";
import { type Arguments, action, type Command, flag, optional, required, type ValueType } from "../declare/command.ts";
import { choice, number, quantity, text } from "../declare/value-types.ts";
import { leafPin, leavesOf, type ObjectOf } from "../objects/objects.ts";
import { objects } from "../objects/resolve.ts";
import { chosen, selectionOf } from "./selection.ts";

const setTimingDerate = action(
  {
    name: "set_timing_derate",
    summary: "Scales delays. An instance's factor wins over its library cell's, and that over the design's.",
    example: "set_timing_derate -late 1.05",
    options: {
      early: flag("For early paths: data in hold checks, and the capturing clock in setup checks."),
      late: flag("For late paths."),
      rise: flag("Only for wires and data that rise, and arcs whose input rises."),
      fall: flag("Only for those that fall."),
      clock: flag("Only on clock networks."),
      data: flag("Only off them."),
      cell_delay: flag("For cells' delays. With no kind named, it is for cells and nets."),
      net_delay: flag("For wires' delays."),
      cell_check: flag("For setup and hold times."),
    },
    operands: {
      factor: required(number("FACTOR", 0), "The factor."),
      objects: optional(objects(["cell", "lib_cell", "net"], "warn"), "By default the whole design."),
    },
  },
  (args, { linked: { constraints, design } }) => {
    if (!args.early && !args.late) throw new InputError("it needs -early or -late");
    const named = (["cell_delay", "net_delay", "cell_check"] as const).filter((kind) => args[kind]);
    const kinds: DerateKind[] = named.length > 0 ? named : ["cell_delay", "net_delay"];
    const owners = args.objects?.flatMap((object): Partial<Derate>[] => {
      if (object.kind === "cell") return leavesOf(object).map((instance) => ({ instance }));
      return [
        object.kind === "net"
          ? { net: design.netOfBit(object.target.scope, object.target.bit) }
          : { cell: object.target },
      ];
    });
    const quads = selectionOf({ ...args, max: args.late, min: args.early });
    const added = (owners ?? [{}]).flatMap((owner) =>
      kinds
        .filter((kind) => !owners || (kind === "net_delay") === "net" in owner)
        .flatMap((kind) =>
          chosen([true, false], args.clock, args.data).flatMap((onClock) =>
            quads.map((quad) => ({ ...owner, kind, onClock, quad, factor: args.factor })),
          ),
        ),
    );
    if (owners?.length && added.length === 0)
      throw new InputError("-net_delay is for nets, and the other kinds are for cells");
    constraints.changeRules({ derates: [...constraints.rules.derates, ...added] });
  },
);

const unsetTimingDerate = action(
  {
    name: "unset_timing_derate",
    aliases: ["reset_timing_derate"],
    summary: "Removes every derate.",
    example: "unset_timing_derate",
  },
  (_, { linked }) => linked.constraints.changeRules({ derates: [] }),
);

const setOperatingConditions = action(
  {
    name: "set_operating_conditions",
    summary:
      "Confirms the one kind of analysis there is: launch and capture clocks are timed one late and one early. For other conditions, read their libraries.",
    example: "set_operating_conditions -analysis_type on_chip_variation",
    options: { analysis_type: required(choice("on_chip_variation"), "The only kind.") },
  },
  () => {},
);

const ARC_ENDS = {
  from: optional(text("PIN"), "For cells, only the arcs from this pin."),
  to: optional(text("PIN"), "For cells, only the arcs to this pin."),
};
const DISABLED = {
  objects: required(
    objects(["cell", "pin", "port", "lib_cell", "lib_pin"], "warn"),
    "Cells, pins, ports, library cells or their pins.",
  ),
};

function disabledBy(
  { from, to, objects: given }: Arguments<typeof ARC_ENDS & typeof DISABLED>,
  { linked: { design } }: Context,
): Disabled[] {
  const arcsOf = (cell: LibCell): Disabled => {
    const unknown = [from, to].find((name) => name !== undefined && !cell.pins.some((pin) => pin.name === name));
    if (unknown !== undefined) throw new InputError(`${cell.name} has no pin ${unknown}`);
    return { from, to };
  };
  return given.flatMap((object): Disabled | Disabled[] => {
    if (object.kind === "cell")
      return leavesOf(object).map((instance) => ({ instance, ...arcsOf(design.cellOf(instance)) }));
    if (object.kind === "lib_cell") return { cell: object.target, ...arcsOf(object.target) };
    if (from !== undefined || to !== undefined)
      throw new InputError(`-from and -to are for cells, and ${object} is a ${object.kind}`);
    if (object.kind !== "lib_pin") return { pin: leafPin(object) };
    const { cell, pin } = object.target;
    return [
      { cell, from: pin.name },
      { cell, to: pin.name },
    ];
  });
}

const setDisableTiming = action(
  {
    name: "set_disable_timing",
    summary:
      "Takes arcs out of timing, with their slews and checks. This is also how to choose where a loop is broken.",
    example: "set_disable_timing -from A -to Y [get_lib_cells XOR2_X1_SVT]",
    options: ARC_ENDS,
    operands: DISABLED,
  },
  (args, context) => {
    const { constraints } = context.linked;
    constraints.changeRules({ disabled: [...constraints.rules.disabled, ...disabledBy(args, context)] });
  },
);

const unsetDisableTiming = action(
  {
    name: "unset_disable_timing",
    summary: "Puts back arcs that were named in just this way.",
    example: "unset_disable_timing -from A -to Y [get_lib_cells XOR2_X1_SVT]",
    options: ARC_ENDS,
    operands: DISABLED,
  },
  (args, context) => {
    const { constraints } = context.linked;
    const keyOf = ({ pin, instance, cell, from, to }: Disabled): string =>
      JSON.stringify([pin, instance, cell?.name, from, to]);
    const named = new Set(disabledBy(args, context).map(keyOf));
    const disabled = constraints.rules.disabled.filter((entry) => !named.has(keyOf(entry)));
    if (disabled.length === constraints.rules.disabled.length)
      context.notify("warning", "nothing was disabled in just this way");
    constraints.changeRules({ disabled });
  },
);

/** `[current_design]` is the design's name. */
function limited(kinds: readonly ("port" | "clock")[]): ValueType<ObjectOf<"port" | "clock">[] | "design"> {
  return {
    label: "OBJECTS",
    parse: (value, context) =>
      value === context.linked.design.name ? "design" : objects(kinds, "warn").parse(value, context),
  };
}

function limitCommand(kind: LimitKind, value: ValueType<number>, summary: string): Command {
  const name = `set_max_${kind}`;
  const kinds = kind === "transition" ? (["clock", "port"] as const) : (["port"] as const);
  return action(
    {
      name,
      summary: `${summary} The library's own limit still holds if it is lower. See report_check_types.`,
      example: `${name} 20 [current_design]`,
      operands: {
        limit: required(value, "The limit."),
        objects: required(limited(kinds), `The design, or ${kinds.join("s or ")}s.`),
      },
    },
    (args, { linked: { constraints } }) => {
      const owners =
        args.objects === "design" ? [{}] : args.objects.map(({ kind: key, target }) => ({ [key]: target }));
      const added = owners.map((owner): Limit => ({ kind, ...owner, value: args.limit }));
      const isReplaced = (old: Limit): boolean =>
        old.kind === kind && added.some(({ port, clock }) => port === old.port && clock === old.clock);
      constraints.changeRules({ limits: [...constraints.rules.limits.filter((old) => !isReplaced(old)), ...added] });
    },
  );
}

export const ADJUSTMENTS: readonly Command[] = [
  setOperatingConditions,
  setTimingDerate,
  unsetTimingDerate,
  setDisableTiming,
  unsetDisableTiming,
  limitCommand("transition", quantity("time", 0), "Limits slews."),
  limitCommand("capacitance", quantity("capacitance", 0), "Limits the load on drivers."),
  limitCommand("fanout", number("FANOUT", 0), "Limits the sum of the fanout_load of each driver's loads."),
];
