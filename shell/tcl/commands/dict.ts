import { type CommandTable, choose, ensemble, misuse, type Run } from "../command.ts";
import { runScript, scriptOf } from "../compile.ts";
import { asBoolean, asStrings, attempt, dictOf } from "../convert.ts";
import { TclError, wrongArguments } from "../errors.ts";
import { globMatch } from "../glob-match.ts";
import type { Interp } from "../interp.ts";
import { quoteWord } from "../list-syntax.ts";
import { type Result, Signal } from "../signal.ts";
import { asString, Dict, type Entry, List, type Value } from "../values.ts";
import { readVariable, unsetVariable, writeVariable } from "../variables.ts";
import { runTurn } from "./control.ts";
import { appendItems } from "./list.ts";
import { appendText, increment, updateVariable } from "./scope.ts";

function lookUp(dictionary: Value, path: readonly Value[]): Value {
  let value = dictionary;
  for (const key of path) {
    const inner = dictOf(value).get(key);
    if (inner === undefined) {
      throw new TclError(
        `key "${asString(key)}" not known in dictionary`,
        `TCL LOOKUP DICT ${quoteWord(asString(key))}`,
      );
    }
    value = inner;
  }
  return value;
}

/** `dictionary` with the entry at `path` set, or removed if there is no value. */
function withPath(dictionary: Value, path: readonly Value[], value: Value | undefined): Dict {
  const dict = dictOf(dictionary);
  if (path.length === 1) return dict.with(path[0], value);
  const inner = value === undefined ? lookUp(dict, [path[0]]) : (dict.get(path[0]) ?? "");
  return dict.with(path[0], withPath(inner, path.slice(1), value));
}

function withPairs(start: Dict, pairs: readonly Value[]): Dict {
  let dict = start;
  for (let at = 0; at < pairs.length; at += 2) dict = dict.with(pairs[at], pairs[at + 1]);
  return dict;
}

function changeEntry(change: (old: Value | undefined, args: readonly Value[]) => Value): Run {
  return (args, interp) =>
    updateVariable(interp, args[0], (old) => {
      const dict = dictOf(old ?? "");
      return dict.with(args[1], change(dict.get(args[1]), args));
    });
}

function entriesOf(dictionary: Value, side: "key" | "value" = "key", patterns?: readonly Value[]): Entry[] {
  const entries = [...dictOf(dictionary).peek().values()];
  if (!patterns) return entries;
  return entries.filter((entry) => patterns.some((pattern) => globMatch(asString(pattern), asString(entry[side]))));
}

function listSide(side: "key" | "value"): Run {
  return ([dictionary, pattern]) =>
    new List(entriesOf(dictionary, side, pattern === undefined ? undefined : [pattern]).map((entry) => entry[side]));
}

/** Runs `body` for each entry. Gives `undefined` if it ran to the end, else what ended it. */
function forEntries(
  interp: Interp,
  [variables, dictionary, body]: readonly Value[],
  collect?: (result: Value, entry: Entry, keyName: string) => void,
): Result | undefined {
  const names = asStrings(variables);
  if (names.length !== 2) throw new TclError("must have exactly two variable names");
  const script = scriptOf(body);
  for (const entry of entriesOf(dictionary)) {
    writeVariable(interp, names[0], entry.key);
    writeVariable(interp, names[1], entry.value);
    const ending = runTurn(interp, script, collect && ((result) => collect(result, entry, names[0])));
    if (ending !== undefined) return ending;
  }
  return undefined;
}

/** Runs `body` with entries of the dictionary at `path` in variables, then stores the variables back. */
function withVariables(
  interp: Interp,
  name: string,
  path: readonly Value[],
  bindings: [Value, string][],
  body: Value,
): Result {
  const before = dictOf(lookUp(readVariable(interp, name), path));
  for (const [key, variable] of bindings) {
    const value = before.get(key);
    if (value === undefined) unsetVariable(interp, variable, false);
    else writeVariable(interp, variable, value);
  }
  try {
    return runScript(interp, scriptOf(body));
  } finally {
    const outer = interp.getVariable(name);
    const inner = outer === undefined ? undefined : attempt(() => lookUp(outer, path));
    if (outer !== undefined && inner !== undefined) {
      const after = bindings.reduce(
        (dict, [key, variable]) => dict.with(key, interp.getVariable(variable)),
        dictOf(inner),
      );
      writeVariable(interp, name, path.length ? withPath(outer, path, after) : after);
    }
  }
}

