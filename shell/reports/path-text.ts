import type { ClockEdge } from "../../src/constraints/clock-relation.ts";
import { rowItems } from "../../src/int-list.ts";
import { MAX, RISE, type Transition } from "../../src/library/library.ts";
import type { Design } from "../../src/netlist/design.ts";
import { NONE, type PinId } from "../../src/netlist/ids.ts";
import type { PathPoint, TimingPath } from "../../src/timing/path.ts";
import { groupOf } from "../../src/timing/path-search.ts";
import type { Linked } from "../../src/workspace.ts";
import type { NumberStyle } from "./number-style.ts";

export const PATH_FIELDS = ["slew", "capacitance", "fanout", "input_pins", "nets"] as const;
export type PathField = (typeof PATH_FIELDS)[number];

type Column = "fanout" | "capacitance" | "slew" | "delay" | "time";
type Line = Partial<Record<Column, number>> & { readonly transition?: Transition; readonly text: string };

const HEADINGS: Record<Column, string> = {
  fanout: "Fanout",
  capacitance: "Cap",
  slew: "Slew",
  delay: "Delay",
  time: "Time",
};

export const verdict = (slack: number): string => (slack < 0 ? "(VIOLATED)" : "(MET)");
const edgeWord = (transition: Transition | undefined): string => (transition === RISE ? "rising" : "falling");

export function pinWithCell(pin: PinId, design: Design, port: string): string {
  return `${design.pinName(pin)} (${design.isPort(pin) ? port : design.cellOf(design.pinInstance[pin]).name})`;
}

function clockName({ clock, edge }: ClockEdge, atPin: Transition | undefined): string {
  return atPin === undefined || atPin === edge ? clock.name : `${clock.name}'`;
}

export function pathHeader(path: TimingPath, design: Design): string {
  const { launch, capture, points } = path;
  const [start, end] = [points[0], points[points.length - 1]];
  const owner = ({ pin }: PathPoint): string =>
    design.isPort(pin) ? design.pinName(pin) : design.instanceName(design.pinInstance[pin]);
  const register = (edge: ClockEdge, atPin: Transition | undefined): string =>
    `${edgeWord(atPin)} edge-triggered flip-flop clocked by ${clockName(edge, atPin)}`;
  const from = {
    register: register(launch, start.transition),
    input: `input port clocked by ${launch.clock.name}`,
    clock: `clock source '${launch.clock.name}'`,
  }[launch.kind];
  const atPin = capture.event?.transition;
  let to = register(capture, atPin);
  if (capture.role === "output") to = `output port clocked by ${capture.clock.name}`;
  if (capture.role === "recovery" || capture.role === "removal") {
    to = `${capture.role} check against ${edgeWord(atPin)}-edge clock ${clockName(capture, atPin)}`;
  }
  const type = path.mode === MAX ? "max" : "min";
  return `Startpoint: ${owner(start)} (${from})\nEndpoint: ${owner(end)} (${to})\nPath Group: ${groupOf(capture)}\nPath Type: ${type}\n`;
}

function clockLines({ clock, edge }: ClockEdge, time: number, latency: number): Line[] {
  return [
    { delay: time, time, text: `clock ${clock.name} (${edge === RISE ? "rise" : "fall"} edge)` },
    {
      delay: latency,
      time: time + latency,
      text: `clock network delay (${clock.propagated ? "propagated" : "ideal"})`,
    },
  ];
}

function arrivalLines(path: TimingPath, fields: readonly PathField[], { design, timer }: Linked): Line[] {
  const { launch, points } = path;
  const { arrivals, model } = timer.analysis(path.mode);
  const lines = clockLines(launch, launch.time, launch.latency);
  let time = points[0].arrival;
  if (launch.kind === "input") {
    lines.push({
      delay: time - launch.time - launch.latency,
      time,
      transition: points[0].transition,
      text: "input external delay",
    });
  }
  points.forEach(({ pin, arrival, slew, transition }, at) => {
    const isDriver = design.drivesNet(pin);
    if (!isDriver && at > 0 && at < points.length - 1 && !fields.includes("input_pins")) return;
    const net = design.pinNet[pin];
    const load = isDriver && {
      capacitance: arrivals.delays.loadAt(model.graph.pinNode[pin], transition),
      fanout: net === NONE ? 0 : rowItems(design.netPins, net).filter((other) => !design.drivesNet(other)).length,
    };
    lines.push({
      ...load,
      slew,
      delay: arrival - time,
      time: arrival,
      transition,
      text: pinWithCell(pin, design, isDriver ? "in" : "out"),
    });
    if (isDriver && net !== NONE && fields.includes("nets")) lines.push({ text: `${design.netName(net)} (net)` });
    time = arrival;
  });
  return [...lines, { time, text: "data arrival time" }];
}

function requiredLines({ capture, captureTime, credit, uncertainty, required }: TimingPath, design: Design): Line[] {
  const lines = clockLines(capture, captureTime, capture.latency);
  let time = captureTime + capture.latency;
  const add = (delay: number, text: string): void => {
    time += delay;
    lines.push({ delay, time, text });
  };
  if (uncertainty !== 0) add(uncertainty, "clock uncertainty");
  add(credit, "clock reconvergence pessimism");
  if (capture.event)
    lines.push({ time, transition: capture.event.transition, text: pinWithCell(capture.clockPin, design, "") });
  add(capture.margin, capture.role === "output" ? "output external delay" : `library ${capture.role} time`);
  return [...lines, { time: required, text: "data required time" }];
}

/** One path in full, in OpenSTA's columns. */
export function pathText(path: TimingPath, fields: readonly PathField[], linked: Linked, style: NumberStyle): string {
  const arrival = path.points[path.points.length - 1].arrival;
  const sections: Line[][] = [
    [...arrivalLines(path, fields, linked), { text: "" }, ...requiredLines(path, linked.design)],
    [
      { time: path.required, text: "data required time" },
      { time: -arrival, text: "data arrival time" },
    ],
    [{ time: path.slack, text: `slack ${verdict(path.slack)}` }],
  ];
  const columns = (Object.keys(HEADINGS) as Column[]).filter(
    (column) => column === "delay" || column === "time" || fields.includes(column),
  );
  const field = (line: Line, column: Column): string => {
    const value = line[column];
    if (value === undefined) return "";
    return column === "fanout" ? String(value) : style.format(column === "capacitance" ? column : "time", value);
  };
  const width = sections
    .flat()
    .reduce(
      (widest, line) => Math.max(widest, ...columns.map((column) => field(line, column).length)),
      style.digits + 5,
    );
  const row = (cells: string[], text: string, mark = " "): string =>
    `${`${cells.map((cell) => cell.padStart(width)).join(" ")} ${mark} ${text}`.trimEnd()}\n`;
  const lineText = (line: Line): string =>
    row(
      columns.map((column) => field(line, column)),
      line.text,
      line.transition === undefined ? " " : "^v"[line.transition],
    );
  const rule = `${"-".repeat(columns.length * (width + 1) + 41)}\n`;
  const blocks = [
    row(
      columns.map((column) => HEADINGS[column]),
      "Description",
    ),
    ...sections.map((lines) => lines.map(lineText).join("")),
  ];
  return `${pathHeader(path, linked.design)}\n${blocks.join(rule)}`;
}
