import type { ClockEdge } from "../constraints/clock-relation.ts";
import type { Clock, Constraints } from "../constraints/constraints.ts";
import { RISE, TRANSITIONS, type Transition } from "../library/library.ts";
import { NONE, type PinId } from "../netlist/ids.ts";
import { COMBINATIONAL, LAUNCH, type TimingGraph } from "./graph.ts";
import type { LiveArcs } from "./live-arcs.ts";

/** What an arrival time is measured from. Arrivals with different tags cannot be compared, so are kept apart. */
export interface Tag extends ClockEdge {
  /** The clock itself, rather than data that it launched. */
  readonly isClock: boolean;
  /** Where a propagated clock launched the data, which decides how much pessimism a check gets back. */
  readonly launchedAt: ClockEvent | undefined;
}

/** One edge of a clock as it reaches a node of the clock network. */
export interface ClockEvent extends ClockEdge {
  readonly node: number;
  readonly transition: Transition;
  readonly tag: number;
}

/** A tag's time at a port or a clock's source. */
export interface Start {
  readonly pin: PinId;
  readonly tag: number;
  /** By `quadIndex`: the port's delay, or zero for the clock edge itself. */
  readonly delay: readonly (number | undefined)[];
}

const NO_EVENTS: readonly ClockEvent[] = [];

/**
 * Which tags reach each node. That depends on the constraints but not on delays, so it outlives swaps.
 * A slot is one tag at one node, and holds a rise and a fall time.
 */
export class Tags {
  readonly tags: Tag[] = [];
  readonly firstSlot: Int32Array;
  readonly starts = new Map<number, Start[]>();
  /** 1 for each edge that paths can take. */
  readonly liveEdge: Uint8Array;
  /** Nodes with one id here have the same tags in the same order. */
  readonly nodeSet: Int32Array;
  private readonly events = new Map<number, ClockEvent[]>();
  private readonly launchTags = new Map<ClockEvent, number>();
  private readonly sets: (readonly number[])[] = [[]];
  private readonly setIds = new Map<string, number>([["", 0]]);
  private readonly unions = new Map<number, number>();

  constructor(
    private readonly graph: TimingGraph,
    private readonly live: LiveArcs,
    constraints: Constraints,
  ) {
    this.nodeSet = new Int32Array(graph.nodeCount);
    this.firstSlot = new Int32Array(graph.nodeCount + 1);
    this.liveEdge = new Uint8Array(graph.edgeCount);
    const isClockSource = new Uint8Array(graph.nodeCount);
    for (const clock of constraints.clocks) {
      for (const pin of clock.sources) isClockSource[graph.pinNode[pin]] = 1;
      for (const edge of TRANSITIONS) this.startClock(clock, edge);
    }
    for (const [pin, delays] of constraints.portDelays.input) {
      for (const { clock, edge, delay } of delays) this.addStart({ pin, tag: this.dataTag(clock, edge), delay });
    }
    for (let node = 0; node < graph.nodeCount; node++) {
      // A clock defined inside the design replaces whatever arrives there.
      if (isClockSource[node] === 0) this.gatherInputs(node);
      this.firstSlot[node + 1] = this.firstSlot[node] + this.sets[this.nodeSet[node]].length;
    }
  }

  get slotCount(): number {
    return this.firstSlot[this.graph.nodeCount];
  }

  tagAt(node: number, slot: number): number {
    return this.sets[this.nodeSet[node]][slot - this.firstSlot[node]];
  }

  /** `NONE` if the tag does not reach the node. */
  slotOf(node: number, tag: number): number {
    const set = this.sets[this.nodeSet[node]];
    let low = 0;
    for (let high = set.length - 1; low < high; ) {
      const middle = (low + high) >> 1;
      if (set[middle] < tag) low = middle + 1;
      else high = middle;
    }
    return set[low] === tag ? this.firstSlot[node] + low : NONE;
  }

  clockNodes(): number[] {
    return [...this.events.keys()];
  }

