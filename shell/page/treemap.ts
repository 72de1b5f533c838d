import { type HierarchyRectangularNode, hierarchy, treemap } from "d3-hierarchy";
import { type Block, blockTree } from "../reports/blocks.ts";
import { sumOf, Tally } from "../reports/tally.ts";
import type { Selection } from "./cell-table.ts";
import { button, element, panel, styled, titled } from "./dom.ts";
import type { Figures } from "./figures.ts";

const TITLE_HEIGHT = 20;
/** In square pixels. A smaller block is one tile, and smaller tiles share one, which bounds what is drawn. */
const SMALLEST_OPEN_BLOCK = 9000;
const SMALLEST_TILE = 120;

/** A block, the cells of one library cell directly in a block, or the small remainder of a block. */
interface Tile {
  readonly kind: "block" | "cells" | "rest";
  readonly label: string;
  readonly tally: Tally;
  /** From the top down to the block that it is, or is in. */
  readonly trail: readonly Block[];
  readonly libCell?: number;
}

function blockTile(trail: readonly Block[]): Tile {
  const { name, tally } = trail[trail.length - 1];
  return { kind: "block", label: name, tally, trail };
}

function tilesIn({ trail }: Tile, leastLeakage: number, { data, vt }: Figures): Tile[] {
  const block = trail[trail.length - 1];
  const byCell = new Map<number, Tally>();
  for (const at of block.own) {
    const tally = byCell.get(data.cells.libCell[at]) ?? new Tally();
    byCell.set(data.cells.libCell[at], tally);
    tally.add(vt[at], data.cells.leakage[at]);
  }
  const all = [
    ...block.leakiestChildren().map((child) => blockTile([...trail, child])),
    ...[...byCell].map(
      ([libCell, tally]): Tile => ({ kind: "cells", label: data.libCells[libCell].name, tally, trail, libCell }),
    ),
  ];
  const small = all.filter(({ tally }) => tally.leakage < leastLeakage);
  if (small.length < 2) return all;
  const rest: Tile = { kind: "rest", label: `${small.length.toLocaleString("en")} more`, tally: sumOf(small), trail };
  return [...all.filter((tile) => tile.tally.leakage >= leastLeakage), rest];
}

function layOut(top: Tile, width: number, height: number, figures: Figures): HierarchyRectangularNode<Tile>[] {
  const perPixel = top.tally.leakage / (width * height);
  const opens = (tile: Tile): boolean =>
    tile === top || (tile.kind === "block" && tile.tally.leakage >= SMALLEST_OPEN_BLOCK * perPixel);
  const tree = hierarchy(top, (tile) => (opens(tile) ? tilesIn(tile, SMALLEST_TILE * perPixel, figures) : undefined))
    .sum((tile) => (opens(tile) ? 0 : Math.max(0, tile.tally.leakage)))
    .sort((a, b) => (b.value ?? 0) - (a.value ?? 0));
  const layout = treemap<Tile>()
    .size([width, height])
    .paddingInner(2)
    .paddingOuter(({ depth }) => (depth > 0 ? 3 : 0))
    .paddingTop(({ depth }) => (depth > 0 ? TITLE_HEIGHT : 0))
    .round(true);
  return layout(tree).descendants().slice(1);
}

export function leakageTreemap(figures: Figures, select: (selection: Selection) => void): HTMLElement {
  const { data } = figures;
  const [map, crumbs] = [element("div", "treemap"), element("nav", "crumbs")];
  let top = blockTile([blockTree(data.design, data.cells.name, figures.vt, data.cells.leakage)]);

  function open(trail: readonly Block[]): void {
    top = blockTile(trail);
    draw();
  }

  function tileButton({ data: tile, children, x0, y0, x1, y1 }: HierarchyRectangularNode<Tile>): HTMLElement {
    const { kind, label, tally, trail, libCell } = tile;
    const { prefix } = trail[trail.length - 1];
    const [width, height] = [x1 - x0, y1 - y0];
    const made = button(
      `tile ${children ? "open" : kind}`,
      () => (kind === "block" ? open(trail) : select({ prefix, libCell })),
      !children && figures.stack(tally.split("leakage", data.vts)),
      width > 40 && height > 17 && element("b", "", kind === "block" ? `${label}/` : label),
      width > 70 && height > 36 && element("span", "", figures.power(tally.leakage).join(" ")),
    );
    titled(made, `${prefix}${kind === "block" ? "" : label}: ${figures.describe(tally)}`);
    return styled(made, { left: `${x0}px`, top: `${y0}px`, width: `${width}px`, height: `${height}px` });
  }

  function draw(): void {
    const { trail, tally } = top;
    const steps = trail.map(({ name }, at) => button("link", () => open(trail.slice(0, at + 1)), name));
    crumbs.replaceChildren(...steps, element("span", "note", figures.describe(tally)));
    if (!(tally.leakage > 0)) map.replaceChildren(element("p", "note", "These cells have no leakage."));
    else {
      const tiles = layOut(top, map.clientWidth, map.clientHeight, figures);
      map.replaceChildren(...tiles.filter(({ x0, y0, x1, y1 }) => x1 > x0 && y1 > y0).map(tileButton));
    }
  }

  new ResizeObserver(draw).observe(map);
  const caption = element(
    "p",
    "note caption",
    "Area is leakage. Click a block to enter it, or a cell to list its instances.",
  );
  return panel("treemap", "Where it leaks", [figures.legend()], crumbs, map, caption);
}
