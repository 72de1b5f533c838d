import { closeSync, constants, fstatSync, ftruncateSync, openSync, readSync, writeSync } from "node:fs";
import type { Device } from "./channel.ts";
import { system } from "./posix.ts";

const BLOCK = 1 << 16;

/** Opens a file with the system's `flags`. `name` is its channel's, for messages. */
export function openFile(name: string, path: string, flags: number, permissions?: number): Device {
  const file = openSync(path, flags, permissions);
  const size = (): number => fstatSync(file).size;
  const appends = (flags & constants.O_APPEND) !== 0;
  const cursor = fstatSync(file).isFile()
    ? { position: appends ? size() : 0, size, truncate: (length: number): void => ftruncateSync(file, length) }
    : undefined;

  function read(): Buffer {
    const block = Buffer.allocUnsafe(BLOCK);
    const length = system(`error reading "${name}"`, () => readSync(file, block, 0, BLOCK, cursor?.position ?? null));
    if (cursor) cursor.position += length;
    return block.subarray(0, length);
  }

  function write(text: string, encoding: BufferEncoding): void {
    if (cursor && appends) cursor.position = size();
    for (let bytes = Buffer.from(text, encoding); bytes.length > 0; ) {
      const length = system(`error writing "${name}"`, () => writeSync(file, bytes, 0, bytes.length, cursor?.position));
      if (cursor) cursor.position += length;
      bytes = bytes.subarray(length);
    }
  }

  return {
    read: flags & constants.O_WRONLY ? undefined : read,
    write: flags & (constants.O_WRONLY | constants.O_RDWR) ? write : undefined,
    cursor,
    close: () => closeSync(file),
  };
}
