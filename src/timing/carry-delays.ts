import { type NetId, NONE } from "../netlist/ids.ts";
import type { Analysis } from "./analysis.ts";
import { LAUNCH } from "./graph.ts";

/**
 * Hands the delays of an analysis on to one of the same design after netlist edits, so that only the delays that the
 * edits can have changed are calculated again. `edited` are the nets that gained or lost a pin, or whose pins' cells
 * were swapped.
 */
export function carryDelays(before: Analysis, after: Analysis, edited: ReadonlySet<NetId>): void {
  const [was, now] = [before.model, after.model];
  const [old, graph] = [was.graph, now.graph];
  const [from, to] = [before.arrivals.delays, after.arrivals.delays];
  if (!from.isStarted) return;
  to.adoptPinTimes(from);

  const oldNodeOf = new Int32Array(graph.nodeCount).fill(NONE);
  for (let pin = 0; pin < old.pinNode.length; pin++) {
    const node = graph.pinNode[pin];
    if (old.nodeNet[old.pinNode[pin]] === graph.nodeNet[node]) oldNodeOf[node] = old.pinNode[pin];
  }

  const sameEdge = (oldEdge: number, edge: number): boolean => {
    const [oldSource, source] = [old.edgeSource[oldEdge], graph.edgeSource[edge]];
    const pin = graph.edgeFromPin[edge];
    if (oldNodeOf[source] !== oldSource || old.edgeFromPin[oldEdge] !== pin) return false;
    if (old.edgeToPin[oldEdge] !== graph.edgeToPin[edge] || old.edgeKind[oldEdge] !== graph.edgeKind[edge])
      return false;
    // A constant or a clock can come or go far from the edit.
    const instance = now.design.pinInstance[pin];
    if (was.live.isNearConstant(instance) || now.live.isNearConstant(instance)) return false;
    const [oldEvents, events] = [was.clocks.events(oldSource), now.clocks.events(source)];
    if (oldEvents.length !== events.length) return false;
    return graph.edgeKind[edge] !== LAUNCH || events.every(({ clock }, at) => clock === oldEvents[at].clock);
  };

  for (let node = 0; node < graph.nodeCount; node++) {
    const oldNode = oldNodeOf[node];
    if (oldNode === NONE) continue;
    to.slew[node * 2] = from.slew[oldNode * 2];
    to.slew[node * 2 + 1] = from.slew[oldNode * 2 + 1];
    const first = graph.firstEdge[node];
    const oldFirst = old.firstEdge[oldNode];
    const count = graph.firstEdge[node + 1] - first;
    const net = graph.nodeNet[node];
    let keeps = count > 0 && count === old.firstEdge[oldNode + 1] - oldFirst && net !== NONE && !edited.has(net);
    keeps &&= before.arrivals.hasDelays(oldNode) && was.clocks.has(oldNode) === now.clocks.has(node);
    for (let at = 0; keeps && at < count; at++) keeps = sameEdge(oldFirst + at, first + at);
    if (!keeps) continue;
    for (let at = 0; at < count * 4; at++) to.delay[first * 4 + at] = from.delay[oldFirst * 4 + at];
    after.arrivals.keepDelays(node);
  }
}
