import { BIT_UNKNOWN, FIRST_WIRE_BIT } from "../../src/formats/verilog/module.ts";
import type { LibCell } from "../../src/library/library.ts";
import type { Design } from "../../src/netlist/design.ts";
import { findPortBits } from "../../src/netlist/find.ts";
import type { InstanceId } from "../../src/netlist/ids.ts";
import type { Scope } from "../../src/netlist/scope.ts";
import { type Terminal, wireOf } from "../../src/netlist/wires.ts";
import type { Report } from "../declare/report.ts";
import { type Table, tableJson, tableText } from "./table.ts";

const PIN_HEADINGS = { input: "Input", output: "Output", inout: "Other" };

function typeName(design: Design, cell: InstanceId | Scope): string {
  return (typeof cell === "number" ? design.cellOf(cell) : cell.module.source).name;
}

function describePin(design: Design, pin: Terminal): { name: string; direction?: string; net: string | null } {
  const wire = wireOf(design, pin);
  const constant = wire.bit === BIT_UNKNOWN ? null : wire.scope.bitName(wire.bit);
  const net = wire.bit >= FIRST_WIRE_BIT ? design.netName(design.netOfBit(wire.scope, wire.bit)) : constant;
  if (typeof pin === "number") return { name: design.libPinOf(pin).name, direction: design.directionOf(pin), net };
  return { name: pin.scope.bitName(pin.bit), direction: pin.scope.portDirection(pin.bit), net };
}

function childrenOf(design: Design, scope: Scope): { name: string; cell: string }[] {
  const leaves = design.instancesIn(scope).filter((instance) => design.scopeOf(instance) === scope);
  return [...leaves, ...scope.children]
    .map((child) => ({
      name: typeof child === "number" ? design.localName(child) : child.name,
      cell: typeName(design, child),
    }))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}

export function instanceReport(cell: InstanceId | Scope, design: Design): Report {
  const isLeaf = typeof cell === "number";
  const pathCells = [typeName(design, cell)];
  for (let above = isLeaf ? design.scopeOf(cell) : cell.parent; above?.parent; above = above.parent)
    pathCells.unshift(typeName(design, above));
  const instance = {
    name: isLeaf ? design.instanceName(cell) : cell.path,
    cell: typeName(design, cell),
    library: (isLeaf && design.cellOf(cell).library.name) || "verilog",
    pins: (isLeaf ? design.pinsOf(cell) : findPortBits(cell)).map((pin) => describePin(design, pin)),
    children: isLeaf ? [] : childrenOf(design, cell),
  };
  const section = (heading: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? [` ${heading}:`, ...lines.map((line) => `  ${line}`)] : [];
  const lines = (): string[] => [
    `Instance ${instance.name}`,
    ` Cell: ${instance.cell}`,
    ` Library: ${instance.library}`,
    ` Path cells: ${pathCells.join("/")}`,
    ...Object.entries(PIN_HEADINGS).flatMap(([wanted, heading]) =>
      section(
        `${heading} pins`,
        instance.pins
          .filter(({ direction }) => direction === wanted)
          .map(({ name, net }) => `${name} ${wanted} ${net ?? "(unconnected)"}`),
      ),
    ),
    ...section(
      "Children",
      instance.children.map((child) => `${child.name} (${child.cell})`),
    ),
  ];
  return { json: () => instance, text: () => `${lines().join("\n")}\n` };
}

const REFERENCE_COLUMNS: Table["columns"] = [
  { key: "cell", heading: "Reference" },
  { key: "library", heading: "Library" },
  { key: "unit_area", heading: "Unit area", measure: "count" },
  { key: "count", heading: "Count", measure: "count" },
  { key: "total_area", heading: "Total area", measure: "count" },
];

export function referenceReport(design: Design): Report {
  const counts = new Map<LibCell, number>();
  const instances = design.instances();
  for (const instance of instances) counts.set(design.cellOf(instance), (counts.get(design.cellOf(instance)) ?? 0) + 1);
  const rows = [...counts]
    .map(([{ name, library, area }, count]) => ({
      cell: name,
      library: library.name || undefined,
      unit_area: area,
      count,
      total_area: area * count,
    }))
    .sort((a, b) => (a.cell < b.cell ? -1 : 1));
  const area = rows.reduce((sum, row) => sum + row.total_area, 0);
  const table = { columns: REFERENCE_COLUMNS, rows };
  return {
    table: () => table,
    json: () => ({ references: tableJson(table), count: instances.length, area }),
    text(style) {
      const fixed = (value: number): string => value.toFixed(style.digits);
      const shown = rows.map((row) => ({ ...row, unit_area: fixed(row.unit_area), total_area: fixed(row.total_area) }));
      const total = `Total: ${rows.length} references, ${instances.length} cells, area ${fixed(area)}`;
      return `${tableText({ ...table, rows: shown }, style)}\n${total}\n`;
    },
  };
}
