import { InputError } from "../errors.ts";
import { END, ESCAPE, LINE_FEED, SLASH, SPACE, STAR } from "./ascii.ts";
import { ZERO_BYTE } from "./files.ts";
import { NameTable } from "./name-table.ts";

/** Names what stands at `at`, above all if an editor would not show it. */
function describeText(bytes: Buffer, at: number): string {
  const ahead = bytes.toString("utf8", at, at + 30);
  if (bytes[at - 1] === ESCAPE) return "a terminal's colour code";
  if (ahead[0] === "\u00a0" || bytes[at] === 0xa0) return "a no-break space. Replace it with a plain one.";
  const found = /^(?:\w+|[!-~])/.exec(ahead)?.[0];
  if (found) return `"${found}"`;
  const code = ahead.codePointAt(0) ?? 0;
  if (bytes[at] <= SPACE || ahead[0] === "\ufffd") return "a byte that is not text";
  return `"${String.fromCodePoint(code)}" (U+${code.toString(16).toUpperCase().padStart(4, "0")}), which is not ASCII`;
}

/** A cursor over a file with C-style comments. It makes no token objects, so big files stay cheap. */
export abstract class ByteScanner {
  at = 0;
  line = 1;
  readonly table: NameTable;

  constructor(
    readonly bytes: Buffer,
    public file: string,
  ) {
    this.table = new NameTable(bytes);
  }

  /** Skips whatever the format treats as space, and returns the next byte without taking it. */
  abstract peek(): number;

  fail(message: string, line = this.line): never {
    throw new InputError(message, { file: this.file, line });
  }

  accept(byte: number): boolean {
    if (this.peek() !== byte) return false;
    this.at++;
    return true;
  }

  expect(byte: number, context: string): void {
    if (!this.accept(byte)) this.unexpected(`"${String.fromCharCode(byte)}" ${context}`);
  }

  unexpected(wanted: string): never {
    if (this.peek() === END) this.fail(`expected ${wanted}, but the file ends here. Is it cut short?`);
    this.fail(`expected ${wanted}, found ${describeText(this.bytes, this.at)}`);
  }

  protected skipSpaceAndComments(): number {
    const { bytes } = this;
    const size = bytes.length;
    for (let at = this.at; at < size; at++) {
      const byte = bytes[at];
      if (byte > SPACE) {
        this.at = at;
        if (byte !== SLASH || !this.skipComment()) return byte;
        at = this.at - 1;
      } else if (byte === LINE_FEED) this.line++;
      else if (byte === 0) this.fail(ZERO_BYTE);
    }
    this.at = size;
    return END;
  }

  /** With the cursor on a slash, skips the comment it opens, if any. */
  protected skipComment(): boolean {
    const second = this.bytes[this.at + 1];
    if (second === SLASH) this.skipLine();
    else if (second === STAR) {
      this.at += 2;
      this.skipPast("*/", "comment");
    }
    return second === SLASH || second === STAR;
  }

  protected skipLine(): void {
    const end = this.bytes.indexOf(LINE_FEED, this.at);
    this.at = end < 0 ? this.bytes.length : end;
  }

  skipPast(closer: string, what: string): void {
    const end = this.bytes.indexOf(closer, this.at, "latin1");
    if (end < 0) this.fail(`this ${what} is never closed`);
    for (let at = this.at; at < end; at++) if (this.bytes[at] === LINE_FEED) this.line++;
    this.at = end + closer.length;
  }
}
