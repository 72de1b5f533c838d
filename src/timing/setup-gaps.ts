import { UNCLOCKED } from "../constraints/clock.ts";
import type { PinId } from "../netlist/ids.ts";
import type { Analysis } from "./analysis.ts";
import { Captures } from "./captures.ts";
import { LAUNCH } from "./graph.ts";

export type Gap =
  "no_input_delay" | "no_output_delay" | "no_clock" | "multiple_clock" | "unconstrained_endpoints" | "loops";

/** The pins at which the constraints leave timing open. An endpoint that a false path exempts is not one of them. */
export function findGaps(analysis: Analysis): Record<Gap, PinId[]> {
  const { design, graph, constraints, clocks, live, tags, endpoints } = analysis.model;
  const ports = design.ports.map((_, port) => port).filter((port) => !live.isStopped(port));
  const lacks = (side: "input" | "output"): PinId[] =>
    ports.filter((port) => {
      const faces = design.directionOf(port) !== (side === "input" ? "output" : "input");
      return faces && !constraints.portDelays[side].get(port)?.length && clocks.isSource[graph.pinNode[port]] === 0;
    });
  const clockPins = [
    ...new Set(graph.edgeFromPin.filter((pin, edge) => graph.edgeKind[edge] === LAUNCH && !live.isStopped(pin))),
  ];
  const clockCount = (pin: PinId): number => new Set(clocks.events(graph.pinNode[pin]).map(({ clock }) => clock)).size;

  const slacks = analysis.endpointSlacks();
  const captures = new Captures(analysis.model, analysis.arrivals, analysis.opposite().arrivals);
  const isOpen = (pin: PinId, at: number): boolean => {
    if (slacks[at] !== Infinity || live.isStopped(pin)) return false;
    const node = graph.pinNode[pin];
    let isLaunched = false;
    for (let slot = tags.firstSlot[node]; slot < tags.firstSlot[node + 1]; slot++) {
      isLaunched ||= tags.tags[tags.tagAt(node, slot)].clock !== UNCLOCKED;
    }
    return !isLaunched || captures.at(pin).every(({ clock }) => clock === UNCLOCKED);
  };
  return {
    no_input_delay: lacks("input"),
    no_output_delay: lacks("output"),
    no_clock: clockPins.filter((pin) => clockCount(pin) === 0),
    multiple_clock: clockPins.filter((pin) => clockCount(pin) > 1),
    unconstrained_endpoints: [...endpoints.pins.filter(isOpen)],
    loops: graph.brokenArcs.map(([from]) => from),
  };
}
