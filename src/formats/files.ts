import { isUtf8 } from "node:buffer";
import {
  appendFileSync,
  closeSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { getSystemErrorMap } from "node:util";
import { gunzipSync, gzipSync } from "node:zlib";
import { InputError, type SourceLocation } from "../errors.ts";
import { LINE_FEED } from "./ascii.ts";
import * as blocks from "./file-blocks.ts";
import { LIMITS } from "./limits.ts";

const WRITE_BLOCK = 1 << 20;

/** A crash or a full disk leaves zeros where text was lost, so they are never taken as space. */
export const ZERO_BYTE = "there is a zero byte here, which no text has. Is the file damaged?";
export const LONG_LINE = `this line is longer than ${LIMITS.lineSize / 2 ** 20} MB`;

export function causeOf(error: unknown): string {
  const { errno, syscall, message } = error as NodeJS.ErrnoException;
  return (syscall && errno && getSystemErrorMap().get(errno)?.[1]) || message;
}

function tooLarge(limit: number): blocks.StorageFault {
  return new blocks.StorageFault(`it holds more than ${Math.round(limit / 2 ** 20)} MB of text`);
}

function* slices(bytes: Buffer, onProgress: (end: number) => void = () => {}): Generator<Buffer> {
  for (let at = 0; at < bytes.length; at += blocks.BLOCK_SIZE) {
    onProgress(at + blocks.BLOCK_SIZE);
    yield bytes.subarray(at, at + blocks.BLOCK_SIZE);
  }
}

function joined(pieces: Iterable<Buffer>, limit: number): Buffer {
  const kept: Buffer[] = [];
  let size = 0;
  for (const piece of pieces) {
    // A device may give zeros without end.
    if (size === 0) blocks.wideEncodingOf(piece);
    size += piece.length;
    if (size > limit) throw tooLarge(limit);
    kept.push(piece);
  }
  return Buffer.concat(kept);
}

/** Measured without keeping anything, so that refusing a file takes no memory. */
function inflatedSize(packed: Buffer, limit: number): number {
  let [size, taken] = [0, 0];
  for (const block of blocks.inflatedBlocks(slices(packed, (end) => (taken = end)))) {
    size += block.length;
    if (size > limit) throw tooLarge(limit);
    if (size > Math.max(LIMITS.freeInflation, taken * LIMITS.inflation)) {
      const limits = `${LIMITS.freeInflation / 2 ** 20} MB and ${LIMITS.inflation} times its size`;
      throw new blocks.StorageFault(`it inflates to more than ${limits}. If that is right, unpack it first.`);
    }
  }
  return size;
}

function inflate(packed: Buffer, limit: number): Buffer {
  // One block of the right size saves joining many small ones.
  const unpack = (size: number, maxOutputLength: number): Buffer =>
    gunzipSync(packed, { chunkSize: Math.max(blocks.BLOCK_SIZE, size + 1), maxOutputLength });
  // The trailer holds the inflated size, unless the file has several parts or is damaged.
  const stated = packed.length > 4 ? packed.readUInt32LE(packed.length - 4) : 0;
  const unchecked = Math.min(limit, LIMITS.freeInflation);
  try {
    if (stated <= unchecked) return unpack(Math.min(stated, packed.length * LIMITS.inflation), unchecked);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_BUFFER_TOO_LARGE") throw blocks.damaged(error);
  }
  return unpack(inflatedSize(packed, limit), limit);
}

function storedBytes(path: string, limit: number): Buffer {
  const stats = statSync(path);
  if (stats.size > limit) throw tooLarge(limit);
  return stats.isFile() ? readFileSync(path) : joined(blocks.storedBlocks(path), limit);
}

/**
 * A text file's bytes: inflated if gzipped, without byte-order mark, and with every line ending a line feed.
 * `from` is the line that includes it.
 */
export function readTextBytes(path: string, from?: SourceLocation, limit: number = LIMITS.fileSize): Buffer {
  try {
    const stored = storedBytes(path, limit);
    const bytes = blocks.isGzip(stored) ? inflate(stored, limit) : stored;
    const isWide = blocks.wideEncodingOf(bytes) !== undefined;
    return blocks.withLineFeeds(
      isWide ? joined(blocks.decodedBlocks(slices(bytes)), limit) : blocks.withoutMark(bytes),
    );
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${causeOf(error)}`, from);
  }
}

/** Bytes that are not UTF-8 are taken as Latin-1. */
export function decode(bytes: Buffer): string {
  return bytes.toString(isUtf8(bytes) ? "utf8" : "latin1");
}

export function* readLines(path: string, from?: SourceLocation): Generator<string> {
  const bytes = readTextBytes(path, from);
  for (let start = 0, line = 1; start <= bytes.length; line++) {
    const found = bytes.indexOf(LINE_FEED, start);
    const end = found < 0 ? bytes.length : found;
    if (end - start > LIMITS.lineSize) throw new InputError(LONG_LINE, { file: path, line });
    const text = end === start ? "" : decode(bytes.subarray(start, end));
    if (text.includes("\0")) throw new InputError(ZERO_BYTE, { file: path, line });
    yield text;
    start = end + 1;
  }
}

/** A whole text file. Each line is decoded apart, since editors leave Latin-1 comments among UTF-8 lines. */
export function readText(path: string): string {
  const bytes = readTextBytes(path, undefined, LIMITS.textSize);
  if (isUtf8(bytes)) return bytes.toString();
  return bytes.toString("latin1").replace(/^.*[\x80-\xff].*$/gm, (line) => decode(Buffer.from(line, "latin1")));
}

function writeBlocks(file: number, pieces: Iterable<string>, gzip: boolean): void {
  const write = (text: string): void => writeFileSync(file, gzip ? gzipSync(text) : text);
  try {
    let block = "";
    for (const piece of pieces) {
      block += piece;
      if (block.length < WRITE_BLOCK) continue;
      write(block);
      block = "";
    }
    write(block);
  } finally {
    closeSync(file);
  }
}

/** Writes a whole file or leaves the old one as it was. A name ending in `.gz` is compressed. */
export function writeTextAtomically(path: string, text: string | Iterable<string>): void {
  const pieces = typeof text === "string" ? [text] : text;
  const gzip = path.endsWith(".gz");
  let temporary: string | undefined;
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && (!existing.isFile() || path.startsWith("/dev/std"))) {
      // Renaming over a device or a pipe would replace it.
      writeBlocks(openSync(path, "a"), pieces, gzip);
      return;
    }
    const target = existing ? realpathSync(path) : path;
    temporary = `${target}.${process.pid}.tmp`;
    writeBlocks(openSync(temporary, "w", existing?.mode), pieces, gzip);
    renameSync(temporary, target);
  } catch (error) {
    if (temporary) rmSync(temporary, { force: true });
    if ((error as NodeJS.ErrnoException).syscall === undefined) throw error;
    throw new InputError(`cannot write ${path}: ${causeOf(error)}`);
  }
}

export function appendText(path: string, text: string): void {
  try {
    appendFileSync(path, path.endsWith(".gz") ? gzipSync(text) : text);
  } catch (error) {
    throw new InputError(`cannot write ${path}: ${causeOf(error)}`);
  }
}
