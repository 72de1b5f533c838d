import { closeSync, openSync, readSync } from "node:fs";
import { createRequire } from "node:module";
import { getSystemErrorMap } from "node:util";
import { InputError } from "../../errors.ts";
import { END, LINE_FEED, SPACE } from "../ascii.ts";

/** Small enough that even the most repetitive gzip block inflates to a modest size. */
const BLOCK_SIZE = 1 << 16;
const BYTE_ORDER_MARK = Buffer.from([0xef, 0xbb, 0xbf]);

function* storedBlocks(path: string): Generator<Buffer> {
  let file: number | undefined;
  try {
    file = openSync(path, "r");
    for (;;) {
      const block = Buffer.allocUnsafe(BLOCK_SIZE);
      const size = readSync(file, block);
      if (size === 0) return;
      yield block.subarray(0, size);
    }
  } catch (error) {
    const { errno = 0, message } = error as NodeJS.ErrnoException;
    throw new InputError(`cannot read ${path}: ${getSystemErrorMap().get(errno)?.[1] ?? message}`);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

function* inflatedBlocks(path: string, fail: (message: string) => never): Generator<Buffer> {
  let gunzip: import("minizlib").Gunzip | undefined;
  const inflated: Buffer[] = [];
  let isFirst = true;
  for (const block of storedBlocks(path)) {
    if (isFirst && block[0] === 0x1f && block[1] === 0x8b) {
      // Loaded here so that runs which read no dump do not pay for it.
      const { Gunzip }: typeof import("minizlib") = createRequire(import.meta.url)("minizlib");
      gunzip = new Gunzip({});
      gunzip.on("data", (piece) => inflated.push(Buffer.from(piece)));
      gunzip.on("error", (error) => fail(`the compressed data is damaged or cut short (${(error as Error).message})`));
    }
    isFirst = false;
    if (gunzip) gunzip.write(block);
    else inflated.push(block);
    yield* inflated.splice(0);
  }
  gunzip?.end();
  yield* inflated;
}

function* wholeLines(blocks: Iterable<Buffer>): Generator<Buffer> {
  let unfinished: Buffer[] = [];
  for (const block of blocks) {
    const cut = block.lastIndexOf(LINE_FEED) + 1;
    if (cut > 0) {
      yield Buffer.concat([...unfinished, block.subarray(0, cut)]);
      unfinished = [];
    }
    unfinished.push(block.subarray(cut));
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
    this.blocks = wholeLines(inflatedBlocks(file, (message) => this.fail(message)));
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

  close(): void {
    this.blocks.return(undefined);
  }

  protected nextBlock(): boolean {
    this.poll();
    const { done, value } = this.blocks.next();
    if (done) return false;
    this.bytes = value;
    this.at = this.line === 1 && BYTE_ORDER_MARK.equals(value.subarray(0, 3)) ? 3 : 0;
    return true;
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
