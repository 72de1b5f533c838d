import { BACKSLASH, CLOSE_PAREN, END, LINE_FEED, OPEN_PAREN, QUOTE, SLASH, SPACE, STAR } from "../ascii.ts";
import { BlockScanner } from "../vcd/block-scanner.ts";

/** A SAIF file is nested parentheses around words and quoted strings, with C's comments. */
export class SaifScanner extends BlockScanner {
  override peek(): number {
    for (;;) {
      const byte = super.peek();
      const second = this.bytes[this.at + 1];
      if (byte !== SLASH || (second !== SLASH && second !== STAR)) return byte;
      this.at += 2;
      this.takePast(second === STAR ? "*/" : "\n", second === STAR ? "comment" : undefined);
    }
  }

  /** Takes the "(" of a group's next member, or else the group's own ")". */
  opensMember(group: string): boolean {
    const byte = this.peek();
    if (byte !== OPEN_PAREN && byte !== CLOSE_PAREN) this.unexpected(`"(" or the ")" of ${group}`, this.ahead());
    this.at++;
    return byte === OPEN_PAREN;
  }

  /** The words up to the next parenthesis. Escapes stay in them; quotes do not. */
  words(): string[] {
    const words: string[] = [];
    for (let byte = this.peek(); byte !== END && byte !== OPEN_PAREN && byte !== CLOSE_PAREN; byte = this.peek()) {
      this.gather(words, byte === QUOTE ? this.quoted() : this.word());
    }
    if (this.peek() === END) this.unexpected('")"', "");
    return words;
  }

  /** Skips what remains of a group. */
  skipGroup(group: string): void {
    for (let depth = 1; depth > 0; ) {
      this.words();
      depth += this.opensMember(group) ? 1 : -1;
    }
  }

  /** The next token, for a message. */
  ahead(): string {
    const byte = this.peek();
    return byte === END ? "" : this.word() || String.fromCharCode(byte);
  }

  private word(): string {
    const { bytes, at: start } = this;
    let at = start;
    while (at < bytes.length && bytes[at] > SPACE && bytes[at] !== OPEN_PAREN && bytes[at] !== CLOSE_PAREN) {
      at += bytes[at] === BACKSLASH && bytes[at + 1] >= SPACE ? 2 : 1;
    }
    this.at = at;
    return bytes.toString("utf8", start, at);
  }

  private quoted(): string {
    this.at++;
    return this.takePast('"', "string");
  }

  /** The text before `closer`. Only something with no name may run to the end of the file instead. */
  private takePast(closer: string, name: string | undefined): string {
    const { line } = this;
    let text = "";
    do {
      const { bytes, at: start } = this;
      const found = bytes.indexOf(closer, start, "latin1");
      this.at = found < 0 ? bytes.length : found + closer.length;
      for (let at = start; at < this.at; at++) if (bytes[at] === LINE_FEED) this.line++;
      text = bytes.toString("utf8", start, found < 0 ? bytes.length : found);
      if (found >= 0) return text;
    } while (this.nextBlock());
    return name ? this.fail(`this ${name} is never closed. Is the file cut short?`, line) : text;
  }
}
