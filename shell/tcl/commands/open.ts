import { constants } from "node:fs";
import { type CommandTable, misuse, readSwitches } from "../command.ts";
import { asInteger, asStrings } from "../convert.ts";
import { TclError, unsupported } from "../errors.ts";
import type { Interp } from "../interp.ts";
import type { Device } from "../io/channel.ts";
import { openFile } from "../io/file-device.ts";
import { nativePath } from "../io/paths.ts";
import { conclude, Pipeline } from "../io/pipeline.ts";
import { system } from "../io/posix.ts";
import { asString } from "../values.ts";
import { setTranslation } from "./channel-options.ts";

const { O_RDONLY, O_WRONLY, O_RDWR, O_CREAT, O_TRUNC, O_APPEND } = constants;
const FLAG_NAMES = ["RDONLY", "WRONLY", "RDWR", "APPEND", "BINARY", "CREAT", "EXCL", "NOCTTY", "NONBLOCK", "TRUNC"];

function readAccess(access: string): [flags: number, binary: boolean] {
  if (/^[a-z]/.test(access)) {
    if (!/^[rwa](?:\+?b?|b\+)$/.test(access)) throw new TclError(`illegal access mode "${access}"`);
    const direction = access.includes("+") ? O_RDWR : access[0] === "r" ? O_RDONLY : O_WRONLY;
    return [direction | ({ w: O_CREAT | O_TRUNC, a: O_CREAT | O_APPEND }[access[0]] ?? 0), access.includes("b")];
  }
  const names = asStrings(access);
  const bad = names.find((name) => !FLAG_NAMES.includes(name));
  if (bad !== undefined) {
    throw new TclError(`invalid access mode "${bad}": must be ${FLAG_NAMES.slice(0, -1).join(", ")}, or TRUNC`);
  }
  if (!names.some((name) => FLAG_NAMES.indexOf(name) < 3)) {
    throw new TclError("access mode must include either RDONLY, WRONLY, or RDWR");
  }
  if (names.includes("NONBLOCK")) throw unsupported("a non-blocking channel");
  const flags = names.reduce((all, name) => all | (constants[`O_${name}` as "O_RDWR"] ?? 0), 0);
  return [flags, names.includes("BINARY")];
}

/** A pipeline that is read runs when it is opened; one that is written runs when it is closed. */
function openPipeline(interp: Interp, command: string, flags: number): Device {
  if (flags & O_RDWR) throw unsupported("a pipeline open for both reading and writing");
  const pipeline = new Pipeline(interp, asStrings(command));
  if (!(flags & O_WRONLY)) {
    const finished = pipeline.run();
    const unread = [finished.output];
    return { read: () => unread.pop() ?? Buffer.alloc(0), close: () => conclude("", finished) };
  }
  const written: Buffer[] = [];
  return {
    write: (text, encoding) => written.push(Buffer.from(text, encoding)),
    close: () => {
      const finished = pipeline.run(Buffer.concat(written));
      if (finished.output.length) interp.host.stdout(finished.output.toString());
      conclude("", finished);
    },
  };
}

export const openCommands: CommandTable = {
  "open fileName ?access? ?permissions?": ([word, access = "r", permissions = 0o666], interp) => {
    const path = asString(word);
    const [flags, binary] = readAccess(asString(access));
    const channel = interp.channels.add((name) =>
      path.startsWith("|")
        ? openPipeline(interp, path.slice(1), flags)
        : system(`couldn't open "${path}"`, () =>
            openFile(name, nativePath(interp, path), flags, asInteger(permissions)),
          ),
    );
    if (binary) setTranslation(channel, "binary");
    return channel.name;
  },
  "exec ?-option ...? arg ?arg ...?": (args, interp, self) => {
    const [switches, words] = readSwitches(args, ["-ignorestderr", "-keepnewline", "--"]);
    if (words.length === 0) throw misuse(self);
    const passErrors = switches.has("-ignorestderr") ? ["2>@stderr"] : [];
    const finished = new Pipeline(interp, [...passErrors, ...words.map(asString)]).run();
    return conclude(finished.output.toString().replace(/\r\n?/g, "\n"), finished, switches.has("-keepnewline"));
  },
};
