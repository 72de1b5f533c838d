import { type InstanceId, NONE } from "../../netlist/ids.ts";
import type { CriticalPath } from "./critical-path.ts";

/** The instances at a path's pins and on their nets, then those one net further off, and so on. */
export function* ringsAround({ analysis, stages, endpoint }: CriticalPath): Generator<InstanceId[]> {
  const { design, graph, clocks, endpoints, hasPropagatedClock } = analysis.model;
  const { first, items } = design.netPins;
  const seenNets = new Set<number>([NONE]);
  const seen = new Set<number>([NONE]);
  let pins = [endpoints.pins[endpoint], ...stages.flatMap(({ instance }) => design.pinsOf(instance))];
  while (pins.length > 0) {
    const ring: InstanceId[] = [];
    for (const pin of pins) {
      const net = design.pinNet[pin];
      // An ideal clock's times do not depend on what it drives.
      if (seenNets.has(net) || (!hasPropagatedClock && clocks.has(graph.pinNode[pin]))) continue;
      seenNets.add(net);
      for (let at = first[net]; at < first[net + 1]; at++) {
        const instance = design.pinInstance[items[at]];
        if (!seen.has(instance)) ring.push(instance);
        seen.add(instance);
      }
    }
    yield ring;
    pins = ring.flatMap((instance) => design.pinsOf(instance));
  }
}
