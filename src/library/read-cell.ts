import type { LibertyGroup } from "../formats/liberty/group.ts";
import { type Expression, readExpression, substitute, variable, variablesOf } from "./expression.ts";
import { type LeakageGroup, type LibCell, type LibPin, type Library, MIN, MODES } from "./library.ts";
import { type PinDeclaration, pinDeclarations } from "./pin-declarations.ts";
import { readStorage } from "./read-storage.ts";
import type { TableReader } from "./read-table.ts";
import { TimingReader } from "./read-timing.ts";

/** What the cells of one library share. */
export interface CellContext {
  readonly library: Library;
  readonly group: LibertyGroup;
  readonly types: readonly LibertyGroup[];
  readonly tables: TableReader;
}

function readCapacitance(pin: LibertyGroup, direction: string, { group, library }: CellContext): number[] {
  const plain = pin.number("capacitance") ?? group.number(`default_${direction}_pin_cap`) ?? 0;
  return MODES.flatMap((mode) =>
    ["rise", "fall"].map((edge) => {
      const ranged = pin.number(`${edge}_capacitance_range`, mode === MIN ? 0 : 1);
      return (ranged ?? pin.number(`${edge}_capacitance`) ?? plain) * library.units.capacitance;
    }),
  );
}

function readFunction(pin: LibertyGroup): Expression | undefined {
  const node = pin.text("internal_node");
  return (
    readExpression(pin, "function") ?? readExpression(pin, "state_function") ?? (node ? variable(node) : undefined)
  );
}

function readPin({ name, group }: PinDeclaration, index: number, context: CellContext): LibPin {
  const direction = group.text("direction") ?? group.fail(`pin ${name} has no direction`);
  if (direction !== "input" && direction !== "output" && direction !== "inout") {
    return group.fail(`pin ${name} has the unknown direction ${direction}`, "direction");
  }
  return {
    name,
    index,
    direction,
    capacitance: readCapacitance(group, direction, context),
    function: direction === "input" ? undefined : readFunction(group),
    threeState: readExpression(group, "three_state"),
    source: group,
    arcSets: [],
    checks: [],
  };
}

function readLeakage(group: LibertyGroup, unit: number): LeakageGroup {
  return {
    when: readExpression(group, "when"),
    supply: group.text("related_pg_pin") ?? "",
    power: (group.number("value") ?? group.fail("leakage_power has no value")) * unit,
  };
}

/** A misspelt name in a function would silently change every state, so it is refused. */
function checkNames(groups: readonly LibertyGroup[], attribute: string, known: ReadonlySet<string>): void {
  for (const group of groups) {
    const expression = readExpression(group, attribute);
    for (const name of expression ? variablesOf(expression) : []) {
      if (!known.has(name)) group.fail(`${attribute} names ${name}, which this cell does not have`, attribute);
    }
  }
}

export function readCell(cell: LibertyGroup, context: CellContext): LibCell {
  const { library, group } = context;
  const everyPin = pinDeclarations(cell, context.types);
  const internal = everyPin.filter((pin) => pin.group.text("direction") === "internal");
  const declared = everyPin.filter((pin) => !internal.includes(pin));
  const sorted = declared.toSorted((a, b) => (a.name < b.name ? -1 : 1));
  const aliases = new Map(internal.map((pin) => [pin.name, readFunction(pin.group)]));
  const pins = sorted.map((declaration, index): LibPin => {
    if (sorted[index - 1]?.name === declaration.name)
      declaration.group.fail(`pin ${declaration.name} is defined twice`);
    const pin = readPin(declaration, index, context);
    return { ...pin, function: pin.function && substitute(pin.function, (name) => aliases.get(name)) };
  });

  const indexOf = new Map(pins.map((pin) => [pin.name, pin.index]));
  const ports = new Map<string, number[]>();
  for (const { name, port } of declared) {
    if (!ports.has(port)) ports.set(port, []);
    ports.get(port)?.push(indexOf.get(name) as number);
  }
  const findPins = (name: string): readonly number[] | undefined => {
    const bundle = cell.children("bundle").find((other) => other.name === name);
    const found = (bundle?.attribute("members")?.values ?? [name]).flatMap((bit) => indexOf.get(bit) ?? []);
    return found.length > 0 || aliases.has(name) ? found : ports.get(name);
  };
  const latchInputs = cell.children("latch").flatMap((latch) => readExpression(latch, "data_in") ?? []);
  const latchData = new Set(latchInputs.flatMap((data) => [...variablesOf(data)]));
  const isLatchData = (from: LibPin, to: LibPin): boolean =>
    latchData.has(from.name) && !(to.function && variablesOf(to.function).has(from.name));
  const timing = new TimingReader(context.tables, pins, isLatchData, findPins);
  for (const pin of pins) for (const arc of sorted[pin.index].group.children("timing")) timing.read(arc, pin);

  for (const { source } of pins) source.groups.length = 0;

  const supplyPins = cell.children("pg_pin").map((pin) => pin.name);
  const storage = readStorage(cell);
  const stateGroups = cell.children("ff", "latch", "ff_bank", "latch_bank", "statetable", "bus", "bundle");
  const stateNames = stateGroups.flatMap((state) => state.names.flatMap((names) => names.split(/\s+/)));
  const known = new Set([...indexOf.keys(), ...aliases.keys(), ...supplyPins, ...stateNames]);
  const pinGroups = declared.map((pin) => pin.group);
  checkNames(pinGroups, "function", known);
  checkNames(cell.children("leakage_power"), "when", known);

  const defaultLeakage = cell.number("cell_leakage_power") ?? group.number("default_cell_leakage_power") ?? 0;
  return {
    name: cell.name,
    library,
    where: cell.keeping((inner) => inner.type === "pg_pin"),
    area: cell.number("area") ?? 0,
    pins,
    ports,
    supplyPins,
    groundPins: cell
      .children("pg_pin")
      .flatMap((pin) => (/ground|pwell/.test(pin.text("pg_type") ?? "") ? [pin.name] : [])),
    storage,
    leakageGroups: cell.children("leakage_power").map((state) => readLeakage(state, library.units.power)),
    defaultLeakage: defaultLeakage * library.units.power,
    thresholdGroup: cell.text("threshold_voltage_group") ?? group.text("default_threshold_voltage_group"),
    dontUse: cell.text("dont_use") === "true",
    dontTouch: cell.text("dont_touch") === "true",
    blackBox: false,
    untimable: cell.child("latch_bank") ? "it has a latch_bank" : timing.untimable,
  };
}
