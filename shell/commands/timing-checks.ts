import type { LimitKind } from "../../src/constraints/rules.ts";
import { InputError } from "../../src/errors.ts";
import { formatExpression } from "../../src/library/expression.ts";
import { MAX, MIN, type Mode, TRANSITIONS } from "../../src/library/library.ts";
import { lookUp } from "../../src/library/table.ts";
import type { Analysis } from "../../src/timing/analysis.ts";
import { leastPeriods, worstSkews } from "../../src/timing/clock-figures.ts";
import { allows } from "../../src/timing/clock-network.ts";
import { checkLimits, type LimitCheck } from "../../src/timing/limits.ts";
import { findWorstPaths } from "../../src/timing/path-search.ts";
import { findGaps, type Gap } from "../../src/timing/setup-gaps.ts";
import type { Context } from "../context.ts";
import { type Command, command, flag, optional, required } from "../declare/command.ts";
import { type Report, report } from "../declare/report.ts";
import { integer } from "../declare/value-types.ts";
import { leafPin } from "../objects/objects.ts";
import { oneObject } from "../objects/resolve.ts";
import { verdict } from "../reports/path-lines.ts";
import { type Column, type Row, type Table, tableJson, tableText } from "../reports/table.ts";
import { atCorner, corner, oneCorner, timedCorners } from "./corners.ts";
import { clockList } from "./selection.ts";

const analysesOf = (mode: Mode, context: Context, name?: string): Analysis[] =>
  timedCorners(context, name).map(({ timer }) => timer.analysis(mode));
const timeColumn = (key: string, heading: string): Column => ({ key, heading, measure: "time" });

function tableReport(key: string, table: Table, ifEmpty: string): Report {
  return {
    text: (style) => (table.rows.length > 0 ? tableText(table, style) : `${ifEmpty}\n`),
    json: () => ({ [key]: tableJson(table) }),
    table: () => table,
  };
}

const GAPS: Record<Gap, string> = {
  no_input_delay: "input ports have no set_input_delay",
  no_output_delay: "output ports have no set_output_delay",
  no_clock: "register clock pins have no clock",
  multiple_clock: "register clock pins have several clocks",
  unconstrained_endpoints: "endpoints are unconstrained",
  loops: "combinational loops are broken",
};
const gapNames = Object.keys(GAPS) as Gap[];

const checkSetup = command(
  {
    name: "check_setup",
    aliases: ["check_timing"],
    summary:
      "Shows what the constraints leave untimed, and gives 1 if there is nothing. With no flag it makes every check but -multiple_clock.",
    example: "check_setup -verbose",
    options: {
      verbose: flag("List the pins."),
      ...(Object.fromEntries(gapNames.map((gap) => [gap, flag(`Whether ${GAPS[gap]}.`)])) as Record<
        Gap,
        ReturnType<typeof flag>
      >),
      generated_clocks: flag("Has no effect: a generated clock with no master is refused when it is defined."),
    },
  },
  (args, context) => {
    const gaps = findGaps(analysesOf(MAX, context)[0]);
    const asked = gapNames.filter((gap) => args[gap]);
    const wanted =
      asked.length > 0 || args.generated_clocks ? asked : gapNames.filter((gap) => gap !== "multiple_clock");
    const found = wanted.filter((gap) => gaps[gap].length > 0);
    for (const gap of found) {
      const names = args.verbose ? gaps[gap].map((pin) => `  ${context.linked.design.pinName(pin)}\n`).sort() : [];
      context.host.stdout(`Warning: ${gaps[gap].length} ${GAPS[gap]}.\n${names.join("")}`);
    }
    return found.length === 0 ? "1" : "0";
  },
);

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

