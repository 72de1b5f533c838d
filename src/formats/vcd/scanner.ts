import { END, SPACE } from "../ascii.ts";
import { BlockScanner } from "./block-scanner.ts";

const LONGEST_NUMBERED_CODE = 7;

/** A VCD file is words between spaces. The current one is `bytes` from `start` up to `at`. */
export class VcdScanner extends BlockScanner {
  start = 0;

  /** Takes a word and returns its first byte. */
  next(): number {
    const first = this.peek();
    const { bytes } = this;
    let { at } = this;
    this.start = at;
    while (at < bytes.length && bytes[at] > SPACE) at++;
    this.at = at;
    return first;
  }

  get word(): string {
    return this.bytes.toString("utf8", this.start, this.at);
  }

  /** Whether the file stops right after the current word, with no line end. */
  get endsAbruptly(): boolean {
    return this.at === this.bytes.length;
  }

  /** The identifier code that starts at `from` in the current word, as a key that costs no string if it is short. */
  code(from: number): number | string {
    const { bytes, at: end } = this;
    if (end - from > LONGEST_NUMBERED_CODE) return bytes.toString("latin1", from, end);
    let key = 0;
    for (let at = from; at < end; at++) key = key * 128 + bytes[at];
    return key;
  }

  /** Whether the code at `from` could be what is left of one of these keys. */
  startsLongerCode(from: number, keys: Iterable<number | string>): boolean {
    const spelt = (key: number): string =>
      key > 0 ? spelt(Math.floor(key / 128)) + String.fromCharCode(key % 128) : "";
    const start = this.bytes.toString("latin1", from, this.at);
    return [...keys]
      .map((key) => (typeof key === "number" ? spelt(key) : key))
      .some((code) => code !== start && code.startsWith(start));
  }

  /** The words that remain of a command. */
  wordsToEnd(command: string): string[] {
    const words: string[] = [];
    while (this.next() !== END) {
      const { word } = this;
      if (word === "$end") return words;
      this.gather(words, word);
    }
    return this.unexpected(`the $end of ${command}`, "");
  }
}
