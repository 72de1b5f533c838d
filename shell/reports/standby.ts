import { unitName } from "../../src/library/units.ts";
import type { Design } from "../../src/netlist/design.ts";
import type { Vector } from "../../src/power/vector.ts";
import type { ControlResult } from "../../src/standby/control-points.ts";
import type { ExtremeVector } from "../../src/standby/find-vector.ts";
import type { StandbyResult } from "../../src/standby/optimize-standby.ts";
import type { Report } from "../declare/report.ts";
import { quoteWord } from "../tcl/index.ts";
import type { NumberStyle } from "./number-style.ts";
import { type Column, type Table, tableJson, tableText } from "./table.ts";
import { exactPattern } from "./tcl-words.ts";

const LINE_WIDTH = 100;
const LISTED_POINTS = 10;

const MEAN = "mean of random vectors";

function namedLevels(design: Design, vector: Vector): [string, number][] {
  return [...vector].map(([pin, level]) => [design.pinName(pin), level]);
}

/** As the option that takes it, ready to paste. */
function vectorText(design: Design, vector: Vector): string {
  const lines = ["-vector {"];
  for (const [name, level] of namedLevels(design, vector)) {
    const pair = `${/^[\w/[\]]+$/.test(name) ? name : quoteWord(exactPattern(name))} ${level}`;
    const last = lines.pop() as string;
    if (last.length + pair.length >= LINE_WIDTH) lines.push(last, `  ${pair}`);
    else lines.push(last + (last === "-vector {" ? "" : " ") + pair);
  }
  return `${lines.join("\n")}}\n`;
}

const vectorJson = (design: Design, vector: Vector | undefined): object | null =>
  vector ? Object.fromEntries(namedLevels(design, vector)) : null;

/** The first row is what the others are compared with. */
function leakageText(rows: readonly (readonly [string, number])[], style: NumberStyle): string {
  const columns: Column[] = [
    { key: "state", heading: "" },
    { key: "leakage", heading: "Leakage", measure: "power" },
    { key: "change", heading: "Change", measure: "change" },
  ];
  const change = (watts: number, at: number): number | undefined => (at === 0 ? undefined : watts / rows[0][1] - 1);
  const filled = rows.map(([state, leakage], at) => ({ state, leakage, change: change(leakage, at) }));
  return tableText({ columns, rows: filled }, style);
}

function slackText(
  { slackBefore, slackAfter }: Pick<StandbyResult, "slackBefore" | "slackAfter">,
  style: NumberStyle,
): string {
  if (slackBefore === Infinity) return "No path is constrained, so timing set no limit.\n";
  return `The worst slack was ${style.withUnit("time", slackBefore)}, and is ${style.withUnit("time", slackAfter)}.\n`;
}

export function vectorReport(
  design: Design,
  { vector, watts, bound, proved, mean }: ExtremeVector,
  { goal, method, component }: { goal: "min" | "max"; method: string; component: string | undefined },
): Report {
  const [most, beyond] = goal === "min" ? ["least", "less"] : ["most", "more"];
  const what = component ? `${component} leakage` : "leakage";
  const rows: [string, number][] = [
    [MEAN, mean],
    ["this vector", watts],
  ];
  const verdict = (style: NumberStyle): string =>
    proved
      ? `It is proved that no vector leaks ${beyond}.`
      : `It is not proved best, but no vector leaks ${beyond} than ${style.withUnit("power", bound)}.`;
  return {
    text: (style) =>
      `The vector of ${design.name} with the ${most} ${what} found\n\n${leakageText(rows, style)}\n${verdict(style)}\n\n${vectorText(design, vector)}`,
    json: () => ({ goal, method, leakage: watts, bound, proved, mean, vector: vectorJson(design, vector) }),
    table: () => ({
      columns: namedLevels(design, vector).map(([key]) => ({ key, heading: key })),
      rows: [Object.fromEntries(namedLevels(design, vector))],
    }),
  };
}

/** For `optimize_standby` if it has a method, and else for `reorder_pins`. */
export function standbyReport(design: Design, result: StandbyResult, method?: string): Report {
  const { vector, mean, before, after, swapped, reordered, isProved, fastestMean } = result;
  const state = vector ? "this vector" : "running";
  const rows: [string, number][] = [
    [`${MEAN}, before`, mean],
    ...(fastestMean === undefined ? [] : [[`${MEAN}, all fastest`, fastestMean] as [string, number]]),
    [`${state}, before`, before],
    [`${state}, after`, after],
  ];
  const changes = method
    ? `${swapped} cells have another variant, and ${reordered} another pin order.`
    : `${reordered} cells have another pin order.`;
  const proof = method !== "exact" ? "" : isProved ? "It is proved best.\n" : "It is not proved best.\n";
  return {
    text: (style) =>
      `${leakageText(rows, style)}\n${changes}\n${slackText(result, style)}${proof}${vector ? `\n${vectorText(design, vector)}` : ""}`,
    json: () => ({
      ...(method && { method, proved: isProved, swaps: swapped, fastest_mean: fastestMean }),
      mean,
      before,
      after,
      reordered,
      worst_slack: result.slackAfter,
      vector: vectorJson(design, vector),
    }),
  };
}

/** Idle times and energies are far from the library's units. */
function scaled(value: number, symbol: string, { digits }: NumberStyle): string {
  const unit = 1000 ** Math.max(-6, Math.min(0, Math.floor(Math.log10(value) / 3)));
  return `${(value / unit).toFixed(digits)} ${unitName(unit, symbol)}`;
}

export function controlReport(design: Design, result: ControlResult, sleep: string): Report {
  const { vector, mean, underVector, withInputGates, asleep, awake, gatedInputs, points, addedArea } = result;
  const { energy, breakEven } = result;
  const table: Table = {
    columns: [
      { key: "instance", heading: "Instance" },
      { key: "style", heading: "Style" },
      { key: "cell", heading: "Cell" },
      { key: "level", heading: "Forces", measure: "count" },
      { key: "saving", heading: "Saving", measure: "power" },
    ],
    rows: points,
  };
  const rows: [string, number][] = [
    [`${MEAN}, before`, mean],
    ["this vector, before", underVector],
    ...(gatedInputs > 0 && points.length > 0
      ? [["asleep, with input gates only", withInputGates] as [string, number]]
      : []),
    ["asleep", asleep],
    ["awake", awake],
  ];
  const text = (style: NumberStyle): string => {
    const cost = `Falling asleep and waking take ${scaled(energy, "J", style)}`;
    const pays = breakEven < Infinity ? `pays after ${scaled(breakEven, "s", style)} idle` : "never pays";
    const listed = tableText({ ...table, rows: points.slice(0, LISTED_POINTS) }, style);
    const more = points.length > LISTED_POINTS ? `and ${points.length - LISTED_POINTS} more\n` : "";
    return `With ${sleep} high, ${gatedInputs} inputs and ${points.length} internal nets are forced.

${leakageText(rows, style)}
The area grew by ${style.withUnit("percent", addedArea)}.
${slackText(result, style)}${cost}, so sleeping ${pays}.

${points.length > 0 ? `${listed}${more}\n` : ""}${vectorText(design, vector)}`;
  };
  return {
    text,
    table: () => table,
    json: () => ({
      sleep,
      mean,
      before: underVector,
      with_input_gates: withInputGates,
      after: asleep,
      awake,
      added_area: addedArea,
      worst_slack: result.slackAfter,
      energy,
      break_even: breakEven,
      gated_inputs: gatedInputs,
      points: tableJson(table),
      vector: vectorJson(design, vector),
    }),
  };
}
