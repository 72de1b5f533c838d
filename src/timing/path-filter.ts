import type { PathPoints } from "../constraints/rules.ts";
import { TRANSITIONS, type Transition } from "../library/library.ts";
import { NONE, type PinId } from "../netlist/ids.ts";
import type { Analysis } from "./analysis.ts";
import type { Input } from "./arrivals.ts";
import { matchesClock, matchesPin } from "./path-rules.ts";

/** An input, for paths that have passed `stage` of the through sets before it. */
export interface StagedInput extends Input {
  readonly stage?: number;
}

/** Arrival times of only the paths from and through given pins, kept apart by how many through sets each has passed. */
export class FilteredArrivals {
  private readonly times: Float64Array[];

  constructor(
    private readonly analysis: Analysis,
    private readonly from: PathPoints | undefined,
    private readonly through: readonly PathPoints[],
  ) {
    const { graph, tags } = analysis.model;
    this.times = Array.from({ length: through.length + 1 }, () => new Float64Array(tags.slotCount * 2));
    for (let node = 0; node < graph.nodeCount; node++) {
      for (let slot = tags.firstSlot[node]; slot < tags.firstSlot[node + 1]; slot++) {
        for (const to of TRANSITIONS) {
          this.times.forEach((times, stage) => {
            const inputs = this.inputs(node, tags.tagAt(node, slot), to, stage);
            times[slot * 2 + to] = inputs.reduce((worst, { time, delay }) => Math.max(worst, time + delay), -Infinity);
          });
        }
      }
    }
  }

  /** The stages from which a path is complete once it reaches `endpoint`, and the arrival in each. */
  finishes(endpoint: PinId, slot: number, transition: Transition): { stage: number; time: number }[] {
    return this.times
      .map((times, stage) => ({ stage, time: times[slot * 2 + transition] }))
      .filter(({ stage, time }) => time > -Infinity && this.pass(stage, endpoint, transition) === this.through.length);
  }

  inputs(node: number, tag: number, to: Transition, stageAfter: number): StagedInput[] {
    const { graph, tags } = this.analysis.model;
    const found: StagedInput[] = [];
    for (const input of this.analysis.arrivals.inputs(node, tag, to)) {
      const { edge, fromPin, slot, transition } = input;
      const toPin = edge === NONE ? NONE : graph.edgeToPin[edge];
      const { from } = this;
      const mayStart =
        !from ||
        matchesPin(from, fromPin, transition) ||
        matchesPin(from, toPin, to) ||
        matchesClock(from, tags.tags[tag]);
      for (let stage = 0; stage <= stageAfter; stage++) {
        if (this.pass(this.pass(stage, fromPin, transition), toPin, to) !== stageAfter) continue;
        const started = stage === 0 && mayStart ? input.time : -Infinity;
        const time = slot === NONE ? started : this.times[stage][slot * 2 + transition];
        if (time > -Infinity) found.push({ ...input, time, stage });
      }
    }
    return found;
  }

  private pass(stage: number, pin: PinId, transition: Transition): number {
    return stage < this.through.length && matchesPin(this.through[stage], pin, transition) ? stage + 1 : stage;
  }
}
