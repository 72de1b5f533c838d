import { END, OPEN_PAREN } from "../ascii.ts";
import { readTimescale, withoutEscapes } from "../vcd/block-scanner.ts";
import { SaifScanner } from "./scanner.ts";

const DEEPEST_NESTING = 1000;
/** Writers round each time, so their sum may pass the duration by a little. */
const ROUNDING = 1.001;
const FIGURES = new Set(["T0", "T1", "TX", "TZ", "TB", "TC"]);

export interface SaifListener {
  enter(scope: string): void;
  leave(): void;
  /** `duty` is the share of its time at 0 or 1 that was at 1, or NaN if there was none. */
  record(name: string, togglesPerSecond: number, duty: number): void;
}

class SaifReader {
  private divider = "/";
  private timescale: number | undefined;
  private duration: number | undefined;

  constructor(
    private readonly scanner: SaifScanner,
    private readonly listener: SaifListener,
  ) {}

  /** Returns the seconds that the file covers. */
  readFile(): number {
    const { scanner } = this;
    if (scanner.peek() !== OPEN_PAREN) scanner.unexpected("(SAIFILE", scanner.ahead());
    scanner.at++;
    const [keyword = "("] = scanner.words();
    if (keyword !== "SAIFILE") scanner.unexpected("SAIFILE", keyword);
    while (scanner.opensMember(keyword)) this.readEntry(scanner.words());
    if (scanner.peek() !== END) scanner.fail('there is more after the end of SAIFILE. Is there one ")" too many?');
    return this.seconds();
  }

  private readEntry([keyword, ...values]: readonly string[]): void {
    const { scanner } = this;
    if (keyword === "INSTANCE") {
      this.readInstance(values, 0);
      return;
    }
    if (keyword === "DIVIDER") this.divider = values[0] ?? this.divider;
    else if (keyword === "TIMESCALE") this.timescale = readTimescale(values, scanner);
    else if (keyword === "DURATION") this.duration = this.amount(keyword, values);
    else if (keyword === "DIRECTION" && values[0]?.toLowerCase() !== "backward") {
      scanner.fail("only a backward SAIF file holds activity");
    } else if (keyword === "NET" || keyword === "PORT") scanner.fail(`this ${keyword} is outside any INSTANCE`);
    scanner.skipGroup(keyword);
  }

  private seconds(): number {
    const { scanner, timescale, duration } = this;
    if (timescale === undefined) return scanner.fail("no TIMESCALE comes before this, so toggle rates are unknown");
    return duration
      ? duration * timescale
      : scanner.fail("no DURATION above zero comes before this, so toggle rates are unknown");
  }

  /** Its name may come after that of its cell. */
  private readInstance(names: readonly string[], depth: number): void {
    const { scanner, listener } = this;
    if (depth > DEEPEST_NESTING) scanner.fail(`instances are nested more than ${DEEPEST_NESTING} deep`);
    const path = this.split(names.at(-1) ?? scanner.fail("this INSTANCE has no name"));
    for (const name of path) listener.enter(name);
    while (scanner.opensMember("INSTANCE")) {
      const [keyword = "(", ...values] = scanner.words();
      if (keyword === "INSTANCE") this.readInstance(values, depth + 1);
      else if (keyword === "NET" || keyword === "PORT") while (scanner.opensMember(keyword)) this.readSignal();
      else if (keyword === "VIRTUAL_INSTANCE" || keyword === "LEAKAGE") scanner.skipGroup(keyword);
      else scanner.unexpected("NET, PORT or INSTANCE", keyword);
    }
    for (const _ of path) listener.leave();
  }

  private readSignal(): void {
    const { scanner, listener } = this;
    const { line } = scanner;
    const name = scanner.words().join("") || scanner.fail("this net has no name");
    const seconds = this.seconds();
    const figures: Record<string, number | undefined> = {};
    while (scanner.opensMember(name)) {
      const [keyword, ...values] = scanner.words();
      if (FIGURES.has(keyword)) figures[keyword] = this.amount(keyword, values);
      scanner.skipGroup(keyword);
    }
    const duration = this.duration as number;
    const { TC, TX = 0, TZ = 0, TB = 0 } = figures;
    if (TC === undefined || (figures.T0 ?? figures.T1) === undefined) {
      scanner.fail(`${name} needs a toggle count TC, and a time T0 or T1`, line);
    }
    const known = duration - TX - TZ - TB;
    const { T0 = Math.max(0, known - (figures.T1 as number)), T1 = Math.max(0, known - T0) } = figures;
    if (T0 + T1 > duration * ROUNDING + 1)
      scanner.fail(`the times of ${name} add up to more than the DURATION, ${duration}`, line);
    const path = this.split(name);
    const own = path.pop() ?? name;
    for (const scope of path) listener.enter(scope);
    listener.record(own, (TC as number) / seconds, T1 / (T0 + T1));
    for (const _ of path) listener.leave();
  }

  private amount(keyword: string, values: readonly string[]): number {
    const value = values.length === 1 ? Number(values[0]) : Number.NaN;
    if (value >= 0 && value < Infinity) return value;
    return this.scanner.fail(`${keyword} must be a number from zero up, not "${values.join(" ").slice(0, 40)}"`);
  }

  /** Cuts a path at each divider that is not escaped. */
  private split(path: string): string[] {
    if (!path.includes(this.divider)) return [withoutEscapes(path)];
    const names = [""];
    for (const piece of path.match(/\\?./gs) ?? []) {
      if (piece === this.divider) names.push("");
      else names[names.length - 1] += piece.slice(-1);
    }
    return names.filter(Boolean);
  }
}

/** Streams a backward SAIF file to a listener, and returns the seconds that it covers. */
export function readSaif(path: string, listener: SaifListener, poll: () => void): number {
  const scanner = new SaifScanner(path, poll);
  try {
    return new SaifReader(scanner, listener).readFile();
  } finally {
    scanner.close();
  }
}
