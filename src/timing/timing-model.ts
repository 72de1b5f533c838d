import type { Constraints } from "../constraints/constraints.ts";
import { Constants } from "../logic/constants.ts";
import type { Design } from "../netlist/design.ts";
import type { Parasitics } from "../parasitics/parasitics.ts";
import { ClockNetwork } from "./clock-network.ts";
import { Derates } from "./derates.ts";
import { Endpoints } from "./endpoints.ts";
import type { TimingGraph } from "./graph.ts";
import { LiveArcs } from "./live-arcs.ts";
import { PathRules } from "./path-rules.ts";
import { type TagSources, Tags } from "./tags.ts";

/** All that setup and hold share, and that a swap between thresholds leaves as it is. */
export interface TimingModel extends TagSources {
  readonly design: Design;
  readonly parasitics: Parasitics;
  readonly derates: Derates;
  readonly tags: Tags;
  readonly endpoints: Endpoints;
  readonly hasPropagatedClock: boolean;
  /** Whether checks read real times or slews at their clock pins, which come from the other mode. */
  readonly needsBothModes: boolean;
  /** Whether a change at this node can move checks elsewhere, through their clock pins. */
  clocksChecks(node: number): boolean;
  /** Whether this model is for the paths that nothing constrains, in place of those that are. */
  readonly unconstrained: boolean;
}

export function buildTimingModel(
  graph: TimingGraph,
  constraints: Constraints,
  parasitics: Parasitics,
  unconstrained: boolean,
): TimingModel {
  const { design } = graph;
  const live = new LiveArcs(graph, new Constants(design, constraints));
  const clocks = new ClockNetwork(graph, live, constraints.clocks);
  const rules = new PathRules(constraints.rules.paths);
  const sources = { graph, live, clocks, rules, constraints, timesUnclocked: unconstrained || rules.hasDelays };
  const endpoints = new Endpoints(graph, clocks);
  const hasPropagatedClock = constraints.clocks.some((clock) => clock.propagated);
  const unclocked = new Set<number>();
  for (const pin of sources.timesUnclocked ? endpoints.pins : []) {
    for (const { clockPin } of design.isPort(pin) ? [] : design.libPinOf(pin).checks) {
      const node = graph.pinNode[design.firstPin[design.pinInstance[pin]] + clockPin];
      if (!clocks.has(node)) unclocked.add(node);
    }
  }
  return {
    ...sources,
    design,
    parasitics,
    derates: new Derates(design, constraints.rules.derates),
    tags: new Tags(sources),
    endpoints,
    hasPropagatedClock,
    needsBothModes: hasPropagatedClock || unclocked.size > 0,
    clocksChecks: (node) => (hasPropagatedClock && clocks.has(node)) || unclocked.has(node),
    unconstrained,
  };
}
