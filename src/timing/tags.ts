import { type ClockEdge, UNCLOCKED } from "../constraints/clock.ts";
import type { Constraints } from "../constraints/constraints.ts";
import { RISE, TRANSITIONS, type Transition } from "../library/library.ts";
import { NONE, type PinId } from "../netlist/ids.ts";
import { allows, type ClockEvent, type ClockNetwork, UNCLOCKED_EVENTS } from "./clock-network.ts";
import { LATCH_DATA, LAUNCH, type TimingGraph } from "./graph.ts";
import type { LiveArcs } from "./live-arcs.ts";
import { NOT_BEGUN, type PathRules, type Progress } from "./path-rules.ts";
import { EMPTY_SET, TagSets } from "./tag-sets.ts";

/** What an arrival time is measured from. Arrivals with different tags cannot be compared, so are kept apart. */
export interface Tag extends ClockEdge {
  /** A clock has one tag for its network, and another for wherever it is used as data. */
  readonly kind: "clock" | "clock-as-data" | "data";
  /** Where a propagated clock launched the data, which decides how much pessimism a check gets back. */
  readonly launchedAt: ClockEvent | undefined;
  readonly progress: Progress;
  /** The inout port where it started. It has no path from there straight back out. */
  readonly inout?: PinId;
}

/** One transition of a tag at a port or a clock's source. */
export interface Start {
  readonly pin: PinId;
  readonly tag: number;
  readonly transition: Transition;
  /** By mode: the port's delay, or zero. */
  readonly delay: readonly (number | undefined)[];
}

/** What an edge does to the tags that reach it. */
export const DEAD = 0;
export const KEEPS_TAGS = 1;
/** A path rule names one of its pins. */
export const RETAGS = 2;
export const LAUNCHES = 3;

export interface TagSources {
  readonly graph: TimingGraph;
  readonly live: LiveArcs;
  readonly clocks: ClockNetwork;
  readonly rules: PathRules;
  readonly constraints: Constraints;
  /** Whether paths also start at ports and registers that have no clock. */
  readonly timesUnclocked: boolean;
}

/**
 * Which tags reach each node. That depends on the constraints but not on delays, so it outlives swaps.
 * A slot is one tag at one node, and holds a rise and a fall time.
 */
export class Tags {
  readonly tags: Tag[] = [];
  readonly firstSlot: Int32Array;
  readonly starts = new Map<number, Start[]>();
  readonly edgeRole: Uint8Array;
  /** Nodes with one id here have the same tags in the same order. */
  readonly nodeSet: Int32Array;
  private readonly sets = new TagSets();
  private readonly ids = new Map<string, number>();
  private readonly plainLaunches = new Map<ClockEvent, number>();
  private readonly retagged = new Map<string, number>();

  constructor(private readonly sources: TagSources) {
    const { graph, clocks } = sources;
    this.nodeSet = new Int32Array(graph.nodeCount);
    this.firstSlot = new Int32Array(graph.nodeCount + 1);
    this.edgeRole = new Uint8Array(graph.edgeCount);
    this.startClocks();
    this.startInputs();
    for (let node = 0; node < graph.nodeCount; node++) {
      if (clocks.isSource[node] === 0) {
        for (let edge = graph.firstEdge[node]; edge < graph.firstEdge[node + 1]; edge++) this.follow(edge);
      }
      this.firstSlot[node + 1] = this.firstSlot[node] + this.sets.members(this.nodeSet[node]).length;
    }
  }

  get slotCount(): number {
    return this.firstSlot[this.sources.graph.nodeCount];
  }

  tagAt(node: number, slot: number): number {
    return this.sets.members(this.nodeSet[node])[slot - this.firstSlot[node]];
  }

  /** `NONE` if the tag does not reach the node. */
  slotOf(node: number, tag: number): number {
    const position = this.sets.positionOf(this.nodeSet[node], tag);
    return position === NONE ? NONE : this.firstSlot[node] + position;
  }

  /** The events on which a register with its clock pin at this node may launch. */
  launchEvents(node: number): readonly ClockEvent[] {
    const { clocks, timesUnclocked } = this.sources;
    return timesUnclocked && !clocks.has(node) ? UNCLOCKED_EVENTS : clocks.events(node);
  }

  /** The tag of the data that leaves a register by this edge, on this event of its clock. */
  launched(edge: number, event: ClockEvent, from: Transition, to: Transition): number {
    const { graph, rules } = this.sources;
    const [fromPin, toPin] = [graph.edgeFromPin[edge], graph.edgeToPin[edge]];
    // Data that passes through a latch is not timed from its clock pin, so it shares no clock path with its capture.
    const isClocked = graph.edgeKind[edge] === LAUNCH;
    const isPlain = isClocked && !rules.watches(fromPin) && !rules.watches(toPin);
    let tag = isPlain ? this.plainLaunches.get(event) : undefined;
    if (tag === undefined) {
      const { clock } = event;
      const progress = rules.pass(rules.start(event, fromPin, from), toPin, to);
      tag = this.intern({
        clock,
        edge: event.edge,
        kind: "data",
        launchedAt: clock.propagated && isClocked ? event : undefined,
        progress,
      });
      if (isPlain) this.plainLaunches.set(event, tag);
    }
    return tag;
  }

