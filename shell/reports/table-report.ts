import type { Report } from "../declare/report.ts";
import { type Column, type Table, tableJson, tableText } from "./table.ts";

export const timeColumn = (key: string, heading: string): Column => ({ key, heading, measure: "time" });

/** A report that is one table. In JSON its rows are under `key`. */
export function tableReport(key: string, table: Table, ifEmpty: string): Report {
  return {
    text: (style) => (table.rows.length > 0 ? tableText(table, style) : `${ifEmpty}\n`),
    json: () => ({ [key]: tableJson(table) }),
    table: () => table,
  };
}
