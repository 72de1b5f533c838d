import type { LibertyGroup } from "../../formats/liberty/group.ts";
import { overInputs } from "../../library/cell-states.ts";
import { and, type Expression, not, or, readExpression, TRUE, variablesOf } from "../../library/expression.ts";
import { drives, type LibCell, type LibPin, type Library, perCell, TRANSITIONS } from "../../library/library.ts";
import { DELAY_AXES, TableReader } from "../../library/read-table.ts";
import type { Table } from "../../library/table.ts";
import { parseUnit } from "../../library/units.ts";
import { logicOf } from "../../logic/cell-logic.ts";
import { type Condition, conditionOf, sensitivity } from "./condition.ts";

/** One `internal_power` group, for one related pin. */
export interface EnergyArc {
  /** The pin whose slew the tables take. */
  readonly from: number;
  /** By the transition of the pin that the group is on: the transition at `from`, and joules over slew and load. */
  readonly fromTransition: readonly number[];
  readonly energy: readonly (Table | undefined)[];
  /** When it applies. */
  readonly condition: Condition;
  /** True if neither function nor `when` says how often `from` moves the output. */
  readonly isUnexplained: boolean;
}

export interface PinPower {
  /** Paid on each toggle of the pin while their condition holds. */
  readonly own: readonly EnergyArc[];
  /** A list for each supply. Each toggle of an output pays for one arc of each list: the one that caused it. */
  readonly caused: readonly (readonly EnergyArc[])[];
  /** The supply of an output, in volts. */
  readonly voltage: number;
}

interface Entry {
  readonly from: LibPin | undefined;
  readonly supply: string;
  readonly when: Expression | undefined;
  readonly energy: readonly (Table | undefined)[];
}

function voltageUnit({ source }: Library): number {
  const text = source.text("voltage_unit") ?? "1V";
  return parseUnit(text, "V") ?? source.fail(`voltage_unit "${text}" is not a unit such as 1V`, "voltage_unit");
}

function supplyVoltage({ library, where, name }: LibCell, pin: LibPin): number {
  const { source } = library;
  const supplies = where.children("pg_pin");
  const supply =
    supplies.find((group) => group.name === pin.source.text("related_power_pin")) ??
    supplies.find((group) => group.text("pg_type") === "primary_power");
  const rail = supply?.text("voltage_name");
  const mapped = source.attributes.findLast(({ name, values }) => name === "voltage_map" && values[0] === rail);
  const conditions = source
    .children("operating_conditions")
    .find((group) => group.name === source.text("default_operating_conditions"));
  const volts = mapped ? Number(mapped.values[1]) : (conditions?.number("voltage") ?? source.number("nom_voltage"));
  if (volts === undefined || !Number.isFinite(volts)) {
    return where.fail(`the supply voltage of ${name} is unknown: its library needs a voltage_map or a nom_voltage`);
  }
  return volts * voltageUnit(library);
}

function readWhen(cell: LibCell, group: LibertyGroup): Expression | undefined {
  const written = readExpression(group, "when");
  const when = written && overInputs(cell, written);
  for (const name of when ? variablesOf(when) : []) {
    if (!logicOf(cell).locals.includes(name))
      group.fail(`when names ${name}, which is no pin or state of ${cell.name}`, "when");
  }
  return when;
}

function readEntries(cell: LibCell, pin: LibPin, tables: TableReader): Entry[] {
  const { library } = cell;
  const joules = library.units.capacitance * voltageUnit(library) ** 2;
  return pin.source.deferred.flatMap((parse) => {
    const group = parse();
    const energy = ["rise_power", "fall_power"].map((type) => {
      const source = group.child(type) ?? group.child("power");
      const table = source && tables.read(source, DELAY_AXES, joules);
      return typeof table === "string"
        ? group.fail(`the internal power of ${cell.name} depends on ${table}, which is not supported`)
        : table;
    });
    const entry = { supply: group.text("related_pg_pin") ?? "", when: readWhen(cell, group), energy };
    const related = drives(pin) ? (pin.relatedPins?.(group) ?? []).map((index) => cell.pins[index]) : [];
    return (related.length > 0 ? related : [undefined]).map((from) => ({ ...entry, from }));
  });
}

/** A group with no `when` covers the states that its fellows leave out. */
function applies(entry: Entry, entries: readonly Entry[]): Expression {
  if (entry.when) return entry.when;
  const others = entries.flatMap(
    ({ from, supply, when }) => (from === entry.from && supply === entry.supply && when) || [],
  );
  return others.length > 0 ? not(others.reduce(or)) : TRUE;
}

function arcOf(cell: LibCell, pin: LibPin, entry: Entry, when: Expression): EnergyArc {
  const { from = pin, energy } = entry;
  const sense = pin.arcSets.reduce((all, set) => (set.from === from.index ? all | set.sense : all), 0);
  const inverts = (to: number): boolean => !(sense & (1 << (to * 3))) && (sense & (1 << (2 - to))) !== 0;
  const logic = entry.from && pin.function && overInputs(cell, pin.function);
  const isInput = logic !== undefined && variablesOf(logic).has(from.name);
  return {
    from: from.index,
    fromTransition: TRANSITIONS.map((to) => (inverts(to) ? 1 - to : to)),
    energy,
    condition: conditionOf(cell, isInput ? and(when, sensitivity(logic, from.name)) : when),
    isUnexplained: !isInput && when === TRUE,
  };
}

/** By pin. Only cells that are asked about have their power groups parsed. */
export const powerOf = perCell((cell): readonly PinPower[] => {
  const tables = new TableReader(cell.library.source, cell.library.units, "power_lut_template");
  return cell.pins.map((pin) => {
    const entries = readEntries(cell, pin, tables);
    const arcs = (wanted: (entry: Entry) => boolean): EnergyArc[] =>
      entries.filter(wanted).map((entry) => arcOf(cell, pin, entry, applies(entry, entries)));
    const supplies = new Set(entries.flatMap(({ from, supply }) => (from ? [supply] : [])));
    return {
      own: arcs(({ from }) => !from),
      caused: [...supplies].map((one) => arcs(({ from, supply }) => from !== undefined && supply === one)),
      voltage: drives(pin) ? supplyVoltage(cell, pin) : 0,
    };
  });
});
