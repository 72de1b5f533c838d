import { dirname, resolve } from "node:path";
import * as ascii from "../ascii.ts";
import { ByteScanner } from "../byte-scanner.ts";

const { BACKSLASH, CLOSE_BRACE, CLOSE_PAREN, COMMA, DOT, LINE_FEED, MINUS, NINE, OPEN_BRACE, OPEN_PAREN } = ascii;
const { QUOTE, SEMICOLON, SLASH, SPACE, STAR, ZERO } = ascii;

const NAME = ascii.byteClass(/[\w.]/);
const NUMBER_SEPARATOR = ascii.byteClass(/[\t\n ,"\\]/);
const MATTERS_WHEN_SKIPPING = ascii.byteClass(/[\n"{}/]/);
const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => 10 ** power);
const DECIMAL = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
/** A name and then a colon, a group's opening, or arguments that no expression could hold. */
const STATEMENT = /^([a-z_]\w*[ \t]*(:|\([^()]*\)\s*\{|\([^(),"\n]*[,"])|include_file\b)/i;
const LOOKAHEAD = 200;

/** The value of a decimal number, or NaN. */
export function parseDecimal(text: string): number {
  return DECIMAL.test(text) ? Number(text) : Number.NaN;
}

export class LibertyScanner extends ByteScanner {
  /** Where included files are, even if the working folder changes before a cell is parsed. */
  readonly folder = resolve(dirname(this.file));
  /** Shared with the scanners of the files that it includes. */
  included = { count: 0 };

  override peek(): number {
    let byte = this.skipSpaceAndComments();
    while (byte === BACKSLASH) {
      this.at++;
      byte = this.skipSpaceAndComments();
    }
    return byte;
  }

  name(): string {
    this.peek();
    const start = this.at;
    while (NAME[this.bytes[this.at]] === 1) this.at++;
    if (this.at === start) this.unexpected("an attribute or a group");
    return this.text(start, this.at);
  }

  /** The value after a colon. Unquoted, it ends with its line or at the next statement, since semicolons are often missing. */
  simpleValue(): string {
    if (this.peek() === QUOTE) return this.quoted();
    const value = this.bare(
      (byte, at) => byte === SEMICOLON || byte === CLOSE_BRACE || (byte <= SPACE && this.startsStatement(at + 1)),
    );
    return value === "" ? this.unexpected("a value") : value;
  }

  private startsStatement(at: number): boolean {
    return NAME[this.bytes[at]] === 1 && STATEMENT.test(this.bytes.toString("latin1", at, at + LOOKAHEAD));
  }

  /** The arguments after an opening parenthesis, taking the closing one. */
  arguments(): string[] {
    const values: string[] = [];
    while (!this.accept(CLOSE_PAREN)) {
      if (this.accept(COMMA)) continue;
      let depth = 0;
      const ends = (byte: number): boolean => {
        if (byte === OPEN_PAREN) depth++;
        if (byte === CLOSE_PAREN) return depth-- === 0;
        return byte === COMMA || byte === SEMICOLON || byte === OPEN_BRACE || byte === CLOSE_BRACE;
      };
      const start = this.at;
      values.push(this.peek() === QUOTE ? this.quoted() : this.bare(ends));
      if (this.at === start) this.unexpected('")"');
    }
    return values;
  }

  /** Like `arguments`, for the rows of numbers that make up most of a library. */
  numbers(): number[] {
    const { bytes } = this;
    const values: number[] = [];
    for (;;) {
      let at = this.at;
      for (; NUMBER_SEPARATOR[bytes[at]] === 1; at++) if (bytes[at] === LINE_FEED) this.line++;
      this.at = at;
      if (bytes[at] === CLOSE_PAREN) break;
      if (bytes[at] !== SLASH || !this.skipComment()) values.push(this.number());
    }
    this.at++;
    return values;
  }

  /** Skips to the end of the group whose opening brace was just taken. False, and nothing is skipped, if it has none. */
  skipGroup(): boolean {
    const { bytes, at: start, line: firstLine } = this;
    const size = bytes.length;
    let depth = 1;
    let quoted = false;
    let line = firstLine;
    for (let at = start; at < size; at++) {
      const byte = bytes[at];
      if (MATTERS_WHEN_SKIPPING[byte] === 0) continue;
      if (byte === LINE_FEED) line++;
      else if (byte === QUOTE) quoted = bytes[at - 1] === BACKSLASH ? quoted : !quoted;
      else if (quoted) continue;
      else if (byte === OPEN_BRACE) depth++;
      else if (byte === SLASH) {
        this.moveTo(at, line);
        if (this.skipComment()) [at, line] = [this.at - 1, this.line];
      } else if (--depth === 0) {
        this.moveTo(at + 1, line);
        return true;
      }
    }
    this.moveTo(start, firstLine);
    return false;
  }

  moveTo(at: number, line: number): void {
    this.at = at;
    this.line = line;
  }

  private number(): number {
    const { bytes } = this;
    const start = this.at;
    let at = bytes[start] === MINUS ? start + 1 : start;
    let mantissa = 0;
    let digits = 0;
    let point = -1;
    for (; ; at++) {
      const byte = bytes[at];
      if (byte >= ZERO && byte <= NINE) {
        mantissa = mantissa * 10 + (byte - ZERO);
        digits++;
      } else if (byte === DOT && point < 0) point = digits;
      else break;
    }
    this.at = at;
    // Up to 15 digits are exact in a double, so one division rounds correctly.
    if (NUMBER_SEPARATOR[bytes[at]] === 1 && digits > 0 && digits <= 15) {
      const magnitude = point < 0 ? mantissa : mantissa / POWERS_OF_TEN[digits - point];
      return bytes[start] === MINUS ? -magnitude : magnitude;
    }
    while (at < bytes.length && NUMBER_SEPARATOR[bytes[at]] === 0 && bytes[at] !== CLOSE_PAREN) at++;
    const value = parseDecimal(bytes.toString("latin1", start, at));
    this.at = Number.isFinite(value) ? at : start;
    return Number.isFinite(value) ? value : this.unexpected("a number");
  }

  private quoted(): string {
    const { bytes, line } = this;
    const start = this.at + 1;
    let at = start;
    for (; bytes[at] !== QUOTE; at++) {
      if (at >= bytes.length) this.fail("this string is never closed", line);
      if (bytes[at] === BACKSLASH) at++;
      if (bytes[at] === LINE_FEED) this.line++;
    }
    this.at = at + 1;
    const text = this.text(start, at);
    return this.line === line ? text : text.replace(/\\[ \t]*\n/g, "");
  }

  private bare(ends: (byte: number, at: number) => boolean): string {
    const { bytes, at: start, line } = this;
    let end = start;
    let at = start;
    for (; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === LINE_FEED && bytes[end - 1] === BACKSLASH) this.line++;
      else if (byte === LINE_FEED || ends(byte, at)) break;
      else if (byte === SLASH && (bytes[at + 1] === STAR || (bytes[at + 1] === SLASH && end < at))) break;
      else if (byte > SPACE) end = at + 1;
    }
    this.at = at;
    const text = this.text(start, end);
    return this.line === line ? text : text.replace(/\\[ \t]*\n/g, "").trim();
  }

  private text(start: number, end: number): string {
    return this.table.names[this.table.intern(start, end)];
  }
}
