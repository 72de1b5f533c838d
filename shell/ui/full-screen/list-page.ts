import type { InstanceId } from "../../../src/netlist/ids.ts";
import { NamePattern } from "../../../src/netlist/name-pattern.ts";
import type { Canvas } from "../../reports/chart.ts";
import { widthOf } from "../characters.ts";
import { cut, padded } from "./display.ts";
import type { Page } from "./page.ts";
import { Selection } from "./scrolling.ts";
import { SearchField } from "./search-field.ts";
import type { Session } from "./session.ts";

const FIGURE_WIDTH = 14;
const LEAST_NAME_WIDTH = 12;

export interface Figure {
  readonly heading: string;
  readonly measure: "time" | "power";
  /** Whether the greatest is the worst, and so comes first. */
  readonly isDescending: boolean;
  of(item: number): number;
}

/** Named things, each in an instance or at a port. An item is an index into `names`. */
export interface Listing {
  readonly heading: string;
  readonly names: readonly string[];
  /** The list starts sorted by the first. */
  readonly figures: readonly Figure[];
  instanceOf(item: number): InstanceId | undefined;
  open(item: number): Page;
}

/** A hierarchical name says most at its end. */
function fitted(name: string, width: number): string {
  const excess = widthOf(name) - width;
  return padded(excess > 0 ? `…${cut(name, width - 1, excess + 1)}` : name, width);
}

/** Rows stay in place when a swap changes their figures, until the user sorts again. */
export class ListPage implements Page {
  readonly keys = "↵ open  / find  s r sort";
  readonly search = new SearchField();
  private readonly selection = new Selection();
  private readonly orders: (() => Int32Array)[];
  /** Among the figures, then the name. */
  private column = 0;
  private isReversed = false;
  private sortedAt = 0;
  private readonly longestName: number;
  private order: Int32Array = new Int32Array();
  private filtered?: { readonly text: string; readonly order: Int32Array; readonly items: Int32Array };

  constructor(
    private readonly listing: Listing,
    private readonly session: Session,
  ) {
    const { figures, names } = listing;
    this.longestName = names.reduce((most, name) => Math.max(most, name.length), 0);
    const sorted = (values: ArrayLike<number> | ArrayLike<string>): Int32Array =>
      Int32Array.from(
        names.map((_, item) => item).sort((a, b) => (values[a] < values[b] ? -1 : values[a] > values[b] ? 1 : 0)),
      );
    const byFigure = ({ of, isDescending }: Figure): Int32Array =>
      sorted(new Float64Array(names.length).map((_, item) => (isDescending ? -of(item) : of(item))));
    this.orders = [...figures.map((figure) => () => byFigure(figure)), () => sorted(names)].map((sort) =>
      session.perVersion(sort),
    );
    this.sort();
  }

  get title(): string {
    return this.listing.heading;
  }

  get instance(): InstanceId | undefined {
    return this.selected === undefined ? undefined : this.listing.instanceOf(this.selected);
  }

  open(): Page | undefined {
    return this.selected === undefined ? undefined : this.listing.open(this.selected);
  }

  press(key: string): undefined {
    if (key === "/") this.search.open();
    else if (key === "r") this.sort(this.column, !this.isReversed);
    else if (key === "s") this.sort(this.isSorted ? (this.column + 1) % this.orders.length : this.column);
    else this.selection.move(key, this.items.length);
  }

  draw(canvas: Canvas, height: number): string[] {
    const { listing, session, items } = this;
    const { style, paint, columns } = canvas;
    const vtWidth = Math.max(2, ...paint.thresholds.map(widthOf));
    const room = columns - 4 - vtWidth - FIGURE_WIDTH * listing.figures.length;
    const longestCell = session.design.cells.reduce((most, { name }) => Math.max(most, name.length), 4);
    const cellWidth = Math.max(4, Math.min(longestCell, room - LEAST_NAME_WIDTH, Math.ceil(room * 0.6)));
    const nameWidth = Math.max(LEAST_NAME_WIDTH, Math.min(room - cellWidth, this.longestName + 1));
    const row = (name: string, cell: string, vt: string, figures: string[]): string =>
      `${fitted(name, nameWidth)} ${fitted(cell, cellWidth)} ${padded(vt, vtWidth)}${figures.join("")}`;
    const headings = listing.figures.map(({ heading, measure, isDescending }, at) =>
      `${this.arrow(at, isDescending)}${heading} (${style.unit(measure)})`.padStart(FIGURE_WIDTH),
    );
    const rowAt = (index: number): string => {
      const instance = listing.instanceOf(items[index]);
      const vt = instance === undefined ? undefined : session.vtOf(instance);
      const figures = listing.figures.map(({ measure, of }) => {
        const value = of(items[index]);
        const text = style.format(measure, value).padStart(FIGURE_WIDTH);
        return value < 0 ? paint.failing(text) : text;
      });
      const cell = instance === undefined ? "port" : session.design.cellOf(instance).name;
      return row(listing.names[items[index]], cell, paint.vt(vt, vt ?? ""), figures);
    };
    const body = this.selection.draw(items.length, height - 2, canvas, rowAt);
    const heading = row(listing.heading + this.arrow(listing.figures.length, false), "Cell", "Vt", headings);
    return [paint.muted(`  ${this.summary}`), `  ${heading}`, ...body];
  }

  private get summary(): string {
    const { length } = this.items;
    const { text } = this.search;
    const place = `${Math.min(this.selection.index + 1, length)} of ${length}`;
    return `${place}${text ? ` that match "${text}"` : ""}${this.isSorted ? "" : "; s sorts again"}`;
  }

  private get isSorted(): boolean {
    return this.sortedAt === this.session.version || this.column === this.listing.figures.length;
  }

  private arrow(column: number, isDescending: boolean): string {
    if (column !== this.column || !this.isSorted) return "";
    return isDescending === this.isReversed ? "↑" : "↓";
  }

  private get selected(): number | undefined {
    return this.items[this.selection.index];
  }

  private sort(column = 0, isReversed = false): void {
    const order = this.orders[column]();
    this.order = isReversed ? order.toReversed() : order;
    [this.column, this.isReversed, this.sortedAt] = [column, isReversed, this.session.version];
  }

  /** Those whose name or library cell holds the search's text, in order. */
  private get items(): Int32Array {
    const { order, listing, filtered } = this;
    const { text } = this.search;
    if (filtered?.text === text && filtered.order === order) return filtered.items;
    const { cells, instanceCell } = this.session.design;
    const pattern = new NamePattern(`*${text}*`, { nocase: true });
    const isWanted = cells.map(({ name }) => pattern.matches(name));
    const matches = (item: number): boolean =>
      isWanted[instanceCell[listing.instanceOf(item) ?? -1]] || pattern.matches(listing.names[item]);
    this.filtered = { text, order, items: text ? order.filter(matches) : order };
    this.selection.index = 0;
    return this.filtered.items;
  }
}
