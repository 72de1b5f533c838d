import { cached } from "../cache.ts";
import { type CommandTable, choose } from "../command.ts";
import { attempt, booleanWord, isEmpty, numericOf, peekList } from "../convert.ts";
import { wrongArguments } from "../errors.ts";
import { scanList } from "../list-syntax.ts";
import { isInteger } from "../numbers.ts";
import { CHARACTER_CLASSES } from "../regex/translate.ts";
import { asString, type Value } from "../values.ts";
import { writeVariable } from "../variables.ts";

const CLASSES =
  "alnum alpha ascii control boolean digit double entier false graph integer list lower print punct space true upper wideinteger wordchar xdigit".split(
    " ",
  );
const INTEGER_LIMITS: Record<string, number | bigint> = {
  integer: 2 ** 32,
  wideinteger: 2n ** 64n,
  entier: Number.POSITIVE_INFINITY,
};
const INTEGER_START = /^\s*[-+]?(?:0x[\da-f]+|0b[01]+|0o?[0-7]+|[1-9]\d*|0)\s*/i;
const DOUBLE_START = /^\s*[-+]?(?:0x[\da-f]+|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|inf(?:inity)?|nan)\s*/i;

const outsider = cached(
  (name) => new RegExp(`[^${CHARACTER_CLASSES[{ control: "cntrl", wordchar: "word" }[name] ?? name]}]`, "u"),
);

function startOfBadElement(text: string): number {
  let good = 0;
  // The longest prefix that is a list and ends in white space stops just before the bad element.
  for (const space of text.matchAll(/\s+/g)) {
    const end = space.index + space[0].length;
    if (attempt(() => scanList(text.slice(good, end), "list", () => {}) ?? true)) good = end;
  }
  return good;
}

/** Where `value` stops being of the class, or `undefined` if it is one throughout. */
function failure(name: string, value: Value): number | undefined {
  if (name === "list") return attempt(() => peekList(value)) ? undefined : startOfBadElement(asString(value));
  const text = asString(value);
  if (name === "double") return numericOf(value) === undefined ? (DOUBLE_START.exec(text)?.[0].length ?? 0) : undefined;
  if (name in INTEGER_LIMITS) {
    const number = numericOf(value);
    if (!isInteger(number)) return INTEGER_START.exec(text)?.[0].length ?? 0;
    return number < INTEGER_LIMITS[name] && -number < INTEGER_LIMITS[name] ? undefined : -1;
  }
  if (name === "boolean" || name === "true" || name === "false") {
    const truth = text === "0" || text === "1" ? text === "1" : booleanWord(text);
    return truth !== undefined && (name === "boolean" || String(truth) === name) ? undefined : 0;
  }
  return outsider(name).exec(text)?.index;
}

export const stringIs: CommandTable = {
  "is class ?-strict? ?-failindex var? str": (args, interp) => {
    const name = choose(args[0], CLASSES, "class");
    const value = args[args.length - 1];
    let strict = false;
    let variable: Value | undefined;
    for (let at = 1; at < args.length - 1; at++) {
      if (choose(args[at], ["-strict", "-failindex"]) === "-strict") strict = true;
      else if (++at < args.length - 1) variable = args[at];
      else throw wrongArguments(`string is ${name} ?-strict? ?-failindex var? str`);
    }
    const failedAt = isEmpty(value) ? (strict && name !== "list" ? 0 : undefined) : failure(name, value);
    if (failedAt !== undefined && variable !== undefined) writeVariable(interp, asString(variable), failedAt);
    return +(failedAt === undefined);
  },
};
