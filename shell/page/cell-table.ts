import type { Slack } from "../reports/page-data.ts";
import { Tally } from "../reports/tally.ts";
import { button, type Content, element, panel } from "./dom.ts";
import type { Figures } from "./figures.ts";
import { type GridColumn, grid, gridRow } from "./grid.ts";

const ROWS_PER_PAGE = 20;

/** The instances of one library cell directly in a block or, without the cell, all that are inside the block. */
export interface Selection {
  readonly prefix: string;
  readonly libCell: number | undefined;
}

interface CellColumn {
  readonly heading: string;
  readonly kind: GridColumn[1];
  readonly startsDescending?: boolean;
  field(cell: number): Content;
  /** Something for each cell that sorts with `<`. */
  keys(): readonly (number | string)[];
}

/** So that u9 comes before u10. A collator does the same, but takes seconds on a big design. */
const naturalKey = (name: string): string => name.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(10, "0"));

function columnsOf(figures: Figures): CellColumn[] {
  const { cells, libCells, vts } = figures.data;
  const slackColumn = (title: string, slacks: readonly Slack[]): CellColumn => ({
    heading: figures.heading(title, "time"),
    kind: "number",
    field: (cell) => element("span", (slacks[cell] ?? 0) < 0 ? "failing" : "", figures.time(slacks[cell])),
    keys: () => slacks.map((slack) => slack ?? Infinity),
  });
  return [
    { heading: "Instance", kind: "name", field: (cell) => cells.name[cell], keys: () => cells.name.map(naturalKey) },
    {
      heading: "Cell",
      kind: "name",
      field: (cell) => libCells[cells.libCell[cell]].name,
      keys() {
        const keys = libCells.map(({ name }) => naturalKey(name));
        return cells.libCell.map((libCell) => keys[libCell]);
      },
    },
    {
      heading: "Vt",
      kind: "",
      field: (cell) => figures.label(figures.vt[cell]),
      keys: () => figures.vt.map((vt) => vts.indexOf(vt)),
    },
    slackColumn("Slack", cells.slack),
    slackColumn("Hold slack", cells.holdSlack),
    {
      heading: figures.heading("Leakage", "power"),
      kind: "number",
      startsDescending: true,
      field: (cell) => figures.style.format("power", cells.leakage[cell]),
      keys: () => cells.leakage,
    },
  ];
}

/** Every cell, a page at a time, so that what is drawn does not grow with the design. */
export class CellTable {
  readonly panel: HTMLElement;
  private readonly columns: CellColumn[];
  private readonly heads: (readonly [HTMLElement, GridColumn[1]])[];
  private readonly body = element("tbody", "");
  private readonly pager = element("div", "controls");
  private readonly totals = element("p", "note");
  private readonly search = element("input", "");
  private readonly chip = button("chip", () => this.select(undefined));
  private sorting: { column: CellColumn; isDescending: boolean } | undefined;
  private selection: Selection | undefined;
  private sorted: number[] = [];
  private matching: number[] = [];

  constructor(private readonly figures: Figures) {
    this.columns = columnsOf(figures);
    this.heads = this.columns.map((column) => [button("", () => this.sortBy(column), column.heading), column.kind]);
    Object.assign(this.search, { type: "search", placeholder: "Instance, cell or threshold", ariaLabel: "Search" });
    this.search.addEventListener("input", () => this.filter());
    this.chip.hidden = true;
    const foot = element("footer", "", this.totals, this.pager);
    this.panel = panel("cells", "Cells", [this.chip, this.search], grid(this.heads, this.body), foot);
    this.sortBy(this.columns[this.columns.length - 1]);
  }

  select(selection: Selection | undefined): void {
    const { libCells, design } = this.figures.data;
    this.selection = selection;
    this.chip.hidden = !selection;
    if (selection) {
      const subject = selection.libCell === undefined ? "All" : libCells[selection.libCell].name;
      this.chip.textContent = `${subject} in ${selection.prefix.slice(0, -1) || design}`;
      this.search.value = "";
      this.panel.scrollIntoView();
    }
    this.filter();
  }

  private sortBy(column: CellColumn): void {
    const isDescending = this.sorting?.column === column ? !this.sorting.isDescending : !!column.startsDescending;
    this.sorting = { column, isDescending };
    const [keys, sign] = [column.keys(), isDescending ? -1 : 1];
    this.sorted = [...keys.keys()].sort((a, b) => (keys[a] < keys[b] ? -sign : keys[a] > keys[b] ? sign : 0));
    this.heads.forEach(([head], at) => {
      const order = this.columns[at] !== column ? "none" : isDescending ? "descending" : "ascending";
      head.parentElement?.setAttribute("aria-sort", order);
    });
    this.filter();
  }

  private isSelected(cell: number): boolean {
    if (!this.selection) return true;
    const { prefix, libCell } = this.selection;
    const { cells } = this.figures.data;
    if (!cells.name[cell].startsWith(prefix)) return false;
    return libCell === undefined || (cells.libCell[cell] === libCell && !cells.name[cell].includes("/", prefix.length));
  }

  private filter(): void {
    const { cells, libCells } = this.figures.data;
    const words = this.search.value.toLowerCase().match(/\S+/g) ?? [];
    const libTexts = libCells.map(({ name, vt }) => `${name} ${vt}`.toLowerCase());
    const has = (cell: number, word: string): boolean =>
      libTexts[cells.libCell[cell]].includes(word) || cells.name[cell].toLowerCase().includes(word);
    this.matching = this.sorted.filter((cell) => this.isSelected(cell) && words.every((word) => has(cell, word)));
    const tally = new Tally();
    for (const cell of this.matching) tally.add(this.figures.vt[cell], cells.leakage[cell]);
    this.totals.textContent = this.figures.describe(tally);
    this.turnTo(0);
  }

  private turnTo(page: number): void {
    const last = Math.max(0, Math.ceil(this.matching.length / ROWS_PER_PAGE) - 1);
    const shown = this.matching.slice(page * ROWS_PER_PAGE, (page + 1) * ROWS_PER_PAGE);
    const fieldsOf = (cell: number): Content[] => this.columns.map((column) => column.field(cell));
    this.body.replaceChildren(...shown.map((cell) => gridRow(this.heads, fieldsOf(cell))));
    const focused = [...this.pager.children].indexOf(document.activeElement as Element);
    const turn = (label: string, to: number): HTMLElement =>
      Object.assign(
        button("plain", () => this.turnTo(to), label),
        { disabled: to === page || to < 0 || to > last },
      );
    const controls = [
      turn("First", 0),
      turn("Previous", page - 1),
      element("span", "note", `Page ${(page + 1).toLocaleString("en")} of ${(last + 1).toLocaleString("en")}`),
      turn("Next", page + 1),
      turn("Last", last),
    ];
    this.pager.replaceChildren(...controls);
    controls[focused]?.focus();
  }
}
