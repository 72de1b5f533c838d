import type { InstanceId } from "../../src/netlist/ids.ts";
import type { Analysis } from "../../src/timing/analysis.ts";
import type { Linked, Workspace } from "../../src/workspace.ts";

/** Stands for the threshold of a cell that has none. */
export const NO_VT = "none";

/** The threshold and mean leakage of every instance, in the order of `instances`. */
export interface Census {
  readonly instances: readonly InstanceId[];
  readonly vt: readonly string[];
  readonly leakage: readonly number[];
  /** Every loaded threshold, least leaky first, then any other that an instance has. */
  readonly vts: readonly string[];
  /** Those of them that are drawn in a colour and not grey. */
  readonly coloured: readonly string[];
}

export function takeCensus({ libraries: { thresholds }, linked: { design } }: Workspace, corner: Linked): Census {
  const instances = design.instances();
  const vtOfCell = design.cells.map((cell) => thresholds.vtOf(cell) ?? NO_VT);
  const vt = instances.map((instance) => vtOfCell[design.instanceCell[instance]]);
  const vts = [...new Set([...thresholds.order, ...new Set(vt)])];
  return {
    instances,
    vt,
    leakage: instances.map((instance) => corner.leakage.ofInstance(instance)),
    vts,
    coloured: thresholds.order.length > 0 ? thresholds.order : vts,
  };
}

/** The worst over the corners. */
export function instanceSlacks(instances: readonly InstanceId[], analyses: readonly Analysis[]): number[] {
  return instances.map((instance) => Math.min(...analyses.map((analysis) => analysis.instanceSlack(instance))));
}
