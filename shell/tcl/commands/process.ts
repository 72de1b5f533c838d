import { readFileSync } from "node:fs";
import { type CommandTable, ensemble, misuse } from "../command.ts";
import { asInteger, numericOf } from "../convert.ts";
import { TclError, TclExit, unsupported } from "../errors.ts";
import type { Interp } from "../interp.ts";
import { nativePath } from "../io/paths.ts";
import { system } from "../io/posix.ts";
import { isInteger } from "../numbers.ts";
import { asString, List, type Value } from "../values.ts";
import { checkEncoding, ENCODINGS } from "./channel-options.ts";

const POLL_MILLISECONDS = 20;

function sleep(interp: Interp, milliseconds: number): void {
  const end = performance.now() + milliseconds;
  const neverSignalled = new Int32Array(new SharedArrayBuffer(4));
  for (let left = milliseconds; left > 0; left = end - performance.now()) {
    interp.checkInterrupt();
    Atomics.wait(neverSignalled, 0, 0, Math.min(left, POLL_MILLISECONDS));
  }
}

/** Re-reads the characters of the last argument through the encoding that the first may name. */
function recode(args: readonly Value[], from: BufferEncoding, to: BufferEncoding): string {
  const isUtf8 = args.length === 1 || checkEncoding(args[0]) === "utf-8";
  return Buffer.from(asString(args[args.length - 1]), isUtf8 ? from : "latin1").toString(isUtf8 ? to : "latin1");
}

const encodingSubcommands: CommandTable = {
  "convertfrom ?encoding? data": (args) => recode(args, "latin1", "utf8"),
  "convertto ?encoding? data": (args) => recode(args, "utf8", "latin1"),
  names: () => new List(ENCODINGS),
  "system ?encoding?": ([name]) => {
    if (name !== undefined && asString(name) !== "utf-8") throw unsupported("a system encoding other than utf-8");
    return name === undefined ? "utf-8" : "";
  },
};

export const processCommands: CommandTable = {
  ...ensemble("encoding", encodingSubcommands, ["dirs"]),
  "source ?-encoding name? fileName": (args, interp, self) => {
    if (args.length === 2) throw misuse(self);
    if (args.length === 3 && asString(args[0]) !== "-encoding") {
      throw new TclError(`bad option "${asString(args[0])}": must be -encoding`);
    }
    const path = asString(args[args.length - 1]);
    if (args.length === 1 || checkEncoding(args[1]) === "utf-8") return interp.source(path);
    const read = (native: string): string => readFileSync(native, "latin1").replace(/\r\n?/g, "\n");
    return interp.source(path, (native) => system(`couldn't read file "${path}"`, () => read(native)));
  },
  "exit ?returnCode?": ([code = 0]) => {
    throw new TclExit(asInteger(code));
  },
  pwd: () => system("error getting working directory name", () => process.cwd()),
  "cd ?dirName?": ([name = "~"], interp) => {
    const path = nativePath(interp, name);
    system(`couldn't change working directory to "${asString(name)}"`, () =>
      interp.host.changeDirectory ? interp.host.changeDirectory(path) : process.chdir(path),
    );
    return "";
  },
  "pid ?channelId?": ([channel]) => {
    if (channel !== undefined) throw unsupported('"pid" of a channel');
    return process.pid;
  },
  "after option ?arg ...?": ([word, script], interp) => {
    const delay = numericOf(word);
    if (!isInteger(delay) && !/^(?:cancel|idle|info)$/.test(asString(word))) {
      throw new TclError(`bad argument "${asString(word)}": must be cancel, idle, info, or an integer`);
    }
    if (!isInteger(delay) || script !== undefined)
      throw unsupported('the event loop, which this form of "after" needs,');
    sleep(interp, Number(delay));
    return "";
  },
  // Nothing can schedule an event, so none is ever waiting.
  "update ?idletasks?": () => "",
};
