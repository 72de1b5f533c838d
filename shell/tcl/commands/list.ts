import type { CommandTable } from "../command.ts";
import {
  asIndex,
  asInteger,
  asList,
  attempt,
  concatenate,
  holdsHandle,
  joinLists,
  listOf,
  peekList,
} from "../convert.ts";
import { TclError } from "../errors.ts";
import { checkGrowth, checkListLength } from "../limits.ts";
import { asString, List, storable, type Value } from "../values.ts";
import { readVariable, writeVariable } from "../variables.ts";
import { updateVariable } from "./scope.ts";

/** Up to this length, a text cannot split into too many pieces. */
const SHORT_TEXT = 2 ** 23;

/** The indices that `lindex` and `lset` were given: several words, or one that may be a list of them. */
function indexPath(words: readonly Value[]): readonly Value[] {
  const [word] = words;
  if (words.length !== 1 || typeof word === "number" || (typeof word === "string" && /^[-+\w]+$/.test(word)))
    return words;
  return attempt(() => asList(word)) ?? words;
}

function replaceAt(list: Value, path: readonly Value[], item: Value): Value {
  if (path.length === 0) return item;
  const outer = listOf(list);
  const index = asIndex(path[0], outer.length - 1);
  if (index < 0 || index > outer.length) throw new TclError("list index out of range", "TCL OPERATION LSET BADINDEX");
  return outer.with(index, replaceAt(outer.at(index) ?? "", path.slice(1), item));
}

export function appendItems(old: Value | undefined, words: readonly Value[], from: number): Value {
  let list = listOf(old ?? "");
  if (from === words.length) return old ?? list;
  for (let at = from; at < words.length; at++) list = list.with(list.length, storable(words[at]));
  return list;
}

/** The start and the exclusive end of the range from `first` to `last`, clipped to a sequence. */
export function clippedRange(first: Value, last: Value, length: number): [number, number] {
  const start = Math.min(Math.max(asIndex(first, length - 1), 0), length);
  return [start, Math.max(start, Math.min(asIndex(last, length - 1) + 1, length))];
}

export function charactersOf(text: string): string[] {
  checkListLength(text.length);
  return [...text];
}

function split(text: string, separators: string): Value[] {
  if (text === "") return [];
  if (separators === "") return charactersOf(text);
  if (separators.length === 1 && text.length < SHORT_TEXT) return text.split(separators);
  const pieces: string[] = [];
  let start = 0;
  for (let at = 0; at <= text.length; at++) {
    if (at < text.length && !separators.includes(text[at])) continue;
    checkGrowth(pieces.length);
    pieces.push(text.slice(start, at));
    start = at + 1;
  }
  return pieces;
}

export const listCommands: CommandTable = {
  "list ?arg ...?": (args) => new List(args as Value[]),
  "llength list": (args) => listOf(args[0]).length,
  "lindex list ?index ...?": (args) => {
    let value = args[0];
    for (const index of indexPath(args.slice(1))) {
      const list = listOf(value);
      value = list.at(asIndex(index, list.length - 1)) ?? "";
    }
    return value;
  },
  "lrange list first last": ([value, first, last]) => {
    const list = listOf(value);
    return list.slice(...clippedRange(first, last, list.length));
  },
  "lappend varName ?value ...?": (args, interp) => updateVariable(interp, args[0], (old) => appendItems(old, args, 1)),
  "lset listVar ?index? ?index ...? value": (args, interp) => {
    const name = asString(args[0]);
    const path = indexPath(args.slice(1, -1));
    return writeVariable(interp, name, replaceAt(readVariable(interp, name), path, args[args.length - 1]));
  },
  "linsert list index ?element ...?": ([list, index, ...added]) => {
    const items = peekList(list);
    const at = Math.max(0, asIndex(index, items.length));
    checkListLength(items.length + added.length);
    return new List(items.slice(0, at).concat(added, items.slice(at)));
  },
  "lreplace list first last ?element ...?": ([value, first, last, ...added]) => {
    const list = listOf(value);
    const [start, end] = clippedRange(first, last, list.length);
    if (added.length === 0 && start === 0) return list.slice(end, list.length);
    if (added.length === 0 && end === list.length) return list.slice(0, start);
    const items = list.peek();
    checkListLength(items.length + added.length - (end - start));
    return new List(items.slice(0, start).concat(added, items.slice(end)));
  },
  "lassign list ?varName ...?": ([value, ...names], interp) => {
    const list = listOf(value);
    for (let at = 0; at < names.length; at++) writeVariable(interp, asString(names[at]), list.at(at) ?? "");
    return list.slice(Math.min(names.length, list.length), list.length);
  },
  "lrepeat count ?value ...?": ([times, ...items]) => {
    const count = asInteger(times);
    if (count < 0) throw new TclError(`bad count "${count}": must be integer >= 0`);
    checkListLength(count * items.length);
    return new List(Array.from({ length: count * items.length }, (_, at) => items[at % items.length]));
  },
  "lreverse list": ([list]) => new List(peekList(list).toReversed()),
  "concat ?arg ...?": (args) => {
    const lists = args.some(holdsHandle) ? attempt(() => args.map((value) => listOf(value))) : undefined;
    return lists ? joinLists(lists) : concatenate(args);
  },
  "join list ?joinString?": ([list, separator = " "]) => peekList(list).map(asString).join(asString(separator)),
  "split string ?splitChars?": ([text, separators = " \t\n\r"]) =>
    new List(split(asString(text), asString(separators))),
};
