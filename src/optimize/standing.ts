import { MODES } from "../library/library.ts";
import type { LeakageQuery } from "../power/leakage.ts";
import type { Linked } from "../workspace.ts";
import type { Subject } from "./problem.ts";

/** Which leakage counts: a corner's, under a query. */
export interface Objective {
  readonly corner: Linked;
  readonly query: LeakageQuery;
}

/** The figures by which designs are compared. Slacks are the worst of all corners. */
export interface Standing {
  readonly watts: number;
  readonly worstSlack: number;
  readonly holdSlack: number;
  readonly cells: ReadonlyMap<string, number>;
}

/** Every loaded threshold, least leaky first, and then "none" if some cell has no threshold. */
export function cellsByVt({ libraries: { thresholds }, linked: { design } }: Subject): Map<string, number> {
  const counts = new Map(thresholds.order.map((vt) => [vt, 0]));
  const names = design.cells.map((cell) => thresholds.vtOf(cell) ?? "none");
  for (const instance of design.instances()) {
    const vt = names[design.instanceCell[instance]];
    counts.set(vt, (counts.get(vt) ?? 0) + 1);
  }
  return counts;
}

export function standingOf(subject: Subject, { corner, query }: Objective): Standing {
  const { unloaded, loading } = corner.leakage.analyse(query, true);
  const [worstSlack, holdSlack] = MODES.map((mode) =>
    Math.min(...subject.corners.map(({ timer }) => timer.analysis(mode).worstSlack())),
  );
  const watts = (loading?.loaded ?? unloaded).reduce((sum, one) => sum + one, 0);
  return { watts, worstSlack, holdSlack, cells: cellsByVt(subject) };
}
