import {
  accessSync,
  constants,
  lstatSync,
  readlinkSync,
  realpathSync,
  type Stats,
  statSync,
  utimesSync,
} from "node:fs";
import { type CommandTable, ensemble, type Run } from "../command.ts";
import { asInteger } from "../convert.ts";
import type { Interp } from "../interp.ts";
import { joinPaths, nativePath, probe, splitPath } from "../io/paths.ts";
import { system } from "../io/posix.ts";
import { asString, List, type Value } from "../values.ts";
import { writeVariable } from "../variables.ts";
import { fileChanges } from "./file-changes.ts";
import { matchingNames } from "./matching.ts";

function statOf(interp: Interp, name: Value, stat: (path: string) => Stats = statSync): Stats {
  return system(`could not read "${asString(name)}"`, () => stat(nativePath(interp, name)));
}

export function typeOf(stats: Stats): string {
  if (stats.isFile()) return "file";
  if (stats.isDirectory()) return "directory";
  if (stats.isSymbolicLink()) return "link";
  if (stats.isCharacterDevice()) return "characterSpecial";
  return stats.isBlockDevice() ? "blockSpecial" : stats.isFIFO() ? "fifo" : "socket";
}

export function mayAccess(path: string, mode: number): boolean {
  try {
    accessSync(path, mode);
    return true;
  } catch {
    return false;
  }
}

function access(mode: number): Run {
  return ([name], interp) => +mayAccess(nativePath(interp, name), mode);
}

function seconds(milliseconds: number): number {
  return Math.floor(milliseconds / 1000);
}

function storeStats(stat: (path: string) => Stats): Run {
  return ([name, array], interp) => {
    const stats = statOf(interp, name, stat);
    const { dev, ino, nlink, uid, gid, size, blocks, blksize, mode } = stats;
    const times = { atime: seconds(stats.atimeMs), mtime: seconds(stats.mtimeMs), ctime: seconds(stats.ctimeMs) };
    const fields = { dev, ino, nlink, uid, gid, size, blocks, blksize, mode, ...times, type: typeOf(stats) };
    for (const [key, value] of Object.entries(fields)) writeVariable(interp, `${asString(array)}(${key})`, value);
    return "";
  };
}

function fileTime(which: "atime" | "mtime"): Run {
  return ([name, time], interp) => {
    const stats = statOf(interp, name);
    if (time === undefined) return seconds(stats[which].getTime());
    const times = { atime: stats.atime, mtime: stats.mtime, [which]: new Date(asInteger(time) * 1000) };
    const prefix = `could not set ${which === "atime" ? "access" : "modification"} time for file "${asString(name)}"`;
    system(prefix, () => utimesSync(nativePath(interp, name), times.atime, times.mtime));
    return asInteger(time);
  };
}

function extensionOf(name: Value): string {
  return /\.[^./]*$/.exec(asString(name))?.[0] ?? "";
}

/** The parts of a path, with a lone `~` expanded so that it has a directory and a tail. */
function partsOf(interp: Interp, name: Value): string[] {
  const parts = splitPath(asString(name));
  return parts.length === 1 && parts[0] === "~" ? splitPath(nativePath(interp, name)) : parts;
}

/** An absolute path without `.` or `..`, in which only the last part may be a link. */
function normalize(path: string): string {
  const parts = splitPath(path.startsWith("/") ? path : `${process.cwd()}/${path}`).slice(1);
  let normal = "";
  parts.forEach((part, at) => {
    if (part === "..") normal = normal.slice(0, Math.max(0, normal.lastIndexOf("/")));
    else if (part !== ".") normal += `/${part}`;
    if (at < parts.length - 1 && probe(normal)) normal = realpathSync(normal).replace(/^\/$/, "");
  });
  return normal || "/";
}

const subcommands: CommandTable = {
  ...fileChanges,
  "join name ?name ...?": (args) => joinPaths(args.map(asString)),
  "split name": ([name]) => new List(splitPath(asString(name))),
  "dirname name": ([name], interp) => {
    const parts = partsOf(interp, name);
    return parts.length > 1 ? parts.slice(0, -1).join("/").replace("//", "/") : parts[0] === "/" ? "/" : ".";
  },
  "tail name": ([name], interp) => partsOf(interp, name).at(-1)?.replace("/", "") ?? "",
  "extension name": ([name]) => extensionOf(name),
  "rootname name": ([name]) => asString(name).slice(0, asString(name).length - extensionOf(name).length),
  "pathtype name": ([name]) => (/^[/~]/.test(asString(name)) ? "absolute" : "relative"),
  "nativename name": ([name], interp) => joinPaths([nativePath(interp, name)]),
  "normalize name": ([name], interp) => asString(name) && normalize(nativePath(interp, name)),
  "separator ?name?": () => "/",
  "exists name": access(constants.F_OK),
  "readable name": access(constants.R_OK),
  "writable name": access(constants.W_OK),
  "executable name": access(constants.X_OK),
  "isfile name": ([name], interp) => (probe(nativePath(interp, name))?.isFile() ? 1 : 0),
  "isdirectory name": ([name], interp) => (probe(nativePath(interp, name))?.isDirectory() ? 1 : 0),
  "owned name": ([name], interp) => +((probe(nativePath(interp, name))?.uid ?? -1) === process.geteuid?.()),
  "size name": ([name], interp) => statOf(interp, name).size,
  "type name": ([name], interp) => typeOf(statOf(interp, name, lstatSync)),
  "stat name varName": storeStats(statSync),
  "lstat name varName": storeStats(lstatSync),
  "atime name ?time?": fileTime("atime"),
  "mtime name ?time?": fileTime("mtime"),
  "readlink name": ([name], interp) =>
    system(`could not read link "${asString(name)}"`, () => readlinkSync(nativePath(interp, name))),
  "channels ?pattern?": ([pattern], interp) => matchingNames(interp.channels.names(), pattern),
};

export const fileCommand = ensemble("file", subcommands, ["system", "volumes"]);
