import { type ClockEdge, UNCLOCKED } from "../constraints/clock.ts";
import type { LibCell, Mode, Transition } from "../library/library.ts";
import { NONE, type PinId } from "../netlist/ids.ts";
import type { Analysis } from "./analysis.ts";
import type { Input } from "./arrivals.ts";
import type { Capture } from "./captures.ts";
import type { Requirement } from "./checks.ts";
import type { ClockEvent } from "./clock-network.ts";
import { LAUNCH } from "./graph.ts";

export const ASYNCHRONOUS_GROUP = "asynchronous";
export const GATING_GROUP = "gated clock";
export const DELAY_GROUP = "path delay";
export const UNCONSTRAINED_GROUP = "unconstrained";

export function groupOf({ capture: { role, clock }, ruling }: Requirement): string {
  if (ruling.isFalse) return UNCONSTRAINED_GROUP;
  if (ruling.group !== undefined) return ruling.group;
  if (role === "recovery" || role === "removal") return ASYNCHRONOUS_GROUP;
  if (role === "gating") return GATING_GROUP;
  return clock === UNCLOCKED ? DELAY_GROUP : clock.name;
}

export interface PathPoint {
  readonly pin: PinId;
  /** Missing at a port. */
  readonly cell: LibCell | undefined;
  readonly transition: Transition;
  readonly arrival: number;
  readonly slew: number;
}

export interface Launch extends ClockEdge {
  /** A latch's data is data that arrived while it was open. */
  readonly kind: "register" | "latch-data" | "input" | "clock";
  readonly event: ClockEvent | undefined;
  readonly time: number;
  readonly latency: number;
}

/** A path as it was when found: later edits do not change it. Times are in seconds from the clocks' time zero. */
export interface TimingPath {
  /** What it was found in. Its values are the path's only until the next edit. */
  readonly analysis: Analysis;
  readonly mode: Mode;
  readonly group: string;
  /** These two are infinite if nothing constrains the path. */
  readonly slack: number;
  readonly required: number;
  readonly launch: Launch;
  readonly capture: Capture;
  readonly requirement: Requirement;
  /** Every pin, from the startpoint to the endpoint. */
  readonly points: readonly PathPoint[];
}

function describeLaunch({ model, arrivals }: Analysis, tag: number, first: Input, time: number): Launch {
  const { clock, edge, kind } = model.tags.tags[tag];
  const { sign } = arrivals.delays;
  const { event } = first;
  if (!event) {
    const latency =
      kind === "data" ? arrivals.statedLatency({ clock, edge }) : arrivals.sourceLatency.of({ clock, edge });
    return { kind: kind === "data" ? "input" : "clock", clock, edge, event, time, latency: sign * latency };
  }
  const isClockPin = model.graph.edgeKind[first.edge] === LAUNCH;
  const wire = isClockPin ? arrivals.delays.clockWireDelay(first.fromPin, first.transition) : 0;
  return {
    kind: isClockPin ? "register" : "latch-data",
    clock,
    edge,
    event,
    time,
    latency: sign * (arrivals.clockTime(event) + wire),
  };
}

export function describePath(
  analysis: Analysis,
  endpoint: PinId,
  requirement: Requirement,
  inputs: readonly Input[],
  slack: number,
): TimingPath {
  const { design, graph, tags, unconstrained } = analysis.model;
  const { delays } = analysis.arrivals;
  const { sign, mode } = delays;
  const { capture, slot, edges, required } = requirement;
  const points: PathPoint[] = [];
  let atDriver = inputs[0].time;
  const addPoint = (pin: PinId, transition: Transition, wire: number, slew: number): void => {
    if (points.length > 0 && points[points.length - 1].pin === pin) return;
    const cell = design.isPort(pin) ? undefined : design.cellOf(design.pinInstance[pin]);
    points.push({ pin, cell, transition, arrival: edges.launch + sign * (atDriver + wire), slew });
  };
  inputs.forEach(({ edge, fromPin, transition, delay }, at) => {
    if (edge !== NONE && graph.edgeKind[edge] === LAUNCH) {
      const slew = delays.clockSlew(graph.edgeSource[edge], transition, fromPin);
      addPoint(fromPin, transition, delays.clockWireDelay(fromPin, transition), slew);
    } else addPoint(fromPin, transition, delays.wireDelay(fromPin, transition), delays.pinSlew(fromPin, transition));
    atDriver += delay;
    const to = inputs[at + 1]?.transition ?? capture.transition;
    if (edge !== NONE) addPoint(graph.edgeToPin[edge], to, 0, delays.pinSlew(graph.edgeToPin[edge], to));
  });
  const wire = delays.wireDelay(endpoint, capture.transition);
  addPoint(endpoint, capture.transition, wire, delays.pinSlew(endpoint, capture.transition));
  return {
    analysis,
    mode,
    group: groupOf(requirement),
    slack: unconstrained ? Infinity : slack,
    required: unconstrained ? Infinity : edges.launch + sign * (required + wire),
    launch: describeLaunch(analysis, tags.tagAt(graph.pinNode[endpoint], slot), inputs[0], edges.launch),
    capture,
    requirement,
    points,
  };
}
