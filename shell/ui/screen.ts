import type { WriteStream } from "node:tty";
import { AlternateScreen } from "./alternate-screen.ts";
import { tabWidthAt, widthOf } from "./characters.ts";
import type { Position, Size } from "./input-layout.ts";
import { COLOURS } from "./palette.ts";

/** Rows that fit the size they were drawn for. */
export interface Frame {
  readonly rows: readonly string[];
  readonly cursor: Position;
}

export interface LiveArea {
  draw(size: Size): Frame | undefined;
  /** Whether it may start beside an unfinished line of output, as the answer to a question does. */
  readonly beside: boolean;
}

export type Style = "plain" | "prompt" | keyof typeof COLOURS;

const FRAME_MILLISECONDS = 16;
const FLUSH_LENGTH = 1 << 16;
const CLEAR_SCREEN = "\x1b[H\x1b[2J";

const up = (rows: number): string => (rows > 0 ? `\x1b[${rows}A` : "");
const toColumn = (column: number): string => `\x1b[${column + 1}G`;
// In two steps, because tmux copies the screen to its scrollback when all of it is erased at once.
const eraseFrom = (column: number): string => `${toColumn(column + 1)}\x1b[J${toColumn(column)}\x1b[K`;

/** Where the cursor is after `text`: from 0 up to `columns`, which is a full row that has not wrapped yet. */
function columnAfter(start: number, text: string, columns: number): number {
  const rowStart = Math.max(text.lastIndexOf("\n"), text.lastIndexOf("\r")) + 1;
  let column = rowStart > 0 ? 0 : start;
  for (const [index, piece] of text.slice(rowStart).split("\t").entries()) {
    if (index > 0 && column < columns) column = Math.min(column + tabWidthAt(column), columns - 1);
    column += widthOf(piece);
    if (column > columns) column = ((column - 1) % columns) + 1;
  }
  return column;
}

/**
 * Output that scrolls away, with a live area below it. Ink draws that area, but this class places it: Ink's own
 * `render` erases an unfinished line of output, and keeps all finished output in memory.
 */
export class Screen {
  private pending = "";
  private isMidLine = false;
  /** Where the output that has been written ends. */
  private column = 0;
  private live?: LiveArea;
  private page?: readonly string[];
  private readonly alternate = new AlternateScreen();
  private painted?: { readonly frame: Frame; readonly left: number; readonly isBelow: boolean };
  private timer?: NodeJS.Timeout;
  private lastFlush = 0;

  constructor(
    private readonly output: WriteStream,
    private readonly hasColour: boolean,
  ) {
    output.on("resize", () => {
      this.alternate.forget();
      this.schedule();
    });
  }

  print(text: string, style: Style = "plain"): void {
    if (text === "") return;
    this.isMidLine = !text.endsWith("\n");
    const code = this.hasColour && style !== "plain" && (style === "prompt" ? "1" : `38;5;${COLOURS[style]}`);
    this.pending += code ? `\x1b[${code}m${text}\x1b[0m` : text;
    if (this.pending.length >= FLUSH_LENGTH) this.flush();
    else this.schedule();
  }

  endLine(): void {
    if (this.isMidLine) this.print("\n");
  }

  /** A `page` covers the whole screen, and output waits until it has gone. */
  show(live: LiveArea | undefined, page?: readonly string[]): void {
    this.live = live;
    this.page = page;
    this.schedule();
  }

  clear(): void {
    this.print(`${CLEAR_SCREEN}\r`);
    this.isMidLine = false;
  }

  /** Leaves all output shown, and the cursor on an empty row. */
  release(): void {
    this.live = this.page = undefined;
    this.endLine();
    this.flush();
  }

  private get size(): Size {
    return { columns: this.output.columns || 80, rows: this.output.rows || 24 };
  }

  private schedule(): void {
    const wait = Math.max(0, this.lastFlush + FRAME_MILLISECONDS - performance.now());
    this.timer ??= setTimeout(() => this.flush(), wait);
  }

  private flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const { page, alternate } = this;
    const update = page
      ? (alternate.isOpen ? "" : this.takeOutput()) + this.paintPage(page)
      : alternate.close() + this.takeOutput() + this.paint();
    this.output.write(update);
    this.lastFlush = performance.now();
  }

  /** The output that waits, in place of the live area. */
  private takeOutput(): string {
    const update = this.erase() + this.pending;
    this.column = columnAfter(this.column, this.pending, this.size.columns);
    this.pending = "";
    return update;
  }

  /** The live area, which then says that the page is busy, takes its last row. */
  private paintPage(page: readonly string[]): string {
    const { size } = this;
    const busy = this.live?.draw(size)?.rows[0];
    const rows = Array.from({ length: size.rows }, (_, row) => page[row] ?? "");
    return this.alternate.paint(busy === undefined ? rows : rows.with(-1, busy));
  }

  /** The codes that remove the live area and return to the end of the output. */
  private erase(): string {
    if (!this.painted) return "";
    const { frame, left, isBelow } = this.painted;
    const { columns } = this.size;
    this.painted = undefined;
    // A terminal that has been narrowed since has folded each row that no longer fits.
    let rowsAbove = Math.floor((left + frame.cursor.column) / columns);
    for (const row of frame.rows.slice(0, frame.cursor.row)) {
      rowsAbove += Math.max(1, Math.ceil((left + widthOf(row)) / columns));
    }
    const erasure = up(rowsAbove) + eraseFrom(left);
    if (!isBelow) return erasure;
    if (this.column < columns) return erasure + up(1) + toColumn(this.column);
    // No code returns to the end of a full row, so output goes on in the next.
    this.column = 0;
    return erasure;
  }

  private paint(): string {
    if (!this.live) return "";
    const { columns, rows } = this.size;
    const isBeside = this.live.beside && this.column <= columns * 0.75;
    const left = isBeside ? this.column : 0;
    const isBelow = this.isMidLine && !isBeside;
    const frame = this.live.draw({ columns: columns - left, rows: Math.max(1, rows - 1) });
    if (!frame) return "";
    this.painted = { frame, left, isBelow };
    const body = frame.rows.map((row) => toColumn(left) + row).join("\n");
    const toCursor = up(frame.rows.length - 1 - frame.cursor.row) + toColumn(left + frame.cursor.column);
    return (isBelow ? "\n" : "") + body + toCursor;
  }
}
