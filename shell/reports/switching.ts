import { unitName } from "../../src/library/units.ts";
import type { SwitchingResult } from "../../src/power/switching/switching.ts";
import type { Slot } from "../../src/power/switching/waveform.ts";
import type { Report } from "../declare/report.ts";
import { bar, chartText } from "./chart.ts";
import type { NumberStyle } from "./number-style.ts";
import { Paint } from "./paint.ts";
import { type Column, type Row, tableJson } from "./table.ts";

const WIDTH = 80;
/** With fewer output edges than this, the errors of single edges do not average out. */
const FEW_EDGES = 50;
const ROUGH = "So few edges make these figures rough: often a tenth off, and at worst more than half.\n";
const COLUMNS: readonly Column[] = ["time", "switching", "leakage", "total"].map((key) => ({ key, heading: key }));

/** Liberty has no unit for charge, and currents span too many decades for its one. */
function scaleFor(value: number): number {
  return value === 0 ? 1 : 1000 ** Math.max(-6, Math.min(0, Math.floor(Math.log10(Math.abs(value)) / 3)));
}

function withPrefix(value: number, symbol: string, { digits }: NumberStyle): string {
  return `${(value / scaleFor(value)).toFixed(digits)} ${unitName(scaleFor(value), symbol)}`;
}

function inAmperes({ time, switching, leakage }: Slot, voltage: number): Slot & { total: number } {
  return { time, switching: switching / voltage, leakage: leakage / voltage, total: (switching + leakage) / voltage };
}

function plot({ slots, voltage }: SwitchingResult, style: NumberStyle): string {
  const points = slots.map((slot) => inAmperes(slot, voltage));
  const greatest = (key: "switching" | "leakage" | "total"): number =>
    points.reduce((most, point) => Math.max(most, point[key]), 0);
  const currents = (["switching", "leakage"] as const).map((key) => ({ key, scale: scaleFor(greatest(key)) }));
  const columns: Column[] = [
    { key: "time", heading: `Time (${style.unit("time")})`, measure: "count" },
    ...currents.map(({ key, scale }): Column => {
      return { key, heading: `${key[0].toUpperCase()}${key.slice(1)} (${unitName(scale, "A")})`, measure: "count" };
    }),
  ];
  const rows = points.map(
    (point): Row => ({
      time: style.format("time", point.time),
      ...Object.fromEntries(currents.map(({ key, scale }) => [key, (point[key] / scale).toFixed(style.digits)])),
    }),
  );
  const tallest = greatest("total");
  const canvas = { style, paint: new Paint(false), columns: Math.min(WIDTH, style.terminal?.columns ?? WIDTH) };
  return chartText({ columns, rows }, (row, width) => bar(points[row].total / tallest, width), canvas);
}

/** Leakage's part of the charge, from the first current to the last. */
function leakageShare({ leakageEnergy, switchingEnergy }: SwitchingResult): number {
  return switchingEnergy === 0 ? 1 : leakageEnergy / (leakageEnergy + switchingEnergy);
}

function reportText(result: SwitchingResult, model: string, style: NumberStyle): string {
  const { voltage, slots, start, end, edges, switchedCells } = result;
  const current = (watts: number): string => withPrefix(watts / voltage, "A", style);
  const charge = (joules: number): string => withPrefix(joules / voltage, "C", style);
  const leakage = `Leakage       ${current(result.leakageBefore)} before, ${current(result.leakageAfter)} after\n`;
  const source = model === "device" ? "the device-level model" : "the library";
  const title = `Estimated current at ${voltage} V. Leakage is from ${source}, unloaded.\n`;
  if (slots.length === 0) return `${title}\nNothing switches.\n${leakage}`;
  const { peak } = result;
  const share = style.withUnit("change", leakageShare(result)).replace("+", "");
  return [
    title,
    plot(result, style),
    `Peak          ${current(peak.switching + peak.leakage)} at ${style.withUnit("time", peak.time)}`,
    `Charge        ${charge(result.switchingEnergy)} switching, ${charge(result.leakageEnergy)} leakage`,
    `Leakage share ${share} of the charge in these ${style.withUnit("time", end - start)}`,
    `${leakage}Output edges  ${edges}, in ${switchedCells} of the cells\n`,
    ...(edges < FEW_EDGES ? [ROUGH] : []),
  ].join("\n");
}

export function switchingReport(result: SwitchingResult, model: string): Report {
  const { voltage, start, end, edges } = result;
  const table = { columns: COLUMNS, rows: result.slots.map((slot): Row => ({ ...inAmperes(slot, voltage) })) };
  return {
    text: (style) => reportText(result, model, style),
    json: () => ({
      model,
      voltage,
      start,
      end,
      charge: { switching: result.switchingEnergy / voltage, leakage: result.leakageEnergy / voltage },
      leakage_share: leakageShare(result),
      leakage_before: result.leakageBefore,
      leakage_after: result.leakageAfter,
      edges,
      peak_current: inAmperes(result.peak, voltage),
      current: tableJson(table),
    }),
    table: () => table,
  };
}
