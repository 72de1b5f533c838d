import type { Constraints } from "../constraints/constraints.ts";
import { Constants } from "../logic/constants.ts";
import type { Design } from "../netlist/design.ts";
import type { TimingGraph } from "./graph.ts";
import { LiveArcs } from "./live-arcs.ts";
import { Tags } from "./tags.ts";

/** All that setup and hold share, and that a swap between thresholds leaves as it is. */
export interface TimingModel {
  readonly design: Design;
  readonly constraints: Constraints;
  readonly graph: TimingGraph;
  readonly live: LiveArcs;
  readonly tags: Tags;
}

export function buildTimingModel(graph: TimingGraph, constraints: Constraints): TimingModel {
  const { design } = graph;
  const live = new LiveArcs(graph, new Constants(design, constraints));
  return { design, constraints, graph, live, tags: new Tags(graph, live, constraints) };
}
