import { InputError } from "../../src/errors.ts";
import { MAX, MIN, type Mode } from "../../src/library/library.ts";
import type { Analysis } from "../../src/timing/analysis.ts";
import { TIME_NOISE } from "../../src/timing/checks.ts";
import { ASYNCHRONOUS_GROUP, DELAY_GROUP, GATING_GROUP, type TimingPath } from "../../src/timing/path.ts";
import { findWorstPaths, type PathQuery } from "../../src/timing/path-search.ts";
import type { Context } from "../context.ts";
import { type Arguments, flag, optional } from "../declare/command.ts";
import { choice, integer, listOf, text, time } from "../declare/value-types.ts";
import { corner, timedCorners } from "./corners.ts";
import { routeOf, routeOptions } from "./route.ts";

const modes = optional(choice("max", "min", "min_max"), "Setup (max, the default), hold (min) or both.");

const ROUTE = { ...routeOptions("fail"), corner };

export const OPENSTA_PATH_OPTIONS = {
  ...ROUTE,
  path_delay: modes,
  group_path_count: optional(integer(1), "Paths for each path group; by default as many as for an endpoint."),
  endpoint_path_count: optional(integer(1), "Paths for each endpoint; 1 by default."),
  group_count: optional(integer(1), "An older name of -group_path_count."),
  endpoint_count: optional(integer(1), "An older name of -endpoint_path_count."),
  path_group: optional(
    listOf(text("NAME")),
    `Only these groups: a capturing clock's name, one from group_path, ${ASYNCHRONOUS_GROUP}, ${GATING_GROUP} or ${DELAY_GROUP}.`,
  ),
  slack_max: optional(time, "Only paths with at most this slack."),
  slack_min: optional(time, "Only paths with at least this slack."),
  unique_paths_to_endpoint: flag("Of the paths along the same pins, rising or falling, only the worst."),
  unconstrained: flag("If no such path is constrained, give the longest that are not."),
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

function search(
  args: Arguments<typeof ROUTE>,
  mode: string | undefined,
  limits: PathQuery,
  context: Context,
  unconstrained = false,
): TimingPath[] {
  const query = { ...limits, ...routeOf(args, context) };
  const wanted: Mode[] = mode === "min_max" ? [MIN, MAX] : [mode === "min" ? MIN : MAX];
  const analyses = (one: Mode): Analysis[] =>
    timedCorners(context, args.corner).map(({ timer }) =>
      (unconstrained ? timer.unconstrained(one) : timer.analysis(one)).propagate(context.workspace.poll),
    );
  return wanted.flatMap((one) => findWorstPaths(analyses(one), query, context.workspace.poll));
}

export function pathGroups({ linked: { constraints } }: Context): string[] {
  const named = constraints.rules.paths.flatMap(({ effect }) => (effect.kind === "group" ? effect.name : []));
  const clocks = constraints.clocks.map(({ name }) => name).sort();
  return [...new Set([...named, ASYNCHRONOUS_GROUP, GATING_GROUP, DELAY_GROUP, ...clocks])];
}

export function openStaPaths(args: Arguments<typeof OPENSTA_PATH_OPTIONS>, context: Context): TimingPath[] {
  const known = pathGroups(context);
  const unknown = args.path_group?.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new InputError(`there is no path group ${unknown}. The groups are ${known.join(", ")}.`);
  const perEndpoint = args.endpoint_path_count ?? args.endpoint_count ?? 1;
  const count = args.group_path_count ?? args.group_count ?? perEndpoint;
  const limits = {
    count,
    perEndpoint,
    groups: args.path_group ?? known,
    uniquePins: args.unique_paths_to_endpoint,
    slackMax: args.slack_max,
    slackMin: args.slack_min,
  };
  const paths = search(args, args.path_delay, limits, context);
  if (paths.length === 0 && args.unconstrained)
    return search(args, args.path_delay, { count, perEndpoint }, context, true);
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
