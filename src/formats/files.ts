import { constants, isUtf8 } from "node:buffer";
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
import { InputError } from "../errors.ts";

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const WRITE_BLOCK = 1 << 20;

export function causeOf(error: unknown): string {
  const { errno, syscall, message } = error as NodeJS.ErrnoException;
  return (syscall && errno && getSystemErrorMap().get(errno)?.[1]) || message;
}

function inflate(packed: Buffer): Buffer {
  // The trailer holds the inflated size; one block of that size saves joining many small ones.
  const stated = packed.length > 4 ? packed.readUInt32LE(packed.length - 4) : 0;
  const chunkSize = Math.max(1 << 16, Math.min(stated + 1, packed.length * 100, constants.MAX_LENGTH));
  return gunzipSync(packed, { chunkSize });
}

function toUtf8(bytes: Buffer): Buffer {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return bytes.subarray(3);
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return Buffer.from(new TextDecoder("utf-16le").decode(bytes));
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return Buffer.from(new TextDecoder("utf-16be").decode(bytes));
  return bytes;
}

function withLineFeeds(bytes: Buffer): Buffer {
  let kept = bytes.indexOf(CARRIAGE_RETURN);
  if (kept < 0) return bytes;
  for (let at = kept; at < bytes.length; at++) {
    if (bytes[at] !== CARRIAGE_RETURN) bytes[kept++] = bytes[at];
    else if (bytes[at + 1] !== LINE_FEED) bytes[kept++] = LINE_FEED;
  }
  return bytes.subarray(0, kept);
}

/** A text file's bytes: inflated if gzipped, without byte-order mark, and with every line ending a line feed. */
export function readTextBytes(path: string): Buffer {
  try {
    const stored = readFileSync(path);
    return withLineFeeds(toUtf8(stored[0] === 0x1f && stored[1] === 0x8b ? inflate(stored) : stored));
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${causeOf(error)}`);
  }
}

/** A whole text file. Bytes that are not UTF-8 are taken as Latin-1. */
export function readText(path: string): string {
  const bytes = readTextBytes(path);
  return bytes.toString(isUtf8(bytes) ? "utf8" : "latin1");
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
