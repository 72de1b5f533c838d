import { InputError } from "../../errors.ts";
import { END, LINE_FEED, SPACE } from "../ascii.ts";
import { StorageFault, textBlocks } from "../file-blocks.ts";
import { causeOf, LONG_LINE, ZERO_BYTE } from "../files.ts";
import { LIMITS } from "../limits.ts";

function* wholeLines(blocks: Iterable<Buffer>): Generator<Buffer> {
  let unfinished: Buffer[] = [];
  let size = 0;
  for (const block of blocks) {
    const cut = block.lastIndexOf(LINE_FEED) + 1;
    if (cut > 0) {
      yield Buffer.concat([...unfinished, block.subarray(0, cut)]);
      [unfinished, size] = [[], 0];
    }
    unfinished.push(block.subarray(cut));
    size += block.length - cut;
    if (size > LIMITS.lineSize) throw new StorageFault(LONG_LINE);
  }
  yield Buffer.concat(unfinished);
}

/** A cursor over a plain or gzipped file of any size. It holds a few whole lines at a time, so no word is split. */
export class BlockScanner {
  bytes: Buffer = Buffer.alloc(0);
  at = 0;
  line = 1;
  private readonly blocks: Generator<Buffer>;

  constructor(
    readonly file: string,
    /** Called once a block; it may throw to stop the work. */
    private readonly poll: () => void,
  ) {
    this.blocks = wholeLines(textBlocks(file));
  }

  /** Skips space, and returns the next byte without taking it. */
  peek(): number {
    do {
      const { bytes } = this;
      for (let at = this.at; at < bytes.length; at++) {
        if (bytes[at] > SPACE) {
          this.at = at;
          return bytes[at];
        }
        if (bytes[at] === LINE_FEED) this.line++;
        else if (bytes[at] === 0) this.fail(ZERO_BYTE);
      }
      this.at = bytes.length;
    } while (this.nextBlock());
    return END;
  }

  fail(message: string, line = this.line): never {
    throw new InputError(message, { file: this.file, line });
  }

  /** `found` is empty at the end of the file. */
  unexpected(wanted: string, found: string): never {
    if (found === "") this.fail(`expected ${wanted}, but the file ends here. Is it cut short?`);
    this.fail(
      `expected ${wanted}, found ${/^[ -~]+$/.test(found) ? `"${found.slice(0, 40)}"` : "bytes that are not text"}`,
    );
  }

  /** Adds a word of a statement that is held whole. */
  protected gather(words: string[], word: string): void {
    if (words.push(word) > LIMITS.statementSize) this.fail(`a statement has more than ${LIMITS.statementSize} words`);
  }

  close(): void {
    this.blocks.return(undefined);
  }

  protected nextBlock(): boolean {
    this.poll();
    try {
      const { done, value } = this.blocks.next();
      if (!done) [this.bytes, this.at] = [value, 0];
      return !done;
    } catch (error) {
      if (error instanceof StorageFault) this.fail(error.message);
      throw new InputError(`cannot read ${this.file}: ${causeOf(error)}`);
    }
  }
}

/** A name as the netlist has it, without the backslashes that protect its odd characters. */
export function withoutEscapes(name: string): string {
  return name.includes("\\") ? name.replace(/\\(.)/g, "$1") : name;
}

const TIME_UNITS = ["s", "ms", "us", "ns", "ps", "fs"];

/** The seconds in a timescale such as `10 ps`. */
export function readTimescale(words: readonly string[], scanner: BlockScanner): number {
  const [, count, unit] = /^(\d+\.?\d*)([a-z]+)$/.exec(words.join("").toLowerCase()) ?? [];
  if (!TIME_UNITS.includes(unit) || Number(count) === 0)
    scanner.fail(`"${words.join(" ")}" is not a timescale such as 1 ps`);
  return Number(`${count}e-${3 * TIME_UNITS.indexOf(unit)}`);
}
