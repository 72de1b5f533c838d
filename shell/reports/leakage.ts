import { perCell } from "../../src/library/library.ts";
import type { RecordedCounts } from "../../src/logic/state-probabilities.ts";
import type { InstanceId } from "../../src/netlist/ids.ts";
import type { Scope } from "../../src/netlist/scope.ts";
import type { Conditions } from "../../src/power/device/model.ts";
import type { LeakageResult } from "../../src/power/leakage.ts";
import { COMPONENTS, type Component, isDeviceLevel } from "../../src/power/state-tables.ts";
import type { Linked, Workspace } from "../../src/workspace.ts";
import type { Report } from "../declare/report.ts";
import type { NumberStyle } from "./number-style.ts";
import { type Column, type Row, type Table, tableJson, tableText } from "./table.ts";

export type Grouping = "vt" | "type" | "hierarchy";

export interface LeakageView {
  readonly by: Grouping | undefined;
  /** How many cells and nets to list. */
  readonly top: number;
}

const NAME: Column = { key: "name", heading: "Instance" };
const CELL: Column = { key: "cell", heading: "Cell" };
const COUNT: Column = { key: "count", heading: "Cells", measure: "count" };
const SHARE: Column = { key: "share", heading: "Share", measure: "percent" };
const LEAKAGE: Column = { key: "leakage", heading: "Leakage", measure: "power" };
const WITH_LOADING: Column[] = [
  { key: "unloaded", heading: "Unloaded", measure: "power" },
  { ...LEAKAGE, heading: "Loaded" },
  { key: "change", heading: "Change", measure: "change" },
];
const BOUNDS: Column[] = [
  { key: "min", heading: "Least", measure: "power" },
  { ...LEAKAGE, heading: "Mean" },
  { key: "max", heading: "Most", measure: "power" },
];
const COMPONENT_COLUMNS: Column[] = [
  { key: "subthreshold", heading: "Subthreshold", measure: "power" },
  { key: "gate", heading: "Gate", measure: "power" },
  { key: "junction", heading: "Junction", measure: "power" },
];
const OFFSETS: Column[] = [
  { key: "name", heading: "Net" },
  { key: "rail", heading: "Rail" },
  { key: "offset", heading: "Offset", measure: "voltage" },
];

function groupsOf(
  by: Grouping,
  { libraries: { thresholds }, linked: { design } }: Pick<Workspace, "libraries" | "linked">,
): [string, InstanceId[]][] {
  const all = design.instances();
  if (by === "hierarchy") {
    const inside = new Map(design.scopes.map((scope): [Scope, InstanceId[]] => [scope, []]));
    for (const instance of all) {
      for (let scope: Scope | undefined = design.scopeOf(instance); scope; scope = scope.parent)
        inside.get(scope)?.push(instance);
    }
    return [...inside].map(([scope, instances]) => [scope.path || design.name, instances]);
  }
  const groups = new Map<string, InstanceId[]>(by === "vt" ? thresholds.order.map((vt) => [vt, []]) : []);
  for (const instance of all) {
    const cell = design.cellOf(instance);
    const name = by === "vt" ? (thresholds.vtOf(cell) ?? "none") : cell.name;
    if (!groups.has(name)) groups.set(name, []);
    groups.get(name)?.push(instance);
  }
  return [...groups];
}

/** Where the states came from, once a VCD or SAIF file has been read. */
export function recordedBasis({ joint, duties, estimated }: RecordedCounts, estimate = "simulated"): string {
  const parts = [
    [joint, "mean over the states in the VCD"],
    [duties, "mean from recorded duties"],
    [estimated, estimate],
  ].filter(([count]) => count);
  return parts.map(([count, text]) => (parts.length > 1 ? `${text} for ${count}` : text)).join("; ") || "in one state";
}

function basis(result: LeakageResult): string {
  const { recorded } = result;
  return recorded ? recordedBasis(recorded, estimateBasis(result)) : estimateBasis(result);
}

export function conditionsText({ voltage, temperature }: Conditions): string {
  return `${voltage} V and ${temperature} °C`;
}

function estimateBasis({ method, samples, totals }: LeakageResult): string {
  if (totals && samples > 1) return `mean of ${samples} vectors`;
  if (method === "propagation") return "mean by propagating probabilities";
  if (samples === 1) return "in one state";
  return method === "exhaustive" ? `mean of all ${samples} states` : `mean of ${samples} simulated states`;
}

/** The `count` indices with the greatest scores. */
function greatest(scores: Float64Array, count: number): number[] {
  const least = scores.toSorted()[Math.max(0, scores.length - count)];
  const leading: number[] = [];
  for (let at = 0; at < scores.length; at++) if (scores[at] >= least) leading.push(at);
  return leading.sort((a, b) => scores[b] - scores[a]).slice(0, count);
}

/** Watts for each instance, by the key of their column. */
type Figures = Partial<Record<"min" | "max" | Component, Float64Array>> & Record<"leakage" | "unloaded", Float64Array>;
type Sums = { [Key in keyof Figures]: number } & Record<"count" | "change", number>;

function figuresOf(result: LeakageResult, { design, leakage }: Linked): Figures {
  const { unloaded, loading, method, source } = result;
  const figures: Figures = { leakage: loading?.loaded ?? unloaded, unloaded };
  if (method === "propagation") {
    const table = leakage.stateTable(source);
    const sorted = perCell((cell) => table(cell).toSorted());
    [figures.min, figures.max] = [0, -1].map((end) =>
      unloaded.map((_, instance) => sorted(design.cellOf(instance)).at(end) as number),
    );
  }
  const parts = isDeviceLevel(source) ? COMPONENTS.map((component) => leakage.componentOf(result, component)) : [];
  if (!parts[0]?.includes(Number.NaN)) for (const [at, part] of parts.entries()) figures[COMPONENTS[at]] = part;
  return figures;
}

