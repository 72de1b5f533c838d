import { type LibCell, MAX, MIN, type Mode } from "../library/library.ts";
import type { InstanceId } from "../netlist/ids.ts";
import { type Analysis, totalNegativeSlack } from "../timing/analysis.ts";
import type { Workspace } from "../workspace.ts";

export type Previewable = Pick<Workspace, "libraries" | "linked" | "corners" | "poll">;

/** Slacks are the worst over the corners, and infinite where unconstrained. Leakage is that of the first corner. */
export interface Preview {
  readonly cell: LibCell;
  readonly vt: string | undefined;
  readonly isCurrent: boolean;
  /** Why a swap to it would be refused; missing if it is allowed. */
  readonly obstacle: "dont_touch" | "dont_use" | undefined;
  /** These three are the instance's own. */
  readonly slack: number;
  readonly holdSlack: number;
  readonly leakage: number;
  /** These two are the design's, for setup. */
  readonly worstSlack: number;
  readonly totalNegativeSlack: number;
}

/** What the instance would give as each of these cells. The design is left as it was, and undo sees nothing. */
export function previewCells(workspace: Previewable, instance: InstanceId, cells: readonly LibCell[]): Preview[] {
  const { libraries, linked, corners } = workspace;
  const current = linked.design.cellOf(instance);
  const obstacleTo = (cell: LibCell): Preview["obstacle"] => {
    if (cell === current) return undefined;
    if (linked.editor.isDontTouch(instance)) return "dont_touch";
    return libraries.isDontUse(cell) ? "dont_use" : undefined;
  };
  const analyses = (mode: Mode): Analysis[] => corners.map(({ timer }) => timer.analysis(mode));
  const least = (mode: Mode, of: (analysis: Analysis) => number): number => Math.min(...analyses(mode).map(of));
  return linked.editor.explore((swap) =>
    cells.map((cell) => {
      workspace.poll();
      swap(instance, cell);
      return {
        cell,
        vt: libraries.thresholds.vtOf(cell),
        isCurrent: cell === current,
        obstacle: obstacleTo(cell),
        slack: least(MAX, (analysis) => analysis.instanceSlack(instance)),
        holdSlack: least(MIN, (analysis) => analysis.instanceSlack(instance)),
        leakage: corners[0].leakage.ofInstance(instance),
        worstSlack: least(MAX, (analysis) => analysis.worstSlack()),
        totalNegativeSlack: totalNegativeSlack(analyses(MAX)),
      };
    }),
  );
}

/** The instance in each of its thresholds, least leaky first. The cell that it has is always among them. */
export function previewVariants(workspace: Previewable, instance: InstanceId): Preview[] {
  const current = workspace.linked.design.cellOf(instance);
  const family = workspace.libraries.thresholds.familyOf(current);
  const cells = [...(family?.values() ?? [current])].filter((cell) => cell === current || !cell.untimable);
  return previewCells(workspace, instance, cells);
}
