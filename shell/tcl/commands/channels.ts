import { type CommandTable, choose, ensemble, misuse } from "../command.ts";
import { asInteger, numericOf } from "../convert.ts";
import { TclError, unsupported, wrongArguments } from "../errors.ts";
import { posixError, system } from "../io/posix.ts";
import { asString } from "../values.ts";
import { writeVariable } from "../variables.ts";
import { configure } from "./channel-options.ts";
import { matchingNames } from "./matching.ts";

/** These exist both on their own and under `chan`. */
const shared: CommandTable = {
  "puts ?-nonewline? ?channelId? string": (args, interp, self) => {
    const bare = args.length > 1 && asString(args[0]) === "-nonewline";
    const words = bare ? args.slice(1) : args;
    if (words.length > 2) throw misuse(self);
    const text = asString(words[words.length - 1]);
    interp.channels.get(words.length === 2 ? words[0] : "stdout", "write").write(bare ? text : `${text}\n`);
    return "";
  },
  "gets channelId ?varName?": ([channel, name], interp) => {
    const line = interp.channels.get(channel, "read").readLine();
    if (name === undefined) return line ?? "";
    writeVariable(interp, asString(name), line ?? "");
    return line?.length ?? -1;
  },
  "read ?arg ...?": (args, interp) => {
    const trims = args.length > 0 && asString(args[0]) === "-nonewline";
    if (args.length < (trims ? 2 : 1) || args.length > 2) {
      throw wrongArguments('read channelId ?numChars?" or "read ?-nonewline? channelId');
    }
    const [name, limit] = trims ? args.slice(1) : args;
    const channel = interp.channels.get(name, "read");
    const count = limit === undefined ? Number.POSITIVE_INFINITY : (numericOf(limit) as number);
    if (limit !== undefined && !(Number.isSafeInteger(count) && count >= 0)) {
      throw new TclError(`expected non-negative integer but got "${asString(limit)}"`);
    }
    const text = channel.read(count);
    return trims && text.endsWith("\n") ? text.slice(0, -1) : text;
  },
  "eof channelId": ([channel], interp) => +interp.channels.get(channel).atEnd,
  "tell channelId": ([channel], interp) => interp.channels.get(channel).tell(),
  "seek channelId offset ?origin?": ([name, offset, origin = "start"], interp) => {
    const channel = interp.channels.get(name);
    const distance = asInteger(offset);
    const from = choose(origin, ["start", "current", "end"], "origin");
    const { cursor } = channel.device;
    channel.flush();
    const position = cursor ? distance + (from === "start" ? 0 : from === "end" ? cursor.size() : channel.tell()) : -1;
    if (position < 0) throw posixError(`error during seek on "${channel.name}"`, "EINVAL");
    channel.seek(position);
    return "";
  },
  "flush channelId": ([channel], interp) => {
    interp.channels.get(channel, "write").flush();
    return "";
  },
  "close channelId ?direction?": ([channel, direction], interp) => {
    if (direction !== undefined) throw unsupported("closing one direction of a channel");
    interp.channels.close(channel);
    return "";
  },
};

const neverBlocked: CommandTable[string] = ([channel], interp) => +!interp.channels.get(channel, "read");

const subcommands: CommandTable = {
  ...shared,
  "blocked channelId": neverBlocked,
  "configure channelId ?-option value ...?": configure,
  "names ?pattern?": ([pattern], interp) => matchingNames(interp.channels.names(), pattern),
  "truncate channelId ?length?": ([name, length], interp) => {
    const channel = interp.channels.get(name, "write");
    const { cursor } = channel.device;
    const prefix = `error during truncate on "${channel.name}"`;
    const size = asInteger(length ?? channel.tell());
    if (!cursor || size < 0) throw posixError(prefix, "EINVAL");
    channel.seek(channel.tell());
    system(prefix, () => cursor.truncate(size));
    return "";
  },
};

export const channelCommands: CommandTable = {
  ...shared,
  ...ensemble("chan", subcommands, ["copy", "create", "event", "pending", "pipe", "pop", "postevent", "push"]),
  "fblocked channelId": neverBlocked,
  "fconfigure channelId ?-option value ...?": configure,
};
