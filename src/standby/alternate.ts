import { isOverdue } from "../optimize/method.ts";
import type { Vector } from "../power/vector.ts";
import type { Bits } from "./circuit.ts";
import { type Measure, partOf } from "./find-vector.ts";
import type { Assignment, Gates } from "./gates.ts";
import type { Effort } from "./hunt.ts";
import { searchVector } from "./search.ts";
import type { VectorSpace } from "./vector-space.ts";

/** A design gets as many rounds as its cells go into `cells`. */
const ROUNDS = { fewest: 2, most: 10, cells: 12_000 };
/** The share of a round that goes to the vector. */
const VECTOR_SHARE = 0.3;
const LAST_SEARCH_SHARE = 0.05;

export interface SleepProblem {
  readonly gates: Gates;
  readonly measure: Measure;
  readonly space: VectorSpace;
}

export interface SleepChoice extends Assignment {
  readonly bits: Bits;
}

/** The options for the mean over states, or for a vector's. `orders` is how many to time for each variant. */
export function assignFor(
  { gates, measure }: Omit<SleepProblem, "space">,
  vector: Vector | undefined,
  orders: number,
  effort: Effort,
): Assignment {
  const weigh = gates.weighing(measure.linked.leakage.analyse({ ...measure.source, vector }, true).states);
  return gates.assign(weigh, gates.leastLeaky(weigh, orders), effort);
}

/** What a gate that timing held back is taken to leak in a state: from its least, its fastest and its present watts. */
const GUESSES: readonly ((least: number, fastest: number, present: number) => number)[] = [
  (_, fastest) => fastest,
  (least, fastest) => Math.sqrt(Math.max(0, least * fastest)),
  (_, __, present) => present,
];

/**
 * Takes turns at the vector and the gates. The first vector is the best if every gate could have any option. Later
 * rounds guess less hopefully about the gates that timing holds back in the best design so far.
 */
export function alternate(problem: SleepProblem, orders: number, effort: Effort): SleepChoice {
  const { gates, space } = problem;
  const { circuit } = space;
  const tried = new Set<string>();
  let best: SleepChoice | undefined;
  const mostRounds = Math.max(
    ROUNDS.fewest,
    Math.min(ROUNDS.most, Math.floor(ROUNDS.cells / circuit.instanceNode.length)),
  );
  for (let round = 0, bestRound = 0; round < mostRounds && round <= bestRound + GUESSES.length; round++) {
    if (best && isOverdue(effort)) break;
    const guess = GUESSES[(round + GUESSES.length - 1) % GUESSES.length];
    const stage = (from: number, to: number): [number, number] => [
      (round + from) / mostRounds,
      (round + to) / mostRounds,
    ];
    const [cells, states] = [best?.cells, best && space.walkerAt(best.bits)];
    const hoped = circuit.tabulate((instance) => {
      const least = gates.optimistic(instance);
      const [present, state] = [cells && gates.table(cells[instance]), states?.stateOf(instance) ?? 0];
      if (!present || present[state] <= least[state]) return least;
      const fastest = gates.atFastest(instance);
      return least.map((watts, at) => guess(watts, fastest[at], present[at]));
    });
    const share = (1 - LAST_SEARCH_SHARE) / Math.min(GUESSES.length + 1, mostRounds - round);
    const searching = partOf(effort, share * VECTOR_SHARE, stage(0, VECTOR_SHARE));
    const { bits } = searchVector(circuit, hoped, { ...searching, goal: "min", start: best?.bits, scale: 0.4 });
    if (tried.has(bits.join())) continue;
    tried.add(bits.join());
    const assigning = partOf(effort, share * (1 - VECTOR_SHARE), stage(VECTOR_SHARE, 1));
    const found = assignFor(problem, space.vectorOf(bits), orders, assigning);
    if (!best || found.watts < best.watts) [best, bestRound] = [{ ...found, bits }, round];
  }
  const { cells, bits: start } = best as SleepChoice;
  const watts = circuit.tabulate((instance) => gates.table(cells[instance]));
  const polishing = partOf(effort, 0.9, [1, 1]);
  const last = searchVector(circuit, watts, { ...polishing, goal: "min", start, scale: 0.25 });
  // Where registers are open, the circuit is only a sample of what was weighed.
  return circuit.open.length > 0 ? (best as SleepChoice) : { cells, bits: last.bits, watts: last.watts };
}
