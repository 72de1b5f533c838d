import type { Design } from "../../src/netlist/design.ts";
import type { Report } from "../declare/report.ts";
import { type Block, blockTree } from "./blocks.ts";
import type { Census } from "./census.ts";
import { canvasFor, chartText, stackedBar, stackKey } from "./chart.ts";
import { type Column, type Row, tableJson } from "./table.ts";
import { shareOf, sumOf, Tally } from "./tally.ts";

export interface TreeView {
  readonly depth: number;
  /** How many blocks to list in each, before the rest are summed. */
  readonly top: number;
}

/** A line of the tree. One that has no block sums the cells that the lines above it, at its level, leave out. */
interface Branch {
  readonly block?: Block;
  readonly label: string;
  readonly depth: number;
  readonly tally: Tally;
}

const FIGURES: Column[] = [
  { key: "count", heading: "Cells", measure: "count" },
  { key: "leakage", heading: "Leakage", measure: "power" },
  { key: "share", heading: "Share", measure: "percent" },
];
const NAME: Column = { key: "name", heading: "Block" };

function branchesBelow(block: Block, indent: string, depth: number, view: TreeView, census: Census): Branch[] {
  if (depth > view.depth || block.children.size === 0) return [];
  const children = block.leakiestChildren();
  const rest = children.splice(view.top);
  const level: Omit<Branch, "depth">[] = children.map((child) => ({
    block: child,
    label: child.name,
    tally: child.tally,
  }));
  if (rest.length > 0) level.push({ label: `(${rest.length} more)`, tally: sumOf(rest) });
  const own = new Tally();
  for (const at of block.own) own.add(census.vt[at], census.leakage[at]);
  if (own.count > 0) level.push({ label: "(own cells)", tally: own });
  return level.flatMap((branch, at) => {
    const [fork, stem] = at === level.length - 1 ? ["└ ", "  "] : ["├ ", "│ "];
    const below = branch.block ? branchesBelow(branch.block, indent + stem, depth + 1, view, census) : [];
    return [{ ...branch, depth, label: indent + fork + branch.label }, ...below];
  });
}

export function leakageTree(design: Design, census: Census, view: TreeView): Report {
  const names = census.instances.map((instance) => design.instanceName(instance));
  const root = blockTree(design.name, names, census.vt, census.leakage);
  const total = root.tally.leakage;
  const branches = [
    { block: root, label: root.name, depth: 0, tally: root.tally },
    ...branchesBelow(root, "", 1, view, census),
  ];
  const rowOf = (name: string, { depth, tally: { count, leakage } }: Branch): Row => ({
    name,
    depth,
    count,
    leakage,
    share: shareOf(leakage, total),
  });
  const table = {
    columns: [NAME, { key: "depth", heading: "Depth" }, ...FIGURES],
    rows: branches.flatMap((branch) =>
      branch.block ? [rowOf(branch.block.prefix.slice(0, -1) || root.name, branch)] : [],
    ),
  };
  return {
    table: () => table,
    json: () => ({ total, blocks: tableJson(table) }),
    text(style) {
      const canvas = canvasFor(style, census.coloured);
      const rows = branches.map((branch) => rowOf(branch.label, branch));
      const barOf = (row: number, width: number): string =>
        stackedBar(branches[row].tally.split("leakage", census.vts), shareOf(width, total), canvas.paint);
      const hint = root.children.size === 0 ? "The design is flat; report_leakage -by type splits it by cell.\n" : "";
      const chart = chartText({ columns: [NAME, ...FIGURES], rows }, barOf, canvas);
      return `${chart}\n${stackKey("Bars show leakage", census.vts, canvas.paint)}${hint}`;
    },
  };
}
