import { InputError } from "../../src/errors.ts";
import { rowItems } from "../../src/int-list.ts";
import { MAX, MIN, type Mode } from "../../src/library/library.ts";
import type { Design } from "../../src/netlist/design.ts";
import type { PinId } from "../../src/netlist/ids.ts";
import { TIME_NOISE } from "../../src/timing/checks.ts";
import type { TimingPath } from "../../src/timing/path.ts";
import type { PathEnds } from "../../src/timing/path-filter.ts";
import { ASYNCHRONOUS_GROUP, findPaths, type PathQuery } from "../../src/timing/path-search.ts";
import type { Context } from "../context.ts";
import { type Arguments, flag, optional, repeated } from "../declare/command.ts";
import { choice, integer, listOf, text, time } from "../declare/value-types.ts";
import { leafPin, leavesOf, type ObjectOf } from "../objects/objects.ts";
import { objects } from "../objects/resolve.ts";

const ends = objects(["clock", "port", "cell", "pin"]);
const modes = optional(choice("max", "min", "min_max"), "Setup (max, the default), hold (min) or both.");

const ROUTE = {
  from: optional(ends, "Only paths that start at these clocks, ports, registers or clock pins."),
  through: repeated(
    objects(["pin", "port", "cell", "net"]),
    "Only paths through one of these pins, ports, cells or nets. Repeat it for a sequence.",
  ),
  to: optional(ends, "Only paths that end at these clocks, ports, registers or data pins."),
};

export const OPENSTA_PATH_OPTIONS = {
  ...ROUTE,
  path_delay: modes,
  group_path_count: optional(integer(1), "Paths for each path group; by default as many as for an endpoint."),
  endpoint_path_count: optional(integer(1), "Paths for each endpoint; 1 by default."),
  group_count: optional(integer(1), "An older name of -group_path_count."),
  endpoint_count: optional(integer(1), "An older name of -endpoint_path_count."),
  path_group: optional(listOf(text("NAME")), `Only these groups: a capturing clock's name, or ${ASYNCHRONOUS_GROUP}.`),
  slack_max: optional(time, "Only paths with at most this slack."),
  slack_min: optional(time, "Only paths with at least this slack."),
  sort_by_slack: flag("Sort across groups."),
};

export const PRIMETIME_PATH_OPTIONS = {
  ...ROUTE,
  delay_type: modes,
  max_paths: optional(integer(1), "Paths in all; by default as many as for an endpoint."),
  nworst: optional(integer(1), "Paths for each endpoint; 1 by default."),
  slack_lesser_than: optional(time, "Only paths with less slack than this."),
  slack_greater_than: optional(time, "Only paths with more slack than this."),
};

function pinsOf(object: ObjectOf<"port" | "cell" | "pin" | "net">, design: Design): PinId[] {
  if (object.kind === "cell") return leavesOf(object).flatMap((instance) => design.pinsOf(instance));
  if (object.kind === "net")
    return [...rowItems(design.netPins, design.netOfBit(object.target.scope, object.target.bit))];
  return [leafPin(object)];
}

function endsOf(
  given: readonly ObjectOf<"clock" | "port" | "cell" | "pin">[] | undefined,
  design: Design,
): PathEnds | undefined {
  return (
    given && {
      clocks: new Set(given.flatMap((object) => (object.kind === "clock" ? object.target : []))),
      pins: new Set(given.flatMap((object) => (object.kind === "clock" ? [] : pinsOf(object, design)))),
    }
  );
}

function search(
  route: Arguments<typeof ROUTE>,
  mode: string | undefined,
  limits: PathQuery,
  context: Context,
): TimingPath[] {
  const { design, timer } = context.linked;
  const through = route.through.map((set) => {
    const pins = set.flatMap((object) => {
      // A cell or a net is passed once, at its driver, so that it cannot also stand for the next -through.
      const isWhole = object.kind === "cell" || object.kind === "net";
      return pinsOf(object, design).filter((pin) => !isWhole || design.drivesNet(pin));
    });
    return new Set(pins);
  });
  const query = { ...limits, from: endsOf(route.from, design), through, to: endsOf(route.to, design) };
  const wanted: Mode[] = mode === "min_max" ? [MIN, MAX] : [mode === "min" ? MIN : MAX];
  return wanted.flatMap((one) => findPaths(timer.analysis(one), query, context.workspace.poll));
}

export function openStaPaths(args: Arguments<typeof OPENSTA_PATH_OPTIONS>, context: Context): TimingPath[] {
  const known = [ASYNCHRONOUS_GROUP, ...context.linked.constraints.clocks.map(({ name }) => name).sort()];
  const unknown = args.path_group?.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new InputError(`there is no path group ${unknown}. The groups are ${known.join(", ")}.`);
  const perEndpoint = args.endpoint_path_count ?? args.endpoint_count ?? 1;
  const count = args.group_path_count ?? args.group_count ?? perEndpoint;
  const limits = {
    count,
    perEndpoint,
    groups: args.path_group ?? known,
    slackMax: args.slack_max,
    slackMin: args.slack_min,
  };
  const paths = search(args, args.path_delay, limits, context);
  return args.sort_by_slack ? paths.sort((a, b) => a.slack - b.slack) : paths;
}

export function primeTimePaths(args: Arguments<typeof PRIMETIME_PATH_OPTIONS>, context: Context): TimingPath[] {
  const perEndpoint = args.nworst ?? 1;
  const slackMax = (args.slack_lesser_than ?? Infinity) - TIME_NOISE;
  const slackMin = (args.slack_greater_than ?? -Infinity) + TIME_NOISE;
  return search(
    args,
    args.delay_type,
    { count: args.max_paths ?? perEndpoint, perEndpoint, slackMax, slackMin },
    context,
  );
}
