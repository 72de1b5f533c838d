import { frameOf, type Task } from "../plan.ts";

/** A module is forced or gated only for this many steps in a row, or more. */
const SHORTEST_SLEEP = 2;

/** A first step, and how many. */
export type Run = readonly [from: number, length: number];

/** The idle runs that are long enough to use, between the busy ones of samples that follow each other. */
export function sleepRuns(task: Task, busy: readonly Run[]): Run[] {
  const frame = frameOf(task);
  const runs = busy.map(([from, length]): Run => [from % frame, length]).sort((a, b) => a[0] - b[0]);
  return runs
    .map(([from, length], at): Run => [from + length, (runs[at + 1]?.[0] ?? runs[0][0] + frame) - from - length])
    .filter(([, length]) => length >= SHORTEST_SLEEP);
}

/** The share of the time that those runs take. */
export function sleepShare(task: Task, busy: readonly Run[]): number {
  return sleepRuns(task, busy).reduce((steps, [, length]) => steps + length, 0) / frameOf(task);
}
