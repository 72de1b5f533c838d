import { cyclesFor } from "../baseline.ts";
import { isFree, MIXED, operationsOn, type Plan, readyAt, type Task, type Unit } from "../plan.ts";
import { ANY_UNIT, lastStep, packed } from "../schedule.ts";
import { anyOf, below, type Move, type Search } from "./search.ts";

const anyOperation = (search: Search, plan: Plan): number => below(search, plan.step.length);

/** The units in use that are of the same kind as this one. */
function siblings(plan: Plan, unit: number): number[] {
  return [...new Set(plan.unit)].filter((other) => other !== unit && plan.units[other].kind === plan.units[unit].kind);
}

function onNewUnit(plan: Plan, operation: number): Plan {
  const spare = plan.units.findIndex((_, unit) => !plan.unit.includes(unit));
  const [copy, unit] = [plan.units[plan.unit[operation]], spare < 0 ? plan.units.length : spare];
  return { ...plan, unit: plan.unit.with(operation, unit), units: plan.units.toSpliced(unit, 1, copy) };
}

function fits(task: Task, plan: Plan, operation: number): boolean {
  const step = plan.step[operation];
  return step <= lastStep(task, plan, operation) && isFree(task, plan, operation, plan.unit[operation], step);
}

/** On another unit that is free, or else on a new one. */
function rebound(search: Search, plan: Plan, operation: number): Plan {
  const fitting = siblings(plan, plan.unit[operation])
    .map((unit) => ({ ...plan, unit: plan.unit.with(operation, unit) }))
    .filter((moved) => fits(search.task, moved, operation));
  return anyOf(search, fitting) ?? onNewUnit(plan, operation);
}

function exchanged(search: Search, plan: Plan): [Plan, number, number] | undefined {
  const a = anyOperation(search, plan);
  const other = anyOf(search, siblings(plan, plan.unit[a]));
  if (other === undefined) return undefined;
  const distance = (at: number): number => Math.abs(plan.step[at] - plan.step[a]);
  const [b] = operationsOn(plan)[other].sort((x, y) => distance(x) - distance(y));
  return [{ ...plan, unit: plan.unit.with(a, other).with(b, plan.unit[a]) }, a, b];
}

/** To another step within its mobility, and to another unit if its own is busy then. */
export const shift: Move = (search, plan) => {
  const operation = anyOperation(search, plan);
  const first = readyAt(search.task, plan, operation);
  const step = first + below(search, Math.max(0, lastStep(search.task, plan, operation) - first) + 1);
  if (step === plan.step[operation]) return undefined;
  const moved = { ...plan, step: plan.step.with(operation, step) };
  return fits(search.task, moved, operation) ? moved : rebound(search, moved, operation);
};

export const rebind: Move = (search, plan) => rebound(search, plan, anyOperation(search, plan));

/** Two operations change units. */
export const exchange: Move = (search, plan) => {
  const [moved, ...pair] = exchanged(search, plan) ?? [];
  return moved && pair.every((operation) => fits(search.task, moved, operation)) ? moved : undefined;
};

export const commute: Move = (search, plan) => {
  const at = anyOperation(search, plan);
  const { operations, inputs } = search.task.graph;
  const { operator, operands } = operations[at];
  if (operator === "-" || operands[1] >= operations.length + inputs.length) return undefined;
  return { ...plan, swapped: plan.swapped.with(at, !plan.swapped[at]) };
};

/** These leave every other operation where it is. */
export const LOCAL_MOVES: readonly Move[] = [shift, rebind, exchange, commute];

const reorder: Move = (search, plan) => {
  const operation = anyOperation(search, plan);
  const reach = 3 * plan.units[plan.unit[operation]].cycles;
  const step = plan.step[operation] + reach * (2 * search.random.fraction() - 1);
  return packed(search.task, { ...plan, step: plan.step.with(operation, step) });
};

const reassign: Move = (search, plan) => {
  const operation = anyOperation(search, plan);
  const unit = anyOf(search, [...siblings(plan, plan.unit[operation]), undefined]);
  const moved = unit === undefined ? onNewUnit(plan, operation) : { ...plan, unit: plan.unit.with(operation, unit) };
  return packed(search.task, moved);
};

const trade: Move = (search, plan) => {
  const [moved] = exchanged(search, plan) ?? [];
  return moved && packed(search.task, moved);
};

/** One unit's operations go to the others. */
const dissolve: Move = (search, plan) => {
  const gone = anyOf(search, plan.unit);
  const unit = plan.unit.map((used) => (used === gone ? ANY_UNIT : used));
  return packed(search.task, { ...plan, unit }, siblings(plan, gone));
};

/** Another threshold with the cycles that it needs, or for a mixed unit a cycle more or less. */
const changeVariant: Move = (search, plan) => {
  const { model, task } = search;
  const unit = anyOf(search, plan.unit);
  const { kind, threshold, cycles } = plan.units[unit];
  const nudge = anyOf(search, [-1, 1]);
  let variant: Unit = { kind, threshold, cycles: Math.max(1, cycles + nudge) };
  if (threshold !== MIXED && below(search, 3) > 0) {
    const other = anyOf(search, model.catalog.speeds).threshold;
    const delay = model.roughDelay(kind, other, operationsOn(plan)[unit].length);
    variant = { kind, threshold: other, cycles: cyclesFor(delay, task.period) };
  }
  return packed(task, { ...plan, units: plan.units.with(unit, variant) });
};

export const changeShell: Move = (search, plan) => ({
  ...plan,
  threshold: anyOf(search, search.model.catalog.speeds).threshold,
});

/** These schedule everything afresh in the same order, so that other operations make way. */
export const PACKING_MOVES: readonly Move[] = [reorder, reorder, reassign, reassign, trade, dissolve, changeVariant];
