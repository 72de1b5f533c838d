import type { Measurement } from "../../src/datapath/measure.ts";
import { endOf, frameOf, MIXED, operationsOn, unitName } from "../../src/datapath/plan.ts";
import type { Synthesis } from "../../src/datapath/synthesize.ts";
import type { Report } from "../declare/report.ts";
import type { NumberStyle } from "./number-style.ts";
import { type Column, type Row, type Table, tableJson, tableText } from "./table.ts";

const USUAL_COLUMNS = 100;

const LEAKAGE: Column = { key: "leakage", heading: "Leakage", measure: "power" };
const count = (key: string, heading: string): Column => ({ key, heading, measure: "count" });
const AREA = count("area", "Area");

function scheduleOf({ layout: { task, plan } }: Synthesis): Table {
  const rows = task.graph.operations.map(({ name, operator }, at) => ({
    operation: name,
    operator: { "+": "add", "-": "subtract", "*": "multiply" }[operator],
    unit: unitName(plan, plan.unit[at]),
    step: plan.step[at] + 1,
    cycles: endOf(plan, at) - plan.step[at],
  }));
  const columns = ["operation", "operator", "unit", "step", "cycles"].map((key) => ({ key, heading: key }));
  return { columns, rows: rows.sort((a, b) => a.step - b.step) };
}

/** Steps down the page and units across it, in as many panels as the width needs. */
function chartText({ layout: { task, plan, wiring } }: Synthesis, style: NumberStyle): string {
  const rows = Array.from(
    { length: wiring.latency },
    (_, step): Record<string, string | number> => ({ step: step + 1 }),
  );
  const panels: Column[][] = [];
  let room = 0;
  operationsOn(plan).forEach((operations, unit) => {
    const key = unitName(plan, unit);
    for (const row of rows) row[key] = ".";
    const names = operations.map((at) => task.graph.operations[at].name);
    operations.forEach((at, nth) => {
      for (let step = plan.step[at]; step < endOf(plan, at); step++)
        rows[step][key] = step === plan.step[at] ? names[nth] : "|";
    });
    const width = Math.max(...[key, ...names].map(({ length }) => length + 2));
    if (width > room) {
      panels.push([count("step", "Step")]);
      room = (style.terminal?.columns ?? USUAL_COLUMNS) - "Step".length;
    }
    panels[panels.length - 1].push({ key, heading: key });
    room -= width;
  });
  return panels.map((columns) => `${tableText({ columns, rows }, style)}\n`).join("");
}

/** Each unit with its multiplexers, then all the registers with theirs, then the controller. */
function partsOf({ layout: { plan }, measured: { parts }, thresholds }: Synthesis): Table {
  const row = (name: string, threshold: number, isIn: (part: string) => boolean): Row => {
    const own = [...parts].filter(([part]) => isIn(part)).map(([, figures]) => figures);
    return {
      name,
      vt: thresholds.length < 2 ? undefined : threshold === MIXED ? "mixed" : thresholds[threshold],
      area: own.reduce((sum, { area }) => sum + area, 0),
      leakage: own.reduce((sum, { watts }) => sum + watts, 0),
    };
  };
  const units = plan.units.map(({ threshold, cycles }, unit) => {
    const name = unitName(plan, unit);
    return { ...row(name, threshold, (part) => part === name), cycles };
  });
  const rest = Object.entries({ registers: /^r\d/, control: /^control$/ }).map(([name, pattern]) =>
    row(name, plan.threshold, (part) => pattern.test(part)),
  );
  const columns = [{ key: "name", heading: "Part" }, { key: "vt", heading: "Vt" }, count("cycles", "Cycles")];
  return { columns: [...columns, AREA, LEAKAGE], rows: [...units, ...rest] };
}

function comparisonOf({ predicted, measured, baseline, optimizedBaseline, gating }: Synthesis): Table {
  const designs: Record<string, Partial<Measurement> | undefined> = {
    baseline,
    "optimised baseline": optimizedBaseline,
    predicted,
    measured,
    "gated (estimate)": gating,
  };
  const rows = Object.entries(designs).flatMap(([name, figures]) => {
    if (!figures) return [];
    const { latency, cells, area, worstSlack: slack, watts = 0 } = figures;
    return { name, latency, cells, area, slack, leakage: watts, share: watts / baseline.watts };
  });
  const columns: Column[] = [
    { key: "name", heading: "" },
    count("latency", "Latency"),
    count("cells", "Cells"),
    AREA,
    { key: "slack", heading: "Slack", measure: "time" },
    LEAKAGE,
    { key: "share", heading: "Share", measure: "percent" },
  ];
  return { columns, rows };
}

