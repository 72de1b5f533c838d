import { EVEN_ACTIVITY } from "../../src/constraints/activity.ts";
import { InputError } from "../../src/errors.ts";
import { cellsInUse } from "../../src/power/leakage.ts";
import { COMPONENTS } from "../../src/power/state-tables.ts";
import type { Vector } from "../../src/power/vector.ts";
import { insertControlPoints } from "../../src/standby/control-points.ts";
import { findLeakageVector, type Measure } from "../../src/standby/find-vector.ts";
import type { Effort } from "../../src/standby/hunt.ts";
import { POINT_STYLES } from "../../src/standby/internal-points.ts";
import { optimizeStandby, reorderPins, STANDBY_METHODS } from "../../src/standby/optimize-standby.ts";
import { VECTOR_METHODS } from "../../src/standby/search.ts";
import { ImpossibleMargin } from "../../src/standby/timing-floor.ts";
import type { Context } from "../context.ts";
import { type Arguments, flag, optional, type Topic } from "../declare/command.ts";
import { report } from "../declare/report.ts";
import { choice, integer, number, text, time } from "../declare/value-types.ts";
import { NumberStyle } from "../reports/number-style.ts";
import { controlReport, standbyReport, vectorReport } from "../reports/standby.ts";
import { atCorner, cornerName, timedCorners } from "./corners.ts";
import { effortOf, optimizerOptions } from "./optimizer-options.ts";
import { vector } from "./vectors.ts";

const SHARED = {
  time_limit: optional(
    number("SECONDS", 0),
    "Search for up to this long. Without it, the search does a fixed amount of work and is repeatable.",
  ),
  model: optional(choice("library", "device"), "Where each state's leakage comes from; Liberty by default."),
  corner: optional(cornerName, "The corner whose leakage counts; by default the first."),
  seed: optimizerOptions.seed,
};

const registers = flag("The vector sets the registers too, as a scan chain could.");
const apply = flag(
  "Make the vector the design's activity, in place of any that was set or read. Timing is not affected.",
);
const slack_margin = optional(
  time,
  "Setup slack to keep; 0 by default, and it may be negative. An endpoint that has less gets no worse.",
);

/** Runs a search with its progress shown. */
function searching<T>(
  label: string,
  args: Arguments<typeof SHARED>,
  context: Context,
  search: (measure: Measure, effort: Effort) => T,
): T {
  const { seed, deadline, watch } = effortOf("lagrangian", args, context, { label });
  const measure = { linked: atCorner(context, args.corner), source: { model: args.model } };
  try {
    return search(measure, { seed, deadline, tick: (done) => watch({ done, best: undefined }) });
  } catch (error) {
    if (!(error instanceof ImpossibleMargin)) throw error;
    const slack = new NumberStyle(context.units).withUnit("time", error.reachable);
    throw new InputError(`${error.message}: the slack would be ${slack}. Ease the clock or -slack_margin.`);
  } finally {
    context.host.progress(undefined);
  }
}

function applyVector(levels: Vector | undefined, { linked: { constraints } }: Context): void {
  const settings = [...(levels ?? [])].map(([pin, duty]) => [pin, { duty }] as const);
  // What was recorded or set for other signals would overrule what the vector gives them.
  constraints.activity = { ...EVEN_ACTIVITY, inputs: { duty: 0 }, pins: new Map(settings) };
}

const findVector = report(
  {
    name: "find_leakage_vector",
    summary: "Finds the input vector that leaks least or most, with a bound, and says whether it is proved best.",
    example: "find_leakage_vector -min -time_limit 1",
    options: {
      min: flag("The least leakage."),
      max: flag("The most leakage."),
      method: optional(choice(...VECTOR_METHODS), "How to search; combined by default."),
      registers,
      component: optional(choice(...COMPONENTS), "Count only this part of the device-level model's leakage."),
      apply,
      ...SHARED,
    },
    csv: true,
  },
  (args, context) => {
    if (args.min === args.max) throw new InputError("give either -min or -max");
    const { method = "combined", component } = args;
    const goal = args.min ? "min" : "max";
    const model = args.model ?? (component && "device");
    const found = searching("find_leakage_vector", { ...args, model }, context, (measure, effort) =>
      findLeakageVector({ ...measure, component }, { goal, method, registers: args.registers }, effort),
    );
    if (args.apply) applyVector(found.vector, context);
    return vectorReport(context.linked.design, found, { goal, method, component });
  },
);

