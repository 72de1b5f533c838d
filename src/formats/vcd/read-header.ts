import { IntList } from "../../int-list.ts";
import { END } from "../ascii.ts";
import { readTimescale, withoutEscapes } from "./block-scanner.ts";
import type { VcdScanner } from "./scanner.ts";

const NOT_LOGIC = new Set(["real", "realtime", "shortreal", "real_parameter", "parameter", "event", "string"]);
const WIDEST_VARIABLE = 1 << 24;

export interface VcdVariable {
  readonly name: string;
  readonly width: number;
  /** The indices of its left and right bits, if the file gives them. */
  readonly range: readonly [left: number, right: number] | undefined;
}

export interface VcdDeclarations {
  enter(scope: string): void;
  leave(): void;
  /** A channel for each bit, left bit first, on which its changes are wanted. A negative or missing one is none. */
  declare(variable: VcdVariable): readonly number[];
}

/** What one identifier code stands for. Many variables may share it. */
interface VcdSignal {
  readonly width: number;
  /** Pairs: a bit's distance from the right, and its channel. */
  readonly taps: number[];
}

export interface VcdHeader {
  /** Seconds in one unit of the file's time. */
  readonly timescale: number;
  /** Where each code starts in `table`. */
  readonly offsets: ReadonlyMap<number | string, number>;
  /** For each code: its width, where it ends here, and its taps. One array keeps a big design in the cache. */
  readonly table: Int32Array;
}

function packed(signals: ReadonlyMap<number | string, VcdSignal>): Omit<VcdHeader, "timescale"> {
  const offsets = new Map<number | string, number>();
  const table = new IntList();
  for (const [code, { width, taps }] of signals) {
    offsets.set(code, table.length);
    for (const item of [width, table.length + 2 + taps.length].concat(taps)) table.push(item);
  }
  return { offsets, table: table.toArray() };
}

function variableOf(reference: readonly string[], width: number): VcdVariable {
  const [first, ...subscripts] = reference;
  // Brackets inside an escaped name are part of it, unless only they can explain its width.
  const isLiteral = first.startsWith("\\") && subscripts.length === 0 && width === 1;
  const whole = withoutEscapes(first) + subscripts.join("");
  const [, name, left, right = left] = (!isLiteral && /^(.+)\[(-?\d+)(?::(-?\d+))?\]$/.exec(whole)) || [];
  const fits = Math.abs(Number(left) - Number(right)) + 1 === width;
  return fits ? { name, width, range: [Number(left), Number(right)] } : { name: whole, width, range: undefined };
}

function readVariable(scanner: VcdScanner, signals: Map<number | string, VcdSignal>, to: VcdDeclarations): void {
  const nextWord = (wanted: string): string =>
    scanner.next() === END || scanner.word === "$end" ? scanner.unexpected(wanted, scanner.word) : scanner.word;
  const type = nextWord("a variable's type");
  const size = nextWord("a variable's width");
  const width = Number(size);
  if (!/^\d+$/.test(size) || width > WIDEST_VARIABLE) scanner.unexpected("a variable's width", size);
  nextWord("an identifier code");
  const code = scanner.code(scanner.start);
  const reference = [nextWord("a variable's name"), ...scanner.wordsToEnd("$var")];
  const stray = reference.slice(1).find((word) => !/^[-\d[\]:]+$/.test(word));
  if (stray) scanner.unexpected("the $end of $var", stray);
  const signal = signals.get(code) ?? { width, taps: [] };
  signals.set(code, signal);
  if (NOT_LOGIC.has(type)) return;
  if (type === "port")
    scanner.fail("this is an extended VCD, from $dumpports. Only the plain kind, from $dumpvars, is read.");
  if (signal.width !== width)
    scanner.fail(`${reference[0]} has ${width} bits, but shares its code with a variable of ${signal.width}`);
  to.declare(variableOf(reference, width)).forEach((channel, at) => {
    if (channel >= 0) signal.taps.push(width - 1 - at, channel);
  });
}

/** Reads up to `$enddefinitions`. */
export function readHeader(scanner: VcdScanner, declarations: VcdDeclarations): VcdHeader {
  const signals = new Map<number | string, VcdSignal>();
  let timescale: number | undefined;
  for (let depth = 0; ; ) {
    scanner.next();
    const command = scanner.word;
    if (!command.startsWith("$") || command === "$end")
      scanner.unexpected("a VCD declaration or $enddefinitions", command);
    if (command === "$var") {
      readVariable(scanner, signals, declarations);
      continue;
    }
    const words = scanner.wordsToEnd(command);
    if (command === "$enddefinitions") break;
    if (command === "$timescale") timescale = readTimescale(words, scanner);
    else if (command === "$scope") {
      if (words.length !== 2) scanner.fail("$scope takes a type and a name");
      declarations.enter(withoutEscapes(words[1]));
      depth++;
    } else if (command === "$upscope") {
      if (depth-- === 0) scanner.fail("this $upscope closes no scope");
      declarations.leave();
    }
  }
  return {
    ...packed(signals),
    timescale: timescale ?? scanner.fail("there is no $timescale, so toggle rates are unknown"),
  };
}
