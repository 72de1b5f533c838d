import { type ClockEdge, UNCLOCKED } from "../../src/constraints/clock.ts";
import { rowItems } from "../../src/int-list.ts";
import { MAX, RISE, type Transition } from "../../src/library/library.ts";
import type { Design } from "../../src/netlist/design.ts";
import { NONE, type PinId } from "../../src/netlist/ids.ts";
import type { Analysis } from "../../src/timing/analysis.ts";
import type { ClockEvent } from "../../src/timing/clock-network.ts";
import { clockPath } from "../../src/timing/common-path.ts";
import type { TimingPath } from "../../src/timing/path.ts";

export const PATH_FIELDS = ["slew", "capacitance", "fanout", "input_pins", "nets"] as const;
export type PathField = (typeof PATH_FIELDS)[number];

export type PathColumn = "fanout" | "capacitance" | "slew" | "delay" | "time";
export type Line = Partial<Record<PathColumn, number>> & { readonly transition?: Transition; readonly text: string };

export const verdict = (slack: number): string => (slack < 0 ? "(VIOLATED)" : "(MET)");

export function pinWithCell(pin: PinId, design: Design, port: string): string {
  return `${design.pinName(pin)} (${design.isPort(pin) ? port : design.cellOf(design.pinInstance[pin]).name})`;
}

/** The lines of one side of a path, each delay being the step from the time before. */
class Timeline {
  readonly lines: Line[] = [];
  time = 0;

  constructor(
    private readonly fields: readonly PathField[],
    private readonly expandsClocks: boolean,
  ) {}

  reach(time: number, text: string, more: Partial<Line> = {}): void {
    this.lines.push({ ...more, delay: time - this.time, time, text });
    this.time = time;
  }

  pin(
    { model: { design, graph }, arrivals }: Analysis,
    pin: PinId,
    transition: Transition,
    time: number,
    slew: number,
  ): void {
    const isDriver = design.drivesNet(pin);
    const net = design.pinNet[pin];
    const load = isDriver && {
      capacitance: arrivals.delays.loadAt(graph.pinNode[pin], transition),
      fanout: net === NONE ? 0 : rowItems(design.netPins, net).filter((other) => !design.drivesNet(other)).length,
    };
    this.reach(time, pinWithCell(pin, design, isDriver ? "in" : "out"), { ...load, slew, transition });
    if (isDriver && net !== NONE && this.fields.includes("nets"))
      this.lines.push({ text: `${design.netName(net)} (net)` });
  }

  /** True if the tree was spelt out, which leaves the step to the register's own pin still to come. */
  clock(
    analysis: Analysis,
    edge: ClockEdge,
    event: ClockEvent | undefined,
    edgeTime: number,
    latency: number,
    named: boolean,
  ): boolean {
    const { clock } = edge;
    if (clock === UNCLOCKED) return false;
    if (named) this.reach(edgeTime, `clock ${clock.name} (${edge.edge === RISE ? "rise" : "fall"} edge)`);
    const { model, arrivals } = analysis;
    const steps = this.expandsClocks && event && clock.propagated ? clockPath(model, arrivals, event).reverse() : [];
    if (steps.length === 0) {
      this.reach(edgeTime + latency, `clock network delay (${clock.propagated ? "propagated" : "ideal"})`);
      return false;
    }
    const { graph } = model;
    const { delays } = arrivals;
    steps.forEach((step, at) => {
      const time = edgeTime + delays.sign * step.timeIn(arrivals);
      if (at === 0) this.reach(time, "clock source latency");
      if (at > 0 && steps[at - 1].node === step.node) return;
      const source = (): PinId => model.tags.starts.get(step.node)?.[0].pin as PinId;
      const pin = step.by === NONE ? source() : graph.edgeToPin[step.by];
      this.pin(analysis, pin, step.transition, time, delays.pinSlew(pin, step.transition));
    });
    return true;
  }
}

export function arrivalLines(path: TimingPath, fields: readonly PathField[], expandsClocks: boolean): Line[] {
  const { launch, points, analysis, requirement } = path;
  const line = new Timeline(fields, expandsClocks && launch.kind === "register");
  line.clock(analysis, launch, launch.event, launch.time, launch.latency, !requirement.ruling.delay);
  const [{ pin: start, arrival, transition }] = points;
  const drive = launch.event
    ? 0
    : analysis.arrivals.delays.sign * analysis.arrivals.delays.driveDelay(start, transition);
  if (launch.kind === "input") line.reach(arrival - drive, "input external delay", { transition });
  if (launch.kind === "latch-data") line.reach(arrival, "time given to startpoint");
  points.forEach((point, at) => {
    const isShown =
      at === 0 ||
      at === points.length - 1 ||
      fields.includes("input_pins") ||
      analysis.model.design.drivesNet(point.pin);
    if (isShown) line.pin(analysis, point.pin, point.transition, point.arrival, point.slew);
  });
  return [...line.lines, { time: line.time, text: "data arrival time" }];
}

export function requiredLines(path: TimingPath, fields: readonly PathField[], expandsClocks: boolean): Line[] {
  const { capture, analysis, mode, required } = path;
  const { edges, credit, uncertainty, borrow, ruling } = path.requirement;
  const sign = mode === MAX ? 1 : -1;
  const { event, latency } = (borrow && capture.opening) || capture;
  const line = new Timeline(fields, expandsClocks);
  const add = (delay: number, text: string): void => line.reach(line.time + delay, text);
  if (ruling.delay) add(edges.capture, mode === MAX ? "max_delay" : "min_delay");
  if (ruling.delay?.ignoresLatency) add(path.launch.latency, "launch clock latency, not counted");
  else if (line.clock(analysis.opposite(), event ?? capture, event, edges.capture, latency, !ruling.delay) && event) {
    line.reach(edges.capture + latency, pinWithCell(capture.clockPin, analysis.model.design, ""), {
      transition: event.transition,
    });
  }
  const pinIsShown = line.lines.at(-1)?.transition !== undefined;
  if (uncertainty !== 0) add(-sign * uncertainty, "clock uncertainty");
  if (capture.clock !== UNCLOCKED) add(sign * credit, "clock reconvergence pessimism");
  if (event && !pinIsShown) {
    line.lines.push({
      time: line.time,
      transition: event.transition,
      text: pinWithCell(capture.clockPin, analysis.model.design, ""),
    });
  }
  if (borrow) add(borrow.taken, "time borrowed from endpoint");
  else if (capture.role === "output") add(capture.margin, "output external delay");
  else
    add(
      capture.margin,
      capture.role === "gating"
        ? `clock gating ${mode === MAX ? "setup" : "hold"} time`
        : `library ${capture.role} time`,
    );
  return [...line.lines, { time: required, text: "data required time" }];
}
