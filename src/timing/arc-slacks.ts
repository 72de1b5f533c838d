import { TRANSITIONS } from "../library/library.ts";
import { NONE } from "../netlist/ids.ts";
import type { Analysis } from "./analysis.ts";
import { DEAD, KEEPS_TAGS } from "./tags.ts";

/** The worst slack of the paths through each place, whatever their tags. Infinite where there is none. */
export interface ArcSlacks {
  /** At `edge * 4 + from * 2 + to`. */
  readonly arc: Float64Array;
  /** Of the paths that start at a port, and of all paths: at `node * 2 + transition`. */
  readonly start: Float64Array;
  readonly node: Float64Array;
}

export function arcSlacks(analysis: Analysis): ArcSlacks {
  const { graph, tags } = analysis.model;
  const required = analysis.currentRequireds().time;
  const { time, delays } = analysis.arrivals;
  const arc = new Float64Array(graph.edgeCount * 4).fill(Infinity);
  const start = new Float64Array(graph.nodeCount * 2).fill(Infinity);
  const worst = start.slice();

  const acrossPlainEdge = (edge: number, node: number): void => {
    const source = graph.edgeSource[edge];
    const sameTags = tags.nodeSet[source] === tags.nodeSet[node];
    const shift = tags.firstSlot[node] - tags.firstSlot[source];
    for (let slot = tags.firstSlot[source]; slot < tags.firstSlot[source + 1]; slot++) {
      const target = sameTags ? slot + shift : tags.slotOf(node, tags.tagAt(source, slot));
      for (let pair = 0; pair < 4; pair++) {
        const slack = required[target * 2 + (pair & 1)] - time[slot * 2 + (pair >> 1)] - delays.delay[edge * 4 + pair];
        if (slack < arc[edge * 4 + pair]) arc[edge * 4 + pair] = slack;
      }
    }
  };
  const byEveryInput = (node: number): void => {
    for (let slot = tags.firstSlot[node]; slot < tags.firstSlot[node + 1]; slot++) {
      for (const to of TRANSITIONS) {
        if (required[slot * 2 + to] === Infinity) continue;
        for (const input of analysis.arrivals.inputs(node, tags.tagAt(node, slot), to)) {
          const slack = required[slot * 2 + to] - input.time - input.delay;
          const [into, at] =
            input.edge === NONE ? [start, node * 2 + to] : [arc, input.edge * 4 + input.transition * 2 + to];
          into[at] = Math.min(into[at], slack);
        }
      }
    }
  };

  for (let node = 0; node < graph.nodeCount; node++) {
    let isPlain = !tags.starts.has(node);
    for (let edge = graph.firstEdge[node]; edge < graph.firstEdge[node + 1]; edge++) {
      if (tags.edgeRole[edge] === KEEPS_TAGS) acrossPlainEdge(edge, node);
      else isPlain &&= tags.edgeRole[edge] === DEAD;
    }
    if (!isPlain) byEveryInput(node);
    for (let at = tags.firstSlot[node] * 2; at < tags.firstSlot[node + 1] * 2; at++) {
      const point = node * 2 + (at & 1);
      if (required[at] - time[at] < worst[point]) worst[point] = required[at] - time[at];
    }
  }
  return { arc, start, node: worst };
}
