import { lstatSync, type Stats, statSync } from "node:fs";
import { TclError, unsupported } from "../errors.ts";
import type { Interp } from "../interp.ts";
import { asString, type Value } from "../values.ts";

/** The `env` array as it is now. */
export function environment(interp: Interp): Record<string, string> {
  const elements = interp.global.variables.get("env")?.elements ?? [];
  return Object.fromEntries([...elements].map(([name, value]) => [name, asString(value)]));
}

/** A path for the system: a leading `~` stands for the home directory. */
export function nativePath(interp: Interp, path: Value): string {
  const text = asString(path);
  if (!text.startsWith("~")) return text;
  if (text.length > 1 && text[1] !== "/") throw unsupported(`another user's home directory, as in "${text}",`);
  const home = environment(interp).HOME;
  if (home === undefined) throw new TclError("couldn't find HOME environment variable to expand path");
  return home + text.slice(1);
}

export function splitPath(path: string): string[] {
  const parts = path.split("/").filter((part) => part !== "");
  return path.startsWith("/") ? ["/", ...parts] : parts;
}

/** Joins paths. An absolute one discards those before it. */
export function joinPaths(paths: readonly string[]): string {
  const start = Math.max(
    0,
    paths.findLastIndex((path) => /^[/~]/.test(path)),
  );
  return paths.slice(start).flatMap(splitPath).join("/").replace("//", "/");
}

/** What is at `path`, or `undefined` if nothing can be reached there. */
export function probe(path: string, followLinks = true): Stats | undefined {
  try {
    return (followLinks ? statSync : lstatSync)(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
