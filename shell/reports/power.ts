import type { Design } from "../../src/netlist/design.ts";
import type { InstanceId, PinId } from "../../src/netlist/ids.ts";
import { ORIGINS, type Origin } from "../../src/power/dynamic/annotation.ts";
import { POWER_GROUPS, type PowerResult } from "../../src/power/dynamic/power.ts";
import type { Report } from "../declare/report.ts";
import { type Column, tableJson } from "./table.ts";

const PARTS = ["internal", "switching", "leakage", "total"] as const;
const HEADINGS = ["Internal", "Switching", "Leakage", "Total"];
const COLUMNS: Column[] = [
  { key: "name", heading: "Name" },
  ...PARTS.map((key, at): Column => ({ key, heading: HEADINGS[at], measure: "power" })),
];
const GROUP_WIDTH = 20;

export type PowerRow = { readonly name: string } & Readonly<Record<(typeof PARTS)[number], number>>;

export function powerRow(result: PowerResult, name: string, instances: readonly InstanceId[]): PowerRow {
  const [internal, switching, leakage] = [result.internal, result.switching, result.leakage].map((watts) =>
    instances.reduce((sum: number, instance) => sum + watts[instance], 0),
  );
  return { name, internal, switching, leakage, total: internal + switching + leakage };
}

/** OpenSTA's four columns of watts, which scripts read by position. */
class PowerColumns {
  readonly width: number;

  constructor(private readonly digits: number) {
    this.width = Math.max(digits + 6, 10);
  }

  figures(row: PowerRow): string {
    return this.spaced(PARTS.map((part) => row[part].toExponential(this.digits).replace(/e(.)(\d)$/, "e$10$2")));
  }

  /** `lead` heads a column that comes before these. */
  head(lead: string): string {
    const units = `${" ".repeat(lead.length)}${this.spaced(PARTS.map(() => "Power"))} (Watts)`;
    return `${lead}${this.spaced(HEADINGS)}\n${units}\n${this.rule(lead.length)}`;
  }

  rule(lead: number): string {
    return `${"-".repeat(lead + (this.width + 1) * PARTS.length)}\n`;
  }

  spaced(fields: readonly string[]): string {
    return fields.map((field) => ` ${field.padStart(this.width)}`).join("");
  }
}

export function groupPowerReport(result: PowerResult, design: Design): Report {
  const all = design.instances();
  const groups = POWER_GROUPS.map((name, group) =>
    powerRow(
      result,
      name,
      all.filter((instance) => result.group[instance] === group),
    ),
  );
  const whole = powerRow(result, "Total", all);
  const rows = [...groups, whole];
  const share = (watts: number): string => `${(whole.total ? (100 * watts) / whole.total : 0).toFixed(1)}%`;
  return {
    text({ digits }) {
      const columns = new PowerColumns(digits);
      const line = (row: PowerRow): string =>
        `${row.name.padEnd(GROUP_WIDTH)}${columns.figures(row)} ${share(row.total).padStart(6)}\n`;
      const shares = columns.spaced([whole.internal, whole.switching, whole.leakage].map(share));
      return [
        columns.head("Group".padEnd(GROUP_WIDTH)),
        ...groups.map(line),
        columns.rule(GROUP_WIDTH),
        line(whole),
        `${" ".repeat(GROUP_WIDTH)}${shares}\n`,
      ].join("");
    },
    json: () => Object.fromEntries(rows.map(({ name, ...figures }) => [name, figures])),
    table: () => ({ columns: COLUMNS, rows }),
  };
}

export function instancePowerReport(rows: readonly PowerRow[]): Report {
  const table = { columns: COLUMNS, rows };
  return {
    text({ digits }) {
      const columns = new PowerColumns(digits);
      return columns.head("") + rows.map((row) => `${columns.figures(row)} ${row.name}\n`).join("");
    },
    json: () => tableJson(table),
    table: () => table,
  };
}

export interface AnnotationView {
  readonly annotated: boolean;
  readonly unannotated: boolean;
}

export function annotationReport(origins: readonly [PinId, Origin][], view: AnnotationView, design: Design): Report {
  const counts = ORIGINS.map((origin) => ({ origin, count: origins.filter(([, own]) => own === origin).length }));
  const listed = origins
    .filter(([, origin]) => (origin === "unannotated" ? view.unannotated : view.annotated))
    .map(([pin, origin]) => ({ name: design.pinName(pin), origin }));
  const lists = view.annotated || view.unannotated;
  const headed = (...keys: string[]): Column[] => keys.map((key) => ({ key, heading: key }));
  return {
    text() {
      const lines = counts
        .filter(({ origin, count }) => count > 0 || origin === "unannotated")
        .map(({ origin, count }) => `${origin.padEnd(11)} ${String(count).padStart(5)}`);
      const annotated = listed.flatMap(({ name, origin }) =>
        origin === "unannotated" ? [] : `${origin.padStart(5)} ${name}`,
      );
      const others = listed.flatMap(({ name, origin }) => (origin === "unannotated" ? ` ${name}` : []));
      const sections = [
        view.annotated ? ["Annotated pins:", annotated] : [],
        view.unannotated ? ["Unannotated pins:", others] : [],
      ];
      return `${[lines, sections].flat(3).join("\n")}\n`;
    },
    json: () => ({
      ...Object.fromEntries(counts.map(({ origin, count }) => [origin, count])),
      ...(lists && { pins: listed }),
    }),
    table: () =>
      lists
        ? { columns: headed("name", "origin"), rows: listed }
        : { columns: headed("origin", "count"), rows: counts },
  };
}
