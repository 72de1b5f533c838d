import { DEFAULT_FORMAT, formatTime } from "../clock/format-time.ts";
import { scanTime } from "../clock/scan-time.ts";
import { findZone, fromWallClock, wallClock, type Zone } from "../clock/zones.ts";
import { type Callable, type CommandTable, choose, ensemble, misuse } from "../command.ts";
import { asBoolean, asInteger } from "../convert.ts";
import { TclError, unsupported } from "../errors.ts";
import type { Interp } from "../interp.ts";
import { environment } from "../io/paths.ts";
import { asString, type Value } from "../values.ts";

const ZONE_OPTIONS = ["-gmt", "-locale", "-timezone"];
const UNITS = ["years", "months", "weeks", "days", "hours", "minutes", "seconds"] as const;

function microseconds(): number {
  return Math.floor((performance.timeOrigin + performance.now()) * 1000);
}

const milliseconds = (): number => Math.floor(microseconds() / 1000);
const seconds = (): number => Math.floor(microseconds() / 1e6);

function readOptions(
  interp: Interp,
  words: readonly Value[],
  names: readonly string[],
  self: Callable,
): [Map<string, string>, Zone] {
  if (words.length % 2) throw misuse(self);
  const options = new Map<string, string>();
  for (let at = 0; at < words.length; at += 2)
    options.set(choose(words[at], [...names, ...ZONE_OPTIONS]), asString(words[at + 1]));
  if (options.has("-gmt") && options.has("-timezone")) throw new TclError("cannot use -gmt and -timezone in same call");
  if (!/^(?:c|)$/i.test(options.get("-locale") ?? "")) throw unsupported("a clock locale other than C");
  const { TCL_TZ, TZ } = environment(interp);
  return [
    options,
    findZone(asBoolean(options.get("-gmt") ?? 0) ? "GMT" : options.get("-timezone") || TCL_TZ || TZ || ""),
  ];
}

function add(time: number, count: number, unit: (typeof UNITS)[number], zone: Zone): number {
  if (unit === "hours" || unit === "minutes" || unit === "seconds")
    return time + count * { hours: 3600, minutes: 60, seconds: 1 }[unit];
  const date = wallClock(time, zone);
  const day = date.getUTCDate();
  if (unit === "days" || unit === "weeks") date.setUTCDate(day + count * (unit === "weeks" ? 7 : 1));
  else {
    // Day 0 of the month after is the last of the month wanted, which may be shorter than this one.
    date.setUTCMonth(date.getUTCMonth() + count * (unit === "years" ? 12 : 1) + 1, 0);
    date.setUTCDate(Math.min(day, date.getUTCDate()));
  }
  return fromWallClock(date, zone);
}

const subcommands: CommandTable = {
  seconds,
  milliseconds,
  microseconds,
  "clicks ?-switch?": ([unit = "-microseconds"]) =>
    choose(unit, ["-milliseconds", "-microseconds"]) === "-milliseconds" ? milliseconds() : microseconds(),
  "format clockval ?-format string? ?-gmt boolean? ?-locale LOCALE? ?-timezone ZONE?": (
    [time, ...words],
    interp,
    self,
  ) => {
    const [options, zone] = readOptions(interp, words, ["-format"], self);
    return formatTime(asInteger(time), options.get("-format") ?? DEFAULT_FORMAT, zone);
  },
  "scan string ?-base seconds? ?-format string? ?-gmt boolean? ?-locale LOCALE? ?-timezone ZONE?": (
    [text, ...words],
    interp,
    self,
  ) => {
    const [options, zone] = readOptions(interp, words, ["-base", "-format"], self);
    return scanTime(asString(text), options.get("-format"), asInteger(options.get("-base") ?? seconds()), zone);
  },
  "add clockval ?number units?... ?-gmt boolean? ?-locale LOCALE? ?-timezone ZONE?": (
    [start, ...words],
    interp,
    self,
  ) => {
    if (words.length % 2) throw misuse(self);
    const isOption = (at: number): boolean => /^-[a-z]/.test(asString(words[at - (at % 2)]));
    const [, zone] = readOptions(
      interp,
      words.filter((_, at) => isOption(at)),
      [],
      self,
    );
    let time = asInteger(start);
    for (let at = 0; at < words.length; at += 2) {
      if (!isOption(at)) time = add(time, asInteger(words[at]), choose(words[at + 1], UNITS, "unit"), zone);
    }
    return time;
  },
};

export const clockCommand = ensemble("clock", subcommands);