const reportCheckTypes = report(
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

const reportClockSkew = report(
  {
    name: "report_clock_skew",
    summary: "Shows each clock's worst skew between two registers with a path between them.",
    example: "set_propagated_clock clk; report_clock_skew",
    options: {
      setup: flag("Launch late and capture early; this is the default."),
      hold: flag("The other way round."),
      clock: optional(clockList, "Only these clocks."),
      corner,
    },
    csv: true,
  },
  (args, context) => {
    const { design, constraints } = context.linked;
    const sign = args.hold ? -1 : 1;
    const byCorner = analysesOf(args.hold ? MIN : MAX, context, args.corner).map(worstSkews);
    const rows = (args.clock ?? constraints.clocks).flatMap((clock) => {
      const [worst] = byCorner.flatMap((skews) => skews.get(clock) ?? []).sort((a, b) => sign * (b.skew - a.skew));
      if (!worst) return [];
      const { source, target, sourceLatency, targetLatency, credit, skew } = worst;
      return {
        clock: clock.name,
        source: design.pinName(source),
        target: design.pinName(target),
        source_latency: sourceLatency,
        target_latency: targetLatency,
        crpr: credit,
        skew,
      };
    });
    const columns = [
      { key: "clock", heading: "Clock" },
      { key: "source", heading: "Source" },
      timeColumn("source_latency", "Latency"),
      { key: "target", heading: "Target" },
      timeColumn("target_latency", "Latency"),
      timeColumn("crpr", "CRPR"),
      timeColumn("skew", "Skew"),
    ];
    return tableReport("clocks", { columns, rows }, "No launch/capture paths found.");
  },
);

const reportClockMinPeriod = report(
  {
    name: "report_clock_min_period",
    summary:
      "Shows the shortest period at which each clock's own paths meet setup, and that frequency. Paths into latches are left out.",
    example: "report_clock_min_period",
    options: {
      clocks: optional(clockList, "Only these clocks."),
      include_port_paths: flag("Count paths from and to ports too."),
      corner,
    },
    csv: true,
  },
  (args, context) => {
    const byCorner = analysesOf(MAX, context, args.corner).map((analysis) =>
      leastPeriods(analysis, args.include_port_paths),
    );
    const rows = (args.clocks ?? context.linked.constraints.clocks).map((clock) => {
      const period = Math.max(...byCorner.map((periods) => periods.get(clock) ?? 0));
      return { clock: clock.name, period_min: period, fmax: 1 / period };
    });
    const table = { columns: Object.keys(rows[0] ?? { clock: "" }).map((key) => ({ key, heading: key })), rows };
    const megahertz = (fmax: number): string => (Number.isFinite(fmax) ? `${(fmax / 1e6).toFixed(2)} MHz` : "INF");
    return {
      ...tableReport("clocks", table, ""),
      text: (style) =>
        rows
          .map(
            ({ clock, period_min, fmax }) =>
              `${clock} period_min = ${style.withUnit("time", period_min)} fmax = ${megahertz(fmax)}\n`,
          )
          .join(""),
    };
  },
);

const reportDcalc = report(
  {
    name: "report_dcalc",
    aliases: ["report_delay_calculation"],
    summary:
      "Shows each arc between two pins of an instance: the slew and load that it sees, and what its tables give, before derates.",
    example: "set r [lindex [all_registers] 0]; report_dcalc -from $r/CK -to $r/Q",
    options: {
      from: required(oneObject("pin"), "The input, or a check's clock pin."),
      to: required(oneObject("pin"), "The output, or a check's data pin."),
      max: flag("For late paths; this is the default."),
      min: flag("For early paths."),
      corner: oneCorner,
    },
    csv: true,
  },
  (args, context) => {
    const { design, timer } = atCorner(context, args.corner);
    const [fromPin, toPin] = [leafPin(args.from), leafPin(args.to)];
    const analysis = timer.analysis(args.min ? MIN : MAX);
    analysis.endpointSlacks();
    const { delays } = analysis.arrivals;
    const { pinNode } = analysis.model.graph;
    const input =
      design.pinInstance[fromPin] === design.pinInstance[toPin] ? design.libPinOf(fromPin).index : undefined;
    const { arcSets, checks } = design.libPinOf(toPin);
    const { library } = design.cellOf(design.pinInstance[toPin]);
    const rows: Row[] = [];
    for (const [from, to] of TRANSITIONS.flatMap((one) => TRANSITIONS.map((other) => [one, other] as const))) {
      const edges = `${"^v"[from]} -> ${"^v"[to]}`;
      for (const { kind, arcs } of arcSets.filter((set) => set.from === input)) {
        const slew =
          kind === "launch" ? delays.clockSlew(pinNode[fromPin], from, fromPin) : delays.pinSlew(fromPin, from);
        const load = delays.loadAt(pinNode[toPin], to);
        for (const {
          sense,
          when,
          delay: { [to]: delay },
          slew: { [to]: slewTable },
        } of arcs) {
          if (!delay || !allows(sense, from, to)) continue;
          const lumped = { delay: lookUp(delay, slew, load), slew: slewTable ? lookUp(slewTable, slew, load) : 0 };
          const driven = delays.loads.wire(toPin, to)?.drive(delay, slewTable, slew, library) ?? lumped;
          rows.push({
            kind,
            when: when && formatExpression(when),
            edges,
            input_slew: slew,
            load,
            delay: driven.delay,
            slew: driven.slew,
          });
        }
      }
      for (const {
        role,
        mode,
        clockPin,
        clockTransition,
        when,
        margin: { [to]: margin },
      } of checks) {
        if (!margin || clockPin !== input || clockTransition !== from || mode !== delays.mode) continue;
        const slews = [
          analysis.opposite().arrivals.delays.clockSlew(pinNode[fromPin], from, fromPin),
          delays.pinSlew(toPin, to),
        ];
        rows.push({
          kind: role,
          when: when && formatExpression(when),
          edges,
          input_slew: slews[0],
          slew: slews[1],
          delay: lookUp(margin, slews[0], slews[1]),
        });
      }
    }
    if (rows.length === 0)
      throw new InputError(`there is no ${args.min ? "min" : "max"} arc from ${args.from} to ${args.to}`);
    const columns: Column[] = [
      { key: "kind", heading: "Arc" },
      { key: "edges", heading: "Edges" },
      timeColumn("input_slew", "Input slew"),
      { key: "load", heading: "Load", measure: "capacitance" },
      timeColumn("delay", "Delay"),
      timeColumn("slew", "Slew"),
      { key: "when", heading: "When" },
    ];
    return tableReport("arcs", { columns, rows }, "");
  },
);

export const TIMING_CHECKS: readonly Command[] = [
  checkSetup,
  reportCheckTypes,
  reportClockSkew,
  reportClockMinPeriod,
  reportDcalc,
];
