import type { LibertyGroup } from "../formats/liberty/group.ts";
import { type Expression, readExpression, substitute, variable, variablesOf } from "./expression.ts";
import { type LeakageGroup, type LibCell, type LibPin, type Library, MIN, MODES } from "./library.ts";
import { type PinDeclaration, pinDeclarations } from "./pin-declarations.ts";
import { readStorage } from "./read-storage.ts";
import type { TableReader } from "./read-table.ts";
import { TimingReader } from "./read-timing.ts";
import { RelatedPins, WideNames } from "./wide-names.ts";

/** How far a total that a library has rounded may be from the sum of its parts. */
const ROUNDING = 1e-3;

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

function readFunction({ group, places }: PinDeclaration, wide: WideNames): Expression | undefined {
  const node = group.text("internal_node");
  const stated = wide.read(group, "function", places) ?? wide.read(group, "state_function", places);
  return stated ?? (node ? variable(node) : undefined);
}

function readPin(declaration: PinDeclaration, index: number, wide: WideNames, context: CellContext): LibPin {
  const { name, group, places } = declaration;
  const direction = group.text("direction") ?? group.fail(`pin ${name} has no direction`);
  if (direction !== "input" && direction !== "output" && direction !== "inout") {
    return group.fail(`pin ${name} has the unknown direction ${direction}`, "direction");
  }
  return {
    name,
    index,
    direction,
    capacitance: readCapacitance(group, direction, context),
    function: direction === "input" ? undefined : readFunction(declaration, wide),
    threeState: wide.read(group, "three_state", places),
    source: group,
    arcSets: [],
    checks: [],
  };
}

/** Groups with no `when` that add up to `cell_leakage_power` are its parts. Each then gives its supply's whole share. */
function readLeakageGroups(cell: LibertyGroup, unit: number): LeakageGroup[] {
  const groups = cell.children("leakage_power").map((group) => ({
    when: readExpression(group, "when"),
    supply: group.text("related_pg_pin") ?? group.text("power_level") ?? "",
    power: (group.number("value") ?? group.fail("leakage_power has no value")) * unit,
  }));
  const shares = new Map<string, number>();
  for (const { when, supply, power } of groups) if (!when) shares.set(supply, (shares.get(supply) ?? 0) + power);
  const total = (cell.number("cell_leakage_power") ?? Number.NaN) * unit;
  const areParts = Math.abs([...shares.values()].reduce((a, b) => a + b, 0) / total - 1) < ROUNDING;
  if (!areParts) return groups;
  return groups.map((group) => (group.when ? group : { ...group, power: shares.get(group.supply) as number }));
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
  const wide = new WideNames();
  const everyPin = pinDeclarations(cell, context.types, wide.bits);
  const storage = readStorage(cell, wide);
  const isInternal = (pin: PinDeclaration): boolean => pin.group.text("direction") === "internal";
  const declared = everyPin.filter((pin) => !isInternal(pin));
  const sorted = declared.toSorted((a, b) => (a.name < b.name ? -1 : 1));
  const aliases = new Map(everyPin.filter(isInternal).map((pin) => [pin.name, readFunction(pin, wide)]));
  const indexOf = new Map(sorted.map((pin, index) => [pin.name, index]));
  const related = new RelatedPins(wide, indexOf, new Set(aliases.keys()));
  const pins = sorted.map((declaration, index): LibPin => {
    if (sorted[index - 1]?.name === declaration.name)
      declaration.group.fail(`pin ${declaration.name} is defined twice`);
    const pin = readPin(declaration, index, wide, context);
    const logic = pin.function && substitute(pin.function, (name) => aliases.get(name));
    return { ...pin, function: logic, relatedPins: related.forPinIn(declaration.places) };
  });

  const ports = new Map<string, number[]>();
  for (const { name, port } of declared) {
    if (!ports.has(port)) ports.set(port, []);
    ports.get(port)?.push(indexOf.get(name) as number);
  }
  const latchData = new Set(
    storage.flatMap(({ transparentTo }) => (transparentTo ? [...variablesOf(transparentTo)] : [])),
  );
  const isLatchData = (from: LibPin, to: LibPin): boolean =>
    latchData.has(from.name) && !(to.function && variablesOf(to.function).has(from.name));
  const timing = new TimingReader(context.tables, pins, isLatchData, (name) =>
    wide.bitsOf(name, cell).every((bit) => aliases.has(bit)),
  );
  for (const pin of pins) timing.read(pin);

  for (const { source } of pins) source.groups.length = 0;

  const supplyPins = cell.children("pg_pin").map((pin) => pin.name);
  const stateGroups = cell.children("ff", "latch", "statetable");
  const stateNames = stateGroups.flatMap((state) => state.names.flatMap((names) => names.split(/\s+/)));
  const known = new Set([
    ...indexOf.keys(),
    ...aliases.keys(),
    ...supplyPins,
    ...stateNames,
    ...[...wide.bits].flat(2),
  ]);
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
    leakageGroups: readLeakageGroups(cell, library.units.power),
    defaultLeakage: defaultLeakage * library.units.power,
    thresholdGroup: cell.text("threshold_voltage_group") ?? group.text("default_threshold_voltage_group"),
    dontUse: cell.text("dont_use") === "true",
    dontTouch: cell.text("dont_touch") === "true",
    blackBox: false,
    untimable: timing.untimable,
  };
}
