import type { ClockEdge } from "../constraints/clock.ts";
import { type Mode, quadIndex, TRANSITIONS, type Transition } from "../library/library.ts";
import { NONE, type PinId } from "../netlist/ids.ts";
import type { ClockEvent } from "./clock-network.ts";
import { Delays, NEVER } from "./delays.ts";
import { LAUNCH } from "./graph.ts";
import { SourceLatency } from "./source-latency.ts";
import { StaleSet, storeIfChanged } from "./stale-set.ts";
import { DEAD, KEEPS_TAGS, LAUNCHES, type Start } from "./tags.ts";
import type { TimingModel } from "./timing-model.ts";

/** Slews that go round a loop of latches shrink their error tenfold or more each time. */
const MOST_SLEW_SWEEPS = 12;
export const NODES_PER_POLL = 8192;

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
  /** What clocked the register, where the path starts at one. */
  readonly event?: ClockEvent;
}

/** Data that reaches a latch while it is open, measured from the edge that opened it. */
export interface Borrowing {
  readonly event: ClockEvent;
  readonly transition: Transition;
  readonly time: number;
}

export interface ArrivalListener {
  /** A node's times or slews have changed. */
  changed(node: number): void;
  /** The delays into a node may have. */
  newDelays(node: number): void;
  /** Delays are up to date, and times are about to be. */
  beforeTimes(): void;
  borrowings(dataPin: PinId): readonly Borrowing[];
}

/** The forward pass: signed arrival times at each net's driver, measured from the launching clock edge. */
export class Arrivals {
  readonly delays: Delays;
  readonly sourceLatency: SourceLatency;
  /** At `slot * 2 + transition`. */
  readonly time: Float64Array;
  /** Rises whenever a time or slew that checks read at their clock pins changes. */
  clockVersion = 0;
  private readonly staleDelays: StaleSet;
  private readonly staleTimes: StaleSet;
  private readonly scratch: Float64Array;
  private latencyIsStale = true;

  constructor(
    private readonly model: TimingModel,
    mode: Mode,
    private readonly listener: ArrivalListener,
  ) {
    const { graph, tags } = model;
    this.delays = new Delays(model, mode);
    this.sourceLatency = new SourceLatency(model, this.delays);
    this.time = new Float64Array(tags.slotCount * 2).fill(NEVER);
    this.staleDelays = new StaleSet(graph.nodeCount);
    this.staleTimes = new StaleSet(graph.nodeCount);
    this.scratch = new Float64Array(tags.tags.length * 2);
  }

  /** The node's driver or load has changed. */
  invalidate(node: number): void {
    this.staleDelays.add(node);
    this.latencyIsStale = true;
  }

  staleCount(): number {
    return this.staleDelays.count() + this.staleTimes.count();
  }

  hasDelays(node: number): boolean {
    return !this.staleDelays.has(node);
  }

  /** The delays into the node were copied in, and hold unless a slew before it changes. */
  keepDelays(node: number): void {
    this.staleDelays.delete(node);
  }

  invalidateTimes(node: number): void {
    this.staleTimes.add(node);
  }

  /** If `poll` throws, the next update carries on from there. */
  update(poll?: () => void): void {
    this.updateDelays(poll);
    if (this.latencyIsStale && this.sourceLatency.update()) {
      this.clockVersion++;
      this.staleTimes.addAll();
    }
    this.latencyIsStale = false;
    this.listener.beforeTimes();
    const { fanout, edgeTarget } = this.model.graph;
    const { staleTimes } = this;
    for (let node = staleTimes.takeLowest(); node !== NONE; node = staleTimes.takeLowest()) {
      if (!this.updateTimes(node)) continue;
      this.noteChange(node);
      for (let at = fanout.first[node]; at < fanout.first[node + 1]; at++) staleTimes.add(edgeTarget[fanout.items[at]]);
      if (node % NODES_PER_POLL === 0) poll?.();
    }
  }

  /** Whole latency where no tree is timed: for an ideal clock, and for any clock outside the design. */
  statedLatency(launch: ClockEdge): number {
    const { clock, edge } = launch;
    const { sign, mode } = this.delays;
    return this.sourceLatency.of(launch) + (clock.propagated ? 0 : sign * clock.networkLatency[quadIndex(mode, edge)]);
  }

  /** When a clock edge reaches a node. An ideal clock skips its tree. */
  clockTime(event: ClockEvent): number {
    if (!event.clock.propagated) return this.statedLatency(event);
    return this.time[this.model.tags.slotOf(event.node, event.tag) * 2 + event.transition];
  }

  /** Every way that one tag's transition reaches a node. The node's time is the worst of them. */
  inputs(node: number, tag: number, to: Transition): Input[] {
    const { graph, tags } = this.model;
    const found: Input[] = [];
    const keep = (reached: number, transition: Transition, input: Input): void => {
      if (reached === tag && transition === to) found.push(input);
    };
    this.visitStarts(node, keep);
    for (let edge = graph.firstEdge[node]; edge < graph.firstEdge[node + 1]; edge++) {
      if (tags.edgeRole[edge] !== KEEPS_TAGS) {
        this.visitEdge(edge, keep);
        continue;
      }
      const slot = tags.slotOf(graph.edgeSource[edge], tag);
      for (const transition of slot === NONE ? [] : TRANSITIONS) {
        const time = this.time[slot * 2 + transition];
        const delay = this.delays.delay[edge * 4 + transition * 2 + to];
        if (time + delay !== NEVER)
          found.push({ edge, fromPin: graph.edgeFromPin[edge], slot, transition, time, delay });
      }
    }
    return found;
  }

