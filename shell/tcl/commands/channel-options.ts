import { choose, misuse, type Run } from "../command.ts";
import { asBoolean, asInteger, asStrings } from "../convert.ts";
import { TclError, unsupported } from "../errors.ts";
import type { Channel, Translation } from "../io/channel.ts";
import { asString, List, type Value } from "../values.ts";

export const ENCODINGS = ["utf-8", "iso8859-1", "ascii", "binary"];
const TRANSLATIONS = ["auto", "binary", "cr", "lf", "crlf", "platform"];
const OPTIONS = ["-blocking", "-buffering", "-buffersize", "-encoding", "-eofchar", "-translation"] as const;

type Option = (typeof OPTIONS)[number];

export function checkEncoding(word: Value): string {
  const name = asString(word);
  if (!ENCODINGS.includes(name)) throw unsupported(`the encoding "${name}"`);
  return name;
}

export function setTranslation(channel: Channel, value: Value): void {
  const modes = asStrings(value);
  if (modes.length < 1 || modes.length > 2)
    throw new TclError("bad value for -translation: must be a one or two element list");
  if (modes.some((mode) => !TRANSLATIONS.includes(mode))) {
    throw new TclError("bad value for -translation: must be one of auto, binary, cr, lf, crlf, or platform");
  }
  channel.flush();
  if (modes.includes("binary")) channel.encoding = "binary";
  const [input, output = input] = modes.map((mode) => mode.replace(/binary|platform/, "lf") as Translation);
  channel.inputTranslation = input;
  channel.outputTranslation = output === "auto" ? "lf" : output;
}

function getOption(channel: Channel, option: Option): Value {
  const { read, write } = channel.device;
  if (option === "-eofchar") return read && write ? "{} {}" : "";
  if (option === "-translation")
    return [read && channel.inputTranslation, write && channel.outputTranslation].filter(Boolean).join(" ");
  return {
    "-blocking": 1,
    "-buffering": channel.buffering,
    "-buffersize": channel.bufferSize,
    "-encoding": channel.encoding,
  }[option];
}

function setOption(channel: Channel, option: Option, value: Value): void {
  if (option === "-translation") setTranslation(channel, value);
  else if (option === "-buffersize") channel.bufferSize = Math.max(1, asInteger(value));
  else if (option === "-encoding") {
    channel.flush();
    channel.encoding = checkEncoding(value);
  } else if (option === "-buffering") {
    const mode = (["full", "line", "none"] as const).find((name) => name.startsWith(asString(value)));
    if (!mode) throw new TclError("bad value for -buffering: must be one of full, line, or none");
    channel.buffering = mode;
  } else if (option === "-blocking" ? !asBoolean(value) : asStrings(value).join("") !== "") {
    throw unsupported(option === "-blocking" ? "a non-blocking channel" : "an end-of-file character");
  }
}

function readOption(word: Value): Option {
  try {
    return choose(word, OPTIONS);
  } catch {
    throw new TclError(
      `bad option "${asString(word)}": should be one of ${OPTIONS.slice(0, -1).join(", ")}, or -translation`,
    );
  }
}

export const configure: Run = ([name, ...words], interp, self) => {
  if (words.length > 1 && words.length % 2) throw misuse(self);
  const channel = interp.channels.get(name);
  if (words.length === 0) return new List(OPTIONS.flatMap((option) => [option, getOption(channel, option)]));
  if (words.length === 1) return getOption(channel, readOption(words[0]));
  for (let at = 0; at < words.length; at += 2) setOption(channel, readOption(words[at]), words[at + 1]);
  return "";
};
