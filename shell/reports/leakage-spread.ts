import type { Totals } from "../../src/power/state-sums.ts";
import type { Report } from "../declare/report.ts";
import { binsOf, histogramText } from "./histogram.ts";
import { type Column, tableJson } from "./table.ts";

const COLUMNS: Column[] = [
  { key: "vector", heading: "Vector", measure: "count" },
  { key: "total", heading: "Leakage", measure: "power" },
  { key: "unloaded", heading: "Unloaded", measure: "power" },
];

/** Adds the spread over many vectors to a report of their mean. CSV has a row for each, unless the total is split. */
export function withSpread(report: Report, totals: readonly Totals[], isLoaded: boolean, isSplit: boolean): Report {
  const watts = Float64Array.from(totals, ({ total }) => total);
  const [least, most] = [-1, 1].map((sign) =>
    watts.reduce((best, one, at) => (sign * (one - watts[best]) > 0 ? at : best), 0),
  );
  const mean = watts.reduce((a, b) => a + b) / watts.length;
  const deviation = Math.sqrt(watts.reduce((sum, one) => sum + (one - mean) ** 2, 0) / Math.max(1, watts.length - 1));
  const histogram = binsOf(watts);
  const table = {
    columns: isLoaded ? COLUMNS : COLUMNS.slice(0, -1),
    rows: totals.map((one, at) => ({ vector: at + 1, ...one })),
  };
  return {
    text(style, layout) {
      const power = (value: number): string => style.withUnit("power", value);
      const range = `From ${power(watts[least])} (vector ${least + 1}) to ${power(watts[most])} (vector ${most + 1})`;
      const spread = `${range}, with a standard deviation of ${power(deviation)}\n`;
      return `${report.text(style, layout)}\n${spread}${histogramText(histogram, "power", style)}`;
    },
    json: () => ({
      ...report.json(),
      min: watts[least],
      max: watts[most],
      deviation,
      histogram,
      vectors: tableJson(table),
    }),
    table: isSplit ? report.table : () => table,
  };
}
