import type { LimitKind } from "../../src/constraints/rules.ts";
import { MAX, MIN } from "../../src/library/library.ts";
import { checkLimits, type LimitCheck } from "../../src/timing/limits.ts";
import { findWorstPaths } from "../../src/timing/path-search.ts";
import type { Context } from "../context.ts";
import { flag, optional } from "../declare/command.ts";
import { report } from "../declare/report.ts";
import { integer } from "../declare/value-types.ts";
import { verdict } from "../reports/path-lines.ts";
import { type Column, type Row, tableJson, tableText } from "../reports/table.ts";
import { analysesOf, corner } from "./corners.ts";

const LIMITS = { max_slew: "transition", max_capacitance: "capacitance", max_fanout: "fanout" } as const;
const PATH_CHECKS = {
  max_delay: [MAX, ["setup", "output"]],
  min_delay: [MIN, ["hold", "output"]],
  recovery: [MAX, ["recovery"]],
  removal: [MIN, ["removal"]],
  clock_gating_setup: [MAX, ["gating"]],
  clock_gating_hold: [MIN, ["gating"]],
} as const;
type CheckType = keyof typeof LIMITS | keyof typeof PATH_CHECKS;
const checkTypes = [...Object.keys(PATH_CHECKS), ...Object.keys(LIMITS)] as CheckType[];

function checksOfType(type: CheckType, count: number, slackMax: number, context: Context, name?: string): LimitCheck[] {
  if (type in LIMITS) {
    const kind: LimitKind = LIMITS[type as keyof typeof LIMITS];
    const all = analysesOf(MAX, context, name).flatMap((analysis) => checkLimits(analysis, kind));
    const worstByPin = new Map(all.sort((a, b) => b.slack - a.slack).map((check) => [check.pin, check]));
    return [...worstByPin.values()]
      .filter(({ slack }) => slack <= slackMax)
      .sort((a, b) => a.slack - b.slack)
      .slice(0, count);
  }
  const [mode, roles] = PATH_CHECKS[type as keyof typeof PATH_CHECKS];
  return findWorstPaths(analysesOf(mode, context, name), { count, perEndpoint: 1, slackMax, roles }).map(
    ({ points, required, slack }) => {
      const { pin, arrival } = points[points.length - 1];
      return { pin, limit: required, value: arrival, slack };
    },
  );
}

export const reportCheckTypes = report(
  {
    name: "report_check_types",
    summary:
      "Shows the worst pin for each kind of check, or every pin that fails. With no kind named it shows them all.",
    example: "report_check_types -max_slew -max_capacitance -max_fanout",
    options: {
      ...(Object.fromEntries(
        checkTypes.map((type) => [type, flag(`The ${type.replaceAll("_", " ")} checks.`)]),
      ) as Record<CheckType, ReturnType<typeof flag>>),
      max_transition: flag("An older name of -max_slew."),
      violators: flag("Every pin that fails, and no others."),
      all_violators: flag("An older name of -violators."),
      max_count: optional(integer(1), "Pins for each kind."),
      corner,
      verbose: flag("Has no effect: report_checks shows whole paths."),
      no_line_splits: flag("Has no effect: lines are never split."),
    },
    csv: true,
  },
  (args, context) => {
    const asked = checkTypes.filter((type) => args[type] || (type === "max_slew" && args.max_transition));
    const failing = args.violators || args.all_violators;
    const tables = (asked.length > 0 ? asked : checkTypes).map((type) => {
      const measure = type === "max_capacitance" ? "capacitance" : type === "max_fanout" ? "count" : "time";
      const headings =
        type in LIMITS
          ? ["Limit", { max_slew: "Slew", max_capacitance: "Cap", max_fanout: "Fanout" }[type as keyof typeof LIMITS]]
          : ["Required", "Actual"];
      const figures = ["limit", "value", "slack"].map(
        (key, at): Column => ({ key, heading: headings[at] ?? "Slack", measure }),
      );
      const checks = checksOfType(
        type,
        args.max_count ?? (failing ? Infinity : 1),
        failing ? -Number.MIN_VALUE : Infinity,
        context,
        args.corner,
      );
      const rows = checks.map(
        (check): Row => ({
          type,
          ...check,
          pin: context.linked.design.pinName(check.pin),
          verdict: verdict(check.slack),
        }),
      );
      return { type, columns: [{ key: "pin", heading: "Pin" }, ...figures], rows };
    });
    const shown = tables.filter(({ rows }) => rows.length > 0);
    return {
      text: (style) =>
        shown
          .map(
            ({ type, columns, rows }) =>
              `${type.replaceAll("_", " ")}\n\n${tableText({ columns: [...columns, { key: "verdict", heading: "" }], rows }, style)}\n`,
          )
          .join(""),
      json: () => Object.fromEntries(tables.map((table) => [table.type, tableJson(table)])),
      table: () => ({
        columns: [{ key: "type", heading: "Type" }, ...tables[0].columns],
        rows: shown.flatMap(({ rows }) => rows),
      }),
    };
  },
);
