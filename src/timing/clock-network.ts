import { type Clock, type ClockEdge, UNCLOCKED } from "../constraints/clock.ts";
import { RISE, TRANSITIONS, type Transition } from "../library/library.ts";
import { NONE, type PinId } from "../netlist/ids.ts";
import { COMBINATIONAL, LAUNCH, type TimingGraph } from "./graph.ts";
import type { LiveArcs } from "./live-arcs.ts";
import { StaleSet } from "./stale-set.ts";

/** One edge of a clock as it reaches a node of the clock network. */
export interface ClockEvent extends ClockEdge {
  readonly node: number;
  readonly transition: Transition;
  /** The tag of the clock itself: `2 * its index + edge`. */
  readonly tag: number;
}

const NO_EVENTS: readonly ClockEvent[] = [];

/** What a register with no clock launches on, where such paths are wanted. */
export const UNCLOCKED_EVENTS: readonly ClockEvent[] = TRANSITIONS.map((transition) => {
  return { clock: UNCLOCKED, edge: RISE, node: NONE, transition, tag: NONE };
});

export function allows(sense: number, from: number, to: number): boolean {
  return (sense & (1 << (from * 2 + to))) !== 0;
}

/** Where each clock goes, and which way up. */
export class ClockNetwork {
  /** 1 where a clock is defined. Whatever arrives there stops. */
  readonly isSource: Uint8Array;
  private readonly listOf: Int32Array;
  private readonly lists: (readonly ClockEvent[])[] = [NO_EVENTS];

  constructor(
    private readonly graph: TimingGraph,
    live: LiveArcs,
    clocks: readonly Clock[],
  ) {
    this.isSource = new Uint8Array(graph.nodeCount);
    this.listOf = new Int32Array(graph.nodeCount);
    const pending = new StaleSet(graph.nodeCount, false);
    clocks.forEach((clock, index) => {
      for (const node of clock.sources.filter((pin) => !live.isStopped(pin)).map((pin) => graph.pinNode[pin])) {
        this.isSource[node] = 1;
        pending.add(node);
        for (const edge of TRANSITIONS) this.add({ clock, edge, node, transition: edge, tag: index * 2 + edge });
      }
    });
    const { fanout, edgeKind, edgeTarget } = graph;
    for (let source = pending.takeLowest(); source !== NONE; source = pending.takeLowest()) {
      for (let at = fanout.first[source]; at < fanout.first[source + 1]; at++) {
        const edge = fanout.items[at];
        const node = edgeTarget[edge];
        if (edgeKind[edge] !== COMBINATIONAL || this.isSource[node] === 1) continue;
        const sense = live.sense(edge);
        for (const event of this.events(source)) {
          for (const to of TRANSITIONS)
            if (allows(sense, event.transition, to)) this.add({ ...event, node, transition: to });
        }
        if (sense !== 0) pending.add(node);
      }
    }
  }

  /** Empty off the clock network. */
  events(node: number): readonly ClockEvent[] {
    return this.lists[this.listOf[node]];
  }

  has(node: number): boolean {
    return this.listOf[node] !== 0;
  }

  /** In topological order. */
  nodes(): number[] {
    return this.lists
      .slice(1)
      .map(([{ node }]) => node)
      .sort((a, b) => a - b);
  }

  /** The edge by which the enable of a latch opens the output `pin`, or `NONE`. */
  enableEdge(pin: PinId): number {
    const { firstEdge, edgeKind, edgeToPin, pinNode } = this.graph;
    for (let edge = firstEdge[pinNode[pin]]; edge < firstEdge[pinNode[pin] + 1]; edge++) {
      if (edgeKind[edge] === LAUNCH && edgeToPin[edge] === pin) return edge;
    }
    return NONE;
  }

  private add(event: ClockEvent): void {
    const known = this.events(event.node);
    if (known.some(({ tag, transition }) => tag === event.tag && transition === event.transition)) return;
    if (known.length === 0) this.listOf[event.node] = this.lists.length;
    this.lists[this.listOf[event.node]] = [...known, event];
  }
}
