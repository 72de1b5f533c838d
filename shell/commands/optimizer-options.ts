import type { Request } from "../../src/optimize/optimize.ts";
import type { Effort, MethodName } from "../../src/optimize/solve.ts";
import type { Context } from "../context.ts";
import { type Arguments, flag, optional } from "../declare/command.ts";
import { integer, listOf, number, time } from "../declare/value-types.ts";
import { NumberStyle } from "../reports/number-style.ts";
import { atCorner, cornerName, timedCorners } from "./corners.ts";
import { vtName } from "./thresholds.ts";
import { vector } from "./vectors.ts";

const QUIET_MILLISECONDS = 500;
const MILLISECONDS_BETWEEN_UPDATES = 100;

/** What every command that runs the threshold optimiser takes. */
export const optimizerOptions = {
  time_limit: optional(
    number("SECONDS", 0),
    "Let each search run this long. Without it, a search does a fixed amount of work and is repeatable.",
  ),
  slack_margin: optional(time, "Setup slack to keep at every endpoint."),
  max_fast_percent: optional(number("PERCENT", 0, 100), "The most cells at the fastest threshold, of all cells."),
  vt: optional(listOf(vtName), "The thresholds that cells may move to; all that are loaded by default."),
  clock_trees: flag("Let the cells of clock trees change too."),
  vector: optional(vector, "Lower the leakage in this state, as for report_leakage, instead of the mean."),
  loading: flag("Count the effect that cells have on each other. It needs a device-level model."),
  corner: optional(cornerName, "The corner whose leakage counts; by default the first. Timing is met in all."),
  seed: optional(integer(0, 2 ** 31 - 1), "Seeds the search; 1 by default."),
};

export type OptimizerArguments = Arguments<typeof optimizerOptions>;

export function requestOf(args: OptimizerArguments, context: Context): Request {
  timedCorners(context);
  return {
    margin: args.slack_margin ?? 0,
    mostFast: (args.max_fast_percent ?? 100) / 100,
    clockTrees: args.clock_trees,
    thresholds: context.workspace.libraries.thresholds.order.filter((vt) => args.vt?.includes(vt) ?? true),
    corner: atCorner(context, args.corner),
    query: { vector: args.vector, loading: args.loading },
  };
}

/** A search that starts now, and shows its progress as one of several `parts` of the command's work. */
export function effortOf(
  method: MethodName,
  { seed = 1, time_limit: limit }: Pick<OptimizerArguments, "seed" | "time_limit">,
  { host, workspace, units }: Context,
  { label, part = 0, parts = 1 }: { label: string; part?: number; parts?: number },
): Effort {
  const began = performance.now();
  const style = new NumberStyle(units);
  let nextUpdate = began + (part === 0 ? QUIET_MILLISECONDS : 0);
  return {
    method,
    seed,
    deadline: limit === undefined ? undefined : began + limit * 1000,
    watch({ done, best, isBounding }) {
      workspace.poll();
      if (performance.now() < nextUpdate) return;
      nextUpdate = performance.now() + MILLISECONDS_BETWEEN_UPDATES;
      const figures =
        best && `leakage ${style.withUnit("power", best.watts)}, slack ${style.withUnit("time", best.worstSlack)}`;
      host.progress(`${label}: ${figures ?? (isBounding ? "bounding" : "searching")}`, (part + done) / parts);
    },
  };
}