  private noteChange(node: number): void {
    this.listener.changed(node);
    if (this.model.needsBothModes && this.model.clocksChecks(node)) this.clockVersion++;
  }

  private updateDelays(poll?: () => void): void {
    const { fanout, edgeTarget } = this.model.graph;
    const { staleDelays } = this;
    for (let sweep = 0; sweep < MOST_SLEW_SWEEPS; sweep++) {
      const earlier: number[] = [];
      for (let node = staleDelays.takeLowest(); node !== NONE; node = staleDelays.takeLowest()) {
        const changed = this.delays.update(node);
        this.staleTimes.add(node);
        this.listener.newDelays(node);
        if (!changed) continue;
        this.noteChange(node);
        for (let at = fanout.first[node]; at < fanout.first[node + 1]; at++) {
          const target = edgeTarget[fanout.items[at]];
          if (target > node) staleDelays.add(target);
          else earlier.push(target);
        }
        if (node % NODES_PER_POLL === 0 && earlier.length === 0) poll?.();
      }
      if (earlier.length === 0 || sweep === MOST_SLEW_SWEEPS - 1) return;
      for (const node of earlier) staleDelays.add(node);
    }
  }

  private startTime({ pin, tag, transition, delay }: Start): number {
    const launch = this.model.tags.tags[tag];
    const { sign, mode } = this.delays;
    const stated = delay[mode];
    if (stated === undefined) return NEVER;
    const latency = launch.kind === "data" ? this.statedLatency(launch) : this.sourceLatency.of(launch);
    return sign * stated + latency + this.delays.driveDelay(pin, transition);
  }

  private visitStarts(node: number, visit: Visitor): void {
    for (const start of this.model.tags.starts.get(node) ?? []) {
      const { tag, transition, pin } = start;
      const time = this.startTime(start);
      if (time !== NEVER) visit(tag, transition, { edge: NONE, fromPin: pin, slot: NONE, transition, time, delay: 0 });
    }
  }

  /** For an edge that launches or retags. */
  private visitEdge(edge: number, visit: Visitor): void {
    const { graph, tags } = this.model;
    const role = tags.edgeRole[edge];
    const source = graph.edgeSource[edge];
    const fromPin = graph.edgeFromPin[edge];
    const leave = (slot: number, transition: Transition, time: number, event?: ClockEvent): void => {
      for (const to of TRANSITIONS) {
        const delay = this.delays.delay[edge * 4 + transition * 2 + to];
        if (time + delay === NEVER) continue;
        const tag = event
          ? tags.launched(edge, event, transition, to)
          : tags.across(edge, tags.tagAt(source, slot), transition, to);
        visit(tag, to, { edge, fromPin, slot, transition, time, delay, event });
      }
    };
    if (role === DEAD) return;
    if (role !== LAUNCHES) {
      for (let slot = tags.firstSlot[source]; slot < tags.firstSlot[source + 1]; slot++) {
        for (const from of TRANSITIONS) leave(slot, from, this.time[slot * 2 + from]);
      }
    } else if (graph.edgeKind[edge] === LAUNCH) {
      for (const event of tags.launchEvents(source)) leave(NONE, event.transition, this.clockTime(event), event);
    } else
      for (const { event, transition, time } of this.listener.borrowings(fromPin)) leave(NONE, transition, time, event);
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
    let isPlain = graph.firstEdge[node] < graph.firstEdge[node + 1] && !tags.starts.has(node);
    for (let edge = graph.firstEdge[node]; edge < graph.firstEdge[node + 1]; edge++) {
      if (tags.edgeRole[edge] !== KEEPS_TAGS) {
        isPlain &&= tags.edgeRole[edge] === DEAD;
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
    if (!isPlain) this.mergeOtherInputs(node);
    return storeIfChanged(scratch, size, time, base * 2);
  }

  private mergeOtherInputs(node: number): void {
    const { graph, tags } = this.model;
    const merge: Visitor = (tag, to, { time, delay }) => {
      const at = (tags.slotOf(node, tag) - tags.firstSlot[node]) * 2 + to;
      this.scratch[at] = Math.max(this.scratch[at], time + delay);
    };
    this.visitStarts(node, merge);
    for (let edge = graph.firstEdge[node]; edge < graph.firstEdge[node + 1]; edge++) {
      if (tags.edgeRole[edge] !== KEEPS_TAGS) this.visitEdge(edge, merge);
    }
  }
}

type Visitor = (tag: number, to: Transition, input: Input) => void;

export function worstInput<T extends Input>(inputs: readonly T[]): T {
  return inputs.reduce((a, b) => (b.time + b.delay > a.time + a.delay ? b : a));
}
