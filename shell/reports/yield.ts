import type { DesignPopulation } from "../../src/variation/design-yield.ts";
import type { SampledYield } from "../../src/variation/monte-carlo.ts";
import { type Limits, PARAMETERS, type Sensitivity, total } from "../../src/variation/process.ts";
import type { Origin } from "../../src/variation/sources.ts";
import type { SpeedBin, YieldResult, Yields } from "../../src/variation/yield.ts";
import type { Report } from "../declare/report.ts";
import { canvasFor, chartText } from "./chart.ts";
import type { NumberStyle } from "./number-style.ts";
import { type Column, type Row, tableJson, tableText } from "./table.ts";

/** What is typed and shown for each parameter. */
export const PARAMETER_UNITS = {
  length: { name: "%", size: 0.01 },
  threshold: { name: " mV", size: 0.001 },
  oxide: { name: "%", size: 0.01 },
} as const;

export interface YieldFindings {
  readonly name: string;
  readonly population: DesignPopulation;
  readonly limits: Limits;
  readonly result: YieldResult;
  readonly sampled: SampledYield | undefined;
  /** The options that were left to their assumed values. */
  readonly assumed: readonly string[];
}

const ORIGINS: Record<Origin, string> = {
  given: "given",
  corners: "fitted to the corners, assumed to lie at 3 sigma",
  library: "from the library's sweeps",
  ngspice: "from ngspice sweeps of the model cards",
  assumed: "ASSUMED, from a published 100 nm process",
};

const BIN_COLUMNS: readonly Column[] = [
  "from_sigma",
  "to_sigma",
  "period",
  "dies",
  "mean",
  "p5",
  "median",
  "p95",
  "within_leakage",
  "yield",
].map((key) => ({ key, heading: key }));

const PLOT_COLUMNS: readonly Column[] = [
  { key: "bin", heading: "Sigma" },
  { key: "period", heading: "Period", measure: "time" },
  { key: "dies", heading: "Dies", measure: "percent" },
  { key: "median", heading: "Median", measure: "power" },
  { key: "within_leakage", heading: "In limit", measure: "percent" },
  { key: "yield", heading: "Yield", measure: "percent" },
];

function binRow({ from, to, leakage, both, ...bin }: SpeedBin): Row {
  return {
    ...bin,
    bin: `${from} to ${to}`,
    from_sigma: from,
    to_sigma: to,
    within_leakage: leakage / bin.dies,
    yield: both,
  };
}

function plot({ result: { bins }, limits }: YieldFindings, style: NumberStyle): string {
  const shown = [...bins.flatMap(({ p5, p95 }) => [p5, p95]), ...(limits.leakage > 0 ? [limits.leakage] : [])];
  const [least, most] = [Math.min(...shown), Math.max(...shown)];
  const canvas = canvasFor(style);
  const spread = (row: number, width: number): string => {
    const place = (watts: number): number =>
      watts > least ? Math.round(((width - 1) * Math.log(watts / least)) / Math.log(most / least)) : 0;
    const { p5, median, p95 } = bins[row];
    const marks = new Array<string>(width).fill(" ").fill("─", place(p5), place(p95) + 1);
    marks[place(limits.leakage)] = marks[place(limits.leakage)] === " " ? "│" : "┼";
    marks[place(median)] = "█";
    const over = marks.splice(place(limits.leakage) + 1);
    return marks.join("") + canvas.paint.failing(over.join("").trimEnd());
  };
  return `${chartText({ columns: PLOT_COLUMNS, rows: bins.map(binRow) }, spread, canvas)}Bins are of gate length, each with its slowest period. ─█─ is 5% to 95% of its
dies' leakage, and │ the limit, on a log scale from ${style.format("power", least)} to ${style.withUnit("power", most)}.
`;
}

/** For each origin, its share of nominal leakage and the mean of its sensitivities by leakage. */
function sensitivitiesByOrigin({
  sourced,
  nominal,
}: DesignPopulation): (Sensitivity & { origin: Origin; share: number })[] {
  return [...new Set(sourced.map(({ origin }) => origin))].map((origin) => {
    const currents = sourced.flatMap((group) => (group.origin === origin ? group.currents : []));
    const watts = currents.map((current) => total(current.watts));
    const [length, curvature, threshold, oxide] = (["length", "curvature", "threshold", "oxide"] as const).map(
      (key) => total(currents.map(({ sensitivity }, at) => sensitivity[key] * watts[at])) / total(watts),
    );
    return { origin, share: total(watts) / nominal, length, curvature, threshold, oxide };
  });
}

