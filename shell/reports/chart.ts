import type { NumberStyle } from "./number-style.ts";
import { Paint } from "./paint.ts";
import { type Row, type Table, tableText } from "./table.ts";

const EIGHTHS = ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"];
const PLAIN_COLUMNS = 80;
const SHORTEST_NAME = 12;
const BAR_WIDTHS = { least: 14, most: 50 };

/** Where a picture is drawn. */
export interface Canvas {
  readonly style: NumberStyle;
  readonly paint: Paint;
  readonly columns: number;
}

/** The screen that the report is going to, or else plain text of the usual width. */
export function canvasFor(style: NumberStyle, thresholds: readonly string[] = []): Canvas {
  const { colour = false, columns = PLAIN_COLUMNS } = style.terminal ?? {};
  return { style, paint: new Paint(colour, thresholds), columns };
}

/** To the nearest eighth of a character, but never invisible unless it is nothing. */
export function bar(share: number, width: number): string {
  const eighths = share > 0 ? Math.max(1, Math.round(Math.min(1, share) * width * 8)) : 0;
  return "█".repeat(eighths >> 3) + EIGHTHS[eighths & 7];
}

/** Parts end to end, each in its threshold's fill. `scale` is characters for each unit of size. */
export function stackedBar(
  parts: Iterable<readonly [string | undefined, number]>,
  scale: number,
  paint: Paint,
): string {
  const sized = [...parts].filter(([, size]) => size > 0);
  let [sum, drawn, text] = [0, 0, ""];
  for (const [vt, size] of sized) {
    sum += size;
    const end = Math.round(sum * scale);
    text += paint.fill(vt, end - drawn);
    drawn = end;
  }
  if (drawn > 0 || sized.length === 0) return text;
  return paint.fill(sized.reduce((most, part) => (part[1] > most[1] ? part : most))[0], 1);
}

/** Says what stacked bars stand for, and names their fills if there are several. */
export function stackKey(meaning: string, vts: readonly string[], paint: Paint): string {
  return vts.length > 1 ? `${meaning}: ${paint.legend(vts)}\n` : `${meaning}.\n`;
}

/** A hierarchical name says most at its end, and a library cell's at both, so the cut is near the start. */
function shortened(name: string, width: number): string {
  if (name.length <= width) return name;
  const head = name.includes("/") ? 0 : width >> 1;
  return `${name.slice(0, head)}…${name.slice(head + 1 - width)}`;
}

/** Cuts the widest names until the table is narrower by `excess`, or all are short. */
function narrowed({ columns, rows }: Table, excess: number): Table {
  const keys = columns.filter(({ measure }) => !measure).map(({ key }) => key);
  const widths = keys.map((key) => rows.reduce((widest, row) => Math.max(widest, String(row[key] ?? "").length), 0));
  for (let left = excess; left > 0 && Math.max(...widths) > SHORTEST_NAME; left--)
    widths[widths.indexOf(Math.max(...widths))]--;
  const cut = (row: Row): Row => ({
    ...row,
    ...Object.fromEntries(
      keys.flatMap((key, at) => (typeof row[key] === "string" ? [[key, shortened(row[key], widths[at])]] : [])),
    ),
  });
  return { columns, rows: rows.map(cut) };
}

/** A table with a bar after each row, fitted to the canvas: the lines of its heading, and one line for each row. */
export function chartLines(
  table: Table,
  barOf: (row: number, width: number) => string,
  { style, columns }: Canvas,
): { head: string[]; body: string[] } {
  const linesOf = (one: Table): string[] => tableText(one, style).split("\n").slice(0, -1);
  const widthOf = (lines: string[]): number => lines[lines.length - table.rows.length - 1].length + 1;
  const lines = linesOf(narrowed(table, widthOf(linesOf(table)) + BAR_WIDTHS.least - columns));
  const width = widthOf(lines);
  const room = Math.max(1, Math.min(BAR_WIDTHS.most, columns - width));
  const body = lines.splice(lines.length - table.rows.length);
  return {
    head: [...lines.slice(0, -1), "-".repeat(width + room)],
    body: body.map((line, row) => (line.padEnd(width) + barOf(row, room)).trimEnd()),
  };
}

export function chartText(...chart: Parameters<typeof chartLines>): string {
  const { head, body } = chartLines(...chart);
  return [...head, ...body, ""].join("\n");
}
