import { type Activity, EVEN_ACTIVITY } from "../constraints/activity.ts";
import { InputError } from "../errors.ts";
import { cellsInUse } from "../power/leakage.ts";
import type { Component, LeakageSource, StateTable } from "../power/state-tables.ts";
import type { Vector } from "../power/vector.ts";
import type { Linked } from "../workspace.ts";
import type { Effort } from "./hunt.ts";
import { boundOn, searchVector, type VectorMethod } from "./search.ts";
import { VectorSpace } from "./vector-space.ts";

/** The search's sum and the report's differ by rounding. */
const AGREEMENT = 1e-9;

/** Which leakage counts. */
export interface Measure {
  readonly linked: Linked;
  readonly source: LeakageSource;
  readonly component?: Component;
}

export interface VectorRequest {
  readonly goal: "min" | "max";
  readonly method: VectorMethod;
  readonly registers: boolean;
}

export interface ExtremeVector {
  readonly vector: Vector;
  readonly watts: number;
  readonly bound: number;
  readonly proved: boolean;
  /** Over random vectors. */
  readonly mean: number;
}

/** Throws if it would make every state of the design the same. */
export function tableOf({ linked, source, component }: Measure): StateTable {
  const table = linked.leakage.stateTable(source, component);
  const cells = cellsInUse(linked.design);
  const unsplit = cells.find((cell) => table(cell).some(Number.isNaN));
  if (unsplit) throw new InputError(`the device-level model of ${unsplit.name} does not split its leakage`);
  if (cells.every((cell) => table(cell).every((watts, _, all) => watts === all[0]))) {
    const wayOut = "It needs a library with leakage_power groups for its cells' states, or a device-level model.";
    throw new InputError(`these cells have no per-state leakage, so every state leaks the same. ${wayOut}`);
  }
  return table;
}

export function withActivity<T>({ constraints }: Linked, activity: Activity, work: () => T): T {
  const before = constraints.activity;
  constraints.activity = activity;
  try {
    return work();
  } finally {
    constraints.activity = before;
  }
}

/** As `report_leakage` has it: under a vector, or else under the present activity. A run of vectors warns once. */
export function wattsOf({ linked: { leakage }, source, component }: Measure, vector?: Vector): number {
  const result = leakage.analyse({ ...source, vector }, vector !== undefined);
  return (component ? leakage.componentOf(result, component) : result.unloaded).reduce((sum, one) => sum + one, 0);
}

/** What savings are measured against, whatever activity is set. */
export function randomMean(measure: Measure): number {
  return withActivity(measure.linked, EVEN_ACTIVITY, () => wattsOf(measure));
}

/** The same effort, but for a share of the time that is left, which is that stretch of the progress. */
export function partOf(effort: Effort, share: number, [from, to]: readonly [number, number]): Effort {
  const now = performance.now();
  return {
    ...effort,
    deadline: effort.deadline === undefined ? undefined : now + share * (effort.deadline - now),
    tick: (done) => effort.tick(from + done * (to - from)),
  };
}

export function findLeakageVector(measure: Measure, request: VectorRequest, effort: Effort): ExtremeVector {
  const { goal, registers } = request;
  const { linked } = measure;
  const poll = (): void => effort.tick(0);
  const table = tableOf(measure);
  const began = performance.now();
  const mean = randomMean(measure);
  // The answer has to be simulated too, which takes less time than the mean did.
  const deadline = effort.deadline && effort.deadline - (performance.now() - began);
  const timed = { ...effort, deadline };
  const space = new VectorSpace(linked, registers, poll);
  const watts = space.watts(table);
  // Whatever the registers come to hold, it is one of the states that they have when they are free.
  const wider = space.isExact ? undefined : (registers ? space : new VectorSpace(linked, true, poll)).widened();
  const widerBound = wider && boundOn(wider, watts, goal, partOf(timed, 0.15, [0, 0.15]));
  const rest = partOf(timed, 0.97, [wider ? 0.15 : 0, 1]);
  const method = wider && request.method === "combined" ? undefined : request.method;
  const found = searchVector(space.circuit, watts, { ...rest, goal, method });
  const vector = space.vectorOf(found.bits);
  const reported = wattsOf(measure, vector);
  const bound = (goal === "min" ? Math.min : Math.max)(widerBound ?? found.bound, reported);
  const proved = Math.abs(bound - reported) <= AGREEMENT * Math.abs(reported);
  return { vector, watts: reported, bound: proved ? reported : bound, proved, mean };
}
