import type { Clock, Constraints } from "../../constraints/constraints.ts";
import { FALL, MAX, RISE } from "../../library/library.ts";
import type { Design } from "../../netlist/design.ts";
import type { PinId } from "../../netlist/ids.ts";
import type { Timer } from "../../timing/timer.ts";
import type { Leakage } from "../leakage.ts";

/** A design at one corner. `leakage` holds the activity. */
export interface PowerSubject {
  readonly design: Design;
  readonly constraints: Constraints;
  readonly timer: Timer;
  readonly leakage: Leakage;
}

/** All that power takes from timing. It is good until the next edit or constraint. */
export interface Electrical {
  isClock(pin: PinId): boolean;
  /** An ideal clock has its stated slew, whatever its tree does. */
  slew(pin: PinId, transition: number): number;
  /** Wire and pins together, at the heavier of the two edges. */
  load(pin: PinId): number;
}

export function electricalOf(timer: Timer): Electrical {
  const { arrivals, model } = timer.analysis(MAX);
  arrivals.update();
  const { delays } = arrivals;
  const { clocks, graph } = model;
  return {
    isClock: (pin) => clocks.has(graph.pinNode[pin]),
    slew(pin, transition) {
      const node = graph.pinNode[pin];
      const isIdeal = clocks.events(node).some(({ clock }) => !clock.propagated);
      return isIdeal ? delays.clockSlew(node, transition) : delays.pinSlew(pin, transition);
    },
    load: (pin) => Math.max(delays.loadAt(graph.pinNode[pin], RISE), delays.loadAt(graph.pinNode[pin], FALL)),
  };
}

/** Toggles in a second. */
export function clockDensity({ waveform, period }: Clock): number {
  return waveform.length / period;
}
