import { dirname, resolve } from "node:path";
import type { LibertyGroup } from "../formats/liberty/group.ts";
import { parseLiberty } from "../formats/liberty/parse-liberty.ts";
import type { Library, Units } from "./library.ts";
import { readCell } from "./read-cell.ts";
import { TableReader } from "./read-table.ts";
import { parseUnit } from "./units.ts";

function readUnit(library: LibertyGroup, attribute: string, symbol: string): number | undefined {
  const text = library.attribute(attribute)?.values.join("");
  if (text === undefined) return undefined;
  return parseUnit(text, symbol) ?? library.fail(`${attribute} "${text}" is not a unit such as 1p${symbol}`, attribute);
}

function readUnits(library: LibertyGroup): Units {
  const power = readUnit(library, "leakage_power_unit", "W");
  const statesLeakage = (cell: LibertyGroup): unknown =>
    cell.child("leakage_power") ?? cell.number("cell_leakage_power");
  if (power === undefined && (library.number("default_cell_leakage_power") || library.groups.some(statesLeakage))) {
    library.fail("the library gives leakage but no leakage_power_unit, so its size is unknown");
  }
  return {
    time: readUnit(library, "time_unit", "s") ?? 1e-9,
    capacitance: readUnit(library, "capacitive_load_unit", "F") ?? 1e-12,
    power: power ?? 1e-9,
  };
}

function readLibrary(group: LibertyGroup): Library {
  const delayModel = group.text("delay_model") ?? "table_lookup";
  if (delayModel !== "table_lookup") {
    group.fail(`delay_model ${delayModel} is not supported; only table_lookup is`, "delay_model");
  }
  const leakageModel = group.text("leakage_model");
  const library: Library = {
    name: group.name,
    file: group.file,
    units: readUnits(group),
    cells: new Map(),
    source: group.keeping((inner) => inner.type !== "cell"),
    defaultWireLoad: group.text("default_wire_load"),
    leakageModelFile: leakageModel && resolve(dirname(group.file), leakageModel),
  };
  const context = { library, group, types: group.children("type"), tables: new TableReader(group, library.units) };
  for (const cell of group.children("cell")) {
    const earlier = library.cells.get(cell.name);
    if (earlier) cell.fail(`cell ${cell.name} is already defined at line ${earlier.where.line}`);
    library.cells.set(cell.name, readCell(cell, context));
  }
  return library;
}

export function readLibraries(path: string): Library[] {
  return parseLiberty(path).map(readLibrary);
}
