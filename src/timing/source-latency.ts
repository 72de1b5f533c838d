import { type Clock, type ClockEdge, mastersFirst, sourceLatencyIndex } from "../constraints/clock.ts";
import { InputError } from "../errors.ts";
import { FALL, quadIndex, RISE, TRANSITIONS, type Transition } from "../library/library.ts";
import { type Delays, NEVER } from "./delays.ts";
import { COMBINATIONAL, LAUNCH } from "./graph.ts";
import type { TimingModel } from "./timing-model.ts";

/** A point on the way from a master clock to a clock generated from it. */
export interface SourceStep {
  readonly clock: Clock;
  readonly node: number;
  readonly masterEdge: Transition;
  readonly transition: Transition;
}

interface Reached extends SourceStep {
  readonly time: number;
  /** The graph edge that it came by, and the step before; missing at the master's source. */
  readonly by?: number;
  readonly before?: Reached;
}

const keyOf = (node: number, masterEdge: number, transition: number): number => node * 4 + masterEdge * 2 + transition;

/** Whether the clock's source latency is the delay from its master. */
function followsMaster({ generation, sourceLatency }: Clock): boolean {
  return generation?.master.propagated === true && sourceLatency.includes(undefined);
}

/** Each clock's signed latency up to its source: as stated, or for a generated clock as timed from its master. */
export class SourceLatency {
  private readonly cones = new Map<Clock, number[]>();
  private readonly reached = new Map<Clock, Map<number, Reached>>();
  private readonly worst = new Map<Clock, Reached[]>();

  constructor(
    private readonly model: TimingModel,
    private readonly delays: Delays,
  ) {
    const clocks = mastersFirst(model.constraints.clocks.filter(followsMaster));
    for (const clock of clocks) this.cones.set(clock, this.coneOf(clock));
  }

  of({ clock, edge }: ClockEdge): number {
    const { sign, mode } = this.delays;
    const stated = clock.sourceLatency[sourceLatencyIndex(quadIndex(mode, edge), mode)];
    return stated === undefined ? (this.worst.get(clock)?.[edge].time ?? 0) : sign * stated;
  }

  /** From the clock's source back to its master's. Empty unless it follows its master. */
  path({ clock, edge }: ClockEdge): Reached[] {
    const steps: Reached[] = [];
    for (let step = this.worst.get(clock)?.[edge]; step; step = step.before) steps.push(step);
    return steps;
  }

  timeAt({ clock, node, masterEdge, transition }: SourceStep): number {
    return this.reached.get(clock)?.get(keyOf(node, masterEdge, transition))?.time ?? NEVER;
  }

  /** Times the generated clocks again, and returns whether any time on the way changed. */
  update(): boolean {
    let changed = false;
    for (const [clock, cone] of this.cones) {
      const reached = this.timeCone(clock, cone);
      for (const step of reached.values()) changed ||= step.time !== this.timeAt(step);
      this.reached.set(clock, reached);
      this.worst.set(
        clock,
        TRANSITIONS.map((edge) => this.worstAtSource(clock, edge, reached)),
      );
    }
    return changed;
  }

  private passes(clock: Clock, edge: number): boolean {
    const kind = this.model.graph.edgeKind[edge];
    return (
      (kind === COMBINATIONAL || (kind === LAUNCH && !clock.generation?.combinational)) &&
      this.model.live.sense(edge) !== 0
    );
  }

  private coneOf(clock: Clock): number[] {
    const { firstEdge, edgeSource, pinNode } = this.model.graph;
    const masterNodes = clock.generation?.master.sources.map((pin) => pinNode[pin]) ?? [];
    const cone = new Set(clock.sources.map((pin) => pinNode[pin]));
    for (const node of cone) {
      if (masterNodes.includes(node)) continue;
      for (let edge = firstEdge[node]; edge < firstEdge[node + 1]; edge++)
        if (this.passes(clock, edge)) cone.add(edgeSource[edge]);
    }
    return [...cone].sort((a, b) => a - b);
  }

  private timeCone(clock: Clock, cone: readonly number[]): Map<number, Reached> {
    const { firstEdge, edgeSource, pinNode } = this.model.graph;
    const master = clock.generation?.master as Clock;
    const reached = new Map<number, Reached>();
    for (const pin of master.sources) {
      for (const edge of TRANSITIONS) {
        const time = this.of({ clock: master, edge }) + this.delays.driveDelay(pin, edge);
        reached.set(keyOf(pinNode[pin], edge, edge), {
          clock,
          node: pinNode[pin],
          masterEdge: edge,
          transition: edge,
          time,
        });
      }
    }
    for (const node of cone) {
      if (master.sources.some((pin) => pinNode[pin] === node)) continue;
      for (let by = firstEdge[node]; by < firstEdge[node + 1]; by++) {
        for (let choice = 0; choice < 8 && this.passes(clock, by); choice++) {
          const [masterEdge, from, transition] = [choice >> 2, (choice >> 1) & 1, choice & 1].map(
            (bit) => TRANSITIONS[bit],
          );
          const before = reached.get(keyOf(edgeSource[by], masterEdge, from));
          const time = (before?.time ?? NEVER) + this.delays.delay[by * 4 + from * 2 + transition];
          const key = keyOf(node, masterEdge, transition);
          if (time > (reached.get(key)?.time ?? NEVER))
            reached.set(key, { clock, node, masterEdge, transition, time, by, before });
        }
      }
    }
    return reached;
  }

  private worstAtSource(clock: Clock, edge: Transition, reached: ReadonlyMap<number, Reached>): Reached {
    const { graph, design } = this.model;
    const { edges, divideBy, invert, master } = clock.generation as NonNullable<Clock["generation"]>;
    const other = edge === RISE ? FALL : RISE;
    let masterEdges = TRANSITIONS;
    if (edges) masterEdges = [TRANSITIONS[(edges[edge] - 1) % 2]];
    else if (divideBy === 1) masterEdges = [invert ? other : edge];
    const ways = clock.sources.flatMap((pin) =>
      masterEdges.flatMap((masterEdge) => {
        const way = reached.get(keyOf(graph.pinNode[pin], masterEdge, edge));
        return way ? { ...way, time: way.time + (design.drivesNet(pin) ? 0 : this.delays.wireDelay(pin, edge)) } : [];
      }),
    );
    if (ways.length > 0) return ways.reduce((a, b) => (b.time > a.time ? b : a));
    const fault = `no path from ${master.name} makes the generated clock ${clock.name} ${edge === RISE ? "rise" : "fall"}`;
    throw new InputError(`${fault}, so its latency is unknown. State it with set_clock_latency -source.`);
  }
}
