import { MAX, RISE } from "../../src/library/library.ts";
import type { LibrarySet } from "../../src/library/library-set.ts";
import type { InstanceId } from "../../src/netlist/ids.ts";
import { withoutNoise } from "../../src/timing/checks.ts";
import type { TimingPath } from "../../src/timing/path.ts";
import { NO_VT } from "./census.ts";
import { bar, type Canvas, chartLines, stackedBar } from "./chart.ts";
import { verdict } from "./path-lines.ts";
import type { Column } from "./table.ts";

const WIDEST_STRIP = 100;

/** One line of a drawn path: the startpoint, a cell's output, or the endpoint. */
export interface Stage {
  readonly pin: string;
  /** These three are missing at a port. */
  readonly instance: InstanceId | undefined;
  readonly cell: string | undefined;
  readonly vt: string | undefined;
  readonly edge: "rise" | "fall";
  /** Whether the delay is a cell's, with the wire before it, rather than a clock's, a port's or a wire's alone. */
  readonly isGate: boolean;
  /** Since the stage before, or for the first since the clock's edge. */
  readonly delay: number;
  readonly arrival: number;
}

export function pathStages({ points, launch, analysis }: TimingPath, { cells, thresholds }: LibrarySet): Stage[] {
  const { design } = analysis.model;
  const shown = points.filter(({ pin }, at) => at === 0 || at === points.length - 1 || design.drivesNet(pin));
  return shown.map(({ pin, cell, transition, arrival }, at) => ({
    pin: design.pinName(pin),
    instance: cell && design.pinInstance[pin],
    cell: cell?.name,
    // By name, since a corner has its own version of the cell.
    vt: cell && thresholds.vtOf(cells.get(cell.name) ?? cell),
    edge: transition === RISE ? "rise" : "fall",
    isGate: at > 0 && cell !== undefined && design.drivesNet(pin),
    delay: withoutNoise(arrival - (shown[at - 1]?.arrival ?? launch.time)),
    arrival,
  }));
}

/** The same, with a name for the threshold of every gate, so that none is drawn like a port or a wire. */
export function namedStages(path: TimingPath, libraries: LibrarySet): Stage[] {
  return pathStages(path, libraries).map((stage) => (stage.isGate ? { ...stage, vt: stage.vt ?? NO_VT } : stage));
}

const COLUMNS: Column[] = [
  { key: "pin", heading: "Pin" },
  { key: "cell", heading: "Cell" },
  { key: "arrival", heading: "Time", measure: "time" },
  { key: "delay", heading: "Delay", measure: "time" },
  { key: "vt", heading: "Vt" },
];

/** A heading, and one line for each stage with its delay as a bar. */
export function stageLines(stages: readonly Stage[], canvas: Canvas): { head: string[]; body: string[] } {
  const { paint } = canvas;
  const longest = stages.reduce((most, { delay }) => Math.max(most, delay), 0);
  const rows = stages.map(({ pin, cell = "port", arrival, delay, vt, isGate }) => ({
    pin,
    cell,
    arrival,
    delay,
    vt: isGate ? vt : "",
  }));
  const barOf = (row: number, width: number): string => {
    const { delay, vt, isGate } = stages[row];
    return paint.vt(isGate ? vt : undefined, bar(delay / longest, width));
  };
  return chartLines({ columns: COLUMNS, rows }, barOf, canvas);
}

/** The whole path end to end, with a mark under the required time. */
function strip(path: TimingPath, stages: readonly Stage[], { style, paint, columns }: Canvas): string[] {
  const { launch, required } = path;
  const { arrival } = stages[stages.length - 1];
  const isConstrained = Number.isFinite(required);
  const span = Math.max(arrival, isConstrained ? required : arrival) - launch.time;
  // A negative delay has no length to draw.
  if (!(span > 0) || stages.some(({ delay }) => delay < 0)) return [];
  const scale = Math.min(columns, WIDEST_STRIP) / span;
  const parts = stages.map(
    ({ isGate, vt, delay }) => [paint.thresholds.find((one) => isGate && one === vt), delay] as const,
  );
  const present = [...paint.thresholds, undefined].filter((vt) => parts.some((part) => part[0] === vt && part[1] > 0));
  const lines = [paint.legend(present), stackedBar(parts, scale, paint)];
  if (!isConstrained || required < launch.time) return lines;
  const label = `${path.mode === MAX ? "required by" : "required after"} ${style.withUnit("time", required)}`;
  const mark = Math.max(1, Math.round((required - launch.time) * scale));
  return [...lines, mark > label.length + 1 ? `${label} ^`.padStart(mark) : `${"^".padStart(mark)} ${label}`];
}

/** A path stage by stage, then as one bar, then its slack. */
export function pathPicture(path: TimingPath, libraries: LibrarySet, given: Canvas): string {
  const stages = namedStages(path, libraries);
  const paint = given.paint.orFor([...new Set(stages.flatMap(({ isGate, vt }) => (isGate && vt) || []))]);
  const canvas = { ...given, paint };
  const { style } = canvas;
  const { head, body } = stageLines(stages, canvas);
  const { slack } = path;
  const outcome =
    slack === Infinity ? "(Path is unconstrained)" : `slack ${style.withUnit("time", slack)} ${verdict(slack)}`;
  const last = slack < 0 ? paint.failing(outcome) : outcome;
  return [...head, ...body, "", ...strip(path, stages, canvas), last, ""].join("\n");
}
