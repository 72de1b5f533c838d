import type { PinId } from "../netlist/ids.ts";
import type { Analysis } from "./analysis.ts";

/** One slack for each endpoint, at its worst corner; infinite where unconstrained. */
export function worstEndpointSlacks(analyses: readonly Analysis[]): number[] {
  const worst = new Map<PinId, number>();
  for (const analysis of analyses) {
    const { pins } = analysis.model.endpoints;
    for (const [at, slack] of analysis.endpointSlacks().entries())
      worst.set(pins[at], Math.min(slack, worst.get(pins[at]) ?? Infinity));
  }
  return [...worst.values()];
}
