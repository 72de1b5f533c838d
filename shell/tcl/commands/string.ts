import { type Callable, type CommandTable, choose, ensemble, misuse, type Run } from "../command.ts";
import { asIndex, asInteger, asStrings } from "../convert.ts";
import { TclError } from "../errors.ts";
import { compareStrings } from "../expr/operators.ts";
import { globMatch } from "../glob-match.ts";
import { checkPiece } from "../limits.ts";
import { asString, type Value } from "../values.ts";
import { charactersOf, clippedRange } from "./list.ts";
import { stringIs } from "./string-is.ts";

const WORD_CHARACTER = /[\p{L}\p{Nd}\p{Pc}]/u;

function checkOption(word: Value, names: string[]): string {
  const text = asString(word);
  if (text.length > 1 && names.some((name) => name.startsWith(text))) return choose(word, names);
  throw new TclError(`bad option "${text}": must be ${names.join(" or ")}`);
}

/** Whether the one option before two arguments, `-nocase`, is there. */
function ignoresCase(args: readonly Value[]): boolean {
  return args.length === 3 && checkOption(args[0], ["-nocase"]) !== "";
}

/** Changes case one character at a time, as Tcl does, so that the length never changes. */
function recase(text: string, method: "toLowerCase" | "toUpperCase"): string {
  const whole = text[method]();
  if (whole.length === text.length) return whole;
  return text.replace(/./gsu, (character) =>
    character[method]().length === character.length ? character[method]() : character,
  );
}

function compare(args: readonly Value[], self: Callable): number {
  let [a, b] = [asString(args[args.length - 2]), asString(args[args.length - 1])];
  let length = -1;
  for (let at = 0; at < args.length - 2; at++) {
    if (checkOption(args[at], ["-nocase", "-length"]) === "-nocase") [a, b] = [a.toLowerCase(), b.toLowerCase()];
    else if (++at === args.length - 2) throw misuse(self);
    else length = asInteger(args[at]);
  }
  return length < 0 ? compareStrings(a, b) : compareStrings(a.slice(0, length), b.slice(0, length));
}

function changeCase(change: (text: string) => string): Run {
  return ([word, first, last = first]) => {
    const text = asString(word);
    if (first === undefined) return change(text);
    const [start, end] = clippedRange(first, last, text.length);
    return text.slice(0, start) + change(text.slice(start, end)) + text.slice(end);
  };
}

function trim(left: boolean, right: boolean): Run {
  return ([word, characters]) => {
    const text = asString(word);
    const set = characters === undefined ? undefined : asString(characters);
    const isTrimmed = (at: number): boolean => set?.includes(text[at]) ?? /[\s\0\x85\u180e\u200b\u2060]/.test(text[at]);
    let [start, end] = [0, text.length];
    while (left && start < end && isTrimmed(start)) start++;
    while (right && start < end && isTrimmed(end - 1)) end--;
    return text.slice(start, end);
  };
}

function mapText(args: readonly Value[]): string {
  const fold = ignoresCase(args) ? (text: string): string => recase(text, "toLowerCase") : String;
  const pairs = asStrings(args[args.length - 2]).map((word, at) => (at % 2 ? word : fold(word)));
  if (pairs.length % 2) throw new TclError("char map list unbalanced");
  const text = asString(args[args.length - 1]);
  const searched = fold(text);
  let result = "";
  let [copied, count] = [0, 0];
  for (let at = 0; at < text.length; ) {
    let pair = 0;
    while (pair < pairs.length && !(pairs[pair] && searched.startsWith(pairs[pair], at))) pair += 2;
    if (pair < pairs.length) {
      checkPiece(++count);
      result += text.slice(copied, at) + pairs[pair + 1];
      at += pairs[pair].length;
      copied = at;
    } else at++;
  }
  return result + text.slice(copied);
}

const subcommands: CommandTable = {
  ...stringIs,
  "length string": ([text]) => asString(text).length,
  "bytelength string": ([text]) => Buffer.byteLength(asString(text).replaceAll("\0", "00")),
  "cat ?string ...?": (args) => (args.length === 1 ? args[0] : args.map(asString).join("")),
  "index string charIndex": ([word, index]) => {
    const text = asString(word);
    return text[asIndex(index, text.length - 1)] ?? "";
  },
  "range string first last": ([word, first, last]) => {
    const text = asString(word);
    return text.slice(...clippedRange(first, last, text.length));
  },
  "replace string first last ?string?": ([word, first, last, replacement = ""]) => {
    const text = asString(word);
    const [start, end] = clippedRange(first, last, text.length);
    return start === end ? word : text.slice(0, start) + asString(replacement) + text.slice(end);
  },
  "compare ?-nocase? ?-length int? string1 string2": (args, _, self) => compare(args, self),
  "equal ?-nocase? ?-length int? string1 string2": (args, _, self) => +(compare(args, self) === 0),
  "first needleString haystackString ?startIndex?": ([needle, haystack, start = 0]) => {
    const text = asString(haystack);
    const from = asIndex(start, text.length - 1);
    return asString(needle) === "" ? -1 : text.indexOf(asString(needle), from);
  },
  "last needleString haystackString ?startIndex?": ([needle, haystack, last = "end"]) => {
    const text = asString(haystack);
    const searched = text.slice(...clippedRange(0, last, text.length));
    return asString(needle) === "" ? -1 : searched.lastIndexOf(asString(needle));
  },
  "match ?-nocase? pattern string": (args) =>
    +globMatch(asString(args[args.length - 2]), asString(args[args.length - 1]), ignoresCase(args)),
  "map ?-nocase? charMap string": mapText,
  "repeat string count": ([text, count]) => asString(text).repeat(Math.max(0, asInteger(count))),
  "reverse string": ([text]) => charactersOf(asString(text)).reverse().join(""),
  "tolower string ?first? ?last?": changeCase((text) => recase(text, "toLowerCase")),
  "toupper string ?first? ?last?": changeCase((text) => recase(text, "toUpperCase")),
  "totitle string ?first? ?last?": changeCase(
    (text) => recase(text.slice(0, 1), "toUpperCase") + recase(text.slice(1), "toLowerCase"),
  ),
  "trim string ?chars?": trim(true, true),
  "trimleft string ?chars?": trim(true, false),
  "trimright string ?chars?": trim(false, true),
  "wordstart string index": ([word, index]) => {
    const text = asString(word);
    let at = Math.max(0, Math.min(asIndex(index, text.length - 1), text.length - 1));
    while (at > 0 && WORD_CHARACTER.test(text[at]) && WORD_CHARACTER.test(text[at - 1])) at--;
    return at;
  },
  "wordend string index": ([word, index]) => {
    const text = asString(word);
    const start = Math.max(0, asIndex(index, text.length - 1));
    let at = start;
    while (at < text.length && WORD_CHARACTER.test(text[at])) at++;
    return Math.min(text.length, Math.max(at, start + 1));
  },
};

export const stringCommand = ensemble("string", subcommands);