const reorder = report(
  {
    name: "reorder_pins",
    summary:
      "Swaps the nets on symmetric pins for the least leakage that keeps timing: in a sleep vector, or else at the " +
      "present activity. One undo reverts it.",
    example: "reorder_pins -vector {a 0 b 0} -time_limit 1",
    options: {
      vector: optional(vector, "The sleep vector, as for report_leakage."),
      search: flag("Search for the sleep vector together with the pin orders."),
      registers,
      slack_margin,
      ...SHARED,
    },
    csv: false,
  },
  (args, context) => {
    if (args.vector && args.search) throw new InputError("-vector and -search cannot be used together");
    if (args.registers && !args.search) throw new InputError("-registers needs -search");
    timedCorners(context);
    const state = args.search ? { registers: args.registers } : args.vector;
    const result = searching("reorder_pins", args, context, (measure, effort) =>
      reorderPins(context.workspace, measure, state, args.slack_margin ?? 0, effort),
    );
    return standbyReport(context.linked.design, result);
  },
);

const insertPoints = report(
  {
    name: "insert_control_points",
    summary:
      "Adds a sleep port that, while high, forces a vector at the inputs and the internal nets that save most. " +
      "Savings are net of the added cells. One undo reverts it.",
    example: "insert_control_points -max_points 20 -time_limit 1",
    options: {
      sleep: optional(text("NAME"), "The port to add, or an unused input; sleep by default."),
      vector: optional(vector, "The vector to force; by default the least leaky one found."),
      held_inputs: flag("What drives the inputs holds them at the vector, so they get no gates."),
      style: optional(
        choice(...POINT_STYLES),
        "Force internal nets only with added gates, or only by widening cells by one input; by default both.",
      ),
      slack_margin,
      max_area_percent: optional(number("PERCENT", 0), "The most that the area may grow; by default any amount."),
      max_points: optional(integer(0), "The most internal nets to force; by default all that save."),
      ...SHARED,
    },
    csv: true,
  },
  (args, context) => {
    const { workspace, linked, notify } = context;
    timedCorners(context);
    const request = {
      sleep: args.sleep ?? "sleep",
      vector: args.vector,
      heldInputs: args.held_inputs,
      styles: args.style ? [args.style] : POINT_STYLES,
      margin: args.slack_margin ?? 0,
      mostAddedArea: (args.max_area_percent ?? Infinity) / 100,
      mostPoints: args.max_points ?? Infinity,
    };
    const result = searching("insert_control_points", args, context, (measure, effort) =>
      insertControlPoints(workspace, measure, request, effort, notify),
    );
    if (result.asleep >= result.mean)
      notify("warning", "the added cells leak more than sleeping saves. undo takes them out.");
    if (cellsInUse(linked.design).some(({ storage }) => storage.length > 0)) {
      const loss = "the figures take the registers to be clocked to rest in sleep, which loses what they hold";
      notify("note", loss);
    }
    return controlReport(linked.design, result, request.sleep);
  },
);

const optimize = report(
  {
    name: "optimize_standby",
    summary:
      "Chooses the sleep vector, cell variants and pin orders together, for the least standby leakage that meets " +
      "the constraints in every corner. One undo reverts it.",
    example: "optimize_standby -time_limit 2",
    options: {
      method: optional(choice(...STANDBY_METHODS), "How to search; alternating by default."),
      slack_margin: optional(time, "Setup slack to keep at every endpoint; 0 by default, and it may be negative."),
      delay_point: optional(
        number("PERCENT", 0, 100),
        "In place of the margin, allow a delay this far from the all-fastest design's to the all-slowest's.",
      ),
      vt: optimizerOptions.vt,
      registers,
      apply,
      ...SHARED,
    },
    csv: false,
  },
  (args, context) => {
    const { method = "alternating", delay_point: point, slack_margin: margin } = args;
    if (point !== undefined && margin !== undefined)
      throw new InputError("-delay_point and -slack_margin cannot be used together");
    timedCorners(context);
    const request = {
      method,
      thresholds: args.vt ?? context.workspace.libraries.thresholds.order,
      registers: args.registers,
      margin: margin ?? 0,
      delayPoint: point && point / 100,
    };
    const result = searching("optimize_standby", args, context, (measure, effort) =>
      optimizeStandby(context.workspace, measure, request, effort),
    );
    if (args.apply) applyVector(result.vector, context);
    return standbyReport(context.linked.design, result, method);
  },
);

export const standby: Topic = { title: "Standby", commands: [findVector, reorder, insertPoints, optimize] };
