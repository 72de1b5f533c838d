import { closeSync, openSync, readSync } from "node:fs";
import { createRequire } from "node:module";
import { LINE_FEED } from "./ascii.ts";

/** Small enough that even the most repetitive gzip block inflates to a modest size. */
export const BLOCK_SIZE = 1 << 16;
const CARRIAGE_RETURN = 13;
const UTF_8_MARK = Buffer.from([0xef, 0xbb, 0xbf]);
const UNREADABLE: readonly (readonly [start: RegExp, fault: string])[] = [
  [/^(fffe0000|0000feff)/, "it is UTF-32. Save it as UTF-8."],
  [/^(425a683.314159|fd377a58|28b52ffd|504b0304)/, "it is packed in another way than gzip. Unpack it first."],
  [/^00000000/, "it is not text"],
];

/** A fault in how a file is stored. Its catcher adds the file's name. */
export class StorageFault extends Error {}

export const isGzip = (bytes: Buffer): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** Every block but the last is full, however a pipe delivers it. */
export function* storedBlocks(path: string): Generator<Buffer> {
  const file = openSync(path, "r");
  try {
    for (let size = BLOCK_SIZE; size === BLOCK_SIZE; ) {
      const block = Buffer.allocUnsafe(BLOCK_SIZE);
      size = 0;
      for (let more = 1; more > 0 && size < BLOCK_SIZE; size += more) {
        more = readSync(file, block, size, BLOCK_SIZE - size, null);
      }
      if (size > 0) yield block.subarray(0, size);
    }
  } finally {
    closeSync(file);
  }
}

export function damaged(error: unknown): StorageFault {
  return new StorageFault(`the compressed data is damaged or cut short (${(error as Error).message})`);
}

/** Blocks that are not gzip pass as they are. */
export function* inflatedBlocks(blocks: Iterable<Buffer>): Generator<Buffer> {
  let gunzip: import("minizlib").Gunzip | undefined;
  const inflated: Buffer[] = [];
  let isFirst = true;
  for (const block of blocks) {
    if (isFirst && isGzip(block)) {
      // Loaded here so that runs which stream nothing do not pay for it.
      const { Gunzip }: typeof import("minizlib") = createRequire(import.meta.url)("minizlib");
      gunzip = new Gunzip({});
      gunzip.on("data", (piece) => inflated.push(Buffer.from(piece)));
      gunzip.on("error", (error) => {
        throw damaged(error);
      });
    }
    isFirst = false;
    if (gunzip) gunzip.write(block);
    else inflated.push(block);
    yield* inflated.splice(0);
  }
  gunzip?.end();
  yield* inflated;
}

/** The kind of UTF-16 that a file with this start is in, by its mark or the zeros of ASCII. Else it is one byte a unit. */
export function wideEncodingOf(start: Buffer): string | undefined {
  const head = start.toString("hex", 0, 8);
  const fault = UNREADABLE.find(([pattern]) => pattern.test(head))?.[1];
  if (fault) throw new StorageFault(fault);
  if (/^(fffe|..00..00)/.test(head)) return "utf-16le";
  return /^(feff|00..00)/.test(head) ? "utf-16be" : undefined;
}

export function withoutMark(bytes: Buffer): Buffer {
  return UTF_8_MARK.equals(bytes.subarray(0, 3)) ? bytes.subarray(3) : bytes;
}

/** Without a byte-order mark, and in UTF-8 if they were UTF-16. */
export function* decodedBlocks(blocks: Iterable<Buffer>): Generator<Buffer> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let isFirst = true;
  for (const block of blocks) {
    const encoding = isFirst && wideEncodingOf(block);
    if (encoding) decoder = new TextDecoder(encoding);
    if (decoder) yield Buffer.from(decoder.decode(block, { stream: true }));
    else yield isFirst ? withoutMark(block) : block;
    isFirst = false;
  }
}

/** Turns CR and CRLF into line feeds, in place. */
export function withLineFeeds(bytes: Buffer): Buffer {
  let kept = bytes.indexOf(CARRIAGE_RETURN);
  if (kept < 0) return bytes;
  for (let at = kept; at < bytes.length; at++) {
    if (bytes[at] !== CARRIAGE_RETURN) bytes[kept++] = bytes[at];
    else if (bytes[at + 1] !== LINE_FEED) bytes[kept++] = LINE_FEED;
  }
  return bytes.subarray(0, kept);
}

/** A text file of any size, as `readTextBytes` would give it. */
export function* textBlocks(path: string): Generator<Buffer> {
  let afterReturn = false;
  for (const block of decodedBlocks(inflatedBlocks(storedBlocks(path)))) {
    const start = afterReturn && block[0] === LINE_FEED ? 1 : 0;
    afterReturn = block.at(-1) === CARRIAGE_RETURN;
    yield withLineFeeds(block.subarray(start));
  }
}
