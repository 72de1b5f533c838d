import { InputError } from "../../../src/errors.ts";
import type { Context } from "../../context.ts";
import type { Canvas } from "../../reports/chart.ts";
import { TclError, TclInterrupt } from "../../tcl/index.ts";
import { type Figures, measureFigures } from "../assist/figures.ts";
import { figuresText } from "../assist/figures-text.ts";
import { drawSafely } from "../draw-safely.ts";
import type { Key } from "../keyboard.ts";
import { cut, type Display, keyName, reversed } from "./display.ts";
import { ListPage } from "./list-page.ts";
import { cellListing, endpointListing } from "./listings.ts";
import type { Page } from "./page.ts";
import { Session } from "./session.ts";

const LISTS = [
  { title: "Cells", listing: cellListing },
  { title: "Endpoints", listing: endpointListing },
];
const SHARED_KEYS = "+ faster  - slower  u undo";
/** Three above the page, and two below. */
const FRAME_ROWS = 5;

class Browser {
  /** For each list, the pages opened from it, itself first. */
  private readonly trails: Page[][] = [];
  private list = 0;
  private refusal = "";
  private readonly figures: () => Figures;
  private readonly atStart: Figures;

  constructor(private readonly session: Session) {
    this.figures = session.perVersion(() => measureFigures(session.context, true));
    this.atStart = this.figures();
  }

  private get trail(): Page[] {
    this.trails[this.list] ??= [new ListPage(LISTS[this.list].listing(this.session), this.session)];
    return this.trails[this.list];
  }

  private get page(): Page {
    return this.trail[this.trail.length - 1];
  }

  draw(canvas: Canvas, rows: number): string[] {
    const { page, trail, refusal } = this;
    const { paint, style } = canvas;
    const tabs = LISTS.map(({ title }, at) =>
      at === this.list ? reversed(`[${title}]`, style.terminal?.colour) : paint.muted(` ${title} `),
    );
    const way = trail.slice(1).map(({ title }) => ` › ${title}`);
    const height = Math.max(1, rows - FRAME_ROWS);
    const body = page.draw(canvas, height);
    const said = refusal ? paint.failing(refusal) : this.session.lastChange;
    return [
      ` ${tabs.join(" ")}${way.length > 2 ? " › …" : ""}${way.slice(-2).join("")}`,
      ...figuresText(this.figures(), this.atStart, canvas).map((items) => `  ${items.join("   ")}`),
      ...Array.from({ length: height }, (_, row) => body[row] ?? ""),
      `  ${page.search?.isOpen ? page.search.row : said}`,
      paint.muted(`  ${this.keys}`),
    ];
  }

  private get keys(): string {
    if (this.page.search?.isOpen) return "Enter keep  Esc clear  * and ? are wildcards";
    return `${this.page.keys}  ${SHARED_KEYS}  ${this.trail.length > 1 ? "← back" : "Tab list"}  q quit`;
  }

  /** False to leave. */
  press(key: Key): boolean {
    const name = keyName(key);
    if (name === "resize" || this.page.search?.press(key)) return true;
    if (name === "q" || name === "ctrl-d") return false;
    this.refusal = "";
    try {
      this.act(name);
    } catch (error) {
      if (error instanceof TclInterrupt || !(error instanceof InputError || error instanceof TclError)) throw error;
      this.refusal = error.message.replace(/^replace_cell: /, "");
    }
    return true;
  }

  private act(key: string): void {
    const { page, trail, session } = this;
    if (key === "tab" || key === "shift-tab") this.list = (this.list + 1) % LISTS.length;
    else if (key === "u") session.undo();
    else if (key === "+" || key === "=" || key === "-") {
      if (page.instance === undefined) throw new InputError("there is no cell here to swap");
      session.step(page.instance, key === "-" ? -1 : 1);
    } else if (["escape", "left", "backspace", "h"].includes(key)) {
      if (trail.length > 1) trail.pop();
      else if (key === "escape") page.search?.clear();
    } else {
      const next = ["enter", "right", "l"].includes(key) ? page.open() : undefined;
      const opened = next ?? page.press(key);
      if (opened) trail.push(opened);
    }
  }
}

/** Runs until the user leaves. `record` is given the Tcl that repeats each change. */
export function browse(context: Context, display: Display, record: (command: string) => void): void {
  const browser = new Browser(new Session(context, record));
  const { order } = context.workspace.libraries.thresholds;
  try {
    do {
      const { columns, rows } = display.size;
      const frame = drawSafely(context, { columns, colour: display.colour }, order, (canvas) =>
        browser.draw(canvas, rows),
      );
      display.draw(frame.slice(0, rows).map((row) => cut(row.replaceAll("\t", " "), columns)));
    } while (browser.press(display.readKey()));
  } finally {
    display.close();
  }
}
