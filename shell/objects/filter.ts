import { InputError } from "../../src/errors.ts";
import { parseDecimal } from "../../src/formats/liberty/scanner.ts";
import { NamePattern, type PatternOptions } from "../../src/netlist/name-pattern.ts";
import type { Context } from "../context.ts";
import { asString } from "../tcl/index.ts";
import type { Handle, Kind, ObjectOf } from "./objects.ts";
import { type Filter, parseFilter } from "./parse-filter.ts";
import { checkProperty, propertyOf } from "./properties.ts";

type Test = (object: ObjectOf) => boolean;

const WORDS_FOR_NUMBERS = new Map([
  ["true", 1],
  ["false", 0],
  ["inf", Infinity],
]);
/** PrimeTime's spellings. */
const DIRECTIONS = new Map([
  ["in", "input"],
  ["out", "output"],
]);

/** A property or a filter's value as a number, or NaN. */
export function numberIn(text: string): number {
  return WORDS_FOR_NUMBERS.get(text.toLowerCase()) ?? parseDecimal(text);
}

function comparison(
  property: string,
  relation: string,
  value: string,
  options: PatternOptions,
): (actual: string) => boolean {
  if (relation.endsWith("~")) {
    const pattern = new NamePattern(value, options);
    return (actual) => pattern.matches(actual) === (relation === "=~");
  }
  const wanted = numberIn(value);
  if (relation === "==" || relation === "!=") {
    const spelt = (property === "direction" && DIRECTIONS.get(value)) || value;
    return (actual) => (actual === spelt || numberIn(actual) === wanted) === (relation === "==");
  }
  if (Number.isNaN(wanted)) throw new InputError(`${property} ${relation} needs a number, not "${value}"`);
  return (text) => {
    const actual = numberIn(text);
    if (Number.isNaN(actual)) throw new InputError(`${property} is not a number, so ${relation} cannot compare it`);
    return actual === wanted ? relation.endsWith("=") : actual < wanted === relation.startsWith("<");
  };
}

function compile(filter: Filter, kinds: readonly Kind[], context: Context, options: PatternOptions): Test {
  if (filter.op === "compare") {
    const { property, relation, value } = filter;
    for (const kind of kinds) checkProperty(kind, property);
    const holds = comparison(property, relation, value.replace(/^"(.*)"$|^\{(.*)\}$/s, "$1$2"), options);
    return (object) => holds(asString(propertyOf(object as Handle<Kind>, property, context)));
  }
  if (filter.op === "not") {
    const operand = compile(filter.operand, kinds, context, options);
    return (object) => !operand(object);
  }
  const parts = filter.parts.map((part) => compile(part, kinds, context, options));
  return filter.op === "and"
    ? (object) => parts.every((part) => part(object))
    : (object) => parts.some((part) => part(object));
}

/** A test for objects of these kinds. A property that they lack is an error even if there are none to test. */
export function compileFilter(
  text: string,
  kinds: readonly Kind[],
  context: Context,
  options: PatternOptions = {},
): Test {
  return compile(parseFilter(text), kinds, context, options);
}
