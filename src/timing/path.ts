import type { ClockEdge } from "../constraints/clock-relation.ts";
import { statedLatency } from "../constraints/constraints.ts";
import type { LibCell, Mode, Transition } from "../library/library.ts";
import { NONE, type PinId } from "../netlist/ids.ts";
import type { Analysis } from "./analysis.ts";
import type { Input } from "./arrivals.ts";
import type { Capture, Requirement } from "./checks.ts";
import { LAUNCH } from "./graph.ts";

export interface PathPoint {
  readonly pin: PinId;
  /** Missing at a port. */
  readonly cell: LibCell | undefined;
  readonly transition: Transition;
  readonly arrival: number;
  readonly slew: number;
}

export interface Launch extends ClockEdge {
  readonly kind: "register" | "input" | "clock";
  readonly time: number;
  readonly latency: number;
}

/** A path as it was when found: later edits do not change it. Times are in seconds from the clocks' time zero. */
export interface TimingPath {
  readonly mode: Mode;
  readonly slack: number;
  readonly launch: Launch;
  readonly capture: Capture;
  readonly captureTime: number;
  /** What removing common-path pessimism and the clock's uncertainty each add to the required time. */
  readonly credit: number;
  readonly uncertainty: number;
  readonly required: number;
  /** Every pin, from the startpoint to the endpoint. */
  readonly points: readonly PathPoint[];
}

export function describePath(
  { model, arrivals }: Analysis,
  endpoint: PinId,
  { capture, slot, edges, credit, required }: Requirement,
  inputs: readonly Input[],
  slack: number,
): TimingPath {
  const { design, graph, tags } = model;
  const { delays } = arrivals;
  const { sign, mode } = delays;
  const { clock, edge, isClock } = tags.tags[tags.tagAt(graph.pinNode[endpoint], slot)];
  const points: PathPoint[] = [];
  let arrival = edges.launch + sign * inputs[0].time;
  const addPoint = (
    pin: PinId,
    transition: Transition,
    slew = delays.slew[graph.pinNode[pin] * 2 + transition],
  ): void => {
    if (points.at(-1)?.pin === pin) return;
    points.push({
      pin,
      cell: design.isPort(pin) ? undefined : design.cellOf(design.pinInstance[pin]),
      transition,
      arrival,
      slew,
    });
  };
  inputs.forEach(({ edge: arc, fromPin, transition, delay }, at) => {
    const clocked = arc !== NONE && graph.edgeKind[arc] === LAUNCH;
    addPoint(fromPin, transition, clocked ? delays.clockSlew(graph.edgeSource[arc], transition) : undefined);
    arrival += sign * delay;
    if (arc !== NONE) addPoint(graph.edgeToPin[arc], inputs[at + 1]?.transition ?? capture.transition);
  });
  addPoint(endpoint, capture.transition);

  const kind = inputs[0].edge !== NONE ? "register" : isClock ? "clock" : "input";
  const latency = kind === "input" ? statedLatency(clock) : sign * inputs[0].time;
  return {
    mode,
    slack,
    launch: { kind, clock, edge, time: edges.launch, latency },
    capture,
    captureTime: edges.capture,
    credit: sign * credit,
    uncertainty: -sign * capture.clock.uncertainty[mode],
    required: edges.launch + sign * required,
    points,
  };
}
