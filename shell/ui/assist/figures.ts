import { MAX } from "../../../src/library/library.ts";
import type { Design } from "../../../src/netlist/design.ts";
import { totalNegativeSlack } from "../../../src/timing/analysis.ts";
import { timedCorners } from "../../commands/corners.ts";
import type { Context } from "../../context.ts";

/** A design of this many cells is analysed in a blink, and so is a change to this many nets of a larger one. */
const SMALL_DESIGN = 10_000;
const SMALL_CHANGE = 200;

/** The headline figures, in SI units. Those that would take long are missing. */
export interface Figures {
  readonly design: Design;
  readonly timing: { readonly worstSlack: number; readonly tns: number } | undefined;
  readonly leakage: number | undefined;
  /** Cells by threshold, least leaky first. */
  readonly mix: ReadonlyMap<string, number> | undefined;
  readonly cellCount: number;
}

function mixOf({ workspace: { libraries }, linked: { design } }: Context): Map<string, number> {
  const { instanceCell, deleted } = design;
  const counts = new Int32Array(design.cells.length);
  for (let instance = 0; instance < instanceCell.length; instance++) counts[instanceCell[instance]]++;
  for (const instance of deleted) counts[instanceCell[instance]]--;
  const mix = new Map(libraries.thresholds.order.map((vt) => [vt, 0]));
  design.cells.forEach((cell, at) => {
    const vt = libraries.thresholds.vtOf(cell);
    if (vt !== undefined) mix.set(vt, (mix.get(vt) ?? 0) + counts[at]);
  });
  return mix;
}

function timingOf(context: Context, mayAnalyse: boolean): Figures["timing"] {
  const timers = timedCorners(context).map(({ timer }) => timer);
  if (!mayAnalyse && timers.some((timer) => timer.staleCount(MAX) > SMALL_CHANGE)) return undefined;
  const analyses = timers.map((timer) => timer.analysis(MAX));
  return { worstSlack: Math.min(...analyses.map((one) => one.worstSlack())), tns: totalNegativeSlack(analyses) };
}

function leakageOf({ linked: { design, leakage } }: Context, mayAnalyse: boolean): number | undefined {
  if (!mayAnalyse && !leakage.hasStates) return undefined;
  let total = 0;
  for (let instance = 0; instance < design.instanceCount; instance++) total += leakage.ofInstance(instance);
  return total;
}

/** An analysis that fails is left for a command to explain. */
export function unlessItFails<T>(measure: () => T): T | undefined {
  try {
    return measure();
  } catch {
    return undefined;
  }
}

export function measureMix(context: Context): Figures["mix"] {
  return unlessItFails(() => mixOf(context));
}

export function measureFigures(context: Context, mayTakeLong = false): Figures {
  const { design } = context.linked;
  const mayAnalyse = mayTakeLong || design.instanceCount * context.workspace.corners.length <= SMALL_DESIGN;
  return {
    design,
    timing: unlessItFails(() => timingOf(context, mayAnalyse)),
    leakage: unlessItFails(() => leakageOf(context, mayAnalyse)),
    mix: mayTakeLong ? measureMix(context) : undefined,
    cellCount: design.instanceCount - design.deleted.size,
  };
}
