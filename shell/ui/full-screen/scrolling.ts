import { stripVTControlCharacters } from "node:util";
import type { Canvas } from "../../reports/chart.ts";
import { padded, reversed } from "./display.ts";

/** How many rows a key moves by, if it is one that does. */
export function rowsMovedBy(key: string, height: number): number | undefined {
  if (["down", "j", "ctrl-n"].includes(key)) return 1;
  if (["up", "k", "ctrl-p"].includes(key)) return -1;
  if (["pagedown", " ", "ctrl-f"].includes(key)) return height;
  if (["pageup", "b", "ctrl-b"].includes(key)) return -height;
  if (["end", "G"].includes(key)) return Infinity;
  if (["home", "g"].includes(key)) return -Infinity;
  return undefined;
}

export function clamped(value: number, most: number): number {
  return Math.max(0, Math.min(value, most));
}

/** The chosen row of a list, and the window that keeps it in sight. */
export class Selection {
  index = 0;
  private top = 0;
  private height = 1;

  move(key: string, count: number): void {
    const rows = rowsMovedBy(key, this.height) ?? 0;
    this.index = clamped(this.index + rows, count - 1);
    if (Math.abs(rows) > 1) this.top = clamped(this.top + rows, count);
  }

  /** Each row gets two columns in front, for the mark. */
  draw(count: number, height: number, { columns, style }: Canvas, rowAt: (index: number) => string): string[] {
    this.height = Math.max(1, height);
    this.index = clamped(this.index, count - 1);
    this.top = clamped(Math.max(Math.min(this.top, this.index), this.index + 1 - this.height), count - this.height);
    return Array.from({ length: Math.min(this.height, count) }, (_, offset) => {
      const row = rowAt(this.top + offset);
      if (this.top + offset !== this.index) return `  ${row}`;
      return style.terminal?.colour
        ? reversed(padded(`> ${stripVTControlCharacters(row)}`, columns), true)
        : `> ${row}`;
    });
  }
}
