import type { Optimization } from "../../src/optimize/optimize.ts";
import type { Standing } from "../../src/optimize/standing.ts";
import type { TradeoffPoint } from "../../src/optimize/tradeoff.ts";
import type { Report } from "../declare/report.ts";
import { bar, canvasFor, chartText } from "./chart.ts";
import type { NumberStyle } from "./number-style.ts";
import { type Column, type Row, type Table, tableText } from "./table.ts";
import { timeColumn } from "./table-report.ts";

/** Beyond this many, as with per-transistor variants, only JSON and CSV have the mix. */
const MOST_THRESHOLDS_SHOWN = 6;

const ROUNDING = 1e-12;

const LEAKAGE: Column = { key: "leakage", heading: "Leakage", measure: "power" };
const SHARE: Column = { key: "share", heading: "Share", measure: "percent" };
const SLACKS = [timeColumn("worst_slack", "Slack"), timeColumn("hold_slack", "Hold")];

function figuresOf({ watts, worstSlack, holdSlack }: Standing): Row {
  return { leakage: watts, worst_slack: worstSlack, hold_slack: holdSlack };
}

/** Each standing with some fields of its own. Shares are of the first one's leakage. */
class Standings {
  constructor(
    private readonly columns: readonly Column[],
    private readonly entries: readonly (readonly [Standing, Row])[],
  ) {}

  table(mostThresholds = Infinity): Table {
    const vts = [...new Set(this.entries.flatMap(([{ cells }]) => [...cells.keys()]))];
    const mix = vts.map((vt): Column => ({ key: `cells_${vt}`, heading: vt, measure: "count" }));
    const rows = this.entries.map(([standing, own]) => ({
      ...own,
      ...figuresOf(standing),
      share: standing.watts / this.entries[0][0].watts,
      ...Object.fromEntries(vts.map((vt) => [`cells_${vt}`, standing.cells.get(vt) ?? 0])),
    }));
    return { columns: [...this.columns, ...(vts.length > mostThresholds ? [] : mix)], rows };
  }

  text(style: NumberStyle): string {
    return tableText(this.table(MOST_THRESHOLDS_SHOWN), style);
  }

  json(): object[] {
    return this.entries.map(([standing, own]) => ({
      ...own,
      ...figuresOf(standing),
      cells: Object.fromEntries(standing.cells),
    }));
  }
}

/** How much of the result's leakage the best possible design might still save. */
const gapOf = (watts: number, bound: number): number => (bound < watts * (1 - ROUNDING) ? 1 - bound / watts : 0);

export function optimizationReport(method: string, result: Optimization, seconds: number): Report {
  const { before, after, bound, isProved, swaps } = result;
  const standings = new Standings(
    [{ key: "name", heading: "" }, ...SLACKS, LEAKAGE, SHARE],
    Object.entries({ before, after }).map(([name, standing]) => [standing, { name }]),
  );
  const gap = bound === undefined ? undefined : gapOf(after.watts, bound);
  const verdict = (style: NumberStyle): string => {
    if (isProved || gap === 0) return "No assignment that meets the constraints leaks less.\n";
    if (bound === undefined || gap === undefined) return method === "exact" ? "It is not proved to be the best.\n" : "";
    const [least, most] = [style.withUnit("power", bound), style.withUnit("percent", gap)];
    return `No assignment can go below ${least}: at most ${most} is left to save.\n`;
  };
  return {
    text: (style) => `${standings.text(style)}\n${swaps} cells changed by the ${method} method.\n${verdict(style)}`,
    table: () => standings.table(),
    json: () => ({
      method,
      before: before.watts,
      after: after.watts,
      worst_slack: after.worstSlack,
      hold_slack: after.holdSlack,
      bound: bound ?? null,
      gap: gap ?? null,
      proved: isProved || gap === 0,
      swaps,
      cells: Object.fromEntries(after.cells),
      seconds,
    }),
  };
}

export interface MethodRun {
  readonly method: string;
  readonly standing: Standing;
  readonly seconds?: number;
}

export function methodsReport(start: Standing, runs: readonly MethodRun[]): Report {
  const columns: Column[] = [
    { key: "method", heading: "Method" },
    ...SLACKS,
    LEAKAGE,
    SHARE,
    { key: "seconds", heading: "Seconds", measure: "count" },
  ];
  const standings = new Standings(
    columns,
    [{ method: "start", standing: start }, ...runs].map(({ method, standing, seconds }: MethodRun) => [
      standing,
      { method, seconds: seconds && Number(seconds.toFixed(2)) },
    ]),
  );
  return {
    text: (style) => standings.text(style),
    table: () => standings.table(),
    json() {
      const [first, ...methods] = standings.json();
      return { start: first, methods };
    },
  };
}

export function tradeoffReport(clock: string, points: readonly TradeoffPoint[]): Report {
  const columns = [timeColumn("period", "Period"), SLACKS[0], LEAKAGE, SHARE];
  const standings = new Standings(
    columns,
    points.map((point) => [point, { period: point.period }]),
  );
  const most = Math.max(...points.map(({ watts }) => watts));
  return {
    text: (style) =>
      `Least leakage found against the period of ${clock}\n\n` +
      chartText(standings.table(0), (row, width) => bar(points[row].watts / most, width), canvasFor(style)),
    table: () => standings.table(),
    json: () => ({ clock, points: standings.json() }),
  };
}
