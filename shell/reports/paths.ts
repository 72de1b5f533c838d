import { MAX, RISE } from "../../src/library/library.ts";
import type { Design } from "../../src/netlist/design.ts";
import type { PathPoint, TimingPath } from "../../src/timing/path.ts";
import { groupOf } from "../../src/timing/path-search.ts";
import type { Linked } from "../../src/workspace.ts";
import type { Report } from "../declare/report.ts";
import type { NumberStyle } from "./number-style.ts";
import { type PathField, pathHeader, pathText, pinWithCell, verdict } from "./path-text.ts";
import { type Column, type Row, tableText } from "./table.ts";

export const PATH_LAYOUTS = ["full", "short", "end", "summary"];

const STARTPOINT: Column = { key: "startpoint", heading: "Startpoint" };
const ENDPOINT: Column = { key: "endpoint", heading: "Endpoint" };
const SLACK: Column = { key: "slack", heading: "Slack", measure: "time" };
const TIMES: Column[] = [
  { key: "required", heading: "Required", measure: "time" },
  { key: "arrival", heading: "Actual", measure: "time" },
  SLACK,
];
const COLUMNS: Column[] = [
  { key: "type", heading: "Type" },
  { key: "group", heading: "Group" },
  STARTPOINT,
  ENDPOINT,
  ...TIMES,
];

const endOf = ({ points }: TimingPath): PathPoint => points[points.length - 1];

function rowOf(path: TimingPath, design: Design): Row {
  return {
    type: path.mode === MAX ? "max" : "min",
    group: groupOf(path.capture),
    startpoint: design.pinName(path.points[0].pin),
    endpoint: design.pinName(endOf(path).pin),
    required: path.required,
    arrival: endOf(path).arrival,
    slack: path.slack,
  };
}

function labelledRow(path: TimingPath, design: Design): Row {
  const startpoint = pinWithCell(path.points[0].pin, design, "input");
  return {
    ...rowOf(path, design),
    startpoint,
    endpoint: pinWithCell(endOf(path).pin, design, "output"),
    verdict: verdict(path.slack),
  };
}

function endTables(paths: readonly TimingPath[], design: Design, style: NumberStyle): string[] {
  const groups = new Map<string, Row[]>();
  for (const path of paths) {
    const title = `${path.mode === MAX ? "max_delay/setup" : "min_delay/hold"} group ${groupOf(path.capture)}`;
    if (!groups.has(title)) groups.set(title, []);
    groups.get(title)?.push(labelledRow(path, design));
  }
  const columns = [ENDPOINT, ...TIMES, { key: "verdict", heading: "" }];
  return [...groups].map(([title, rows]) => `${title}\n\n${tableText({ columns, rows }, style)}`);
}

export function pathsReport(paths: readonly TimingPath[], fields: readonly PathField[], linked: Linked): Report {
  const { design } = linked;
  const pointJson = ({ pin, cell, transition, arrival, slew }: PathPoint): object => {
    return {
      pin: design.pinName(pin),
      cell: cell?.name ?? null,
      edge: transition === RISE ? "rise" : "fall",
      arrival,
      slew,
    };
  };
  return {
    json: () => ({ paths: paths.map((path) => ({ ...rowOf(path, design), points: path.points.map(pointJson) })) }),
    table: () => ({ columns: COLUMNS, rows: paths.map((path) => rowOf(path, design)) }),
    text(style, layout) {
      if (paths.length === 0) return "No paths found.\n";
      if (layout === "end") return `${endTables(paths, design, style).join("\n")}\n`;
      if (layout === "short") return paths.map((path) => `${pathHeader(path, design)}\n`).join("");
      if (layout === "summary") {
        return tableText(
          { columns: [STARTPOINT, ENDPOINT, SLACK], rows: paths.map((path) => labelledRow(path, design)) },
          style,
        );
      }
      const units = `Times are in ${style.unit("time")}${fields.includes("capacitance") ? `, loads in ${style.unit("capacitance")}` : ""}.\n`;
      return paths.map((path) => `${pathText(path, fields, linked, style)}\n`).join("") + units;
    },
  };
}
