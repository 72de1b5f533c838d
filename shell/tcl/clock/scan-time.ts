import { TclError, unsupported } from "../errors.ts";
import { DEFAULT_FORMAT, expandFormat, MONTHS, WEEKDAYS } from "./format-time.ts";
import { findZone, fromWallClock, wallClock, type Zone } from "./zones.ts";

const anyOf = (names: readonly string[]): string => names.flatMap((name) => [name, name.slice(0, 3)]).join("|");

/** For each field: the format groups that give it, and what they match. */
const FIELDS = {
  weekday: ["aA", anyOf(WEEKDAYS)],
  monthName: ["bB", anyOf(MONTHS)],
  month: ["mN", "\\d\\d?"],
  day: ["de", "\\d\\d?"],
  dayOfYear: ["j", "\\d{1,3}"],
  year: ["Y", "\\d{4}"],
  shortYear: ["y", "\\d\\d?"],
  hour: ["Hk", "\\d\\d?"],
  halfDayHour: ["Il", "\\d\\d?"],
  half: ["pP", "am|pm"],
  minute: ["M", "\\d\\d?"],
  second: ["S", "\\d\\d?"],
  epoch: ["s", "[-+]?\\d+"],
  zone: ["zZ", "[-+]\\d\\d(?::?\\d\\d)?|[a-z]{1,4}"],
};
type Fields = Partial<Record<keyof typeof FIELDS, string>>;

const ZONE_OFFSETS: Record<string, string> = {
  Z: "UTC",
  EST: "-05",
  EDT: "-04",
  CST: "-06",
  CDT: "-05",
  MST: "-07",
  MDT: "-06",
  PST: "-08",
  PDT: "-07",
  BST: "+01",
  CET: "+01",
  CEST: "+02",
  IST: "+0530",
  JST: "+09",
  GMT: "GMT",
  UTC: "UTC",
};
const COMMON_FORMATS = [
  DEFAULT_FORMAT,
  "%Y%m%dT%H%M%S",
  "%Y-%m-%dT%T",
  "%T",
  "%R",
  ...["%Y-%m-%d", "%D", "%b %d, %Y", "%b %d %Y", "%d %b %Y"].flatMap((date) => [date, `${date} %T`, `${date} %R`]),
];

function readFields(text: string, format: string): Fields | undefined {
  const names: string[] = [];
  const source = expandFormat(format.trim()).replace(/%(.)|\s+|\W/gs, (token, letter) => {
    if (letter === undefined || letter === "%") return /\s/.test(token) ? "\\s+" : `\\${token[0]}`;
    const field = Object.entries(FIELDS).find(([, [letters]]) => letters.includes(letter));
    if (!field) throw unsupported(`the format group ${token} of "clock scan"`);
    names.push(field[0]);
    return `\\s*(${field[1][1]})`;
  });
  const match = new RegExp(`^${source}$`, "i").exec(text.trim());
  return match ? Object.fromEntries(names.map((name, at) => [name, match[at + 1]])) : undefined;
}

function zoneOf(name: string): Zone {
  const known = /^[-+]/.test(name) ? name : ZONE_OFFSETS[name.toUpperCase()];
  if (!known) throw unsupported(`the time zone abbreviation "${name}"`);
  return findZone(known);
}

function assemble(fields: Fields, base: number, defaultZone: Zone): number {
  if (fields.epoch) return Number(fields.epoch);
  const zone = fields.zone ? zoneOf(fields.zone) : defaultZone;
  const date = wallClock(base, defaultZone);
  const { monthName, shortYear, day, dayOfYear, halfDayHour, half } = fields;
  const year = shortYear
    ? Number(shortYear) + (Number(shortYear) < 38 ? 2000 : 1900)
    : Number(fields.year ?? date.getUTCFullYear());
  const month = monthName
    ? MONTHS.findIndex((name) => name.toLowerCase().startsWith(monthName.toLowerCase())) + 1
    : Number(fields.month ?? date.getUTCMonth() + 1);
  if (day) date.setUTCFullYear(year, month - 1, Number(day));
  else if (dayOfYear) date.setUTCFullYear(year, 0, Number(dayOfYear));
  else if (fields.weekday) throw unsupported("scanning a weekday without a date");
  const hour = halfDayHour && half ? (Number(halfDayHour) % 12) + (/pm/i.test(half) ? 12 : 0) : fields.hour;
  if (hour === undefined) date.setUTCHours(0, 0, 0);
  else date.setUTCHours(Number(hour), Number(fields.minute ?? 0), Number(fields.second ?? 0));
  return fromWallClock(date, zone);
}

/** The moment that `text` names. What it leaves out of the date is taken from `base`. */
export function scanTime(text: string, format: string | undefined, base: number, zone: Zone): number {
  if (format === undefined && text === "now") return base;
  for (const candidate of format === undefined ? COMMON_FORMATS : [format]) {
    const fields = readFields(text, candidate);
    if (fields) return assemble(fields, base, zone);
  }
  if (format === undefined) throw unsupported(`scanning "${text}" without -format`);
  throw new TclError("input string does not match supplied format", "CLOCK badInputString");
}
