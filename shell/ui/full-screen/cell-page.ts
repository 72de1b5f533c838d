import { statesOf } from "../../../src/library/cell-states.ts";
import type { InstanceId } from "../../../src/netlist/ids.ts";
import { type Preview, previewVariants } from "../../../src/optimize/what-if.ts";
import type { Canvas } from "../../reports/chart.ts";
import { type Column, type Table, tableText } from "../../reports/table.ts";
import { variantTable } from "../../reports/what-if.ts";
import type { Page } from "./page.ts";
import { PathPage } from "./path-page.ts";
import { clamped, Selection } from "./scrolling.ts";
import type { Session } from "./session.ts";

/** A table's heading, without its rule, and its rows. */
function tableLines(table: Table, { style }: Canvas): { head: string[]; body: string[] } {
  const lines = tableText(table, style).split("\n").slice(0, -1);
  const body = lines.splice(lines.length - table.rows.length);
  return { head: lines.slice(0, -1).map((line) => `  ${line}`), body };
}

/** An instance: what each of its variants would give, and what it leaks in each state. */
export class CellPage implements Page {
  readonly title: string;
  readonly keys = "↵ swap  p path  Space states";
  private readonly selection = new Selection();
  private readonly variants: () => Preview[];
  private readonly states: () => Table;
  private firstState = 0;
  private stateRoom = 1;

  constructor(
    readonly instance: InstanceId,
    private readonly session: Session,
  ) {
    this.title = session.design.instanceName(instance);
    this.variants = session.perVersion(() => {
      const variants = previewVariants(session.context.workspace, instance);
      this.selection.index = variants.findIndex(({ isCurrent }) => isCurrent);
      return variants;
    });
    this.states = session.perVersion(() => this.stateTable());
    this.variants();
  }

  open(): undefined {}

  press(key: string): Page | undefined {
    const { instance, session, stateRoom } = this;
    if (key === "p") return new PathPage({ through: instance }, session, (other) => new CellPage(other, session));
    const count = this.states().rows.length;
    if (key === "enter") session.swap(instance, this.variants()[this.selection.index].cell);
    else if (key === " " || key === "pagedown")
      this.firstState = this.firstState + stateRoom < count ? this.firstState + stateRoom : 0;
    else if (key === "pageup") this.firstState = clamped(this.firstState - stateRoom, count);
    else this.selection.move(key, this.variants().length);
    return undefined;
  }

  draw(canvas: Canvas, height: number): string[] {
    const { paint } = canvas;
    const variants = tableLines(variantTable(this.variants()), canvas);
    const states = tableLines(this.states(), canvas);
    const count = variants.body.length;
    const top = [
      paint.muted("  What it would give. Worst and TNS are the design's. * is now; ! is refused."),
      ...variants.head,
      ...this.selection.draw(count, Math.min(count, height - 3), canvas, (variant) => variants.body[variant]),
      "",
    ];
    this.stateRoom = Math.max(1, height - top.length - states.head.length - 1);
    const shown = states.body.slice(this.firstState, this.firstState + this.stateRoom);
    const range = `${this.firstState + 1}-${this.firstState + shown.length} of ${states.body.length}`;
    const caption = paint.muted(`  Leakage by state, likeliest first: ${range}`);
    return [...top, caption, ...states.head, ...shown.map((line) => `  ${line}`)];
  }

  private stateTable(): Table {
    const { design, leakage } = this.session.context.linked;
    const { variables } = statesOf(design.cellOf(this.instance));
    const alike = this.variants().filter(({ cell }) => statesOf(cell).variables.join() === variables.join());
    const columns: Column[] = [
      ...variables.map((name, bit) => ({ key: `bit ${bit}`, heading: name })),
      { key: "probability", heading: "Chance", measure: "percent" },
      ...alike.map(({ cell, vt }): Column => ({ key: `as ${cell.name}`, heading: vt ?? "Leakage", measure: "power" })),
    ];
    const rows = Array.from(leakage.stateProbabilities(this.instance), (probability, state) => ({
      ...Object.fromEntries(variables.map((_, bit) => [`bit ${bit}`, (state >> bit) & 1])),
      ...Object.fromEntries(alike.map(({ cell }) => [`as ${cell.name}`, statesOf(cell).leakage[state]])),
      probability,
    }));
    return { columns, rows: rows.sort((a, b) => b.probability - a.probability) };
  }
}