  /** What a tag becomes over an edge that retags. */
  across(edge: number, tag: number, from: Transition, to: Transition): number {
    const key = `${edge} ${tag} ${from} ${to}`;
    if (!this.retagged.has(key)) {
      const { graph, rules } = this.sources;
      const before = this.tags[tag];
      const progress = rules.pass(
        rules.pass(before.progress, graph.edgeFromPin[edge], from),
        graph.edgeToPin[edge],
        to,
      );
      this.retagged.set(key, before.kind === "clock" ? tag : this.intern({ ...before, progress }));
    }
    return this.retagged.get(key) as number;
  }

  private intern(tag: Tag): number {
    const { clock, edge, kind, launchedAt, progress, inout } = tag;
    const key = `${clock.name} ${edge} ${kind} ${launchedAt?.node} ${launchedAt?.transition} ${inout} ${progress}`;
    if (!this.ids.has(key)) this.ids.set(key, this.tags.push(tag) - 1);
    return this.ids.get(key) as number;
  }

  private add(node: number, set: number): void {
    this.nodeSet[node] = this.sets.union(this.nodeSet[node], set);
  }

  private start(launch: ClockEdge, kind: Tag["kind"], pin: PinId, transition: Transition, delay: Start["delay"]): void {
    const { graph, live, rules } = this.sources;
    if (live.isStopped(pin)) return;
    const progress = kind === "clock" ? NOT_BEGUN : rules.start(launch, pin, transition);
    const inout = kind !== "clock" && graph.design.directionOf(pin) === "inout" ? pin : undefined;
    const tag = this.intern({ clock: launch.clock, edge: launch.edge, kind, launchedAt: undefined, progress, inout });
    const node = graph.pinNode[pin];
    this.starts.set(node, [...(this.starts.get(node) ?? []), { pin, tag, transition, delay }]);
    this.add(node, this.sets.single(tag));
  }

  private startClocks(): void {
    const edges = this.sources.constraints.clocks.flatMap((clock) => TRANSITIONS.map((edge) => ({ clock, edge })));
    // First, so that they have the ids that their events expect.
    for (const launch of edges) this.intern({ ...launch, kind: "clock", launchedAt: undefined, progress: NOT_BEGUN });
    for (const launch of edges) {
      for (const pin of launch.clock.sources) {
        for (const kind of ["clock", "clock-as-data"] as const) this.start(launch, kind, pin, launch.edge, [0, 0]);
      }
    }
  }

  private startInputs(): void {
    const { graph, constraints, clocks, timesUnclocked } = this.sources;
    const { design } = graph;
    for (let port = 0; port < design.ports.length; port++) {
      const delays = constraints.portDelays.input.get(port) ?? [];
      const isBare = delays.length === 0 && design.drivesNet(port) && clocks.isSource[graph.pinNode[port]] === 0;
      const given =
        isBare && timesUnclocked ? [{ clock: UNCLOCKED, edge: RISE, delay: [0, 0, 0, 0] } as const] : delays;
      for (const entry of given) {
        for (const to of TRANSITIONS) this.start(entry, "data", port, to, [entry.delay[to], entry.delay[2 + to]]);
      }
    }
  }

  private follow(edge: number): void {
    const { graph, live, rules } = this.sources;
    const { sets } = this;
    const node = graph.edgeTarget[edge];
    const kind = graph.edgeKind[edge];
    if (kind === LAUNCH || kind === LATCH_DATA) {
      this.followLaunch(edge);
      return;
    }
    const arriving = this.nodeSet[graph.edgeSource[edge]];
    const sense = arriving === EMPTY_SET ? 0 : live.sense(edge);
    if (sense === 0) return;
    const retags = rules.watches(graph.edgeFromPin[edge]) || rules.watches(graph.edgeToPin[edge]);
    this.edgeRole[edge] = retags ? RETAGS : KEEPS_TAGS;
    if (!retags) this.add(node, arriving);
    for (let pair = 0; retags && pair < 4; pair++) {
      const [from, to] = [TRANSITIONS[pair >> 1], TRANSITIONS[pair & 1]];
      if (allows(sense, from, to))
        this.add(node, sets.of(sets.members(arriving).map((tag) => this.across(edge, tag, from, to))));
    }
  }

  /** Data that passes through an open latch is launched anew by the edge that opened it. */
  private followLaunch(edge: number): void {
    const { graph, live, clocks } = this.sources;
    const clocking = graph.edgeKind[edge] === LAUNCH ? edge : clocks.enableEdge(graph.edgeToPin[edge]);
    const events = clocking === NONE ? [] : this.launchEvents(graph.edgeSource[clocking]);
    if (events.length === 0) return;
    const [sense, clockSense] = [live.sense(edge), live.sense(clocking)];
    for (const event of events) {
      if ((clockSense & (0b11 << (event.transition * 2))) === 0) continue;
      for (let pair = 0; pair < 4; pair++) {
        const [from, to] = [TRANSITIONS[pair >> 1], TRANSITIONS[pair & 1]];
        if (!allows(sense, from, to)) continue;
        this.edgeRole[edge] = LAUNCHES;
        this.add(graph.edgeTarget[edge], this.sets.single(this.launched(edge, event, from, to)));
      }
    }
  }
}
