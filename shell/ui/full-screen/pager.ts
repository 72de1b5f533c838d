import { stripVTControlCharacters } from "node:util";
import { widthOf } from "../characters.ts";
import type { Key } from "../keyboard.ts";
import { cut, type Display, keyName, padded, reversed } from "./display.ts";
import { clamped, rowsMovedBy } from "./scrolling.ts";
import { SearchField } from "./search-field.ts";

const KEYS = "Space more  / search  q quit";

class Pager {
  private top = 0;
  private left = 0;
  /** The line that the search last found, or started from. */
  private found = 0;
  private isMissing = false;
  private readonly search = new SearchField();

  constructor(
    private readonly lines: readonly string[],
    private readonly display: Display,
  ) {}

  private get height(): number {
    return Math.max(1, this.display.size.rows - 1);
  }

  private get lastTop(): number {
    return Math.max(0, this.lines.length - this.height);
  }

  draw(): string[] {
    const { lines, height, display, search } = this;
    const { columns } = display.size;
    this.top = clamped(this.top, this.lastTop);
    const shown = lines.slice(this.top, this.top + height).map((line) => line.replaceAll("\t", " ".repeat(8)));
    const overhang = Math.max(...shown.map(widthOf)) - columns;
    this.left = clamped(this.left, overhang);
    const place = `${this.top + 1}-${this.top + shown.length} of ${lines.length}`;
    const notes = [
      place + (this.top === this.lastTop ? " (end)" : ""),
      this.isMissing ? "no match" : search.text && "n N next, previous",
      overhang > 0 && "← → sideways",
      KEYS,
    ];
    const footer = search.isOpen ? search.row : ` ${notes.filter(Boolean).join("  ")}`;
    return [
      ...Array.from({ length: height }, (_, row) => cut(this.marked(shown[row] ?? ""), columns, this.left)),
      reversed(padded(cut(footer, columns), columns), display.colour),
    ];
  }

  /** False to leave. */
  press(key: Key): boolean {
    const name = keyName(key);
    this.isMissing = false;
    if (this.search.press(key)) {
      if (name === "enter") this.find(this.top, 1);
    } else if (["q", "escape", "ctrl-d"].includes(name)) return false;
    else if ((name === " " || name === "enter") && this.top === this.lastTop) return false;
    else if (name === "/") this.search.open();
    else if (name === "n") this.find(this.found + 1, 1);
    else if (name === "N") this.find(this.found - 1, -1);
    else if (name === "left" || name === "right")
      this.left += (name === "left" ? -1 : 1) * (this.display.size.columns >> 1);
    else this.top += name === "enter" ? 1 : (rowsMovedBy(name, this.height) ?? 0);
    this.top = clamped(this.top, this.lastTop);
    return true;
  }

  private matchIn(line: string): number {
    const { text } = this.search;
    return text === "" ? -1 : stripVTControlCharacters(line).toLowerCase().indexOf(text.toLowerCase());
  }

  private marked(line: string): string {
    const start = this.matchIn(line);
    if (start < 0) return line;
    const plain = stripVTControlCharacters(line);
    const end = start + this.search.text.length;
    return plain.slice(0, start) + reversed(plain.slice(start, end), this.display.colour) + plain.slice(end);
  }

  private find(from: number, step: 1 | -1): void {
    let line = from;
    while (line in this.lines && this.matchIn(this.lines[line]) < 0) line += step;
    this.isMissing = !(line in this.lines);
    if (!this.isMissing) this.top = this.found = line;
  }
}

/** Shows lines, whose only control characters are our colours, until the user leaves. */
export function page(lines: readonly string[], display: Display): void {
  const pager = new Pager(lines, display);
  try {
    do display.draw(pager.draw());
    while (pager.press(display.readKey()));
  } finally {
    display.close();
  }
}
