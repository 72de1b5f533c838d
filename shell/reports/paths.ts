import { MAX, RISE } from "../../src/library/library.ts";
import type { Design } from "../../src/netlist/design.ts";
import type { PathPoint, TimingPath } from "../../src/timing/path.ts";
import type { Context } from "../context.ts";
import type { Report } from "../declare/report.ts";
import { canvasFor } from "./chart.ts";
import type { NumberStyle } from "./number-style.ts";
import { pathHeader } from "./path-header.ts";
import { type PathField, pinWithCell, verdict } from "./path-lines.ts";
import { pathPicture } from "./path-picture.ts";
import { pathText } from "./path-text.ts";
import { type Column, type Row, tableText } from "./table.ts";

export const PATH_LAYOUTS = [
  "full",
  "full_clock",
  "full_clock_expanded",
  "short",
  "end",
  "summary",
  "slack_only",
  "picture",
];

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
    group: path.group,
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
    const title = `${path.mode === MAX ? "max_delay/setup" : "min_delay/hold"} group ${path.group}`;
    if (!groups.has(title)) groups.set(title, []);
    groups.get(title)?.push(labelledRow(path, design));
  }
  const columns = [ENDPOINT, ...TIMES, { key: "verdict", heading: "" }];
  return [...groups].map(([title, rows]) => `${title}\n\n${tableText({ columns, rows }, style)}`);
}

export function pathsReport(
  paths: readonly TimingPath[],
  fields: readonly PathField[],
  { linked: { design }, workspace }: Context,
): Report {
  const { corners, libraries } = workspace;
  const cornerOf = ({ analysis }: TimingPath): string | undefined =>
    corners.length > 1 ? corners.find((corner) => corner.design === analysis.model.design)?.corner : undefined;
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
    json: () => ({
      paths: paths.map((path) => ({
        ...rowOf(path, design),
        corner: cornerOf(path),
        points: path.points.map(pointJson),
      })),
    }),
    table: () => ({ columns: COLUMNS, rows: paths.map((path) => rowOf(path, design)) }),
    text(style, layout) {
      if (paths.length === 0) return "No paths found.\n";
      if (layout === "end") return `${endTables(paths, design, style).join("\n")}\n`;
      if (layout === "short") return paths.map((path) => `${pathHeader(path, cornerOf(path))}\n`).join("");
      if (layout === "picture") {
        const canvas = canvasFor(style, libraries.thresholds.order);
        return paths
          .map((path) => `${pathHeader(path, cornerOf(path))}\n${pathPicture(path, libraries, canvas)}\n`)
          .join("");
      }
      if (layout === "slack_only")
        return tableText({ columns: [COLUMNS[1], SLACK], rows: paths.map((path) => rowOf(path, design)) }, style);
      if (layout === "summary") {
        return tableText(
          { columns: [STARTPOINT, ENDPOINT, SLACK], rows: paths.map((path) => labelledRow(path, design)) },
          style,
        );
      }
      const units = `Times are in ${style.unit("time")}${fields.includes("capacitance") ? `, loads in ${style.unit("capacitance")}` : ""}.\n`;
      return (
        paths
          .map((path) => `${pathHeader(path, cornerOf(path))}\n${pathText(path, fields, layout !== "full", style)}\n`)
          .join("") + units
      );
    },
  };
}
