import { withoutNoise } from "../../src/timing/checks.ts";
import type { TimingPath } from "../../src/timing/path.ts";
import type { NumberStyle } from "./number-style.ts";
import { arrivalLines, type Line, type PathColumn, type PathField, requiredLines, verdict } from "./path-lines.ts";

const HEADINGS: Record<PathColumn, string> = {
  fanout: "Fanout",
  capacitance: "Cap",
  slew: "Slew",
  delay: "Delay",
  time: "Time",
};
const DESCRIPTION_WIDTH = 41;

function sectionsOf(path: TimingPath, fields: readonly PathField[], expandsClocks: boolean): Line[][] {
  const { slack, required, points, requirement } = path;
  const arrival = arrivalLines(path, fields, expandsClocks);
  if (slack === Infinity) return [arrival, [{ text: "(Path is unconstrained)" }]];
  const borrowing = requirement.borrow ? [{ time: requirement.borrow.most, text: "max time borrow" }] : [];
  return [
    [...arrival, { text: "" }, ...requiredLines(path, fields, expandsClocks)],
    [
      { time: required, text: "data required time" },
      { time: -points[points.length - 1].arrival, text: "data arrival time" },
    ],
    [{ time: slack, text: `slack ${verdict(slack)}` }, ...borrowing],
  ];
}

/** One path in full, in OpenSTA's columns. */
export function pathText(
  path: TimingPath,
  fields: readonly PathField[],
  expandsClocks: boolean,
  style: NumberStyle,
): string {
  const sections = sectionsOf(path, fields, expandsClocks);
  const columns = (Object.keys(HEADINGS) as PathColumn[]).filter(
    (column) => column === "delay" || column === "time" || fields.includes(column),
  );
  const cellsOf = (line: Line): string[] =>
    columns.map((column) => {
      const value = line[column];
      if (value === undefined) return "";
      return column === "fanout"
        ? String(value)
        : style.format(column === "capacitance" ? column : "time", withoutNoise(value));
    });
  const width = sections
    .flat()
    .flatMap(cellsOf)
    .reduce((widest, cell) => Math.max(widest, cell.length), style.digits + 5);
  const row = (cells: string[], text: string, mark = " "): string =>
    `${`${cells.map((cell) => cell.padStart(width)).join(" ")} ${mark} ${text}`.trimEnd()}\n`;
  const lineText = (line: Line): string =>
    row(cellsOf(line), line.text, line.transition === undefined ? " " : "^v"[line.transition]);
  const rule = `${"-".repeat(columns.length * (width + 1) + DESCRIPTION_WIDTH)}\n`;
  return [
    row(
      columns.map((column) => HEADINGS[column]),
      "Description",
    ),
    ...sections.map((lines) => lines.map(lineText).join("")),
  ].join(rule);
}