const subcommands: CommandTable = {
  "create ?key value ...?": (args, _, self) => {
    if (args.length % 2) throw misuse(self);
    return Dict.of(args);
  },
  "get dictionary ?key ...?": (args) => (args.length === 1 ? dictOf(args[0]) : lookUp(args[0], args.slice(1))),
  "exists dictionary key ?key ...?": (args) => {
    let value: Value | undefined = args[0];
    for (let at = 1; at < args.length && value !== undefined; at++) {
      const outer: Value = value;
      value = attempt(() => dictOf(outer))?.get(args[at]);
    }
    return value === undefined ? 0 : 1;
  },
  "size dictionary": ([dictionary]) => dictOf(dictionary).peek().size,
  "keys dictionary ?pattern?": listSide("key"),
  "values dictionary ?pattern?": listSide("value"),
  "set dictVarName key ?key ...? value": (args, interp) =>
    updateVariable(interp, args[0], (old) => withPath(old ?? "", args.slice(1, -1), args[args.length - 1])),
  "unset dictVarName key ?key ...?": ([name, ...path], interp) =>
    updateVariable(interp, name, (old) => withPath(old ?? "", path, undefined)),
  "incr dictVarName key ?increment?": changeEntry((old, args) => increment(old, args[2] ?? 1)),
  "append dictVarName key ?value ...?": changeEntry((old, args) => appendText(old, args.slice(2))),
  "lappend dictVarName key ?value ...?": changeEntry((old, args) => appendItems(old, args, 2)),
  "replace dictionary ?key value ...?": ([dictionary, ...pairs], _, self) => {
    if (pairs.length % 2) throw misuse(self);
    return withPairs(dictOf(dictionary), pairs);
  },
  "remove dictionary ?key ...?": ([dictionary, ...keys]) =>
    keys.reduce((dict: Dict, key) => dict.with(key, undefined), dictOf(dictionary)),
  "merge ?dictionary ...?": ([first = "", ...others]) =>
    others.reduce((dict: Dict, other) => withPairs(dict, dictOf(other).toList().items()), dictOf(first)),
  "for {keyVarName valueVarName} dictionary script": (args, interp) => forEntries(interp, args) ?? "",
  "map {keyVarName valueVarName} dictionary script": (args, interp) => {
    const pairs: Value[] = [];
    const ending = forEntries(interp, args, (result, _, keyName) => pairs.push(readVariable(interp, keyName), result));
    return ending instanceof Signal ? ending : Dict.of(pairs);
  },
  "filter dictionary filterType ?arg ...?": ([dictionary, type, ...rest], interp) => {
    const side = choose(type, ["key", "script", "value"], "filterType");
    if (side !== "script") return Dict.of(entriesOf(dictionary, side, rest).flatMap(({ key, value }) => [key, value]));
    if (rest.length !== 2) throw wrongArguments("dict filter dictionary script {keyVarName valueVarName} filterScript");
    const pairs: Value[] = [];
    const ending = forEntries(interp, [rest[0], dictionary, rest[1]], (keep, { key, value }) => {
      if (asBoolean(keep)) pairs.push(key, value);
    });
    return ending instanceof Signal ? ending : Dict.of(pairs);
  },
  "update dictVarName key varName ?key varName ...? script": ([name, ...rest], interp, self) => {
    if (rest.length % 2 === 0) throw misuse(self);
    const bindings: [Value, string][] = [];
    for (let at = 0; at + 1 < rest.length; at += 2) bindings.push([rest[at], asString(rest[at + 1])]);
    return withVariables(interp, asString(name), [], bindings, rest[rest.length - 1]);
  },
  "with dictVarName ?key ...? script": (args, interp) => {
    const [name, path] = [asString(args[0]), args.slice(1, -1)];
    const bindings = entriesOf(lookUp(readVariable(interp, name), path)).map(({ key }): [Value, string] => [
      key,
      asString(key),
    ]);
    return withVariables(interp, name, path, bindings, args[args.length - 1]);
  },
};

export const dictCommand = ensemble("dict", subcommands, ["info"]);