/** Over some instances, or over all. One that was deleted leaks nothing. */
function sumFigures(figures: Figures, count: number, instances?: readonly InstanceId[]): Sums {
  const sums: Sums = { count, leakage: 0, unloaded: 0, change: 0 };
  for (const key of Object.keys(figures) as (keyof Figures)[]) {
    const watts = figures[key] as Float64Array;
    let sum = 0;
    for (let at = 0; at < (instances ?? watts).length; at++) sum += watts[instances ? instances[at] : at];
    sums[key] = sum;
  }
  if (sums.unloaded) sums.change = sums.leakage / sums.unloaded - 1;
  return sums;
}

/** What the device-level model has to say of the whole design. */
function deviceLine({ source, conditions, loading }: LeakageResult, whole: Sums, style: NumberStyle): string {
  if (!conditions || !isDeviceLevel(source)) return "";
  const origin = `${source.estimator ? `Estimated by ${source.estimator}` : "Device-level"} at ${conditionsText(conditions)}`;
  if (whole.gate === undefined) return `${origin}. Only BSIM4 cards give components.\n`;
  const parts = COMPONENTS.map((component) => `${component} ${style.withUnit("power", whole[component] ?? 0)}`);
  return `${origin}${loading ? ", without loading" : ""}: ${parts.join(", ")}.\n`;
}

export function leakageReport(
  result: LeakageResult,
  { by, top }: LeakageView,
  workspace: Pick<Workspace, "libraries" | "linked">,
): Report {
  const { design } = workspace.linked;
  const { unloaded, loading, method, source, conditions } = result;
  const values = figuresOf(result, workspace.linked);
  const watts = values.leakage;
  const totals = loading ? WITH_LOADING : values.min ? BOUNDS : [LEAKAGE];
  const figures = values.gate ? [...COMPONENT_COLUMNS, ...totals] : totals;
  const whole = sumFigures(values, design.instanceCount - design.deleted.size);
  const groupRow = (name: string, instances: readonly InstanceId[]): Row & { leakage: number } => {
    const sums = sumFigures(values, instances.length, instances);
    return { name, ...sums, share: whole.leakage ? sums.leakage / whole.leakage : 0 };
  };

  const tables: Record<string, Table> = {};
  if (by) {
    const rows = groupsOf(by, workspace).map(([name, instances]) => groupRow(name, instances));
    if (by === "type") rows.sort((a, b) => b.leakage - a.leakage);
    tables.groups = {
      columns: [
        { key: "name", heading: { vt: "Vt", type: "Cell", hierarchy: "Instance" }[by] },
        COUNT,
        ...figures,
        SHARE,
      ],
      rows,
    };
  }
  if (top > 0) {
    const present = design.instances();
    const scores = new Float64Array(present.length);
    for (let at = 0; at < present.length; at++) {
      scores[at] = loading ? Math.abs(watts[present[at]] - unloaded[present[at]]) : watts[present[at]];
    }
    const leading = greatest(scores, top).map((at) => present[at]);
    const rows = leading.map((instance) => ({
      ...groupRow(design.instanceName(instance), [instance]),
      cell: design.cellOf(instance).name,
    }));
    tables.cells = { columns: [NAME, CELL, ...figures], rows };
  }
  if (top > 0 && loading) {
    const rows = greatest(loading.worstOffset.map(Math.abs), top)
      .filter((net) => loading.worstOffset[net] !== 0)
      .map((net) => ({
        name: design.netName(net),
        rail: loading.worstOffset[net] > 0 ? "low" : "high",
        offset: loading.worstOffset[net],
      }));
    tables.nets = { columns: OFFSETS, rows };
  }

  const headline = (style: NumberStyle): string => {
    const power = (value: number): string => style.withUnit("power", value);
    const first = `Leakage of ${design.name}: ${power(whole.leakage)} (${whole.count} cells, ${basis(result)})\n`;
    if (loading) {
      const added = `${power(whole.leakage - whole.unloaded)}, or ${style.withUnit("change", whole.change)}`;
      return `${first}Without loading: ${power(whole.unloaded)}. Loading adds ${added}.\n`;
    }
    const { min, max } = whole;
    if (min === undefined || max === undefined) return first;
    return `${first}No state leaks under ${power(min)} or over ${power(max)}.\n`;
  };
  const titles: Record<string, string> = {
    groups: "",
    cells: loading ? "Cells that loading changes most\n" : "Leakiest cells\n",
    nets: "Nets furthest from their rail\n",
  };
  return {
    text: (style) =>
      headline(style) +
      deviceLine(result, whole, style) +
      Object.entries(tables)
        .map(([key, table]) => `\n${titles[key]}${tableText(table, style)}`)
        .join(""),
    table: () =>
      tables.groups ?? tables.cells ?? { columns: [NAME, COUNT, ...figures], rows: [{ name: design.name, ...whole }] },
    json: () => ({
      total: whole.leakage,
      ...(loading && { unloaded: whole.unloaded }),
      ...(values.min && { min: whole.min, max: whole.max }),
      ...(values.gate && { components: Object.fromEntries(COMPONENTS.map((part) => [part, whole[part]])) }),
      ...conditions,
      ...(source.estimator && { estimator: source.estimator }),
      ...(loading && { passes: loading.passes }),
      method,
      samples: result.samples,
      ...(result.recorded && { recorded: result.recorded }),
      ...Object.fromEntries(Object.entries(tables).map(([key, table]) => [key, tableJson(table)])),
    }),
  };
}
