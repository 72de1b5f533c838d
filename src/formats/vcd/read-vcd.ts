import { located, type Notify } from "../../errors.ts";
import { END, HASH, NINE, ZERO } from "../ascii.ts";
import { readHeader, type VcdDeclarations, type VcdHeader } from "./read-header.ts";
import { VcdScanner } from "./scanner.ts";

/** The level of x and z, beside 0 and 1. */
export const UNKNOWN = 2;

const NO_LEVEL = -1;
/** By byte. VHDL simulators also write the weak levels and `u`, `w` and `-`. */
const LEVELS = Int8Array.from({ length: 256 }, (_, byte) =>
  ["0l", "1h", "xzuw-"].findIndex((letters) => letters.includes(String.fromCharCode(byte).toLowerCase())),
);
const [DOLLAR, LOWER_B, LOWER_R, LOWER_S] = Buffer.from("$brs");
const TO_LOWER_CASE = 32;

export interface VcdChanges {
  /** `time` counts the file's units while dumping was on. A level that is not `seen` to arrive is no toggle. */
  change(channel: number, level: number, time: number, seen: boolean): void;
}

export interface VcdListener extends VcdDeclarations {
  /** Called once all variables are declared. */
  begin(): VcdChanges;
}

export interface VcdSpan {
  readonly timescale: number;
  /** In the file's units, less the time for which dumping was off. */
  readonly duration: number;
}

class ChangeReader {
  elapsed = 0;
  private stamp: number | undefined;
  private paused = false;
  /** The `$dump` command that awaits its `$end`. */
  private section = "";

  constructor(
    private readonly scanner: VcdScanner,
    private readonly header: VcdHeader,
    private readonly listener: VcdChanges,
    private readonly notify: Notify,
  ) {}

  readAll(): void {
    const { scanner } = this;
    for (let first = scanner.next(); first !== END; first = scanner.next()) {
      const { bytes, start, at } = scanner;
      const letter = first | TO_LOWER_CASE;
      if (LEVELS[first] !== NO_LEVEL) this.assign(this.signalAt(start + 1), bytes, start, start + 1);
      else if (first === HASH) this.advance();
      else if (first === DOLLAR) this.command(scanner.word);
      else if (letter === LOWER_B || letter === LOWER_R || letter === LOWER_S) {
        scanner.next();
        const signal = this.signalAt(scanner.start);
        if (letter === LOWER_B) this.assign(signal, bytes, start + 1, at);
      } else scanner.unexpected("a time or a value change", scanner.word);
    }
    if (this.section) scanner.unexpected(`the $end of ${this.section}`, "");
  }

  private signalAt(from: number): number {
    const { scanner } = this;
    const signal = this.header.offsets.get(scanner.code(from));
    if (scanner.endsAbruptly) {
      const fault = "the file ends in the middle of a line. Is it cut short?";
      if (signal === undefined || scanner.startsLongerCode(from, this.header.offsets.keys())) scanner.fail(fault);
      this.notify("warning", located("the last value has no line end. Is the file cut short?", scanner));
    }
    return (
      signal ??
      scanner.fail(`no $var has the code "${scanner.bytes.toString("latin1", from, scanner.at).slice(0, 40)}"`)
    );
  }

  /** A short value is padded on the left: with x if it starts with one, else with 0. */
  private assign(signal: number, bytes: Buffer, start: number, end: number): void {
    this.stamp ??= this.section === "$dumpall" ? undefined : 0;
    const { table } = this.header;
    const width = table[signal];
    if (table[signal + 1] === signal + 2 || this.paused) return;
    let valid = end > start && end - start <= width;
    for (let at = start; at < end; at++) valid &&= LEVELS[bytes[at]] !== NO_LEVEL;
    if (!valid)
      this.scanner.fail(`"${bytes.toString("latin1", start, end).slice(0, 40)}" is not a value of ${width} bits`);
    const padding = LEVELS[bytes[start]] === UNKNOWN ? UNKNOWN : 0;
    const seen = this.section !== "$dumpon";
    for (let tap = signal + 2; tap < table[signal + 1]; tap += 2) {
      const at = end - 1 - table[tap];
      this.listener.change(table[tap + 1], at < start ? padding : LEVELS[bytes[at]], this.elapsed, seen);
    }
  }

  private advance(): void {
    const { scanner } = this;
    const { bytes, start, at: end } = scanner;
    let time = end - start > 1 ? 0 : Number.NaN;
    for (let at = start + 1; at < end; at++) {
      time = bytes[at] >= ZERO && bytes[at] <= NINE ? time * 10 + (bytes[at] - ZERO) : Number.NaN;
    }
    const hint = scanner.endsAbruptly ? ". Is the file cut short?" : "";
    if (!Number.isFinite(time)) scanner.fail(`"${scanner.word.slice(0, 40)}" is not a time${hint}`);
    const { stamp = time } = this;
    if (time < stamp) scanner.fail(`time goes back from ${stamp} to ${time}${hint}`);
    if (hint) this.notify("warning", located(`the last time has no line end${hint}`, scanner));
    if (!this.paused) this.elapsed += time - stamp;
    this.stamp = time;
  }

  private command(word: string): void {
    if (word === "$end") this.section = "";
    else if (word === "$comment") this.scanner.wordsToEnd(word);
    else if (/^\$dump(vars|all|on|off)$/.test(word)) {
      this.section = word;
      if (word === "$dumpon" || word === "$dumpoff") this.paused = word === "$dumpoff";
    } else this.scanner.unexpected("a time or a value change", word);
  }
}

/** Streams a value change dump to a listener. Memory does not grow with the number of changes. */
export function readVcd(path: string, listener: VcdListener, notify: Notify, poll: () => void): VcdSpan {
  const scanner = new VcdScanner(path, poll);
  try {
    const header = readHeader(scanner, listener);
    const reader = new ChangeReader(scanner, header, listener.begin(), notify);
    reader.readAll();
    if (reader.elapsed === 0) scanner.fail("the dump covers no time. Is it cut short?");
    return { timescale: header.timescale, duration: reader.elapsed };
  } finally {
    scanner.close();
  }
}
