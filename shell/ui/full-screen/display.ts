import sliceAnsi from "slice-ansi";
import { widthOf } from "../characters.ts";
import type { Size } from "../input-layout.ts";
import type { Key } from "../keyboard.ts";

/** The whole screen, as a command in the worker sees it. */
export interface Display {
  readonly size: Size;
  readonly colour: boolean;
  /** The rows must fit the size. */
  draw(rows: readonly string[]): void;
  /** Waits for a key, a paste or `resize`. Ctrl-C throws. */
  readKey(): Key;
  /** Brings back the prompt's screen. */
  close(): void;
}

/** A typed character is its own name. */
export function keyName(key: Key): string {
  return key.name === "text" ? (key.text as string) : key.name;
}

/** The part of a coloured row that shows in `width` columns from `left` on. */
export function cut(row: string, width: number, left = 0): string {
  return left === 0 && widthOf(row) <= width ? row : sliceAnsi(row, left, left + width);
}

export function padded(row: string, width: number): string {
  return row + " ".repeat(Math.max(0, width - widthOf(row)));
}

/** In the terminal's own two colours, reversed, so that it suits any theme. */
export function reversed(row: string, colour: boolean | undefined): string {
  return colour ? `\x1b[7m${row}\x1b[27m` : row;
}
