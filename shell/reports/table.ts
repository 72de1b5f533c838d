import { withoutControls } from "../control-characters.ts";
import type { Measure, NumberStyle } from "./number-style.ts";

export type Field = string | number | undefined;
export type Row = Readonly<Record<string, Field>>;

export interface Column {
  /** The field's name in a row, in JSON and in CSV. */
  readonly key: string;
  readonly heading: string;
  /** Missing for text. */
  readonly measure?: Measure | "count";
}

export interface Table {
  readonly columns: readonly Column[];
  readonly rows: readonly Row[];
}

function fieldText({ measure }: Column, field: Field, style: NumberStyle): string {
  if (field === undefined) return "-";
  return typeof field === "string" || !measure || measure === "count" ? String(field) : style.format(measure, field);
}

/** Units go on a second heading line, which keeps tables narrow. */
export function tableText({ columns, rows }: Table, style: NumberStyle): string {
  const units = columns.map(({ measure }) => (measure && measure !== "count" ? `(${style.unit(measure)})` : ""));
  const head = [columns.map(({ heading }) => heading), ...(units.some(Boolean) ? [units] : [])];
  const body = rows.map((row) => columns.map((column) => fieldText(column, row[column.key], style)));
  const widths = columns.map((_, at) =>
    [...head, ...body].reduce((widest, cells) => Math.max(widest, cells[at].length), 0),
  );
  const line = (cells: readonly string[]): string =>
    `${cells
      .map((cell, at) => (columns[at].measure ? cell.padStart(widths[at]) : cell.padEnd(widths[at])))
      .join("  ")
      .trimEnd()}\n`;
  const rule = `${"-".repeat(widths.reduce((sum, width) => sum + width + 2, -2))}\n`;
  return head.map(line).join("") + rule + body.map(line).join("");
}

/** Rows for JSON, where a missing or infinite value is `null`. */
export function tableJson({ columns, rows }: Table): object[] {
  return rows.map((row) => Object.fromEntries(columns.map(({ key }) => [key, row[key] ?? null])));
}

function csvField(field: Field): string {
  if (typeof field !== "string") return Number.isFinite(field) ? String(field) : "";
  // A spreadsheet would run a name that starts like a formula, and may split fields at semicolons or tabs too.
  const inert = withoutControls(field).replace(/^(?=\s*[-=+@])|(?<=[;\t\n])(?=["\s]*[-=+@])/g, "'");
  return /[",;\t\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export function tableCsv({ columns, rows }: Table): string {
  const lines = [columns.map(({ key }) => key), ...rows.map((row) => columns.map(({ key }) => row[key]))];
  return lines.map((fields) => `${fields.map(csvField).join(",")}\n`).join("");
}
