import * as ascii from "../ascii.ts";
import { ByteScanner } from "../byte-scanner.ts";

const { BACKSLASH, BACKTICK, CLOSE_PAREN, END, MINUS, OPEN_PAREN, QUOTE, SPACE, STAR, ZERO } = ascii;

const NAME_START = ascii.byteClass(/[A-Za-z_$]/);
const NAME_PART = ascii.byteClass(/[\w$]/);
const SURELY_A_TOKEN = ascii.byteClass(/(?![/(`])[!-~]/);
const DIGIT = ascii.byteClass(/\d/);
const HARMLESS_DIRECTIVE = /^(timescale|default_nettype|celldefine|endcelldefine|resetall|line|pragma)$/;

export class VerilogScanner extends ByteScanner {
  /** Whether the last name was escaped, and so is no keyword. */
  escaped = false;

  override peek(): number {
    const byte = this.bytes[this.at];
    return SURELY_A_TOKEN[byte] === 1 ? byte : this.skipToToken();
  }

  private skipToToken(): number {
    for (;;) {
      const byte = this.skipSpaceAndComments();
      if (byte === OPEN_PAREN && this.bytes[this.at + 1] === STAR && this.bytes[this.at + 2] !== CLOSE_PAREN) {
        this.skipAttribute();
      } else if (byte === BACKTICK) this.skipDirective();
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
    const { at } = this;
    const word = this.keyword(this.name("a name"));
    if (keywords.has(word)) return word;
    this.at = at;
    return undefined;
  }

  integer(): number {
    const negative = this.accept(MINUS);
    if (!this.atDigit()) this.unexpected("a whole number");
    let value = 0;
    while (DIGIT[this.bytes[this.at]] === 1) value = value * 10 + (this.bytes[this.at++] - ZERO);
    return negative ? -value : value;
  }

  /** The letters and digits at the cursor. */
  word(): string {
    this.peek();
    const start = this.at;
    while (NAME_PART[this.bytes[this.at]] === 1) this.at++;
    return this.bytes.toString("latin1", start, this.at);
  }

  /** Skips through the next `closer` that is outside strings and parentheses. */
  skipThrough(closer: number): void {
    for (let depth = 0; ; ) {
      const byte = this.peek();
      if (byte === END) this.unexpected(`"${String.fromCharCode(closer)}"`);
      if (byte === BACKSLASH) this.name("a name");
      else if (byte === QUOTE) this.skipString();
      else this.at++;
      if (byte === closer && depth === 0) return;
      if (byte === OPEN_PAREN) depth++;
      if (byte === CLOSE_PAREN) depth--;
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

  private skipDirective(): void {
    const directive = /^\w*/.exec(this.bytes.toString("latin1", this.at + 1, this.at + 40))?.[0] ?? "";
    if (!HARMLESS_DIRECTIVE.test(directive)) {
      this.fail(`the directive \`${directive} is not supported. Run the file through a Verilog preprocessor first.`);
    }
    if (/celldefine|resetall/.test(directive)) this.at += directive.length + 1;
    else this.skipLine();
  }
}
