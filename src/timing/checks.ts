import { type ClockEdge, type EdgeTimes, tightestEdges } from "../constraints/clock-relation.ts";
import { statedLatency } from "../constraints/constraints.ts";
import { InputError } from "../errors.ts";
import { quadIndex, type TimingCheck, TRANSITIONS, type Transition } from "../library/library.ts";
import { lookUp } from "../library/table.ts";
import { NONE, type PinId } from "../netlist/ids.ts";
import type { Arrivals } from "./arrivals.ts";
import { CommonPathCredit } from "./common-path.ts";
import type { ClockEvent } from "./tags.ts";
import type { TimingModel } from "./timing-model.ts";

/** What captures one transition at an endpoint. Times are not signed. */
export interface Capture extends ClockEdge {
  readonly role: TimingCheck["role"] | "output";
  readonly transition: Transition;
  /** `NONE` at a port. */
  readonly clockPin: PinId;
  readonly event: ClockEvent | undefined;
  readonly latency: number;
  /** What the check or the port's delay adds to the required time. */
  readonly margin: number;
}

/** A capture applied to the arrivals of one tag. */
export interface Requirement {
  readonly capture: Capture;
  readonly slot: number;
  readonly edges: EdgeTimes;
  readonly credit: number;
  /** Signed and measured from the launching edge, as arrivals are. */
  readonly required: number;
}

/** Seconds. Less than this is rounding, and must not turn a path that just meets its period into a violation. */
export const TIME_NOISE = 1e-18;

export function withoutNoise(slack: number): number {
  return Math.abs(slack) < TIME_NOISE ? 0 : slack;
}

/** Works out when data is due at each endpoint. */
export class Checks {
  private readonly relations = new Map<number, EdgeTimes>();
  private credits: CommonPathCredit | undefined;

  constructor(
    private readonly model: TimingModel,
    private readonly arrivals: Arrivals,
    /** The other mode's, which time the capturing clock. Up to date only if some clock is propagated. */
    private readonly opposite: Arrivals,
  ) {}

  clockTreeChanged(): void {
    this.credits = undefined;
  }

  requirements(pin: PinId): Requirement[] {
    const { design, graph, tags } = this.model;
    const { sign, mode } = this.arrivals.delays;
    const node = graph.pinNode[pin];
    const found: Requirement[] = [];
    if (tags.firstSlot[node] === tags.firstSlot[node + 1]) return found;
    for (const capture of design.isPort(pin) ? this.portCaptures(pin) : this.registerCaptures(pin)) {
      for (let slot = tags.firstSlot[node]; slot < tags.firstSlot[node + 1]; slot++) {
        if (this.arrivals.time[slot * 2 + capture.transition] === Number.NEGATIVE_INFINITY) continue;
        const launch = tags.tags[tags.tagAt(node, slot)];
        const edges = this.relation(launch, capture);
        const credit = launch.launchedAt && capture.event ? this.credit(launch.launchedAt, capture.event) : 0;
        const due = edges.capture - edges.launch + capture.latency + capture.margin;
        found.push({ capture, slot, edges, credit, required: sign * due + credit - capture.clock.uncertainty[mode] });
      }
    }
    return found;
  }

  slack({ required, slot, capture }: Requirement): number {
    return withoutNoise(required - this.arrivals.time[slot * 2 + capture.transition]);
  }

  private credit(launch: ClockEvent, capture: ClockEvent): number {
    this.credits ??= new CommonPathCredit(this.model, this.arrivals, this.opposite);
    return this.credits.between(launch, capture);
  }

  private relation(launch: ClockEdge, capture: ClockEdge): EdgeTimes {
    const { clocks } = this.model.constraints;
    const from = clocks.indexOf(launch.clock) * 2 + launch.edge;
    const key = (from * clocks.length + clocks.indexOf(capture.clock)) * 2 + capture.edge;
    if (!this.relations.has(key)) this.relations.set(key, tightestEdges(launch, capture, this.arrivals.delays.mode));
    return this.relations.get(key) as EdgeTimes;
  }

  private portCaptures(port: PinId): Capture[] {
    const { constraints, design, live } = this.model;
    const delays = live.isConstant(port) ? [] : (constraints.portDelays.output.get(port) ?? []);
    if (delays.length > 0 && constraints.portDelays.input.get(port)?.length) {
      throw new InputError(
        `inout port ${design.pinName(port)} has both an input and an output delay, which is not supported`,
      );
    }
    return delays.flatMap(({ clock, edge, delay }) =>
      TRANSITIONS.flatMap((transition): Capture[] => {
        const external = delay[quadIndex(this.arrivals.delays.mode, transition)];
        if (external === undefined) return [];
        const latency = statedLatency(clock);
        return [
          { role: "output", clock, edge, transition, clockPin: NONE, event: undefined, latency, margin: -external },
        ];
      }),
    );
  }

  private registerCaptures(pin: PinId): Capture[] {
    const { design, graph, tags, live } = this.model;
    const { sign, mode, slew } = this.arrivals.delays;
    const captures: Capture[] = [];
    for (const check of live.checks(pin)) {
      if (check.mode !== mode) continue;
      const clockPin = design.firstPin[design.pinInstance[pin]] + check.clockPin;
      for (const event of tags.clockEvents(graph.pinNode[clockPin])) {
        if (event.transition !== check.clockTransition) continue;
        const { clock, edge } = event;
        const clockSlew = this.opposite.delays.clockSlew(event.node, event.transition);
        const latency = -sign * this.opposite.clockTime(event);
        for (const transition of TRANSITIONS) {
          const table = check.margin[transition];
          if (!table) continue;
          const margin = -sign * lookUp(table, clockSlew, slew[graph.pinNode[pin] * 2 + transition]);
          captures.push({ role: check.role, clock, edge, transition, clockPin, event, latency, margin });
        }
      }
    }
    return captures;
  }
}
