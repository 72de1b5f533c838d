import { cached } from "../cache.ts";
import { TclError } from "../errors.ts";

export const DAY = 86400;

export interface Zone {
  /** Seconds east of Greenwich at a moment. */
  offset(seconds: number): number;
  abbreviation(seconds: number): string;
}

export function formatOffset(offset: number): string {
  const minutes = Math.floor(Math.abs(offset) / 60);
  return (offset < 0 ? "-" : "+") + String(Math.floor(minutes / 60) * 100 + (minutes % 60)).padStart(4, "0");
}

/** The seconds that `+05:30` or `-0800` stands for. */
function parseOffset(text: string): number | undefined {
  const match = /^([-+])(\d\d)(?::?(\d\d))?(?::?(\d\d))?$/.exec(text);
  if (!match) return undefined;
  return Number(`${match[1]}1`) * (Number(match[2]) * 3600 + Number(match[3] ?? 0) * 60 + Number(match[4] ?? 0));
}

function namedZone(timeZone: string | undefined): Zone {
  const zoneName = (locale: string, timeZoneName: "short" | "longOffset"): ((seconds: number) => string) => {
    const format = new Intl.DateTimeFormat(locale, { timeZone, timeZoneName });
    return (seconds) => format.formatToParts(seconds * 1000).find((part) => part.type === "timeZoneName")?.value ?? "";
  };
  const offsetName = zoneName("en-US", "longOffset");
  const offset = (seconds: number): number => parseOffset(offsetName(seconds).slice(3)) ?? 0;
  // Each locale knows only the abbreviations that are used in its region.
  const abbreviation = (seconds: number): string =>
    ["en-US", "en-GB", "en-IN", "en-AU"]
      .map((locale) => zoneName(locale, "short")(seconds))
      .find((name) => /^[A-Z]+$/.test(name)) ?? formatOffset(offset(seconds));
  return { offset, abbreviation };
}

/** A zone by its name or offset. The empty name is the system's. */
export const findZone = cached((given): Zone => {
  const name = given.replace(/^:/, "");
  if (name === "GMT" || name === "UTC") return { offset: () => 0, abbreviation: () => name };
  const offset = parseOffset(name);
  if (offset !== undefined) return { offset: () => offset, abbreviation: () => name };
  try {
    return namedZone(name === "" || name === "localtime" ? undefined : name);
  } catch {
    throw new TclError(`time zone ${given.startsWith(":") ? `"${given}"` : given} not found`);
  }
});

/** A date whose UTC fields show the wall clock of `zone`. */
export function wallClock(seconds: number, zone: Zone): Date {
  if (Number.isNaN(new Date(seconds * 1000).getTime())) throw new TclError("integer value too large to represent");
  return new Date((seconds + zone.offset(seconds)) * 1000);
}

/** The moment at which the wall clock shows `date`. Around a change of offset, the earlier offset holds. */
export function fromWallClock(date: Date, zone: Zone): number {
  const wall = date.getTime() / 1000;
  const [before, after] = [zone.offset(wall - DAY), zone.offset(wall + DAY)];
  return wall - ([before, after].find((offset) => zone.offset(wall - offset) === offset) ?? before);
}
