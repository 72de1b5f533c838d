import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

export type Program = typeof import("./main.ts");

/** Few runs use these, and they take milliseconds to load. */
const LOADED_ON_USE = /^(node:)?(child_process|tty)$/;

/**
 * Where the build puts V8's bytecode for the program. V8 refuses bytecode from another version or other flags,
 * but checks only the length of the source, so the name has the hash that ends the source.
 */
export function bytecodeName(source: string, nodeFlags: readonly string[]): string {
  return `program-${source.trimEnd().slice(-16)}${nodeFlags.join("")}.bytecode`;
}

function readIfPresent(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

/** Loads the bundle in `folder`, a CommonJS module function, without the delay of compiling it. */
export function loadProgram(folder: string, require: NodeJS.Require): { program: Program; script: Script } {
  const filename = join(folder, "program.js");
  const source = readFileSync(filename).toString();
  const cachedData = readIfPresent(join(folder, bytecodeName(source, process.execArgv)));
  const script = new Script(source, { filename, cachedData });
  const requireLazily = (name: string): unknown =>
    LOADED_ON_USE.test(name) ? new Proxy({}, { get: (_, key) => require(name)[key] }) : require(name);
  const module = { exports: {} };
  script.runInThisContext()(module, requireLazily, filename);
  return { program: module.exports as Program, script };
}
