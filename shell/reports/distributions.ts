import type { Units } from "../../src/library/library.ts";
import type { Report } from "../declare/report.ts";
import { leakageBins, type SlackBin } from "./bins.ts";
import type { Census } from "./census.ts";
import { bar, type Canvas, canvasFor, chartText, stackedBar, stackKey } from "./chart.ts";
import type { Measure } from "./number-style.ts";
import { type Column, type Table, tableJson, tableText } from "./table.ts";
import { shareOf, type Tally, tallyOf } from "./tally.ts";

const COUNT: Column = { key: "count", heading: "Cells", measure: "count" };
const LEAKAGE: Column = { key: "leakage", heading: "Leakage", measure: "power" };
const SHARE: Column = { key: "share", heading: "Share", measure: "percent" };
const WIDEST_MIX = 100;

const edgeColumns = (measure: Measure): Column[] => [
  { key: "from", heading: "From", measure },
  { key: "to", heading: "To", measure },
];

const tallest = (bins: readonly { count: number }[]): number => Math.max(...bins.map(({ count }) => count));

export function slackSummary(
  slacks: readonly number[],
): Record<"worst" | "failing" | "constrained" | "unconstrained", number> {
  const constrained = slacks.filter(Number.isFinite).length;
  return {
    worst: slacks.reduce((a, b) => Math.min(a, b), Infinity),
    failing: slacks.filter((slack) => slack < 0).length,
    constrained,
    unconstrained: slacks.length - constrained,
  };
}

export function slackHistogram(
  slacks: readonly number[],
  bins: readonly SlackBin[],
  { check, subject }: { check: "Setup" | "Hold"; subject: "Endpoints" | "Cells" },
): Report {
  const { worst, failing, constrained, unconstrained } = slackSummary(slacks);
  const table: Table = {
    columns: [...edgeColumns("time"), { ...COUNT, heading: subject }],
    rows: bins.map((bin) => ({ ...bin })),
  };
  return {
    table: () => table,
    json: () => ({ worst_slack: worst, failing, unconstrained, bins }),
    text(style) {
      if (bins.length === 0) return "No path is constrained.\n";
      const canvas = canvasFor(style);
      const barOf = (row: number, width: number): string => {
        const drawn = bar(bins[row].count / tallest(bins), width);
        return bins[row].from < 0 ? canvas.paint.failing(drawn) : canvas.paint.muted(drawn);
      };
      const timed = `${constrained} ${subject.toLowerCase()}`;
      const headline = `${check} slack of ${timed}: ${failing} failing, worst ${style.withUnit("time", worst)}\n`;
      const rest = unconstrained > 0 ? `\nUnconstrained and not shown: ${unconstrained}\n` : "";
      return `${headline}\n${chartText(table, barOf, canvas)}${rest}`;
    },
  };
}

export function leakageHistogram(census: Census, most: number, units: Units): Report {
  const { vts, coloured } = census;
  const whole = tallyOf(census.vt, census.leakage);
  const bins = leakageBins(census, most, units);
  const rows = bins.map(({ from, to, tally: { count, leakage } }) => ({
    from,
    to,
    count,
    leakage,
    share: shareOf(leakage, whole.leakage),
  }));
  const columns = [...edgeColumns("power"), COUNT, LEAKAGE, SHARE];
  const countsIn = (row: number): [string, number][] => bins[row].tally.split("count", vts);
  return {
    table: () => ({
      columns: [...columns, ...vts.map((vt) => ({ ...COUNT, key: `cells_${vt}` }))],
      rows: rows.map((row, at) => ({
        ...row,
        ...Object.fromEntries(countsIn(at).map(([vt, n]) => [`cells_${vt}`, n])),
      })),
    }),
    json: () => ({
      total: whole.leakage,
      bins: rows.map((row, at) => ({ ...row, cells: Object.fromEntries(countsIn(at)) })),
    }),
    text(style) {
      const canvas = canvasFor(style, coloured);
      const barOf = (row: number, width: number): string =>
        stackedBar(countsIn(row), width / tallest(rows), canvas.paint);
      const headline = `Mean leakage of ${whole.count} cells: ${style.withUnit("power", whole.leakage)}\n`;
      return `${headline}\n${chartText({ columns, rows }, barOf, canvas)}\n${stackKey("Bars count cells", vts, canvas.paint)}`;
    },
  };
}

function mixBars(whole: Tally, vts: readonly string[], { paint, columns }: Canvas): string {
  const line = (label: string, figure: "count" | "leakage"): string => {
    const scale = shareOf(Math.min(columns, WIDEST_MIX) - label.length, whole[figure]);
    return `${(label + stackedBar(whole.split(figure, vts), scale, paint)).trimEnd()}\n`;
  };
  return `${line("Cells    ", "count")}${line("Leakage  ", "leakage")}         ${paint.legend(vts)}\n`;
}

export function vtMix({ vt, leakage, vts, coloured }: Census): Report {
  const whole = tallyOf(vt, leakage);
  const rowOf = (name: string, part: { count: number; leakage: number }): Table["rows"][number] => ({
    vt: name,
    count: part.count,
    count_share: shareOf(part.count, whole.count),
    leakage: part.leakage,
    share: shareOf(part.leakage, whole.leakage),
  });
  const columns = [{ key: "vt", heading: "Vt" }, COUNT, { ...SHARE, key: "count_share" }, LEAKAGE, SHARE];
  const rows = vts.map((name) => rowOf(name, whole.of(name)));
  return {
    table: () => ({ columns, rows }),
    json: () => ({ total: whole.leakage, thresholds: tableJson({ columns, rows }) }),
    text: (style) =>
      `${tableText({ columns, rows: [...rows, rowOf("total", whole)] }, style)}\n${mixBars(whole, vts, canvasFor(style, coloured))}`,
  };
}
