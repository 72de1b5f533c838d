import { statesOf } from "../../src/library/cell-states.ts";
import type { RecordedCounts } from "../../src/logic/state-probabilities.ts";
import type { InstanceId } from "../../src/netlist/ids.ts";
import type { Scope } from "../../src/netlist/scope.ts";
import type { LeakageResult } from "../../src/power/leakage.ts";
import type { Workspace } from "../../src/workspace.ts";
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

function estimateBasis({ method, samples }: LeakageResult): string {
  if (method === "propagation") return "mean by propagating probabilities";
  if (samples === 1) return "in one state";
  return method === "exhaustive" ? `mean of all ${samples} states` : `mean of ${samples} simulated states`;
}

/** The `count` indices with the greatest scores. */
function greatest(scores: Float64Array, count: number): number[] {
  const least = scores.toSorted()[Math.max(0, scores.length - count)];
  return [...scores.keys()]
    .filter((at) => scores[at] >= least)
    .sort((a, b) => scores[b] - scores[a])
    .slice(0, count);
}

export function leakageReport(
  result: LeakageResult,
  { by, top }: LeakageView,
  workspace: Pick<Workspace, "libraries" | "linked">,
): Report {
  const { design } = workspace.linked;
  const { unloaded, loading, method } = result;
  const watts = loading?.loaded ?? unloaded;
  const figures = loading ? WITH_LOADING : method === "propagation" ? BOUNDS : [LEAKAGE];
  const bounds = design.cells.map((cell) => (figures === BOUNDS ? statesOf(cell).leakage.toSorted() : [0]));
  const sumsOver = (
    instances: readonly InstanceId[],
  ): Record<"count" | "leakage" | "unloaded" | "change" | "min" | "max", number> => {
    const sum = (of: (instance: InstanceId) => number): number =>
      instances.reduce((total: number, instance) => total + of(instance), 0);
    const [after, before] = [sum((instance) => watts[instance]), sum((instance) => unloaded[instance])];
    const [min, max] = [0, -1].map((end) => sum((instance) => bounds[design.instanceCell[instance]].at(end) as number));
    return {
      count: instances.length,
      leakage: after,
      unloaded: before,
      change: before ? after / before - 1 : 0,
      min,
      max,
    };
  };
  const whole = sumsOver(design.instances());
  const groupRow = (name: string, instances: readonly InstanceId[]): Row & { leakage: number } => {
    const sums = sumsOver(instances);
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
    const scores = loading ? watts.map((value, instance) => Math.abs(value - unloaded[instance])) : watts;
    const present = design.instances();
    const leading = greatest(
      Float64Array.from(present, (instance) => scores[instance]),
      top,
    ).map((at) => present[at]);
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
    return figures === BOUNDS
      ? `${first}No state leaks under ${power(whole.min)} or over ${power(whole.max)}.\n`
      : first;
  };
  const titles: Record<string, string> = {
    groups: "",
    cells: loading ? "Cells that loading changes most\n" : "Leakiest cells\n",
    nets: "Nets furthest from their rail\n",
  };
  return {
    text: (style) =>
      headline(style) +
      Object.entries(tables)
        .map(([key, table]) => `\n${titles[key]}${tableText(table, style)}`)
        .join(""),
    table: () =>
      tables.groups ?? tables.cells ?? { columns: [NAME, COUNT, ...figures], rows: [{ name: design.name, ...whole }] },
    json: () => ({
      total: whole.leakage,
      ...(loading && { unloaded: whole.unloaded }),
      ...(figures === BOUNDS && { min: whole.min, max: whole.max }),
      method,
      samples: result.samples,
      ...(result.recorded && { recorded: result.recorded }),
      ...Object.fromEntries(Object.entries(tables).map(([key, table]) => [key, tableJson(table)])),
    }),
  };
}
