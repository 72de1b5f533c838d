import type { Transition } from "../library/library.ts";
import type { Arrivals } from "./arrivals.ts";
import type { ClockEvent } from "./tags.ts";
import type { TimingModel } from "./timing-model.ts";

/** The nodes from a clock event back to the clock's source, and the transition at each. */
export function clockPath(model: TimingModel, arrivals: Arrivals, event: ClockEvent): Map<number, Transition> {
  const path = new Map<number, Transition>();
  for (let { node, transition } = event; ; ) {
    path.set(node, transition);
    const worst = arrivals
      .inputs(node, event.tag, transition)
      .reduce((a, b) => (b.time + b.delay > a.time + a.delay ? b : a));
    if (worst.slot < 0) return path;
    node = model.graph.edgeSource[worst.edge];
    transition = worst.transition;
  }
}

/**
 * Launch and capture are timed one late and one early, but the part of the clock tree that they share cannot be
 * both. This is the time to give back: late less early, at the last node they share.
 */
export class CommonPathCredit {
  private readonly paths = [
    new Map<ClockEvent, Map<number, Transition>>(),
    new Map<ClockEvent, Map<number, Transition>>(),
  ];

  constructor(
    private readonly model: TimingModel,
    private readonly launchTimes: Arrivals,
    private readonly captureTimes: Arrivals,
  ) {}

  between(launch: ClockEvent, capture: ClockEvent): number {
    if (launch.clock !== capture.clock) return 0;
    const capturePath = this.path(1, this.captureTimes, capture);
    for (const [node, transition] of this.path(0, this.launchTimes, launch)) {
      const captureTransition = capturePath.get(node);
      if (captureTransition === undefined) continue;
      return Math.min(
        this.spread({ ...launch, node, transition }),
        this.spread({ ...capture, node, transition: captureTransition }),
      );
    }
    return 0;
  }

  /** The two times have opposite signs, so their sum is late less early. */
  private spread(event: ClockEvent): number {
    return this.launchTimes.clockTime(event) + this.captureTimes.clockTime(event);
  }

  private path(side: number, arrivals: Arrivals, event: ClockEvent): Map<number, Transition> {
    const path = this.paths[side].get(event) ?? clockPath(this.model, arrivals, event);
    this.paths[side].set(event, path);
    return path;
  }
}
