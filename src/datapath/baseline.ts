import { InputError } from "../errors.ts";
import type { Dataflow } from "../formats/dataflow/dataflow.ts";
import { Netlist, type Workshop } from "./netlist.ts";
import { type ByKind, byKind, KINDS, type Kind, latencyOf, type Plan, type Task, tidied } from "./plan.ts";
import { boundInOrder, unshared } from "./schedule.ts";
import { wire } from "./wiring.ts";

export interface Timing {
  readonly period: number;
  /** By default the least that there can be. */
  readonly limit: number | undefined;
  readonly interval: number | undefined;
  /** Whether a longer interval will do, if this one cannot be met. */
  readonly canStretch?: boolean;
}

/** No latency is longer. */
export const MOST_STEPS = 10_000;
/** The least period is sought to three digits. */
const PERIOD_DIGITS = 3;
const SHORTEST_PERIOD = 1e-13;

export const cyclesFor = (delay: number, period: number): number => Math.max(1, Math.ceil(delay / period));

/** By bisection, between a number for which `holds` is false and one for which it is true. */
export function leastWhere(low: number, high: number, holds: (count: number) => boolean): number {
  if (high - low <= 1) return high;
  const middle = (low + high) >> 1;
  return holds(middle) ? leastWhere(low, middle, holds) : leastWhere(middle, high, holds);
}

/** The greatest of some figures by unit, among the units of one kind. */
export function worstOf(kind: Kind, { units }: Plan, byUnit: readonly number[]): number {
  return Math.max(0, ...byUnit.filter((_, unit) => units[unit].kind === kind));
}

/** The earliest schedule on the fastest cells, and the cycles that the timer finds each kind of unit to need. */
function attempt(shop: Workshop, graph: Dataflow, timing: Timing, cycles: ByKind<number>): [Netlist, ByKind<number>] {
  const { period, limit = 0, interval } = timing;
  const threshold = shop.kit.fastest;
  const open: Task = { graph, period, limit, interval: interval && Math.max(interval, cycles.add, cycles.mul) };
  const variants = byKind((kind) => ({ threshold, cycles: cycles[kind] }));
  const plan = tidied(boundInOrder(open, unshared(open, variants, threshold)));
  const latency = latencyOf(plan);
  if (latency > MOST_STEPS) throw new InputError(`at this period the latency would be over ${MOST_STEPS} steps`);
  const task = { ...open, limit: Math.max(latency, limit) };
  const netlist = new Netlist(shop, { task, plan, wiring: wire(task, plan) });
  const delays = netlist.unitDelays();
  return [netlist, byKind((kind) => cyclesFor(worstOf(kind, plan, delays), period))];
}

/** With the fewest cycles that suffice. They change the sharing, and so the delays, which is why it takes several tries. */
function earliest(shop: Workshop, graph: Dataflow, timing: Timing): Netlist {
  const covers = (cycles: ByKind<number>, needed: ByKind<number>): boolean =>
    KINDS.every((kind) => cycles[kind] >= needed[kind]);
  let cycles = byKind(() => 1);
  let [netlist, needed] = attempt(shop, graph, timing, cycles);
  while (!covers(cycles, needed)) {
    cycles = byKind((kind) => Math.max(cycles[kind], needed[kind]));
    [netlist, needed] = attempt(shop, graph, timing, cycles);
  }
  const [fewer, itsNeed] = covers(needed, cycles) ? [] : attempt(shop, graph, timing, needed);
  if (fewer && itsNeed && covers(needed, itsNeed)) netlist = fewer;
  const { interval } = netlist.layout.task;
  return interval === timing.interval ? netlist : earliest(shop, graph, { ...timing, interval });
}

/** A period that is met, while one that is less by a unit in its last digit is not. */
function leastPeriod(shop: Workshop, graph: Dataflow, timing: Timing, unmet: number): number {
  const grain = 10 ** (Math.floor(Math.log10(unmet)) + 1 - PERIOD_DIGITS);
  const isMet = (grains: number): boolean =>
    earliest(shop, graph, { ...timing, period: grains * grain }).worstSlack() >= 0;
  const decade = 10 ** PERIOD_DIGITS;
  if (!isMet(decade)) return leastPeriod(shop, graph, timing, (decade + 1) * grain);
  return grain * leastWhere(Math.floor(unmet / grain), decade, isMet);
}

/** What the methods are compared with. It also decides which periods, latencies and intervals can be met. */
export function buildBaseline(
  shop: Workshop,
  graph: Dataflow,
  timing: Timing,
  timeText: (seconds: number) => string,
): Netlist {
  const { period, limit, interval } = timing;
  // A period far too short would take a vast controller to find that out.
  const floor = Math.max(shop.kit.launchDelay, SHORTEST_PERIOD);
  const netlist = period > floor ? earliest(shop, graph, timing) : undefined;
  if (!netlist || netlist.worstSlack() < 0) {
    const least = timeText(leastPeriod(shop, graph, timing, Math.max(period, floor)));
    const fault = `a period of ${timeText(period)} is too short for the controller and the registers`;
    throw new InputError(`${fault}. The least feasible period is ${least}.`);
  }
  const { task, wiring } = netlist.layout;
  const unmet = (what: string, given: number, least: number | undefined): InputError =>
    new InputError(`${what} ${given} cannot be met at this period. The least feasible ${what} is ${least}.`);
  if (interval !== undefined && !timing.canStretch && task.interval !== interval)
    throw unmet("interval", interval, task.interval);
  if (limit !== undefined && wiring.latency > limit) throw unmet("latency", limit, wiring.latency);
  return netlist;
}
