import type { Dataflow, Operation } from "../formats/dataflow/dataflow.ts";

/** An adder subtracts too. */
export const KINDS = ["add", "mul"] as const;
export type Kind = (typeof KINDS)[number];
export type ByKind<T> = Readonly<Record<Kind, T>>;

export const kindOf = ({ operator }: Operation): Kind => (operator === "*" ? "mul" : "add");
export const byKind = <T>(make: (kind: Kind) => T): ByKind<T> => ({ add: make("add"), mul: make("mul") });

/** In place of a threshold's rank: each cell gets its own, once the netlist is built. */
export const MIXED = -1;

export interface Variant {
  readonly threshold: number;
  /** The steps that one operation takes. */
  readonly cycles: number;
}

export interface Unit extends Variant {
  readonly kind: Kind;
}

/** What is to be built. Times are in steps, but for the period. */
export interface Task {
  readonly graph: Dataflow;
  readonly period: number;
  /** The most steps from taking the inputs to showing the outputs. */
  readonly limit: number;
  /** Only for a pipeline: the steps from one sample to the next. */
  readonly interval: number | undefined;
}

/** A schedule and a binding, which every method works on. The first three are by operation. */
export interface Plan {
  readonly step: readonly number[];
  readonly unit: readonly number[];
  /** Whether its operands change places. */
  readonly swapped: readonly boolean[];
  /** One with no operation is not built. */
  readonly units: readonly Unit[];
  /** The threshold of the registers and the controller. */
  readonly threshold: number;
}

export const endOf = ({ step, unit, units }: Plan, operation: number): number =>
  step[operation] + units[unit[operation]].cycles;

export function latencyOf(plan: Plan): number {
  let latency = 0;
  for (let operation = 0; operation < plan.step.length; operation++)
    latency = Math.max(latency, endOf(plan, operation));
  return latency;
}

/** The steps from one sample to the next when leakage is measured. */
export const frameOf = ({ interval, limit }: Task): number => interval ?? limit + 1;

/** The first step at which an operation has its operands. */
export function readyAt({ graph }: Task, plan: Plan, operation: number): number {
  const [a, b] = graph.operations[operation].operands;
  return Math.max(a < operation ? endOf(plan, a) : 0, b < operation ? endOf(plan, b) : 0);
}

/** Whether two runs of steps meet. In a pipeline they also do if they are whole intervals apart. */
export function overlap(a: number, lengthA: number, b: number, lengthB: number, interval: number | undefined): boolean {
  if (interval === undefined) return a < b + lengthB && b < a + lengthA;
  const ahead = (((b - a) % interval) + interval) % interval;
  return ahead < lengthA || interval - ahead < lengthB;
}

/** Whether no other operation needs the unit while this one would. */
export function isFree({ interval }: Task, plan: Plan, operation: number, unit: number, step: number): boolean {
  const { cycles } = plan.units[unit];
  return plan.unit.every(
    (used, other) => used !== unit || other === operation || !overlap(step, cycles, plan.step[other], cycles, interval),
  );
}

/** By unit. */
export function operationsOn({ unit, units }: Plan): number[][] {
  const lists = units.map((): number[] => []);
  for (let operation = 0; operation < unit.length; operation++) lists[unit[operation]].push(operation);
  return lists;
}

/** Without empty units, and with the rest in order of kind and first use. */
export function tidied(plan: Plan): Plan {
  const inTime = [...plan.step.keys()].sort((a, b) => plan.step[a] - plan.step[b]);
  const used = [...new Set(inTime.map((operation) => plan.unit[operation]))];
  const kept = KINDS.toReversed().flatMap((kind) => used.filter((unit) => plan.units[unit].kind === kind));
  return { ...plan, unit: plan.unit.map((unit) => kept.indexOf(unit)), units: kept.map((unit) => plan.units[unit]) };
}

export function mixed(plan: Plan): Plan {
  return { ...plan, threshold: MIXED, units: plan.units.map((unit) => ({ ...unit, threshold: MIXED })) };
}

export function unitName({ units }: Plan, unit: number): string {
  const { kind } = units[unit];
  return kind + units.slice(0, unit + 1).filter((other) => other.kind === kind).length;
}
