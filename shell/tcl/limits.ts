/** V8 ends the process when an array or its heap grows too large, so scripts are stopped with an error before that. */
import { createRequire } from "node:module";
import { TclError } from "./errors.ts";

const LONGEST_LIST = 2 ** 26;
/** A list whose length is a multiple of this is checked as it grows. */
const CHECKED_LENGTHS = 2 ** 16;
/** An array grows by half, and both copies are live for a moment. */
const BYTES_PER_ITEM = 12;
/** V8 gives up once collecting garbage leaves four fifths of its old space in use. */
const FULL_HEAP = 0.7;
/** With more than this left after a collection, the next would come too soon. */
const USABLE_HEAP = 0.65;

let load: NodeJS.Require | undefined;

/** `needed` is what the caller is about to take, in bytes. */
export function checkMemory(needed = 0): void {
  // Few runs get this far, and loading these takes start-up time.
  load ??= createRequire(import.meta.url);
  const v8: typeof import("node:v8") = load("node:v8");
  const exceeds = (share: number): boolean => {
    const { used_heap_size: used, heap_size_limit: limit } = v8.getHeapStatistics();
    return used + needed > limit * share;
  };
  if (!exceeds(FULL_HEAP)) return;
  // Garbage counts as used until it is collected.
  v8.setFlagsFromString("--expose-gc");
  (load("node:vm") as typeof import("node:vm")).runInNewContext("gc")();
  if (!exceeds(USABLE_HEAP)) return;
  const wayOut = "Unset large variables, or set NODE_OPTIONS=--max-old-space-size=MEGABYTES.";
  throw new TclError(`out of memory. ${wayOut}`, "TCL MEMORY");
}

/** Call it before making a list of this length. */
export function checkListLength(length: number): void {
  if (length < CHECKED_LENGTHS) return;
  if (length > LONGEST_LIST)
    throw new TclError(`max length of a Tcl list (${LONGEST_LIST} elements) exceeded`, "TCL MEMORY");
  checkMemory(length * BYTES_PER_ITEM);
}

/** Call it before adding one item to a list of this length. */
export function checkGrowth(length: number): void {
  if (length % CHECKED_LENGTHS === 0) checkListLength(length + 1);
}

/** Call it before joining these texts into one. */
export function checkJoin(texts: readonly string[]): void {
  const length = texts.reduce((sum, text) => sum + text.length, 0);
  if (length >= CHECKED_LENGTHS) checkMemory(2 * length);
}

/** Call it with the number of pieces so far while a string is built from many. */
export function checkPiece(count: number): void {
  if (count % CHECKED_LENGTHS === 0) checkMemory();
}