function withAreas({ columns, rows }: Table, style: NumberStyle): string {
  const rounded = rows.map((row) => ({ ...row, area: (row.area as number).toFixed(style.digits) }));
  return `${tableText({ columns, rows: rounded }, style)}\n`;
}

const forcedUnits = ({ layout: { plan, forced } }: Synthesis): [string, string[]][] =>
  [...(forced ?? [])].map(([unit, operands]) => [unitName(plan, unit), operands.map(String)]);

const parkedInputs = ({ layout, parking }: Synthesis): [string, string][] =>
  layout.task.graph.inputs.map((name, at) => [name, String(parking?.inputs[at])]);

function* remarks(result: Synthesis, style: NumberStyle): Generator<string> {
  const { layout, measured, baseline, optimizedBaseline, forcingSaves, parking, gating } = result;
  const power = (watts: number): string => style.withUnit("power", watts);
  const against = ({ watts }: Measurement): string =>
    `${style.withUnit("percent", Math.abs(1 - measured.watts / watts))} ${measured.watts > watts ? "more" : "less"}`;
  if (optimizedBaseline.watts > 0)
    yield `It leaks ${against(baseline)} than the baseline, and ${against(optimizedBaseline)} than the optimised one.`;
  yield `Leakage is the mean over a random sample every ${frameOf(layout.task)} cycles.`;
  if (result.transient !== undefined)
    yield `Settling after each change of state adds ${power(result.transient)} to it.`;
  const forced = forcedUnits(result).map(([name, operands]) => `${name} to ${operands.join(" and ")}`);
  if (forcingSaves) yield `Forcing idle units saves ${power(forcingSaves)}: ${forced.join(", ")}.`;
  else if (forcingSaves === 0) yield "No idle unit is worth forcing within the area budget and the period.";
  if (parking) {
    const sample = parkedInputs(result).map((pair) => pair.join("="));
    yield `At rest it leaks ${power(parking.usualWatts)} after a random sample, and ${power(parking.watts)} after this:`;
    yield `  ${sample.join(" ")}`;
    if (parking.controlPoints.length > 0)
      yield `That may leave out of their low-leakage intervals: ${parking.controlPoints.join(", ")}.`;
  }
  if (gating)
    yield `Gating is an estimate: the netlist has no switches. Gated: ${gating.modules.join(", ") || "nothing"}.`;
}

export function datapathReport(method: string, result: Synthesis): Report {
  const { layout, predicted, measured, baseline, optimizedBaseline, forcingSaves, parking, gating } = result;
  const { graph, period, limit, interval } = layout.task;
  const { registerCount } = layout.wiring;
  return {
    text(style) {
      const timing = `period ${style.withUnit("time", period)}, latency ${measured.latency} of at most ${limit}`;
      const pipeline = interval === undefined ? "" : `, interval ${interval}`;
      const size = `${graph.operations.length} operations of ${graph.width} bits, ${registerCount} registers`;
      return [
        `${graph.name} by the ${method} method: ${size}\nClock ${timing}${pipeline}\n\n`,
        chartText(result, style),
        withAreas(partsOf(result), style),
        withAreas(comparisonOf(result), style),
        ...[...remarks(result, style)].map((line) => `${line}\n`),
      ].join("");
    },
    table: () => scheduleOf(result),
    json: () => ({
      design: graph.name,
      method,
      period,
      latency: measured.latency,
      latency_limit: limit,
      interval: interval ?? null,
      leakage: measured.watts,
      transient_leakage: result.transient,
      area: measured.area,
      worst_slack: measured.worstSlack,
      predicted_leakage: predicted.watts,
      predicted_area: predicted.area,
      baseline_latency: baseline.latency,
      baseline_leakage: baseline.watts,
      baseline_area: baseline.area,
      optimized_baseline_leakage: optimizedBaseline.watts,
      registers: registerCount,
      parts: tableJson(partsOf(result)),
      schedule: tableJson(scheduleOf(result)),
      forcing:
        forcingSaves === undefined
          ? undefined
          : { saving: forcingSaves, units: Object.fromEntries(forcedUnits(result)) },
      parking: parking && {
        inputs: Object.fromEntries(parkedInputs(result)),
        leakage: parking.watts,
        usual_leakage: parking.usualWatts,
        control_points: parking.controlPoints,
      },
      gating_estimate: gating && { modules: gating.modules, leakage: gating.watts, area: gating.area },
    }),
  };
}
