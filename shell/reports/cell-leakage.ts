import type { CellCircuit } from "../../src/power/device/cell-circuit.ts";
import type { LeakageComponents } from "../../src/power/device/model.ts";
import {
  type CellComparison,
  errorOf,
  errorSummary,
  type StateComparison,
} from "../../src/power/estimators/compare.ts";
import { ESTIMATOR_NAMES, type EstimatorName } from "../../src/power/estimators/estimators.ts";
import type { Report } from "../declare/report.ts";
import type { NumberStyle } from "./number-style.ts";
import { type Column, type Row, type Table, tableText } from "./table.ts";

const REFERENCE = "ngspice";
const SOURCES = [REFERENCE, ...ESTIMATOR_NAMES] as const;
const PARTS = ["subthreshold", "gate", "junction"] as const;
/** Text leaves out a node that ngspice and every estimate put this close to one rail. */
const ON_RAIL_VOLTS = 1e-3;
const WIDTH = 80;

/** What ngspice or one estimator says of one state. */
interface Figures {
  readonly power: number;
  readonly components?: LeakageComponents;
  readonly volts: ReadonlyMap<number, number>;
  readonly error?: number;
}

interface ShownState {
  readonly state: string;
  readonly bySource: ReadonlyMap<string, Figures>;
}

/** A digit for each pin, inputs first. */
export function stateName({ pinNames }: CellCircuit, { reference }: StateComparison): string {
  return pinNames.map((_, pin) => (reference.pins >> pin) & 1).join("");
}

function across(sources: readonly string[], fieldOf: (source: string) => number | string | undefined): Row {
  return Object.fromEntries(sources.map((source) => [source, fieldOf(source)]));
}

function sideBySide(labels: readonly string[], sources: readonly string[], measure: Column["measure"]): Column[] {
  return [
    ...labels.map((heading) => ({ key: heading, heading })),
    ...sources.map((heading) => ({ key: heading, heading, measure })),
  ];
}

function totalsTable(shown: readonly ShownState[], { states }: CellComparison, style: NumberStyle): Table {
  const rows = shown.map(({ state, bySource }) => ({
    State: state,
    ...across(SOURCES, (source) => bySource.get(source)?.power),
  }));
  const errors = (["mean", "worst"] as const).map((kind) => ({
    State: `${kind} error`,
    ...across(SOURCES, (source) => {
      if (source === REFERENCE) return "";
      const error = errorSummary(states, source as EstimatorName)?.[kind];
      return error === undefined
        ? error
        : `${kind === "worst" && error > 0 ? "+" : ""}${style.withUnit("percent", error)}`;
    }),
  }));
  return { columns: sideBySide(["State"], SOURCES, "power"), rows: [...rows, ...errors] };
}

function componentsTable(shown: readonly ShownState[]): Table {
  const rows = shown.flatMap(({ state, bySource }) =>
    PARTS.map((part, at) => ({
      State: at === 0 ? state : "",
      Component: part,
      ...across(SOURCES, (source) => bySource.get(source)?.components?.[part]),
    })),
  );
  return { columns: sideBySide(["State", "Component"], SOURCES, "power"), rows };
}

function nodesTable(shown: readonly ShownState[], { circuit, conditions }: CellComparison): Table {
  const sources = SOURCES.filter((source) => shown.some(({ bySource }) => bySource.get(source)?.volts.size));
  const rows = shown.flatMap(({ state, bySource }) => {
    const isOn = (rail: number, node: number): boolean =>
      [...bySource.values()].every(({ volts }) => Math.abs((volts.get(node) ?? rail) - rail) < ON_RAIL_VOLTS);
    return [...(bySource.get(REFERENCE)?.volts.keys() ?? [])]
      .filter((node) => !isOn(0, node) && !isOn(conditions.voltage, node))
      .map((node, at) => ({
        State: at === 0 ? state : "",
        Node: circuit.nodeNames.get(node),
        ...across(sources, (source) => bySource.get(source)?.volts.get(node)),
      }));
  });
  return { columns: sideBySide(["State", "Node"], sources, "voltage"), rows };
}

function wrapped(text: string): string {
  return `${text.replace(new RegExp(`(?=.{${WIDTH + 1}})(.{1,${WIDTH}}) `, "g"), "$1\n")}\n`;
}

function reportText(shown: readonly ShownState[], comparison: CellComparison, style: NumberStyle): string {
  const { circuit, conditions, refusals } = comparison;
  const nodes = nodesTable(shown, comparison);
  return [
    wrapped(
      `${circuit.cell.name} at ${conditions.voltage} V and ${conditions.temperature} °C, with ideal inputs and open outputs.`,
    ) +
      wrapped(`A state is the value of ${circuit.pinNames.join(" ") || "no pin"}.`) +
      [...refusals.values()].map((reason) => wrapped(`${reason}.`)).join(""),
    tableText(totalsTable(shown, comparison, style), style),
    tableText(componentsTable(shown), style),
    ...(nodes.rows.length > 0 ? [`Inner nodes that are not on a rail:\n${tableText(nodes, style)}`] : []),
  ].join("\n");
}

/** One for each state and source, in watts and volts. */
function records(shown: readonly ShownState[], circuit: CellCircuit): { row: Row; volts: Record<string, number> }[] {
  return shown.flatMap(({ state, bySource }) =>
    [...bySource].map(([method, { power, components, volts, error }]) => ({
      row: { state, method, total: power, ...components, error },
      volts: Object.fromEntries([...volts].map(([node, value]) => [circuit.nodeNames.get(node), value])),
    })),
  );
}

export function cellLeakageReport(
  comparison: CellComparison,
  innerNodes: ReadonlyMap<number, ReadonlyMap<number, number>>,
): Report {
  const { circuit, conditions, states, refusals } = comparison;
  const shown = states
    .map((one): ShownState => {
      const { reference, estimates } = one;
      const bySource = new Map<string, Figures>();
      bySource.set(REFERENCE, { ...reference, volts: innerNodes.get(reference.pins) ?? new Map() });
      for (const [name, estimate] of estimates) bySource.set(name, { ...estimate, error: errorOf(one, name) });
      return { state: stateName(circuit, one), bySource };
    })
    .sort((a, b) => a.state.localeCompare(b.state));
  const all = records(shown, circuit);
  const keys = ["state", "method", "total", ...PARTS, "error"];
  return {
    text: (style) => reportText(shown, comparison, style),
    json: () => ({
      cell: circuit.cell.name,
      ...conditions,
      pins: circuit.pinNames,
      states: all.map(({ row, volts }) => ({
        ...Object.fromEntries(keys.map((key) => [key, row[key] ?? null])),
        volts,
      })),
      errors: Object.fromEntries(ESTIMATOR_NAMES.map((name) => [name, errorSummary(states, name) ?? null])),
      unsupported: Object.fromEntries(refusals),
    }),
    table: () => ({
      columns: [...keys, ...Object.keys(all[0].volts).map((node) => `v(${node})`)].map((key) => ({
        key,
        heading: key,
      })),
      rows: all.map(({ row, volts }) => ({
        ...row,
        ...Object.fromEntries(Object.entries(volts).map(([node, value]) => [`v(${node})`, value])),
      })),
    }),
  };
}
