import { statedLatency } from "../constraints/constraints.ts";
import { type Mode, TRANSITIONS, type Transition } from "../library/library.ts";
import { NONE, type PinId } from "../netlist/ids.ts";
import { Delays } from "./delays.ts";
import { LAUNCH } from "./graph.ts";
import { StaleSet, storeIfChanged } from "./stale-set.ts";
import type { ClockEvent, Start } from "./tags.ts";
import type { TimingModel } from "./timing-model.ts";

const NEVER = Number.NEGATIVE_INFINITY;

/** One way for a transition to reach a node. */
export interface Input {
  /** `NONE` at a port or a clock's source. */
  readonly edge: number;
  readonly fromPin: PinId;
  /** The source's slot, or `NONE` where the path starts. */
  readonly slot: number;
  readonly transition: Transition;
  readonly time: number;
  readonly delay: number;
}

/** The forward pass: signed arrival times, measured from the launching clock edge. */
export class Arrivals {
  readonly delays: Delays;
  /** At `slot * 2 + transition`. */
  readonly time: Float64Array;
  /** Rises whenever a time or slew on a propagated clock's network changes. */
  clockVersion = 0;
  /** Told of each node whose times or slews changed, and of each whose incoming delays may have. */
  onChange: (node: number) => void = () => {};
  onNewDelays: (node: number) => void = () => {};
  private readonly stale: StaleSet;
  private readonly staleDelays: Uint8Array;
  private readonly scratch: Float64Array;
  private readonly hasPropagatedClock: boolean;

  constructor(
    private readonly model: TimingModel,
    mode: Mode,
  ) {
    const { graph, tags, constraints } = model;
    this.delays = new Delays(model, mode);
    this.time = new Float64Array(tags.slotCount * 2).fill(NEVER);
    this.stale = new StaleSet(graph.nodeCount);
    this.staleDelays = new Uint8Array(graph.nodeCount).fill(1);
    this.scratch = new Float64Array(tags.tags.length * 2);
    this.hasPropagatedClock = constraints.clocks.some((clock) => clock.propagated);
  }

  /** The node's driver or load has changed. */
  invalidate(node: number): void {
    this.staleDelays[node] = 1;
    this.stale.add(node);
  }

  update(): void {
    const { fanout, edgeTarget } = this.model.graph;
    const { stale, staleDelays } = this;
    for (let node = stale.takeLowest(); node !== NONE; node = stale.takeLowest()) {
      let slewChanged = false;
      if (staleDelays[node] === 1) {
        staleDelays[node] = 0;
        slewChanged = this.delays.update(node);
        this.onNewDelays(node);
      }
      if (!this.updateTimes(node) && !slewChanged) continue;
      this.onChange(node);
      if (this.hasPropagatedClock && this.model.tags.clockEvents(node).length > 0) this.clockVersion++;
      for (let at = fanout.first[node]; at < fanout.first[node + 1]; at++) {
        const target = edgeTarget[fanout.items[at]];
        stale.add(target);
        if (slewChanged) staleDelays[target] = 1;
      }
    }
  }

  /** When a register sees a clock edge. An ideal clock skips its tree. */
  clockTime({ clock, node, tag, transition }: ClockEvent): number {
    if (!clock.propagated) return this.delays.sign * statedLatency(clock);
    return this.time[this.model.tags.slotOf(node, tag) * 2 + transition];
  }

  /** Every way that one tag's transition reaches a node. The node's time is the worst of them. */
  inputs(node: number, tag: number, to: Transition): Input[] {
    const { graph, tags } = this.model;
    const found: Input[] = [];
    for (const start of tags.starts.get(node) ?? []) {
      const time = this.startTime(start, to);
      if (start.tag !== tag || time === NEVER) continue;
      found.push({ edge: NONE, fromPin: start.pin, slot: NONE, transition: to, time, delay: 0 });
    }
    for (let edge = graph.firstEdge[node]; edge < graph.firstEdge[node + 1]; edge++) {
      if (tags.liveEdge[edge] === 0) continue;
      const source = graph.edgeSource[edge];
      const fromPin = graph.edgeFromPin[edge];
      const slot = graph.edgeKind[edge] === LAUNCH ? NONE : tags.slotOf(source, tag);
      for (const transition of TRANSITIONS) {
        const delay = this.delays.delay[edge * 4 + transition * 2 + to];
        if (delay === NEVER) continue;
        let time = slot === NONE ? NEVER : this.time[slot * 2 + transition];
        if (graph.edgeKind[edge] === LAUNCH) {
          const event = tags
            .clockEvents(source)
            .find((one) => one.transition === transition && tags.launchTag(one) === tag);
          if (event) time = this.clockTime(event);
        }
        if (time !== NEVER) found.push({ edge, fromPin, slot, transition, time, delay });
      }
    }
    return found;
  }

  private startTime({ tag, delay }: Start, transition: number): number {
    const { clock, isClock } = this.model.tags.tags[tag];
    const stated = delay[this.delays.mode * 2 + transition];
    return stated === undefined
      ? NEVER
      : this.delays.sign * (stated + (isClock ? clock.sourceLatency : statedLatency(clock)));
  }

  /** True if any changed. Fan-ins are final, because nodes are visited in topological order. */
  private updateTimes(node: number): boolean {
    const { graph, tags } = this.model;
    const { scratch, time } = this;
    const { delay } = this.delays;
    const base = tags.firstSlot[node];
    const size = (tags.firstSlot[node + 1] - base) * 2;
    if (size === 0) return false;
    for (let at = 0; at < size; at++) scratch[at] = NEVER;
    this.mergeStarts(node);
    for (let edge = graph.firstEdge[node]; edge < graph.firstEdge[node + 1]; edge++) {
      if (tags.liveEdge[edge] === 0) continue;
      if (graph.edgeKind[edge] === LAUNCH) {
        this.mergeLaunches(node, edge);
        continue;
      }
      const source = graph.edgeSource[edge];
      const sourceBase = tags.firstSlot[source];
      const sameTags = tags.nodeSet[source] === tags.nodeSet[node];
      for (let slot = sourceBase; slot < tags.firstSlot[source + 1]; slot++) {
        const at = 2 * (sameTags ? slot - sourceBase : tags.slotOf(node, tags.tagAt(source, slot)) - base);
        const rise = time[slot * 2];
        const fall = time[slot * 2 + 1];
        scratch[at] = Math.max(scratch[at], rise + delay[edge * 4], fall + delay[edge * 4 + 2]);
        scratch[at + 1] = Math.max(scratch[at + 1], rise + delay[edge * 4 + 1], fall + delay[edge * 4 + 3]);
      }
    }
    return storeIfChanged(scratch, size, time, base * 2);
  }

  private merge(node: number, tag: number, transition: number, time: number): void {
    if (time === NEVER) return;
    const { tags } = this.model;
    const at = (tags.slotOf(node, tag) - tags.firstSlot[node]) * 2 + transition;
    this.scratch[at] = Math.max(this.scratch[at], time);
  }

  private mergeStarts(node: number): void {
    const starts = this.model.tags.starts.get(node);
    if (!starts) return;
    for (const start of starts)
      for (const to of TRANSITIONS) this.merge(node, start.tag, to, this.startTime(start, to));
  }

  private mergeLaunches(node: number, edge: number): void {
    const { graph, tags } = this.model;
    for (const event of tags.clockEvents(graph.edgeSource[edge])) {
      for (const to of TRANSITIONS) {
        const delay = this.delays.delay[edge * 4 + event.transition * 2 + to];
        this.merge(node, tags.launchTag(event), to, this.clockTime(event) + delay);
      }
    }
  }
}
