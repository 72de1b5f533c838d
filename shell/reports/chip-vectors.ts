import type { Bits } from "../../src/standby/circuit.ts";
import type { ChipModel } from "../../src/variation/chip-model.ts";
import type { ChipOutcome, ChipStudy } from "../../src/variation/chip-study.ts";
import type { ChipVector } from "../../src/variation/measured-chip.ts";
import { total } from "../../src/variation/process.ts";
import { bitsApart } from "../../src/variation/representatives.ts";
import type { Report } from "../declare/report.ts";
import { asString, makeList } from "../tcl/index.ts";
import type { NumberStyle } from "./number-style.ts";
import { type Column, type Table, tableJson, tableText } from "./table.ts";

const LISTED_SCALES = 5;

function namedBits({ space, linked }: ChipModel, bits: Bits): [string, number][] {
  return [...space.vectorOf(bits)].map(([pin, level]) => [linked.design.pinName(pin), level]);
}

/** A column for each pin, as a file of vectors has them. */
export function vectorTable(model: ChipModel, vectors: readonly Bits[]): Table {
  const names = model.space.pins.map((pin) => model.linked.design.pinName(pin));
  return {
    columns: names.map((key) => ({ key, heading: key })),
    rows: vectors.map((bits) => Object.fromEntries(namedBits(model, bits))),
  };
}

const share = (value: number, { digits }: NumberStyle): string => `${(value * 100).toFixed(digits)}%`;

function leakageTable(mean: number, byVector: readonly (readonly [string, number])[], style: NumberStyle): string {
  const columns: Column[] = [
    { key: "vector", heading: "Vector" },
    { key: "leakage", heading: "Leakage", measure: "power" },
    { key: "saving", heading: "Saving", measure: "percent" },
  ];
  const rows = byVector.map(([vector, leakage]) => ({ vector, leakage, saving: 1 - leakage / mean }));
  return tableText({ columns, rows: [{ vector: "mean of random ones", leakage: mean }, ...rows] }, style);
}

export interface StudySettings {
  readonly sigma: number;
  readonly isSigmaAssumed: boolean;
  readonly distance: number;
}

export function chipStudyReport(
  model: ChipModel,
  study: ChipStudy,
  { sigma, isSigmaAssumed, distance }: StudySettings,
): Report {
  const { outcomes, representatives } = study;
  const meanOf = (valueFor: (outcome: ChipOutcome) => number): number =>
    total(outcomes.map(valueFor)) / outcomes.length;
  const [mean, random, nominal, own] = (["mean", "random", "nominal", "own"] as const).map((key) =>
    meanOf((outcome) => outcome[key]),
  );
  const gains = outcomes.map((outcome) => 1 - outcome.own / outcome.nominal);
  const gain = total(gains) / gains.length;
  return {
    text: (style) =>
      `Per-chip vectors of ${model.linked.design.name} gain ${share(gain, style)} over the nominal one, on average.
Each cell's leakage is lognormal, with a sigma of ${sigma} (${isSigmaAssumed ? "ASSUMED" : "given"}).
Representatives: ${representatives.length}, within ${distance} bits of the vectors of ${outcomes.length} model chips.

Means over ${outcomes.length} new chips, whose scale factors are known exactly:
${leakageTable(
  mean,
  [
    ["best of 10,000 random", random],
    ["nominal", nominal],
    ["each chip's own", own],
  ],
  style,
)}
Single chips gain from ${share(Math.min(...gains), style)} to ${share(Math.max(...gains), style)}.
`,
    json: () => ({
      gain,
      leakage: own,
      nominal_leakage: nominal,
      random_leakage: random,
      mean_leakage: mean,
      sigma,
      assumed: isSigmaAssumed ? ["sigma"] : [],
      nominal_vector: Object.fromEntries(namedBits(model, study.nominal)),
      representatives: representatives.map(({ bits, covers }) => ({
        vector: Object.fromEntries(namedBits(model, bits)),
        covers,
      })),
      chips: outcomes.map((outcome) => ({ leakage: outcome.own, nominal_leakage: outcome.nominal })),
    }),
    table: () =>
      vectorTable(
        model,
        representatives.map(({ bits }) => bits),
      ),
  };
}

export function chipVectorReport(model: ChipModel, { fit, own, nominal, mean }: ChipVector, readings: number): Report {
  const { design } = model.linked;
  const gain = 1 - own.watts / nominal.watts;
  const columns: Column[] = [
    { key: "name", heading: "Instance" },
    { key: "cell", heading: "Cell" },
    { key: "scale", heading: "Scale", measure: "count" },
  ];
  const rows = design.instances().map((instance) => ({
    name: design.instanceName(instance),
    cell: design.cellOf(instance).name,
    scale: fit.scales[instance],
  }));
  const largest = ({ digits }: NumberStyle): Table["rows"] =>
    rows
      .toSorted((a, b) => b.scale - a.scale)
      .slice(0, LISTED_SCALES)
      .map((row) => ({ ...row, scale: row.scale.toFixed(digits) }));
  return {
    text: (style) =>
      `This chip's own vector is predicted to gain ${share(gain, style)} over the nominal one.
They differ in ${bitsApart(own.bits, nominal.bits)} of ${own.bits.length} bits.

${leakageTable(
  mean,
  [
    ["nominal", nominal.watts],
    ["this chip's own", own.watts],
  ],
  style,
)}
Vector: {${asString(makeList(namedBits(model, own.bits).flat().map(String)))}}

${rows.length} scale factors are fitted to ${readings} readings. The die leaks ${fit.dieScale.toPrecision(3)} times nominal.
Readings left out of the fit are predicted to ${share(fit.error, style)} RMS; by one factor, to ${share(fit.uniformError, style)}.

${tableText({ columns, rows: largest(style) }, style)}`,
    json: () => ({
      vector: Object.fromEntries(namedBits(model, own.bits)),
      leakage: own.watts,
      gain,
      nominal_vector: Object.fromEntries(namedBits(model, nominal.bits)),
      nominal_leakage: nominal.watts,
      mean_leakage: mean,
      readings,
      die_scale: fit.dieScale,
      fit_error: fit.error,
      uniform_error: fit.uniformError,
      scales: tableJson({ columns, rows }),
    }),
    table: () => ({ columns, rows }),
  };
}
