import { frameOf, type Plan } from "../plan.ts";
import type { RegisterBinder } from "../wiring.ts";
import type { Method } from "./search.ts";

/** Something to bind. Two can share a module if they are of one kind and never busy together. */
export interface Claim {
  readonly kind: string;
  /** A bit for each step. */
  readonly busy: bigint;
}

interface Clique extends Claim {
  readonly members: readonly number[];
}

export function stepsFrom(from: number, length: number, frame: number): bigint {
  const run = ((1n << BigInt(length)) - 1n) << BigInt(from % frame);
  return BigInt.asUintN(frame, run) | (run >> BigInt(frame));
}

/** Idle steps count for a module, and changes between idle and busy against it. */
export function sleepScore(busy: bigint, frame: number): number {
  const steps = [...busy.toString(2).padStart(frame, "0")];
  return steps.reduce((score, step, at) => score + Number(step === "0") - Number(at > 0 && step !== steps[at - 1]), 0);
}

const compatible = (a: Claim, b: Claim): boolean => a !== b && a.kind === b.kind && (a.busy & b.busy) === 0n;

function greatest<T>(items: readonly T[], score: (item: T) => number): T[] {
  const scores = items.map(score);
  const most = Math.max(...scores);
  return items.filter((_, at) => scores[at] === most);
}

/** Gopalakrishnan's clique partitioning (2003), which favours long idle runs. Gives the claims of each module. */
export function partition(claims: readonly Claim[], frame: number): (readonly number[])[] {
  let open: Clique[] = claims.map((claim, at) => ({ ...claim, members: [at] }));
  const neighbours = (node: Clique): Clique[] => open.filter((other) => compatible(node, other));
  const cliques: (readonly number[])[] = [];
  while (open.length > 0) {
    const weights = new Map(open.map((node) => [node, neighbours(node).length + node.members.length]));
    const weightOf = (node: Clique): number => weights.get(node) as number;
    let [x] = greatest(greatest(open, weightOf), (node) => neighbours(node).reduce((sum, n) => sum + weightOf(n), 0));
    open = open.filter((node) => node !== x);
    for (let near = neighbours(x); near.length > 0; near = neighbours(x)) {
      const { busy } = x;
      const shortlist = greatest(near, (node) => near.filter((other) => compatible(node, other)).length);
      const [y] = greatest(shortlist, (node) => sleepScore(busy | node.busy, frame));
      x = { kind: x.kind, busy: busy | y.busy, members: [...x.members, ...y.members] };
      open = open.filter((node) => node !== y);
    }
    cliques.push(x.members);
  }
  return cliques;
}

const bindRegisters: RegisterBinder = (stays, phases) => {
  const claims = stays.map(({ from, to }) => ({ kind: "", busy: stepsFrom(from, to - from, phases) }));
  const cliques = partition(claims, phases);
  for (const [register, members] of cliques.entries()) for (const at of members) stays[at].register = register;
  return cliques.length;
};

/** The earliest schedule, with units and registers bound by cliques. */
export const clique: Method = {
  bindRegisters,
  search({ task, start }): Plan {
    const frame = frameOf(task);
    const claims = start.unit.map((unit, at) => {
      const { kind, cycles } = start.units[unit];
      return { kind, busy: stepsFrom(start.step[at], cycles, frame) };
    });
    const cliques = partition(claims, frame);
    return {
      ...start,
      unit: claims.map((_, at) => cliques.findIndex((members) => members.includes(at))),
      units: cliques.map(([first]) => start.units[start.unit[first]]),
    };
  },
};
