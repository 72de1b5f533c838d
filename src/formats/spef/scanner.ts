import { BACKSLASH, COLON, DOT, END, MINUS, NINE, PLUS, QUOTE, SPACE, STAR, ZERO } from "../ascii.ts";
import { ByteScanner } from "../byte-scanner.ts";

const LETTER_A = 65;
const LETTER_Z = 90;
const LETTER_E = 69;
const LOWER_CASE = 32;

const isDigit = (byte: number): boolean => byte >= ZERO && byte <= NINE;

/** The words of a SPEF file. Names come back as ids in `table`, with the name map applied. */
export class SpefScanner extends ByteScanner {
  /** What stands between an instance and its pin. */
  delimiter = COLON;
  /** The two halves of the last `node()`. A port has no suffix: -1. */
  owner = 0;
  suffix = -1;
  /** The ends of the last `value()`, which differ only for a triplet. */
  least = 0;
  most = 0;
  /** Where the first triplet is, if there is one. */
  tripletLine: number | undefined;
  private readonly mapped: number[] = [];

  peek(): number {
    return this.skipSpaceAndComments();
  }

  /** True before a word such as `*CAP`, and at the end of the file. */
  atKeyword(): boolean {
    const byte = this.peek();
    const second = this.bytes[this.at + 1];
    return byte === END || (byte === STAR && second >= LETTER_A && second <= LETTER_Z);
  }

  keyword(wanted: string): string {
    if (!this.atKeyword() || this.peek() === END) this.unexpected(wanted);
    return this.word(wanted);
  }

  acceptKeyword(keyword: string): boolean {
    if (this.peek() !== STAR) return false;
    const { bytes, at } = this;
    for (let index = 1; index < keyword.length; index++) {
      if (bytes[at + index] !== keyword.charCodeAt(index)) return false;
    }
    if (bytes[at + keyword.length] > SPACE) return false;
    this.at += keyword.length;
    return true;
  }

  /** A word, or the inside of a quoted string. */
  word(wanted: string): string {
    if (!this.accept(QUOTE)) return this.table.names[this.table.intern(this.skipWord(wanted), this.at)];
    const start = this.at;
    this.skipPast('"', "string");
    return this.bytes.toString("utf8", start, this.at - 1);
  }

  /** Returns where the word began. */
  skipWord(wanted: string): number {
    if (this.peek() === END) this.unexpected(wanted);
    const { bytes, at: start } = this;
    let at = start;
    while (at < bytes.length && bytes[at] > SPACE) at++;
    this.at = at;
    return start;
  }

  nameMapEntry(): void {
    if (this.peek() !== STAR) this.unexpected("a name map entry such as *1");
    const index = this.indexAt(this.skipWord("an index"), this.at);
    if (this.atKeyword()) this.unexpected(`the name that *${index} stands for`);
    this.mapped[index] = this.table.intern(this.skipWord("a name"), this.at);
  }

  name(wanted: string): number {
    if (this.atKeyword()) this.unexpected(wanted);
    return this.nameAt(this.skipWord(wanted), this.at);
  }

  /** Reads `instance:pin`, `net:number` or `port` into `owner` and `suffix`. */
  node(): void {
    if (this.atKeyword()) this.unexpected("a node");
    const { bytes, delimiter } = this;
    const start = this.skipWord("a node");
    let cut = this.at - 1;
    while (cut > start && (bytes[cut] !== delimiter || bytes[cut - 1] === BACKSLASH)) cut--;
    this.owner = this.nameAt(start, cut > start ? cut : this.at);
    this.suffix = cut > start ? this.nameAt(cut + 1, this.at) : -1;
  }

  /** Tells a value from a node, whose name may also start with a digit. */
  atValue(): boolean {
    const byte = this.peek();
    if (!isDigit(byte) && byte !== MINUS && byte !== PLUS && byte !== DOT) return false;
    const start = this.at;
    const found = this.scanValue();
    this.at = start;
    return found;
  }

  /** Reads a number or a `min:typ:max` triplet into `least` and `most`. */
  value(wanted: string): void {
    if (this.peek() === END) this.unexpected(wanted);
    const start = this.at;
    if (!this.scanValue()) this.fail(`expected ${wanted}, found "${this.wordAt(start)}"`);
  }

  override unexpected(wanted: string): never {
    if (this.peek() !== STAR) super.unexpected(wanted);
    return this.fail(`expected ${wanted}, found "${this.wordAt(this.at)}"`);
  }

  private wordAt(start: number): string {
    return this.bytes.toString("latin1", start, start + 40).split(/[^!-~]/)[0];
  }

  private scanValue(): boolean {
    this.least = this.most = this.scanNumber();
    if (this.bytes[this.at] === COLON) {
      this.at++;
      if (Number.isNaN(this.scanNumber()) || this.bytes[this.at++] !== COLON) return false;
      this.most = this.scanNumber();
      this.tripletLine ??= this.line;
    }
    return Number.isFinite(this.least + this.most) && !(this.bytes[this.at] > SPACE);
  }

  private scanNumber(): number {
    const { bytes } = this;
    const sign = this.scanSign();
    let { at } = this;
    let digits = 0;
    let value = 0;
    let divisor = 1;
    for (; isDigit(bytes[at]); at++, digits++) value = value * 10 + bytes[at] - ZERO;
    if (bytes[at] === DOT) {
      for (at++; isDigit(bytes[at]); at++, digits++, divisor *= 10) value = value * 10 + bytes[at] - ZERO;
    }
    this.at = at;
    if (digits === 0) return Number.NaN;
    if ((bytes[at] & ~LOWER_CASE) !== LETTER_E) return (sign * value) / divisor;
    this.at++;
    const exponentSign = this.scanSign();
    if (!isDigit(bytes[this.at])) return Number.NaN;
    let exponent = 0;
    while (isDigit(bytes[this.at])) exponent = exponent * 10 + bytes[this.at++] - ZERO;
    return ((sign * value) / divisor) * 10 ** (exponentSign * exponent);
  }

  private scanSign(): number {
    const byte = this.bytes[this.at];
    if (byte === MINUS || byte === PLUS) this.at++;
    return byte === MINUS ? -1 : 1;
  }

  private nameAt(start: number, end: number): number {
    if (this.bytes[start] !== STAR) return this.table.intern(start, end);
    const index = this.indexAt(start, end);
    return this.mapped[index] ?? this.fail(`*${index} is not in the name map`);
  }

  private indexAt(start: number, end: number): number {
    let index = 0;
    let at = start + 1;
    for (; at < end && isDigit(this.bytes[at]); at++) index = index * 10 + this.bytes[at] - ZERO;
    if (at < end || at === start + 1) {
      this.at = end;
      if (this.peek() === END) this.unexpected("the rest of a name");
      this.fail(`"${this.wordAt(start)}" is not a name map index such as *1`);
    }
    return index;
  }
}
