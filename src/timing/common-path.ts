import type { ClockEdge } from "../constraints/clock.ts";
import type { Transition } from "../library/library.ts";
import { NONE } from "../netlist/ids.ts";
import { type Arrivals, worstInput } from "./arrivals.ts";
import type { ClockEvent } from "./clock-network.ts";
import type { TimingModel } from "./timing-model.ts";

/** A node on a clock's way to a register. */
export interface ClockStep {
  readonly node: number;
  readonly transition: Transition;
  /** The graph edge into it, or `NONE` at a source. */
  readonly by: number;
  /** The signed time of the same clock edge here, in either mode. */
  timeIn(arrivals: Arrivals): number;
}

/** A clock at a node of its network, or outside the design. */
export type ClockPoint = ClockEvent | ClockEdge;

/** From a point back to the clock's source, and on to that of its master. */
export function clockPath(model: TimingModel, arrivals: Arrivals, point: ClockPoint): ClockStep[] {
  const steps: ClockStep[] = [];
  let event = "node" in point && point.clock.propagated ? point : undefined;
  while (event) {
    const here: ClockEvent = event;
    const { edge, slot, transition } = worstInput(arrivals.inputs(here.node, here.tag, here.transition));
    steps.push({ node: here.node, transition: here.transition, by: edge, timeIn: (times) => times.clockTime(here) });
    event = slot === NONE ? undefined : { ...here, node: model.graph.edgeSource[edge], transition };
  }
  const way = arrivals.sourceLatency.path(point);
  if (way.length === 0) return steps;
  const master = { clock: point.clock.generation?.master ?? point.clock, edge: way[0].masterEdge };
  const generating = way.map(
    (step): ClockStep => ({ ...step, by: step.by ?? NONE, timeIn: (times) => times.sourceLatency.timeAt(step) }),
  );
  return [...steps, ...generating, ...clockPath(model, arrivals, master)];
}

/**
 * Launch and capture are timed one late and one early, but the part of the clock tree that they share cannot be
 * both. This is the time to give back: late less early, at the last node they share.
 */
export class CommonPathCredit {
  private readonly paths = [
    new Map<ClockPoint, Map<number, ClockStep>>(),
    new Map<ClockPoint, Map<number, ClockStep>>(),
  ];

  constructor(
    private readonly model: TimingModel,
    private readonly launchTimes: Arrivals,
    private readonly captureTimes: Arrivals,
  ) {}

  between(launch: ClockPoint, capture: ClockPoint): number {
    const { launchTimes, captureTimes, model } = this;
    const [a, b] = [launch.clock, capture.clock];
    if (!model.hasPropagatedClock || !model.constraints.rules.removesPessimism) return 0;
    if (a !== b && !a.generation && !b.generation && !a.sources.some((pin) => b.sources.includes(pin))) return 0;
    const capturePath = this.path(1, captureTimes, capture);
    for (const [node, step] of this.path(0, launchTimes, launch)) {
      const other = capturePath.get(node);
      if (other) return Math.max(0, Math.min(this.spread(step), this.spread(other)));
    }
    return 0;
  }

  /** The two times have opposite signs, so their sum is late less early. */
  private spread(step: ClockStep): number {
    return step.timeIn(this.launchTimes) + step.timeIn(this.captureTimes);
  }

  private path(side: number, arrivals: Arrivals, point: ClockPoint): Map<number, ClockStep> {
    let path = this.paths[side].get(point);
    if (!path) {
      path = new Map();
      for (const step of clockPath(this.model, arrivals, point)) if (!path.has(step.node)) path.set(step.node, step);
      // Only events last; other points are made afresh for each check.
      if ("node" in point) this.paths[side].set(point, path);
    }
    return path;
  }
}
