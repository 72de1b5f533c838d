import { latencyOf, type Plan, type Task } from "./plan.ts";

/** A value's time in one register. In a pipeline that is at most an interval, and then another register takes over. */
export interface Stay {
  readonly value: number;
  readonly from: number;
  to: number;
  /** The stay that it is copied from. */
  readonly previous: Stay | undefined;
  /** The operands that read it: twice the operation, plus one for the unit's right port. */
  readonly readers: number[];
  register: number;
}

/** The registers and multiplexers that a plan needs. */
export interface Wiring {
  readonly latency: number;
  /** The controller's states. Without a pipeline, the last is the one in which it rests. */
  readonly phases: number;
  readonly stays: readonly Stay[];
  readonly registerCount: number;
  /** By operand, numbered as in `readers`: its register, or the complement of a constant's value number. */
  readonly operandSource: readonly number[];
  /** The same, by output. */
  readonly outputSource: readonly number[];
}

/** Gives each stay its register, and returns how many there are. */
export type RegisterBinder = (stays: readonly Stay[], phases: number, plan: Plan) => number;

/** What a stay's register takes it from: a unit, an input or another register. Each has a number of its own. */
export function loadSource({ value, previous }: Stay, { unit }: Plan): number {
  return previous ? 3 * previous.register : value < unit.length ? 3 * unit[value] + 1 : 3 * value + 2;
}

const portOf = (operand: number, { unit }: Plan): number => 2 * unit[operand >> 1] + (operand & 1);

/** Those that run on into the next round come first. A search sorts often, and typed numbers sort quickest. */
function byLeftEdge(stays: readonly Stay[], phases: number): Stay[] {
  const keys = new Uint32Array(stays.length);
  stays.forEach(({ from, to }, at) => {
    const edge = (from % phases) + to - from > phases ? 0 : 1 + (from % phases);
    keys[at] = edge * stays.length + at;
  });
  const sorted: Stay[] = [];
  for (const key of keys.sort()) sorted.push(stays[key % stays.length]);
  return sorted;
}

/** Left-edge binding, which takes the fewest registers. Of the free ones, it takes the one that needs least new wiring. */
export const bindLeftEdge: RegisterBinder = (stays, phases, plan) => {
  const registers: { freeFrom: number; freeTo: number; sources: number[]; ports: boolean[] }[] = [];
  for (const stay of byLeftEdge(stays, phases)) {
    const from = stay.from % phases;
    const to = from + stay.to - stay.from;
    const source = stay.previous ? -1 : loadSource(stay, plan);
    const wanted = stay.readers.map((operand) => portOf(operand, plan));
    let best = registers.length;
    let bestScore = -1;
    for (let at = 0; at < registers.length; at++) {
      const { freeFrom, freeTo, sources, ports } = registers[at];
      if (freeFrom > from || freeTo < to) continue;
      let score = 1 / (1 + sources.length) + (source >= 0 && sources.includes(source) ? 1 : 0);
      for (let reader = 0; reader < wanted.length; reader++) if (ports[wanted[reader]]) score++;
      if (score <= bestScore) continue;
      best = at;
      bestScore = score;
    }
    registers[best] ??= { freeFrom: 0, freeTo: to > phases ? from : phases, sources: [], ports: [] };
    const register = registers[best];
    register.freeFrom = to > phases ? to - phases : to;
    if (!register.sources.includes(source)) register.sources.push(source);
    for (const port of wanted) register.ports[port] = true;
    stay.register = best;
  }
  return registers.length;
};

export function wire({ graph, interval }: Task, plan: Plan, bind: RegisterBinder = bindLeftEdge): Wiring {
  const { operations, inputs, outputs } = graph;
  const { step, unit, units, swapped } = plan;
  const latency = latencyOf(plan);
  const phases = interval ?? latency + 1;
  const stays: Stay[] = [];
  const latest = new Array<Stay | undefined>(operations.length + inputs.length).fill(undefined);
  const begin = (value: number, from: number, previous?: Stay): Stay => {
    if (previous) previous.to = Math.max(previous.to, from);
    latest[value] = { value, from, to: from + 1, previous, readers: [], register: -1 };
    stays.push(latest[value]);
    return latest[value];
  };
  /** Uses must come in order of `from`. Each is served by one register, so that it never sees a change. */
  const use = (value: number, from: number, to: number): Stay => {
    let stay = latest[value] ?? begin(value, value < step.length ? step[value] + units[unit[value]].cycles : 0);
    while (to > stay.from + phases) stay = begin(value, Math.min(from, stay.from + phases), stay);
    stay.to = Math.max(stay.to, to);
    return stay;
  };
  const operandSource = new Array<number>(2 * step.length).fill(0);
  const order = step.map((_, operation) => operation);
  if (interval !== undefined) order.sort((a, b) => step[a] - step[b]);
  for (const operation of order) {
    for (let side = 0; side < 2; side++) {
      const value = operations[operation].operands[swapped[operation] ? 1 - side : side];
      const operand = 2 * operation + side;
      const from = step[operation];
      if (value >= latest.length) operandSource[operand] = ~value;
      else use(value, from, from + units[unit[operation]].cycles).readers.push(operand);
    }
  }
  const shown = outputs.map(({ value }) => (value < latest.length ? use(value, latency, latency + 1) : undefined));
  const registerCount = bind(stays, phases, plan);
  for (const { readers, register } of stays) for (const operand of readers) operandSource[operand] = register;
  const outputSource = outputs.map(({ value }, at) => shown[at]?.register ?? ~value);
  return { latency, phases, stays, registerCount, operandSource, outputSource };
}

/** The different things that one port of a unit reads. */
export function portSources({ operandSource }: Wiring, operations: readonly number[], side: number): number[] {
  const sources: number[] = [];
  for (const operation of operations) {
    const source = operandSource[2 * operation + side];
    if (!sources.includes(source)) sources.push(source);
  }
  return sources;
}

export const registerName = (register: number): string => `r${register + 1}`;
