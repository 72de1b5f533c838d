import { shortened, TclError } from "./errors.ts";
import { checkGrowth, checkListLength } from "./limits.ts";
import { scanList } from "./list-syntax.ts";
import {
  doubleOf,
  type Integer,
  isInteger,
  looksLikeBadOctal,
  type Numeric,
  parseNumber,
  WholeDouble,
} from "./numbers.ts";
import { asString, Dict, List, storable, TclHandle, Text, type Value } from "./values.ts";

/** Fewer are joined in one quick call. More would not fit on the stack. */
const MANY_LISTS = 1000;
const BAD_OCTAL_HINT = " (looks like invalid octal number)";

function parseList(text: string, kind = "list"): List {
  const items: Value[] = [];
  scanList(text, kind, (element) => {
    checkGrowth(items.length);
    items.push(storable(element));
  });
  return new List(items);
}

export function listOf(value: Value, kind?: string): List {
  if (value instanceof List) return value;
  if (typeof value === "string") return parseList(value, kind);
  if (value instanceof Dict) return value.toList();
  if (!(value instanceof Text)) return new List([value]);
  value.list ??= parseList(value.text, kind);
  return value.list;
}

export function asList(value: Value): readonly Value[] {
  return listOf(value).items();
}

/** As `asList`, for a caller that is done with the items before any other command runs. */
export function peekList(value: Value): readonly Value[] {
  return listOf(value).peek();
}

export function asStrings(value: Value): string[] {
  return peekList(value).map(asString);
}

export function dictOf(value: Value): Dict {
  if (value instanceof Dict) return value;
  const cache = value instanceof Text || value instanceof List ? value : undefined;
  if (cache?.dict) return cache.dict;
  const items = listOf(value, "dict").peek();
  if (items.length % 2) throw new TclError("missing value to go with key", "TCL VALUE DICTIONARY");
  const dict = Dict.of(items);
  if (cache) cache.dict = dict;
  return dict;
}

/** The result of `convert`, or `undefined` if it raises a Tcl error. */
export function attempt<T>(convert: () => T): T | undefined {
  try {
    return convert();
  } catch (error) {
    if (error instanceof TclError) return undefined;
    throw error;
  }
}

/** Whether the string form is empty, without making that of a long list. */
export function isEmpty(value: Value): boolean {
  if (value instanceof List) return value.length === 0;
  return value instanceof Dict ? value.peek().size === 0 : asString(value) === "";
}

export function numericOf(value: Value): Numeric | undefined {
  if (typeof value === "number" || typeof value === "bigint" || value instanceof WholeDouble) return value;
  if (value instanceof List && value.length !== 1) return undefined;
  return parseNumber(asString(value));
}

export function expected(kind: string, value: Value): TclError {
  const text = asString(value);
  const hint = kind !== "integer" && looksLikeBadOctal(text) ? BAD_OCTAL_HINT : "";
  const code = kind === "integer" ? "TCL VALUE INTEGER" : "TCL VALUE NUMBER";
  return new TclError(`expected ${kind} but got "${shortened(text, 200)}"${hint}`, code);
}

export function asNumeric(value: Value, kind = "number"): Numeric {
  const number = numericOf(value);
  if (number === undefined) throw expected(kind, value);
  if (Number.isNaN(number)) throw new TclError("floating point value is Not a Number", "TCL VALUE DOUBLE NAN");
  return number;
}

export function asNumber(value: Value): number {
  return doubleOf(asNumeric(value, "floating-point number"));
}

/** An integer of any size. */
export function asWideInteger(value: Value): Integer {
  const number = numericOf(value);
  if (!isInteger(number)) throw expected("integer", value);
  return number;
}

export function asInteger(value: Value): number {
  const number = asWideInteger(value);
  if (typeof number === "bigint") throw new TclError("integer value too large to represent", "ARITH IOVERFLOW");
  return number;
}

export function booleanWord(text: string): boolean | undefined {
  if (/^(?:t(?:r(?:ue?)?)?|y(?:es?)?|on)$/i.test(text)) return true;
  return /^(?:f(?:a(?:l(?:se?)?)?)?|no?|off?)$/i.test(text) ? false : undefined;
}

export function asBoolean(value: Value): boolean {
  if (value === 0 || value === 1) return value === 1;
  const word = typeof value === "number" ? undefined : booleanWord(asString(value));
  return word ?? doubleOf(asNumeric(value, "boolean value")) !== 0;
}

/** A position such as `3`, `end-1` or `2+1`, where `end` is `last`. It may lie outside the sequence. */
export function asIndex(value: Value, last: number): number {
  if (value === "end") return last;
  const number = numericOf(value);
  if (isInteger(number)) return Number(number);
  const text = asString(value);
  if (text === "e" || text === "en" || text === "end") return last;
  const sum = /^(end|\s*[-+]?\w+)([-+])([-+]?\w+\s*)$/.exec(text);
  if (sum) {
    const base = sum[1] === "end" ? last : parseNumber(sum[1]);
    const offset = parseNumber(sum[3]);
    if (isInteger(base) && isInteger(offset)) return Number(base) + (sum[2] === "+" ? 1 : -1) * Number(offset);
  }
  const hint = looksLikeBadOctal(text.replace(/^end-/, "")) ? BAD_OCTAL_HINT : "";
  throw new TclError(`bad index "${text}": must be integer?[+-]integer? or end?[+-]integer?${hint}`, "TCL VALUE INDEX");
}

const PLAIN_WORDS = /^(?:[^\s{}[\]$;"\\#]+(?: [^\s{}[\]$;"\\#]+)*)?$/;

function isStructured(value: Value): boolean {
  return value instanceof List || value instanceof Dict || value instanceof TclHandle;
}

export function holdsHandle(value: Value): boolean {
  if (typeof value !== "object") return false;
  return (
    value instanceof TclHandle || (value instanceof List && value.peek().some((item) => item instanceof TclHandle))
  );
}

export function joinLists(values: readonly Value[]): List {
  const lists = values.map(peekList);
  checkListLength(lists.reduce((sum, items) => sum + items.length, 0));
  return new List(lists.length < MANY_LISTS ? ([] as Value[]).concat(...lists) : lists.flat());
}

/** As `concat`. Lists and plain words join into a list, so that handles survive and nothing is parsed again. */
export function concatenate(values: readonly Value[]): Value {
  if (values.some(isStructured) && values.every((value) => isStructured(value) || PLAIN_WORDS.test(asString(value)))) {
    return joinLists(values);
  }
  const trimmed = values.map((value) => {
    const text = asString(value).replace(/^[ \t-\r]+/, "");
    let end = text.length;
    while (end > 0 && " \t\n\v\f\r".includes(text[end - 1])) end--;
    return text.slice(0, text[end - 1] === "\\" ? end + 1 : end);
  });
  return trimmed.filter((text) => text !== "").join(" ");
}
