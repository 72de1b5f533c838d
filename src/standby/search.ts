import { anneal } from "./annealing.ts";
import { branchAndBound, enumerate } from "./branch-and-bound.ts";
import type { Bits, StateCircuit, StateWatts } from "./circuit.ts";
import { possibleCosts, sumOfLeast, tightened } from "./dual-bound.ts";
import { type Effort, Hunt } from "./hunt.ts";
import { solveExactly } from "./integer-program.ts";
import { kicks } from "./kicks.ts";
import { restartLocally } from "./local-search.ts";
import { tryRandom } from "./random-search.ts";

const RANDOM_VECTORS = 10_000;
const LOCAL_SCOPE = 2;
/** Rows to change when there is no deadline: about a second's worth. */
const WORK = 4e7;
/** The most vectors times nodes that are worth trying in full. */
const ENUMERABLE = 4e8;
/** The most rows that the solver is given by default, with and without a deadline. Beyond them it gains little. */
const SOLVABLE_ROWS = { timed: 12_000, untimed: 2500 };
const UNTIMED_BRANCHES = 100;
/** With more free bits than this there is time for few kicks, and annealing does most of the work. */
const MOST_BITS_TO_KICK = 500;

/** A small circuit needs less. */
const fittingWork = ({ freeCount, nodeCount }: StateCircuit): number => Math.min(WORK, 2000 * freeCount * nodeCount);

function enumerates(hunt: Hunt): boolean {
  const { freeCount, nodeCount } = hunt.circuit;
  if (2 ** freeCount * nodeCount > ENUMERABLE * Math.min(1, hunt.effort.scale ?? 1)) return false;
  enumerate(hunt, hunt.allow(0.6, Infinity));
  return hunt.isProved;
}

/** Finds good vectors and proves nothing. */
function explore(hunt: Hunt, share: number): void {
  const work = fittingWork(hunt.circuit);
  const annealed = hunt.circuit.freeCount > MOST_BITS_TO_KICK ? 0.9 : 0.15;
  anneal(hunt, hunt.allow(share * annealed, work * annealed));
  const rest = (share * (1 - annealed)) / (1 - share * annealed);
  for (const _ of kicks(hunt, hunt.allow(rest, work * (1 - annealed))));
}

function combine(hunt: Hunt): void {
  const { circuit, effort } = hunt;
  if (enumerates(hunt)) return;
  const isTimed = effort.deadline !== undefined;
  const isSolvable = circuit.truth.length <= SOLVABLE_ROWS[isTimed ? "timed" : "untimed"];
  const costs = tightened(circuit, hunt.costs, hunt.allow(0.15, WORK));
  hunt.raiseBound(sumOfLeast(circuit, costs));
  explore(hunt, isSolvable ? 0.1 : 1);
  if (!isSolvable) return;
  branchAndBound(hunt, costs, hunt.allow(0.04, WORK / 4));
  solveExactly(hunt, hunt.allow(1, Infinity), isTimed ? undefined : UNTIMED_BRANCHES);
}

/** Each is given all of the time. */
const METHODS = {
  combined: combine,
  random: (hunt) => tryRandom(hunt, hunt.allow(1, (RANDOM_VECTORS / 32) * hunt.circuit.nodeCount)),
  local: (hunt) => restartLocally(hunt, LOCAL_SCOPE, hunt.allow(1, fittingWork(hunt.circuit))),
  branch_and_bound(hunt) {
    tryRandom(hunt, hunt.allow(0.05, 32 * hunt.circuit.nodeCount));
    branchAndBound(hunt, tightened(hunt.circuit, hunt.costs, hunt.allow(0.2, WORK)), hunt.allow(1, 2 * WORK));
  },
  exact(hunt) {
    if (enumerates(hunt)) return;
    explore(hunt, 0.05);
    solveExactly(hunt, hunt.allow(1, Infinity));
  },
} satisfies Record<string, (hunt: Hunt) => void>;

export type VectorMethod = keyof typeof METHODS;
export const VECTOR_METHODS = Object.keys(METHODS) as VectorMethod[];

export interface SearchRequest extends Effort {
  readonly goal: "min" | "max";
  /** Without one, nothing is spent on a bound, but every vector is tried where they are few. */
  readonly method?: VectorMethod;
  /** The answer is no worse than this one. */
  readonly start?: Bits;
  /** More watts for each free bit at 0, and at 1. */
  readonly bitWatts?: readonly [number, number];
}

export interface Found {
  readonly bits: Bits;
  readonly watts: number;
  /** No vector is beyond it. */
  readonly bound: number;
  readonly proved: boolean;
}

/** The vector with the least or the most of `watts`. */
export function searchVector(circuit: StateCircuit, watts: StateWatts, request: SearchRequest): Found {
  const sign = request.goal === "min" ? 1 : -1;
  const hunt = new Hunt(circuit, circuit.costsOf(watts, sign, request.bitWatts), request, request.start);
  hunt.raiseBound(circuit.freeCount === 0 ? hunt.cost : sumOfLeast(circuit, possibleCosts(circuit, hunt.costs)));
  if (!hunt.isProved && request.method) METHODS[request.method](hunt);
  else if (!hunt.isProved && !enumerates(hunt)) explore(hunt, 1);
  const proved = hunt.isProved;
  const cost = hunt.walker.set(hunt.best);
  return { bits: hunt.best, watts: sign * cost, bound: sign * (proved ? cost : hunt.bound), proved };
}

/** Watts that no vector is beyond, without a search for one. */
export function boundOn(circuit: StateCircuit, watts: StateWatts, goal: "min" | "max", effort: Effort): number {
  const sign = goal === "min" ? 1 : -1;
  const hunt = new Hunt(circuit, circuit.costsOf(watts, sign), effort);
  return sign * sumOfLeast(circuit, tightened(circuit, hunt.costs, hunt.allow(1, WORK)));
}