function basis({ population, assumed }: YieldFindings, style: NumberStyle): string {
  const { sigmas, speed, speedOrigin } = population;
  const rounded = (value: number): string => String(Number(value.toPrecision(3)));
  const sigmaLines = PARAMETERS.map((parameter) => {
    const { name, size } = PARAMETER_UNITS[parameter];
    const [global, local] = [sigmas[parameter].global, sigmas[parameter].local].map(
      (one) => rounded(one / size) + name,
    );
    const label = assumed.includes(`${parameter}_sigma`) ? "ASSUMED" : "given";
    return `Sigma of ${parameter}: ${global} between dies, ${local} within one (${label})`;
  });
  const leakageLines = sensitivitiesByOrigin(population).flatMap(({ origin, share, ...slopes }) => {
    const each = PARAMETERS.map((parameter) => {
      const { name, size } = PARAMETER_UNITS[parameter];
      return `${rounded(slopes[parameter] * size)} per ${name.trim()} of ${parameter}`;
    });
    return [
      `Sensitivity of ${style.withUnit("percent", share)} of the leakage (${ORIGINS[origin]}):`,
      `  ${each.join(", ")}`,
    ];
  });
  const delay = [...new Set([speed.fastSlope, speed.slowSlope].map(rounded))].join(" to ");
  const speedLines = [`Sensitivity of the period (${ORIGINS[speedOrigin]}):`, `  ${delay}% per % of length`];
  return [...sigmaLines, ...leakageLines, ...speedLines, ""].join("\n");
}

function comparison({ result, sampled }: YieldFindings, style: NumberStyle): string {
  const columns: Column[] = [
    { key: "method", heading: "Method" },
    { key: "both", heading: "Yield", measure: "percent" },
    { key: "speed", heading: "Speed alone", measure: "percent" },
    { key: "leakage", heading: "Leakage alone", measure: "percent" },
    { key: "mean", heading: "Mean leakage", measure: "power" },
  ];
  const row = (method: string, { both, speed, leakage, mean }: Yields & { mean: number }): Row => ({
    method,
    both,
    speed,
    leakage,
    mean,
  });
  const rows = [row("closed form", result), ...(sampled ? [row(`${sampled.dies} random dies`, sampled)] : [])];
  const error =
    sampled &&
    `The random dies' yield has a standard error of up to ${(sampled.standardError * 100).toFixed(2)} points.\n`;
  return tableText({ columns, rows }, style) + (error ?? "");
}

function reportText(findings: YieldFindings, style: NumberStyle): string {
  const { name, population, limits, result, sampled, assumed } = findings;
  const check = sampled ? ` in closed form, ${style.withUnit("percent", sampled.both)} of random dies` : "";
  const label = assumed.includes("max_leakage") ? "ASSUMED limit; " : "";
  const head = `Yield of ${name}: ${style.withUnit("percent", result.both)}${check}
Period of ${population.clock.name} at most ${style.withUnit("time", limits.period)} (a nominal die needs ${style.withUnit("time", population.speed.nominal)})
Leakage at most ${style.withUnit("power", limits.leakage)} (${label}${style.withUnit("power", population.nominal)} with no variation)
`;
  return [head, comparison(findings, style), plot(findings, style), basis(findings, style)].join("\n");
}

function yieldsJson({ both, speed, leakage, mean }: Yields & { mean: number }): object {
  return { yield: both, speed_yield: speed, leakage_yield: leakage, mean_leakage: mean };
}

export function yieldReport(findings: YieldFindings): Report {
  const { population, limits, result, sampled, assumed } = findings;
  const { speed, speedOrigin, sourced } = population;
  const table = { columns: BIN_COLUMNS, rows: result.bins.map(binRow) };
  return {
    text: (style) => reportText(findings, style),
    json: () => ({
      ...yieldsJson(result),
      clock: population.clock.name,
      period: limits.period,
      max_leakage: limits.leakage,
      nominal_period: speed.nominal,
      nominal_leakage: population.nominal,
      bins: tableJson(table),
      sigmas: population.sigmas,
      sensitivities: sensitivitiesByOrigin(population),
      delay_sensitivity: { origin: speedOrigin, fast: speed.fastSlope, slow: speed.slowSlope },
      assumed: [
        ...assumed,
        ...(sourced.some(({ origin }) => origin === "assumed") ? ["sensitivities"] : []),
        ...(speedOrigin === "assumed" ? ["delay_sensitivity"] : []),
      ],
      ...(sampled && {
        monte_carlo: {
          ...yieldsJson(sampled),
          dies: sampled.dies,
          seed: sampled.seed,
          standard_error: sampled.standardError,
        },
      }),
    }),
    table: () => table,
  };
}
