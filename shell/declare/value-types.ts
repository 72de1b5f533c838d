import { homedir } from "node:os";
import { InputError } from "../../src/errors.ts";
import type { Units } from "../../src/library/library.ts";
import { asBoolean, asInteger, asList, asNumber, asString, makeDouble, type Value } from "../tcl/index.ts";
import type { ValueType } from "./command.ts";

export const text = (label: string): ValueType<string> => ({ label, parse: (value) => asString(value) });

/** Left as it is, for the command to interpret. */
export const raw = (label: string): ValueType<Value> => ({ label, parse: (value) => value });

export const file: ValueType<string> = {
  label: "FILE",
  parse: (value) => asString(value).replace(/^~(?=\/)/, homedir()),
};

export const boolean: ValueType<boolean> = { label: "true|false", parse: (value) => asBoolean(value) };

export function listOf<T>(item: ValueType<T>): ValueType<T[]> {
  return {
    label: `{${item.label} ...}`,
    parse: (value, context) => asList(value).map((one) => item.parse(one, context)),
  };
}

function within(value: number, least: number, most: number): number {
  if (Number.isFinite(value) && value >= least && value <= most) return value;
  if (!Number.isFinite(value)) throw new InputError("it must be a finite number");
  const range = most === Infinity ? `at least ${least}` : `from ${least} to ${most}`;
  throw new InputError(`it must be ${range}, not ${value}`);
}

export function integer(least: number, most = Infinity): ValueType<number> {
  return { label: "N", parse: (value) => within(asInteger(value), least, most) };
}

export function number(label: string, least: number, most = Infinity): ValueType<number> {
  return { label, parse: (value) => within(asNumber(value), least, most) };
}

/** A number in library units, which the command receives in SI. */
export function quantity(unit: keyof Units, least = -Infinity): ValueType<number> {
  return {
    label: unit.toUpperCase(),
    parse: (value, { units }) => within(asNumber(value), least, Infinity) * units[unit],
  };
}

export const time = quantity("time");

/** The inverse of `quantity`. Twelve digits hide the rounding that scaling leaves. */
export function inUnits(value: number, unit: number): Value {
  return value === Infinity ? "INF" : makeDouble(Number((value / unit).toPrecision(12)));
}

/** The one name that `given` is, or is the start of. */
export function byPrefix<Name extends string>(given: string, names: readonly Name[]): Name | undefined {
  const matches = names.includes(given as Name) ? [given as Name] : names.filter((name) => name.startsWith(given));
  if (matches.length > 1)
    throw new InputError(`"${given}" could be ${matches.slice(0, 12).join(", ")}${matches.length > 12 ? " ..." : ""}`);
  return matches[0];
}

export function choice<const Name extends string>(...names: Name[]): ValueType<Name> {
  return {
    label: names.join("|"),
    parse(value) {
      const name = byPrefix(asString(value), names);
      if (name === undefined) throw new InputError(`"${asString(value)}" is not one of ${names.join(", ")}`);
      return name;
    },
  };
}
