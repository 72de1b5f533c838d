import { constants, readdirSync } from "node:fs";
import { type CommandTable, readSwitches } from "../command.ts";
import { asStrings } from "../convert.ts";
import { TclError } from "../errors.ts";
import { matchingBrace } from "../escapes.ts";
import { globMatch } from "../glob-match.ts";
import { nativePath, probe } from "../io/paths.ts";
import { asString, List } from "../values.ts";
import { mayAccess, typeOf } from "./file.ts";

const SWITCHES = ["-directory", "-join", "-nocomplain", "-path", "-tails", "-types", "--"] as const;
const KINDS = new Map(
  Object.entries({
    b: "blockSpecial",
    c: "characterSpecial",
    d: "directory",
    f: "file",
    l: "link",
    p: "fifo",
    s: "socket",
  }),
);
const PERMISSIONS = new Map(Object.entries({ r: constants.R_OK, w: constants.W_OK, x: constants.X_OK }));

/** The patterns that `{a,b}` alternatives stand for. */
function expandBraces(pattern: string): string[] {
  const open = /^(?:[^\\{}]|\\.)*/s.exec(pattern)?.[0].length ?? 0;
  if (pattern[open] === "}") throw new TclError("unmatched close-brace in file name");
  if (pattern[open] !== "{") return [pattern];
  const close = matchingBrace(pattern, open);
  if (close < 0) throw new TclError("unmatched open-brace in file name");
  const choices: string[] = [];
  for (let start = open + 1, at = start; at <= close; at++) {
    if (pattern[at] === "\\") at++;
    else if (pattern[at] === "{") at = matchingBrace(pattern, at);
    else if (pattern[at] === "," || at === close) {
      choices.push(pattern.slice(start, at));
      start = at + 1;
    }
  }
  return choices.flatMap((choice) => expandBraces(pattern.slice(0, open) + choice + pattern.slice(close + 1)));
}

function namesIn(folder: string, part: string, hidden: boolean): string[] {
  if (!/[*?[]/.test(part)) return [part.replace(/\\(.)/gs, "$1")];
  if (!probe(folder)?.isDirectory() || !mayAccess(folder, constants.R_OK)) return [];
  const wantsDotFiles = hidden || /^\\?\./.test(part);
  const names = [".", "..", ...readdirSync(folder).sort()];
  return names.filter((name) => name.startsWith(".") === wantsDotFiles && globMatch(part, name));
}

/** The paths that match `pattern`, relative to `base`, which is empty or ends in a slash. */
function walk(base: string, pattern: string, hidden: boolean): string[] {
  const parts = pattern.split(/\/+/);
  let paths = [""];
  parts.forEach((part, at) => {
    const isLast = at === parts.length - 1;
    paths = paths.flatMap((path) =>
      namesIn(base + path || ".", part, hidden && isLast).map((name) => path + name + (isLast ? "" : "/")),
    );
  });
  return paths.filter((path) => probe(base + path, false));
}

function hasTypes(path: string, types: readonly string[]): boolean {
  const kinds = types.filter((type) => KINDS.has(type));
  const isKind = (kind: string): boolean => {
    const stats = probe(path, kind !== "l");
    return stats !== undefined && typeOf(stats) === KINDS.get(kind);
  };
  const permitted = types.every((type) => !PERMISSIONS.has(type) || mayAccess(path, PERMISSIONS.get(type) ?? 0));
  return permitted && (kinds.length === 0 || kinds.some(isKind));
}

export const globCommand: CommandTable = {
  "glob ?-option ...? ?pattern ...?": (args, interp) => {
    const [switches, words] = readSwitches(args, SWITCHES, ["-directory", "-path", "-types"]);
    const [directory, prefix] = [switches.get("-directory"), switches.get("-path")];
    if (directory !== undefined && prefix !== undefined) throw new TclError('"-path" cannot be used with "-directory"');
    if (switches.has("-tails") && (directory ?? prefix) === undefined) {
      throw new TclError('"-tails" must be used with either "-directory" or "-path"');
    }
    const types = asStrings(switches.get("-types") ?? "");
    const badType = types.find((type) => !KINDS.has(type) && !PERMISSIONS.has(type) && type !== "hidden");
    if (badType !== undefined) throw new TclError(`bad argument to "-types": ${badType}`);
    const start =
      directory === undefined
        ? nativePath(interp, prefix ?? "")
        : nativePath(interp, directory).replace(/(?<=.)\/*$/, "/");
    const base = start.slice(0, start.lastIndexOf("/") + 1).replace(/\/+$/, "/");
    const stem = start.slice(start.lastIndexOf("/") + 1).replace(/[\\*?[\]{}]/g, "\\$&");
    const patterns = switches.has("-join") ? [words.map(asString).join("/")] : words.map(asString);
    const found = patterns
      .flatMap((pattern) => expandBraces(start ? stem + pattern : nativePath(interp, pattern)))
      .flatMap((pattern) => walk(base, pattern, types.includes("hidden")))
      .filter((path) => hasTypes(base + path, types));
    if (found.length === 0 && !switches.has("-nocomplain")) {
      throw new TclError(`no files matched glob pattern${patterns.length === 1 ? "" : "s"} "${patterns.join(" ")}"`);
    }
    return new List(switches.has("-tails") ? found : found.map((path) => base + path));
  },
};
