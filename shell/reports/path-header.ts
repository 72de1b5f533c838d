import { type ClockEdge, UNCLOCKED } from "../../src/constraints/clock.ts";
import { MAX, RISE, type Transition } from "../../src/library/library.ts";
import type { PathPoint, TimingPath } from "../../src/timing/path.ts";

const edgeWord = (transition: Transition | undefined): string => (transition === RISE ? "rising" : "falling");

/** A prime marks a clock that reaches the pin inverted. */
function clockName({ clock, edge }: ClockEdge, atPin: Transition | undefined): string {
  return atPin === undefined || atPin === edge ? clock.name : `${clock.name}'`;
}

function clockedBy(edge: ClockEdge, atPin?: Transition): string {
  return edge.clock === UNCLOCKED ? "" : ` clocked by ${clockName(edge, atPin)}`;
}

/** `atPin` is the transition that clocks a flip-flop, or opens a latch. */
function register({ cell }: PathPoint, edge: ClockEdge, atPin: Transition | undefined): string {
  const isLatch = cell?.storage[0]?.kind === "latch";
  const kind = isLatch
    ? `${atPin === RISE ? "positive" : "negative"} level-sensitive latch`
    : `${edgeWord(atPin)} edge-triggered flip-flop`;
  return kind + clockedBy(edge, atPin);
}

function describeStart({ launch, points }: TimingPath): string {
  if (launch.kind === "clock") return `clock source '${launch.clock.name}'`;
  return launch.kind === "input"
    ? `input port${clockedBy(launch)}`
    : register(points[0], launch, launch.event?.transition);
}

function describeEnd({ capture, points }: TimingPath): string {
  const { role, event } = capture;
  const end = points[points.length - 1];
  if (role === "output" || !event) return `output port${clockedBy(capture)}`;
  if (role === "gating")
    return `${edgeWord(event.transition)} clock gating-check end-point${clockedBy(capture, event.transition)}`;
  if (role === "recovery" || role === "removal") {
    return `${role} check against ${edgeWord(event.transition)}-edge clock ${clockName(capture, event.transition)}`;
  }
  // A latch is checked as it closes, but is named for the level that opens it.
  const flip = end.cell?.storage[0]?.kind === "latch" ? 1 : 0;
  return register(
    end,
    { clock: capture.clock, edge: (capture.edge ^ flip) as Transition },
    (event.transition ^ flip) as Transition,
  );
}

export function pathHeader(path: TimingPath, corner: string | undefined): string {
  const { points, group, mode, analysis } = path;
  const { design } = analysis.model;
  const owner = ({ pin }: PathPoint): string =>
    design.isPort(pin) ? design.pinName(pin) : design.instanceName(design.pinInstance[pin]);
  const lines = [
    `Startpoint: ${owner(points[0])} (${describeStart(path)})`,
    `Endpoint: ${owner(points[points.length - 1])} (${describeEnd(path)})`,
    `Path Group: ${group}`,
    `Path Type: ${mode === MAX ? "max" : "min"}`,
    ...(corner === undefined ? [] : [`Corner: ${corner}`]),
  ];
  return `${lines.join("\n")}\n`;
}
