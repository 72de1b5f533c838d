import { unsupported } from "../errors.ts";
import { DAY, formatOffset, wallClock, type Zone } from "./zones.ts";

export const MONTHS = "January February March April May June July August September October November December".split(
  " ",
);
export const WEEKDAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");
export const DEFAULT_FORMAT = "%a %b %d %H:%M:%S %Z %Y";

const COMPOUNDS: Record<string, string> = {
  c: "%a %b %e %H:%M:%S %Y",
  D: "%m/%d/%Y",
  h: "%b",
  n: "\n",
  r: "%I:%M:%S %P",
  R: "%H:%M",
  t: "\t",
  T: "%H:%M:%S",
  x: "%m/%d/%Y",
  X: "%H:%M:%S",
  "+": "%a %b %e %H:%M:%S %Z %Y",
};

/** A format with each group that abbreviates others written out. */
export function expandFormat(format: string): string {
  return format.replace(/%(.)/gs, (group, letter) => {
    if ("EOQ".includes(letter)) throw unsupported(`the clock format group ${group}`);
    return COMPOUNDS[letter] ?? group;
  });
}

function dayOfYear(date: Date): number {
  const start = new Date(date);
  return (date.getTime() - start.setUTCMonth(0, 1)) / (DAY * 1000);
}

export function formatTime(seconds: number, format: string, zone: Zone): string {
  const date = wallClock(seconds, zone);
  const [year, month, day, weekday, hour] = [
    date.getUTCFullYear(),
    date.getUTCMonth(),
    date.getUTCDate(),
    date.getUTCDay(),
    date.getUTCHours(),
  ];
  const sinceMonday = (weekday + 6) % 7;
  // An ISO week belongs to the year of its Thursday.
  const thursday = new Date(date.getTime() + (3 - sinceMonday) * DAY * 1000);
  const pad = (value: number, width = 2, filler = "0"): string => String(Math.floor(value)).padStart(width, filler);
  const groups: Record<string, string> = {
    "%": "%",
    a: WEEKDAYS[weekday].slice(0, 3),
    A: WEEKDAYS[weekday],
    b: MONTHS[month].slice(0, 3),
    B: MONTHS[month],
    C: pad(year / 100),
    d: pad(day),
    e: pad(day, 2, " "),
    g: pad(thursday.getUTCFullYear() % 100),
    G: pad(thursday.getUTCFullYear(), 4),
    H: pad(hour),
    I: pad(hour % 12 || 12),
    j: pad(dayOfYear(date) + 1, 3),
    J: pad(date.getTime() / 1000 / DAY + 2440588, 7),
    k: pad(hour, 2, " "),
    l: pad(hour % 12 || 12, 2, " "),
    m: pad(month + 1),
    M: pad(date.getUTCMinutes()),
    N: pad(month + 1, 2, " "),
    p: hour < 12 ? "AM" : "PM",
    P: hour < 12 ? "am" : "pm",
    s: String(seconds),
    S: pad(date.getUTCSeconds()),
    u: String(sinceMonday + 1),
    U: pad((dayOfYear(date) + 7 - weekday) / 7),
    V: pad(dayOfYear(thursday) / 7 + 1),
    w: String(weekday),
    W: pad((dayOfYear(date) + 7 - sinceMonday) / 7),
    y: pad(year % 100),
    Y: pad(year, 4),
    z: formatOffset(zone.offset(seconds)),
  };
  return expandFormat(format).replace(/%(.)/gs, (group, letter) =>
    letter === "Z" ? zone.abbreviation(seconds) : (groups[letter] ?? group),
  );
}