  /** Empty off the clock network. */
  clockEvents(node: number): readonly ClockEvent[] {
    return this.events.get(node) ?? NO_EVENTS;
  }

  /** The tag of the data that a register launches on this event, or `NONE` if no register does. */
  launchTag(event: ClockEvent): number {
    return this.launchTags.get(event) ?? NONE;
  }

  private startClock(clock: Clock, edge: Transition): void {
    const tag = this.tags.push({ clock, edge, isClock: true, launchedAt: undefined }) - 1;
    const delay = edge === RISE ? [0, undefined, 0, undefined] : [undefined, 0, undefined, 0];
    for (const pin of clock.sources) {
      if (this.addStart({ pin, tag, delay }))
        this.addEvent({ clock, edge, tag, node: this.graph.pinNode[pin], transition: edge });
    }
  }

  private addStart(start: Start): boolean {
    if (this.live.isConstant(start.pin)) return false;
    const node = this.graph.pinNode[start.pin];
    this.starts.set(node, [...(this.starts.get(node) ?? []), start]);
    this.addSet(node, this.setOf([start.tag]));
    return true;
  }

  private addEvent(event: ClockEvent): void {
    const known = this.clockEvents(event.node);
    if (known.some(({ tag, transition }) => tag === event.tag && transition === event.transition)) return;
    this.events.set(event.node, [...known, event]);
  }

  private dataTag(clock: Clock, edge: Transition): number {
    const known = this.tags.findIndex(
      (tag) => tag.clock === clock && tag.edge === edge && !tag.isClock && !tag.launchedAt,
    );
    return known >= 0 ? known : this.tags.push({ clock, edge, isClock: false, launchedAt: undefined }) - 1;
  }

  private gatherInputs(node: number): void {
    const { firstEdge, edgeSource, edgeKind } = this.graph;
    for (let edge = firstEdge[node]; edge < firstEdge[node + 1]; edge++) {
      const source = edgeSource[edge];
      const sense = this.nodeSet[source] === 0 ? 0 : this.live.sense(edge);
      if (sense === 0) continue;
      this.liveEdge[edge] = 1;
      if (edgeKind[edge] !== LAUNCH) this.addSet(node, this.nodeSet[source]);
      // Clock tags are the lowest, so most nodes are ruled out here without a lookup.
      if (!this.tags[this.sets[this.nodeSet[source]][0]].isClock) continue;
      for (const event of this.clockEvents(source)) {
        const reached = TRANSITIONS.filter((to) => sense & (1 << (event.transition * 2 + to)));
        if (edgeKind[edge] === LAUNCH && reached.length > 0) this.addSet(node, this.setOf([this.launch(event)]));
        if (edgeKind[edge] === COMBINATIONAL)
          for (const transition of reached) this.addEvent({ ...event, node, transition });
      }
    }
  }

  private launch(event: ClockEvent): number {
    const { clock, edge } = event;
    if (!this.launchTags.has(event)) {
      const own = (): number => this.tags.push({ clock, edge, isClock: false, launchedAt: event }) - 1;
      this.launchTags.set(event, clock.propagated ? own() : this.dataTag(clock, edge));
    }
    return this.launchTag(event);
  }

  private setOf(tags: readonly number[]): number {
    const key = tags.join();
    if (!this.setIds.has(key)) this.setIds.set(key, this.sets.push(tags) - 1);
    return this.setIds.get(key) as number;
  }

  private addSet(node: number, added: number): void {
    const present = this.nodeSet[node];
    if (present === 0 || present === added) {
      this.nodeSet[node] = added;
      return;
    }
    const key = present * 2 ** 26 + added;
    if (!this.unions.has(key)) {
      this.unions.set(
        key,
        this.setOf([...new Set([...this.sets[present], ...this.sets[added]])].sort((a, b) => a - b)),
      );
    }
    this.nodeSet[node] = this.unions.get(key) as number;
  }
}
