import { InputError } from "../errors.ts";
import { MAX, type Mode } from "../library/library.ts";
import type { Clock, ClockEdge } from "./clock.ts";

const MOST_CYCLES = 1000;
/** Edges closer than this share of a period are the same edge. */
const COINCIDENT = 1e-6;

export interface EdgeTimes {
  readonly launch: number;
  readonly capture: number;
}

function launchCyclesToRepeat(launch: Clock, capture: Clock): number {
  for (let cycles = 1; cycles <= MOST_CYCLES * Math.max(1, capture.period / launch.period); cycles++) {
    const captures = (cycles * launch.period) / capture.period;
    if (Math.abs(captures - Math.round(captures)) < COINCIDENT) return cycles;
  }
  throw new InputError(`clocks ${launch.name} and ${capture.name} have no common period within ${MOST_CYCLES} cycles`);
}

/** The tightest pair of edges: for setup the nearest capture after a launch, for hold the nearest not after one. */
export function tightestEdges(from: ClockEdge, to: ClockEdge, mode: Mode): EdgeTimes {
  const cycles = launchCyclesToRepeat(from.clock, to.clock);
  const { period } = to.clock;
  const firstCapture = to.clock.waveform[to.edge];
  let best: EdgeTimes | undefined;
  for (let cycle = 0; cycle < cycles; cycle++) {
    const launch = from.clock.waveform[from.edge] + cycle * from.clock.period;
    const before = Math.floor((launch - firstCapture) / period + COINCIDENT);
    const capture = firstCapture + (mode === MAX ? before + 1 : before) * period;
    if (!best || Math.abs(capture - launch) < Math.abs(best.capture - best.launch)) best = { launch, capture };
  }
  const { launch, capture } = best as EdgeTimes;
  const shift = capture < 0 ? cycles * from.clock.period : 0;
  return { launch: launch + shift, capture: capture + shift };
}
