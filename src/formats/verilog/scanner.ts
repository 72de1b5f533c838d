import type { SourceLocation } from "../../errors.ts";
import * as ascii from "../ascii.ts";
import { ByteScanner } from "../byte-scanner.ts";
import { LIMITS } from "../limits.ts";
import type { PlainVerilog } from "./preprocess.ts";

const { BACKSLASH, BACKTICK, CLOSE_BRACE, CLOSE_PAREN, COMMA, DOT, END, HASH, OPEN_BRACE, OPEN_PAREN } = ascii;
const { QUOTE, SEMICOLON, SPACE, STAR, ZERO } = ascii;

export const SYNTHESISE_FIRST = "Only gate-level netlists can be read: synthesise the design first.";

export const keywords = (text: string): ReadonlySet<string> => new Set(text.split(" "));

const UNDERSCORE = 95;
const STRENGTHS = keywords("supply0 supply1 strong0 strong1 pull0 pull1 weak0 weak1");
const NAME_START = ascii.byteClass(/[A-Za-z_$]/);
const NAME_PART = ascii.byteClass(/[\w$]/);
const SURELY_A_TOKEN = ascii.byteClass(/(?![/(`])[!-~]/);
const LOWER_CASE = ascii.byteClass(/[a-z]/);
const DIGIT = ascii.byteClass(/\d/);

export interface Place extends SourceLocation {
  readonly at: number;
}

export class VerilogScanner extends ByteScanner {
  /** Whether the last name was escaped, and so is no keyword. */
  escaped = false;
  private bitsLeft: number;
  private arrayInstances = 0;
  /** The file of the module being read, and the last line at which it included another. */
  private moduleFile = "";
  private includeLine = 0;

  constructor(readonly text: PlainVerilog) {
    super(text.bytes, text.files[0]);
    this.bitsLeft = LIMITS.expansion + text.bytes.length;
  }

  get place(): Place {
    return { at: this.at, line: this.line, file: this.file };
  }

  set place({ at, line, file }: Place) {
    this.at = at;
    this.line = line;
    this.file = file;
  }

  beginModule(): void {
    this.moduleFile = this.file;
  }

  /** The line to blame in the module's own file. */
  get moduleLine(): number {
    return this.file === this.moduleFile ? this.line : this.includeLine;
  }

  /** A few bytes can name a million bits, so they are counted. */
  spend(bits: number): void {
    this.bitsLeft -= bits;
    if (this.bitsLeft < 0) this.fail(`the buses of this file connect more than ${LIMITS.expansion} bits`);
  }

  countArray(size: number): void {
    this.arrayInstances += size;
    if (this.arrayInstances > LIMITS.arrayInstances)
      this.fail(`the arrays of this file have more than ${LIMITS.arrayInstances} instances`);
  }

  refuseWidth(): never {
    this.fail(`this value is wider than ${LIMITS.busWidth} bits`);
  }

  override peek(): number {
    const byte = this.bytes[this.at];
    return SURELY_A_TOKEN[byte] === 1 ? byte : this.skipToToken();
  }

  private skipToToken(): number {
    for (;;) {
      const byte = this.skipSpaceAndComments();
      if (byte === OPEN_PAREN && this.bytes[this.at + 1] === STAR && this.bytes[this.at + 2] !== CLOSE_PAREN) {
        this.skipAttribute();
      } else if (byte === BACKTICK) this.obeyLineMark();
      else return byte;
    }
  }

  atName(): boolean {
    const byte = this.peek();
    return byte === BACKSLASH || NAME_START[byte] === 1;
  }

  atDigit(): boolean {
    return DIGIT[this.peek()] === 1;
  }

  /** The id of the next name, without the backslash if it is escaped. */
  name(wanted: string): number {
    if (!this.atName()) this.unexpected(wanted);
    const { bytes } = this;
    this.escaped = bytes[this.at] === BACKSLASH;
    const start = this.escaped ? this.at + 1 : this.at;
    let at = start;
    if (this.escaped) while (bytes[at] > SPACE) at++;
    else while (NAME_PART[bytes[at]] === 1) at++;
    if (at === start) this.unexpected(wanted);
    this.at = at;
    return this.table.intern(start, at);
  }

  /** The last name as a keyword, or nothing if it was escaped. */
  keyword(name: number): string {
    return this.escaped ? "" : this.table.names[name];
  }

  /** Takes the next word if it is one of these. */
  acceptKeyword(keywords: ReadonlySet<string>): string | undefined {
    if (!this.atName()) return undefined;
    const { at, bytes } = this;
    // Most names have a digit, a capital or an escape where no keyword has one, and need not be looked up twice.
    if (LOWER_CASE[bytes[at]] === 0 || DIGIT[bytes[at + 1]] === 1) return undefined;
    const word = this.keyword(this.name("a name"));
    if (keywords.has(word)) return word;
    this.at = at;
    return undefined;
  }

  /** The digits at the cursor. */
  integer(): number {
    const { bytes } = this;
    let value = 0;
    for (let byte = bytes[this.at]; DIGIT[byte] === 1 || byte === UNDERSCORE; byte = bytes[++this.at]) {
      if (byte !== UNDERSCORE) value = value * 10 + (byte - ZERO);
    }
    return value;
  }

  /** The letters and digits at the cursor. */
  word(): string {
    this.peek();
    const start = this.at;
    while (NAME_PART[this.bytes[this.at]] === 1) this.at++;
    return this.bytes.toString("latin1", start, this.at);
  }

  /** A delay that has no parentheses, such as `1.5`. */
  delayWord(): string {
    const whole = this.word();
    return this.accept(DOT) ? `${whole}.${this.word()}` : whole;
  }

  skipStrengthAndDelay(): void {
    if (this.peek() === OPEN_PAREN) {
      const start = this.place;
      this.at++;
      if (this.acceptKeyword(STRENGTHS)) {
        this.expect(COMMA, "between the strengths");
        if (!this.acceptKeyword(STRENGTHS)) this.unexpected("a strength that drives");
        this.expect(CLOSE_PAREN, "after the strengths");
      } else this.place = start;
    }
    if (!this.accept(HASH)) return;
    if (this.accept(OPEN_PAREN)) {
      do this.skipValue();
      while (this.accept(COMMA));
      this.expect(CLOSE_PAREN, "after the delay");
    } else this.delayWord();
  }

  /** Skips up to the next comma, semicolon or ")" that is outside strings, braces and parentheses. */
  skipValue(): void {
    for (let depth = 0; ; ) {
      const byte = this.peek();
      if (byte === END) this.unexpected("the end of a value");
      if (byte === SEMICOLON || (depth === 0 && (byte === COMMA || byte === CLOSE_PAREN))) return;
      if (byte === BACKSLASH) this.name("a name");
      else if (byte === QUOTE) this.skipString();
      else this.at++;
      if (byte === OPEN_PAREN || byte === OPEN_BRACE) depth++;
      if (byte === CLOSE_PAREN || byte === CLOSE_BRACE) depth--;
    }
  }

  /** Skips the rest of a `specify` block. */
  skipSpecify(): void {
    const { line } = this;
    for (let byte = this.peek(); ; byte = this.peek()) {
      if (byte === END) this.fail("this specify block is never closed", line);
      if (byte === QUOTE) this.skipString();
      else if (!this.atName()) this.at++;
      else if (this.keyword(this.name("a name")) === "endspecify") return;
    }
  }

  private skipString(): void {
    const { bytes } = this;
    for (this.at++; bytes[this.at] !== QUOTE; this.at += bytes[this.at] === BACKSLASH ? 2 : 1) {
      if (this.at >= bytes.length || bytes[this.at] === ascii.LINE_FEED) this.fail("this string is never closed");
    }
    this.at++;
  }

  private skipAttribute(): void {
    const { line } = this;
    for (this.at += 2; ; ) {
      const byte = this.skipSpaceAndComments();
      if (byte === END) this.fail("this attribute is never closed", line);
      if (byte === STAR && this.bytes[this.at + 1] === CLOSE_PAREN) break;
      if (byte === QUOTE) this.skipString();
      else this.at++;
    }
    this.at += 2;
  }

  private obeyLineMark(): void {
    const [mark, line, index] = /^`line (\d+) (\d+) /.exec(this.bytes.toString("latin1", this.at, this.at + 40)) ?? [];
    const file = this.text.files[Number(index)];
    if (!mark || file === undefined) this.fail('a "`" is out of place here');
    if (this.file === this.moduleFile) this.includeLine = this.line;
    this.place = { at: this.at + mark.length, line: Number(line), file };
  }
}
