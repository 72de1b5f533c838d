import { type ByKind, endOf, isFree, kindOf, overlap, type Plan, readyAt, type Task, type Variant } from "./plan.ts";

/** In place of a unit, for `packed` to choose one. */
export const ANY_UNIT = -1;

/** Each operation at its earliest step, on a unit of its own. */
export function unshared(task: Task, variants: ByKind<Variant>, threshold: number): Plan {
  const { operations } = task.graph;
  const step = operations.map(() => 0);
  const units = operations.map((operation) => ({ kind: kindOf(operation), ...variants[kindOf(operation)] }));
  const plan = { step, unit: [...operations.keys()], swapped: operations.map(() => false), units, threshold };
  for (const operation of operations.keys()) step[operation] = readyAt(task, plan, operation);
  return plan;
}

/**
 * Left-edge binding of such a plan, which takes the fewest units. Of the free ones, an operation takes the one
 * that has most often had its operands and its operator.
 */
export function boundInOrder(task: Task, plan: Plan): Plan {
  const { operations } = task.graph;
  const unit = [...plan.unit];
  const bound = { ...plan, unit };
  const members = new Map<number, number[]>();
  for (const at of [...unit.keys()].sort((a, b) => plan.step[a] - plan.step[b])) {
    const { operator, operands } = operations[at];
    const likeness = (candidate: number): number => {
      const others = (members.get(candidate) as number[]).map((other) => operations[other]);
      const shared = operands.filter((value, side) => others.some((other) => other.operands[side] === value));
      return 2 * shared.length + Number(others.some((other) => other.operator === operator));
    };
    const free = [...members.keys()].filter(
      (other) => plan.units[other].kind === plan.units[at].kind && isFree(task, bound, at, other, plan.step[at]),
    );
    unit[at] = free.sort((a, b) => likeness(b) - likeness(a))[0] ?? at;
    members.set(unit[at], [...(members.get(unit[at]) ?? []), at]);
  }
  return bound;
}

/** By operation, the last step that leaves time for all that follow it, if no unit is ever busy. */
export function latestSteps({ graph, limit }: Task, plan: Plan): number[] {
  const latest = plan.step.map(() => limit);
  for (let at = latest.length - 1; at >= 0; at--) {
    latest[at] -= plan.units[plan.unit[at]].cycles;
    for (const value of graph.operations[at].operands)
      if (value < at) latest[value] = Math.min(latest[value], latest[at]);
  }
  return latest;
}

/** The last step to which an operation can move while all others stay. */
export function lastStep({ graph, limit }: Task, plan: Plan, operation: number): number {
  let end = limit;
  for (let user = operation + 1; user < plan.step.length; user++) {
    if (graph.operations[user].operands.includes(operation)) end = Math.min(end, plan.step[user]);
  }
  return end - (endOf(plan, operation) - plan.step[operation]);
}

/**
 * List scheduling. The plan's steps give only the order, in which each operation takes the first step that suits
 * its unit. One on `ANY_UNIT` takes the unit among `open` that is free first. A full pipeline gives nothing.
 */
export function packed(task: Task, plan: Plan, open: readonly number[] = []): Plan | undefined {
  const { graph, interval } = task;
  const rank = [...plan.step];
  for (let at = 0; at < rank.length; at++) {
    for (const value of graph.operations[at].operands) if (value < at && rank[value] > rank[at]) rank[at] = rank[value];
  }
  const [step, unit] = [[...plan.step], [...plan.unit]];
  const result = { ...plan, step, unit };
  const taken = plan.units.map((): number[] => []);
  const firstFree = (candidate: number, ready: number): number => {
    const [{ cycles }, others] = [plan.units[candidate], taken[candidate]];
    const tooLate = ready + (interval ?? Infinity);
    if (ready + cycles > tooLate) return Infinity;
    let start = ready;
    for (let at = 0; at < others.length && start < tooLate; at++) {
      if (!overlap(start, cycles, others[at], cycles, interval)) continue;
      start = interval === undefined ? others[at] + cycles : start + 1;
      at = -1;
    }
    return start < tooLate ? start : Infinity;
  };
  for (const at of [...rank.keys()].sort((a, b) => rank[a] - rank[b])) {
    const ready = readyAt(task, result, at);
    const kind = kindOf(graph.operations[at]);
    step[at] = Infinity;
    for (const candidate of unit[at] === ANY_UNIT ? open : [unit[at]]) {
      const start = plan.units[candidate].kind === kind ? firstFree(candidate, ready) : Infinity;
      if (start >= step[at]) continue;
      step[at] = start;
      unit[at] = candidate;
    }
    if (step[at] === Infinity) return undefined;
    taken[unit[at]].push(step[at]);
  }
  return result;
}
