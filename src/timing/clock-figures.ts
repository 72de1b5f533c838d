import type { Clock } from "../constraints/clock.ts";
import { TRANSITIONS } from "../library/library.ts";
import { NONE, type PinId } from "../netlist/ids.ts";
import type { Analysis } from "./analysis.ts";
import type { Requirement } from "./checks.ts";
import { LAUNCH } from "./graph.ts";
import { FilteredArrivals } from "./path-filter.ts";

export interface Skew {
  readonly source: PinId;
  readonly target: PinId;
  readonly sourceLatency: number;
  readonly targetLatency: number;
  /** What removing common-path pessimism adds to the skew. */
  readonly credit: number;
  readonly skew: number;
}

/** The setup or hold checks whose data the same clock launches and captures. */
function* checksWithin(analysis: Analysis): Generator<[PinId, Requirement]> {
  const { endpoints, graph, tags } = analysis.model;
  analysis.endpointSlacks();
  for (const pin of endpoints.pins) {
    for (const requirement of analysis.checks.requirements(pin)) {
      const launch = tags.tags[tags.tagAt(graph.pinNode[pin], requirement.slot)];
      if (launch.kind === "data" && launch.clock === requirement.capture.clock) yield [pin, requirement];
    }
  }
}

/** For each clock, the worst difference in latency between two of its registers with a path between them. */
export function worstSkews(analysis: Analysis): Map<Clock, Skew> {
  const { graph, tags } = analysis.model;
  const { arrivals } = analysis;
  const { sign } = arrivals.delays;
  analysis.endpointSlacks();
  const latency = new Float64Array(tags.slotCount).fill(-Infinity);
  const launcher = new Int32Array(tags.slotCount);
  for (let node = 0; node < graph.nodeCount; node++) {
    for (let slot = tags.firstSlot[node]; slot < tags.firstSlot[node + 1]; slot++) {
      for (const input of TRANSITIONS.flatMap((to) => arrivals.inputs(node, tags.tagAt(node, slot), to))) {
        const launches = input.edge !== NONE && graph.edgeKind[input.edge] === LAUNCH;
        const time = launches
          ? input.time + arrivals.delays.clockWireDelay(input.fromPin, input.transition)
          : latency[input.slot];
        if (time > latency[slot])
          [latency[slot], launcher[slot]] = [time, launches ? input.fromPin : launcher[input.slot]];
      }
    }
  }
  const worst = new Map<Clock, Skew>();
  for (const [, { capture, slot, credit }] of checksWithin(analysis)) {
    if (latency[slot] === -Infinity || (capture.role !== "setup" && capture.role !== "hold")) continue;
    const sourceLatency = sign * latency[slot];
    const skew = sourceLatency - capture.latency - sign * credit;
    if (sign * skew <= sign * (worst.get(capture.clock)?.skew ?? -sign * Infinity)) continue;
    worst.set(capture.clock, {
      source: launcher[slot],
      target: capture.clockPin,
      sourceLatency,
      targetLatency: capture.latency,
      credit: -sign * credit,
      skew,
    });
  }
  return worst;
}

/**
 * For each clock, the shortest period at which its own paths meet setup, with its waveform scaled in proportion.
 * Paths into latches are left out, since what they may borrow changes with the period.
 */
export function leastPeriods(analysis: Analysis, withPorts: boolean): Map<Clock, number> {
  const { graph } = analysis.model;
  analysis.endpointSlacks();
  const clockPins = new Set(graph.edgeFromPin.filter((_, edge) => graph.edgeKind[edge] === LAUNCH));
  const fromRegisters = withPorts
    ? undefined
    : new FilteredArrivals(analysis, { pins: clockPins, clocks: new Set() }, []);
  const least = new Map<Clock, number>();
  for (const [pin, { capture, slot, edges, required, ruling, borrow }] of checksWithin(analysis)) {
    const span = edges.capture - edges.launch;
    if (ruling.delay || borrow || span <= 0 || (capture.role === "output" && !withPorts)) continue;
    const arrival = fromRegisters
      ? fromRegisters.finishes(pin, slot, capture.transition)[0]?.time
      : analysis.arrivals.time[slot * 2 + capture.transition];
    if (arrival === undefined) continue;
    const period = (capture.clock.period * (span - (required - arrival))) / span;
    least.set(capture.clock, Math.max(period, least.get(capture.clock) ?? 0));
  }
  return least;
}
