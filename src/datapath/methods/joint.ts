import { cyclesFor, leastWhere } from "../baseline.ts";
import {
  type ByKind,
  byKind,
  KINDS,
  type Kind,
  kindOf,
  latencyOf,
  MIXED,
  mixed,
  type Plan,
  type Task,
} from "../plan.ts";
import { ANY_UNIT, latestSteps, packed, unshared } from "../schedule.ts";
import { commute, LOCAL_MOVES, PACKING_MOVES } from "./moves.ts";
import { anneal, Judge, leakage, type Method, type Search, trialsFor } from "./search.ts";

const MOST_CYCLE_CHOICES = 5;
const STARTS = 3;
const HOTTEST = 0.01;

/** The most urgent operation first, on so many units of each kind. Nothing if that takes too long. */
function listScheduled(task: Task, roomy: Plan, counts: ByKind<number>): Plan | undefined {
  const units = KINDS.flatMap((kind) => roomy.units.filter((unit) => unit.kind === kind).slice(0, counts[kind]));
  const order = { ...roomy, step: latestSteps(task, roomy), unit: roomy.unit.map(() => ANY_UNIT), units };
  const plan = packed(task, order, [...units.keys()]);
  return plan && latencyOf(plan) <= task.limit ? plan : undefined;
}

/** For each speed of each kind of unit: a unit for every operation, and as few units as the latency allows. */
function* allocations({ task, model, start }: Search): Generator<Plan> {
  const all = byKind((kind) => task.graph.operations.filter((operation) => kindOf(operation) === kind).length);
  const choicesOf = (kind: Kind): Set<number> => {
    const least = start.units.find((unit) => unit.kind === kind)?.cycles ?? 1;
    const slowest = model.roughDelay(kind, model.catalog.speeds[0].threshold, Math.max(1, all[kind]));
    const span = all[kind] > 0 ? Math.max(0, cyclesFor(slowest, task.period) - least) : 0;
    const spread = (_: unknown, at: number): number => least + Math.round((span * at) / (MOST_CYCLE_CHOICES - 1));
    return new Set(Array.from({ length: MOST_CYCLE_CHOICES }, spread).filter((n) => n <= (task.interval ?? n)));
  };
  for (const add of choicesOf("add")) {
    for (const mul of choicesOf("mul")) {
      const variants = byKind((kind) => ({ threshold: MIXED, cycles: { add, mul }[kind] }));
      const roomy = unshared(task, variants, MIXED);
      if (latencyOf(roomy) > task.limit) continue;
      yield roomy;
      const least = leastWhere(0, all.mul, (count) => listScheduled(task, roomy, { ...all, mul: count }) !== undefined);
      for (const count of new Set([least, least + 1, all.mul])) {
        const withAdders = (adders: number): Plan | undefined =>
          listScheduled(task, roomy, { mul: count, add: adders });
        const plan = withAdders(leastWhere(0, all.add, (adders) => withAdders(adders) !== undefined));
        if (plan) yield plan;
      }
    }
  }
}

/** Step, unit and cycles together, for a netlist whose cells then get their thresholds one by one. */
export const joint: Method = {
  search(search) {
    const start = mixed(search.start);
    const judge = new Judge(search.model, leakage);
    const starts = [start, ...allocations(search)].map((plan) => ({ plan, cost: judge.cost(plan) }));
    const trials = trialsFor(search);
    const stage = (first: number, share: number): Search => ({
      ...search,
      tick: (done) => search.tick(first + share * done),
    });
    const moves = [...PACKING_MOVES, commute, commute];
    starts.sort((a, b) => a.cost - b.cost);
    for (const [at, { plan }] of starts.slice(0, STARTS).entries()) {
      const share = 0.45 / STARTS;
      anneal(stage(at * share, share), judge, plan, moves, { hottest: HOTTEST, trials: share * trials });
    }
    anneal(stage(0.45, 0.35), judge, judge.best ?? start, moves, { hottest: HOTTEST / 2, trials: 0.35 * trials });
    anneal(stage(0.8, 0.2), judge, judge.best ?? start, LOCAL_MOVES, { hottest: HOTTEST / 4, trials: 0.2 * trials });
    return judge.best;
  },
};
