import { type InstanceId, NONE, type PinId } from "../../netlist/ids.ts";
import type { TimingModel } from "../../timing/timing-model.ts";

/** The instances on the nets of these pins, then those one net further off, and so on. */
export function* ringsAround(model: TimingModel, centre: readonly PinId[]): Generator<InstanceId[]> {
  const { design, graph, clocks, hasPropagatedClock } = model;
  const { first, items } = design.netPins;
  const seenNets = new Set<number>([NONE]);
  const seen = new Set<number>([NONE]);
  let pins = centre;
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
