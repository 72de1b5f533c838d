import { InputError } from "../../src/errors.ts";
import { MAX, MIN } from "../../src/library/library.ts";
import { type Analysis, totalNegativeSlack } from "../../src/timing/analysis.ts";
import type { TimingPath } from "../../src/timing/path.ts";
import type { Context } from "../context.ts";
import { type Arguments, type Command, command, flag, optional, type Topic } from "../declare/command.ts";
import { report } from "../declare/report.ts";
import { choice, inUnits, listOf } from "../declare/value-types.ts";
import { Handle } from "../objects/objects.ts";
import { propertyNames } from "../objects/properties.ts";
import { PATH_FIELDS } from "../reports/path-lines.ts";
import { PATH_LAYOUTS, pathsReport } from "../reports/paths.ts";
import { makeList, type Value } from "../tcl/index.ts";
import { checkSetup } from "./check-setup.ts";
import { reportClockMinPeriod, reportClockSkew } from "./clock-reports.ts";
import { analysesOf, corner } from "./corners.ts";
import { OPENSTA_PATH_OPTIONS, openStaPaths, PRIMETIME_PATH_OPTIONS, primeTimePaths } from "./path-options.ts";
import { reportCheckTypes } from "./report-check-types.ts";
import { reportDcalc } from "./report-dcalc.ts";

const MODE_FLAGS = { max: flag("For setup; this is the default."), min: flag("For hold."), corner };
const neverSplit = flag("Has no effect: lines are never split.");

function analysesFor({ max, min, corner: name }: Arguments<typeof MODE_FLAGS>, context: Context): Analysis[] {
  if (max && min) throw new InputError("give -max or -min, not both");
  const analyses = analysesOf(min ? MIN : MAX, context, name);
  if (worst(analyses) === Infinity) {
    const hasClock = context.linked.constraints.clocks.length > 0;
    context.notify("warning", `no path is constrained${hasClock ? ". See check_setup." : ": there is no clock"}`);
  }
  return analyses;
}

type Figure = (analyses: readonly Analysis[]) => number;
const worst: Figure = (analyses) => Math.min(...analyses.map((analysis) => analysis.worstSlack()));
const worstNegative: Figure = (analyses) => Math.min(0, worst(analyses));

function figureReport(key: string, summary: string, figure: Figure): Command {
  const name = `report_${key}`;
  return report({ name, summary, example: name, options: MODE_FLAGS, csv: false }, (args, context) => {
    const value = figure(analysesFor(args, context));
    return {
      text: (style) => `${key.replace("_", " ")} ${args.min ? "min" : "max"} ${style.withUnit("time", value)}\n`,
      json: () => ({ [key]: value }),
    };
  });
}

function figureCommand(name: string, summary: string, figure: Figure): Command {
  return command({ name, summary, example: `${name} -max`, options: MODE_FLAGS }, (args, context) =>
    inUnits(figure(analysesFor(args, context)), context.units.time),
  );
}

const reportChecks = report(
  {
    name: "report_checks",
    summary: "Shows the worst paths of each path group.",
    example: "report_checks -path_delay min_max -format end -group_path_count 5",
    options: {
      ...OPENSTA_PATH_OPTIONS,
      fields: optional(listOf(choice(...PATH_FIELDS)), "More to show along each path."),
      no_line_splits: neverSplit,
    },
    layouts: PATH_LAYOUTS,
    csv: true,
  },
  (args, context) => pathsReport(openStaPaths(args, context), args.fields ?? [], context),
);

const reportTiming = report(
  {
    name: "report_timing",
    summary: "Shows the worst paths, with PrimeTime's options.",
    example: "report_timing -max_paths 2 -input_pins",
    options: {
      ...PRIMETIME_PATH_OPTIONS,
      input_pins: flag("Show input pins too."),
      nets: flag("Show nets and their fanout."),
      transition_time: flag("Show slews."),
      capacitance: flag("Show loads."),
      nosplit: neverSplit,
    },
    layouts: PATH_LAYOUTS,
    csv: true,
  },
  (args, context) => {
    const shown = { ...args, slew: args.transition_time, fanout: args.nets };
    return pathsReport(
      primeTimePaths(args, context),
      PATH_FIELDS.filter((field) => shown[field]),
      context,
    );
  },
);

function pathList(paths: readonly TimingPath[], { linked }: Context): Value {
  return makeList(paths.map((path) => new Handle("path", path, linked.design)));
}

const findTimingPaths = command(
  {
    name: "find_timing_paths",
    summary:
      "Lists the worst paths of each path group. A path stays as it was found, whatever is edited later. " +
      `Properties: ${propertyNames("path").join(", ")}. Those of its points: ${propertyNames("point").join(", ")}.`,
    example: "find_timing_paths -group_path_count 10 -slack_max 0",
    options: OPENSTA_PATH_OPTIONS,
  },
  (args, context) => pathList(openStaPaths(args, context), context),
);

const getTimingPaths = command(
  {
    name: "get_timing_paths",
    summary: "Lists the worst paths, with PrimeTime's options.",
    example: "get_timing_paths -max_paths 100 -nworst 10 -slack_lesser_than 0",
    options: PRIMETIME_PATH_OPTIONS,
  },
  (args, context) => pathList(primeTimePaths(args, context), context),
);

export const timing: Topic = {
  title: "Timing",
  commands: [
    reportChecks,
    reportTiming,
    figureReport("worst_slack", "Shows the worst slack.", worst),
    figureReport("wns", "Shows the worst slack if it is negative, else zero.", worstNegative),
    figureReport("tns", "Shows the sum of the endpoints' negative slacks.", totalNegativeSlack),
    figureCommand("worst_slack", "Gives the worst slack, or INF if nothing is constrained.", worst),
    figureCommand("worst_negative_slack", "Gives the worst slack if it is negative, else zero.", worstNegative),
    figureCommand("total_negative_slack", "Gives the sum of the endpoints' negative slacks.", totalNegativeSlack),
    findTimingPaths,
    getTimingPaths,
    checkSetup,
    reportCheckTypes,
    reportClockSkew,
    reportClockMinPeriod,
    reportDcalc,
  ],
};
