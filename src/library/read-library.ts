import { dirname, resolve } from "node:path";
import { InputError } from "../errors.ts";
import type { DeferredCell, LibertyGroup } from "../formats/liberty/group.ts";
import { parseLiberty } from "../formats/liberty/parse-liberty.ts";
import { LazyMap } from "./lazy-map.ts";
import type { LibCell, Library, Units } from "./library.ts";
import { readCell } from "./read-cell.ts";
import { TableReader } from "./read-table.ts";
import { parseUnit } from "./units.ts";

/** Up to this many bytes of cells cost little to build, so they are all checked at once. */
const SMALL_LIBRARY = 1_200_000;

function readUnit(library: LibertyGroup, attribute: string, symbol: string): number | undefined {
  const text = library.attribute(attribute)?.values.join("");
  if (text === undefined) return undefined;
  return parseUnit(text, symbol) ?? library.fail(`${attribute} "${text}" is not a unit such as 1p${symbol}`, attribute);
}

function readUnits(library: LibertyGroup): Units {
  const power = readUnit(library, "leakage_power_unit", "W");
  const statesLeakage = (cell: LibertyGroup): unknown =>
    cell.child("leakage_power") ?? cell.number("cell_leakage_power");
  const givesLeakage = (): unknown =>
    library.number("default_cell_leakage_power") || library.cells.some((cell) => statesLeakage(cell.parse()));
  if (power === undefined && givesLeakage()) {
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
  const cells = new LazyMap<LibCell>();
  const library: Library = {
    name: group.name,
    file: group.file,
    units: readUnits(group),
    cells,
    source: group,
    defaultWireLoad: group.text("default_wire_load"),
    leakageModelFile: leakageModel && resolve(dirname(group.file), leakageModel),
  };
  const context = { library, group, types: group.children("type"), tables: new TableReader(group, library.units) };
  const defined = new Map<string, DeferredCell>();
  for (const cell of group.cells) {
    const earlier = defined.get(cell.name);
    if (earlier?.text.equals(cell.text)) continue;
    if (earlier)
      throw new InputError(`cell ${cell.name} is already defined at line ${earlier.line}, differently`, cell);
    defined.set(cell.name, cell);
    cells.define(cell.name, () => readCell(cell.parse(), context));
  }
  const size = group.cells.reduce((sum, cell) => sum + cell.text.length, 0);
  if (size <= SMALL_LIBRARY) for (const name of cells.keys()) cells.get(name);
  return library;
}

export function readLibraries(path: string): Library[] {
  return parseLiberty(path).map(readLibrary);
}
