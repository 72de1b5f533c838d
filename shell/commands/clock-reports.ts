import { MAX, MIN } from "../../src/library/library.ts";
import { leastPeriods, worstSkews } from "../../src/timing/clock-figures.ts";
import { flag, optional } from "../declare/command.ts";
import { report } from "../declare/report.ts";
import { tableReport, timeColumn } from "../reports/table-report.ts";
import { analysesOf, corner } from "./corners.ts";
import { clockList } from "./selection.ts";

export const reportClockSkew = report(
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

export const reportClockMinPeriod = report(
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
