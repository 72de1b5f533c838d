import type { PathPoints, Route } from "../../src/constraints/rules.ts";
import { InputError } from "../../src/errors.ts";
import { rowItems } from "../../src/int-list.ts";
import { FALL, RISE, type Transition } from "../../src/library/library.ts";
import type { Design } from "../../src/netlist/design.ts";
import type { ScopedBit } from "../../src/netlist/find.ts";
import type { PinId } from "../../src/netlist/ids.ts";
import type { Scope } from "../../src/netlist/scope.ts";
import type { Context } from "../context.ts";
import { type Arguments, optional, type Parameter, repeated, type ValueType } from "../declare/command.ts";
import { leavesOf, type ObjectOf } from "../objects/objects.ts";
import { objects } from "../objects/resolve.ts";

type End = ObjectOf<"clock" | "port" | "cell" | "pin">;
type Waypoint = ObjectOf<"pin" | "port" | "cell" | "net">;

/** One `-through`. The three spellings make one sequence, so each notes where it stood in the command. */
interface Through {
  readonly objects: readonly Waypoint[];
  readonly position: number;
}

type RouteOptions = Record<`${"" | "rise_" | "fall_"}${"from" | "to"}`, Parameter<End[] | undefined>> &
  Record<`${"" | "rise_" | "fall_"}through`, Parameter<readonly Through[]>>;

export function routeOptions(onMiss: "warn" | "fail"): RouteOptions {
  const ends = objects(["clock", "port", "cell", "pin"], onMiss);
  const waypoints = objects(["pin", "port", "cell", "net"], onMiss);
  const through: ValueType<Through> = {
    label: waypoints.label,
    parse: (value, context, position = 0) => ({ objects: waypoints.parse(value, context), position }),
  };
  return {
    from: optional(ends, "Paths that start at these clocks, ports, registers or clock pins."),
    rise_from: optional(ends, "The same, rising."),
    fall_from: optional(ends, "The same, falling."),
    through: repeated(through, "Paths through one of these pins, ports, cells or nets. Repeat it for a sequence."),
    rise_through: repeated(through, "The same, rising."),
    fall_through: repeated(through, "The same, falling."),
    to: optional(ends, "Paths that end at these clocks, ports, registers or data pins."),
    rise_to: optional(ends, "The same, rising."),
    fall_to: optional(ends, "The same, falling."),
  };
}

/** The loads that a signal reaches by crossing the boundary of a hierarchical instance at this pin. */
export function pinsBeyond({ scope, bit }: ScopedBit, design: Design): PinId[] {
  const isInside = (pin: PinId): boolean => {
    let around: Scope | undefined = design.isPort(pin) ? undefined : design.scopeOf(design.pinInstance[pin]);
    while (around && around !== scope) around = around.parent;
    return around === scope;
  };
  const pins = [...rowItems(design.netPins, design.netOfBit(scope, bit))];
  const drivers = pins.filter((pin) => design.drivesNet(pin));
  return pins.filter((pin) => !design.drivesNet(pin) && drivers.some((driver) => isInside(driver) !== isInside(pin)));
}

/** A cell or a net is passed once, at its driver, so that it cannot also stand for the next -through. */
function pinsPassed(object: Waypoint, design: Design): PinId[] {
  if (object.kind === "port") return [object.target];
  if (object.kind === "pin")
    return typeof object.target === "number" ? [object.target] : pinsBeyond(object.target, design);
  const pins =
    object.kind === "cell"
      ? leavesOf(object).flatMap((instance) => design.pinsOf(instance))
      : [...rowItems(design.netPins, design.netOfBit(object.target.scope, object.target.bit))];
  return pins.filter((pin) => design.drivesNet(pin));
}

export function canStart(pin: PinId, design: Design): boolean {
  if (design.isPort(pin)) return design.drivesNet(pin);
  const { index } = design.libPinOf(pin);
  const launches = (kind: string): boolean => kind === "launch" || kind === "latch-data";
  return design
    .cellOf(design.pinInstance[pin])
    .pins.some(({ arcSets }) => arcSets.some(({ from, kind }) => from === index && launches(kind)));
}

function endPoints(
  side: string,
  lists: readonly (readonly End[] | undefined)[],
  design: Design,
): PathPoints | undefined {
  if (lists.filter(Boolean).length > 1)
    throw new InputError(`give only one of -${side}, -rise_${side} and -fall_${side}`);
  const at = lists.findIndex(Boolean);
  const pinsOf = (object: End): PinId[] => {
    if (object.kind === "clock") return [];
    if (object.kind !== "cell") return pinsPassed(object, design);
    return leavesOf(object).flatMap((instance) => {
      const inputs = design.pinsOf(instance).filter((pin) => !design.drivesNet(pin));
      if (side === "from") return inputs.filter((pin) => canStart(pin, design));
      // A plain gate has no checks of its own, but may gate a clock.
      const checked = inputs.filter((pin) => design.libPinOf(pin).checks.length > 0);
      return checked.length > 0 ? checked : inputs;
    });
  };
  const given = lists[at];
  return (
    given && {
      clocks: new Set(given.flatMap((object) => (object.kind === "clock" ? object.target : []))),
      pins: new Set(given.flatMap(pinsOf)),
      transition: ([undefined, RISE, FALL] as const)[at],
    }
  );
}

export function routeOf(args: Arguments<RouteOptions>, { linked: { design } }: Context): Route {
  const spelt = (list: readonly Through[], transition?: Transition): (Through & { transition?: Transition })[] =>
    list.map((through) => ({ ...through, transition }));
  const through = [...spelt(args.through), ...spelt(args.rise_through, RISE), ...spelt(args.fall_through, FALL)]
    .sort((a, b) => a.position - b.position)
    .map(({ objects: given, transition }): PathPoints => {
      return { pins: new Set(given.flatMap((object) => pinsPassed(object, design))), clocks: new Set(), transition };
    });
  const from = endPoints("from", [args.from, args.rise_from, args.fall_from], design);
  return { from, through, to: endPoints("to", [args.to, args.rise_to, args.fall_to], design) };
}
