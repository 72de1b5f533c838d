import type { Preview } from "../../src/optimize/what-if.ts";
import type { Report } from "../declare/report.ts";
import { type Column, type Row, type Table, tableJson, tableText } from "./table.ts";
import { timeColumn } from "./table-report.ts";

const FIGURES: Column[] = [
  { key: "cell", heading: "Cell" },
  { key: "vt", heading: "Vt" },
  timeColumn("slack", "Slack"),
  timeColumn("hold_slack", "Hold"),
  { key: "leakage", heading: "Leakage", measure: "power" },
  timeColumn("worst_slack", "Worst"),
  timeColumn("tns", "TNS"),
];

function rowOf({ cell, vt, slack, holdSlack, leakage, worstSlack, totalNegativeSlack, ...rest }: Preview): Row {
  const status = rest.isCurrent ? "current" : (rest.obstacle ?? "allowed");
  return {
    cell: cell.name,
    vt,
    slack,
    hold_slack: holdSlack,
    leakage,
    worst_slack: worstSlack,
    tns: totalNegativeSlack,
    status,
  };
}

/** Each row starts with a mark: `*` for the present cell, `!` for one that would be refused. */
export function variantTable(previews: readonly Preview[]): Table {
  return {
    columns: [{ key: "mark", heading: "" }, ...FIGURES],
    rows: previews.map((one) => ({ ...rowOf(one), mark: one.isCurrent ? "*" : one.obstacle ? "!" : "" })),
  };
}

export function whatIfReport(instance: string, previews: readonly Preview[]): Report {
  const rows = previews.map(rowOf);
  const table = { columns: [...FIGURES, { key: "status", heading: "" }], rows };
  const refusals = [...new Set(previews.flatMap(({ obstacle }) => obstacle ?? []))];
  const key = `Worst and TNS are the design's. * marks the present cell${refusals.length > 0 ? `, ! ${refusals.join(" or ")}` : ""}.`;
  return {
    table: () => table,
    json: () => ({ instance, variants: tableJson(table) }),
    text: (style) =>
      `What ${instance} would give as each cell\n\n${tableText(variantTable(previews), style)}\n${key}\n`,
  };
}
