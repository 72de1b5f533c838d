import type { Vector } from "../power/vector.ts";
import type { Bits } from "./circuit.ts";
import { type Measure, partOf } from "./find-vector.ts";
import type { Assignment, Gates } from "./gates.ts";
import { type Effort, isOverdue } from "./hunt.ts";
import { searchVector } from "./search.ts";
import type { VectorSpace } from "./vector-space.ts";

const ROUNDS = 3;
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

/**
 * Takes turns at the vector and the gates. The first vector is the best if every gate could have any option. After
 * that, a gate that timing held back counts as what it became.
 */
export function alternate(problem: SleepProblem, orders: number, effort: Effort): SleepChoice {
  const { gates, space } = problem;
  const { circuit } = space;
  const { firstState } = circuit;
  const optimistic = circuit.tabulate((instance) => gates.optimistic(instance));
  const hoped = optimistic.slice();
  const tried = new Set<string>();
  let best: SleepChoice | undefined;
  for (let round = 0; round < ROUNDS; round++) {
    const stage = (from: number, to: number): [number, number] => [(round + from) / ROUNDS, (round + to) / ROUNDS];
    const share = (1 - LAST_SEARCH_SHARE) / (ROUNDS - round);
    const searching = partOf(effort, share * VECTOR_SHARE, stage(0, VECTOR_SHARE));
    const { bits } = searchVector(circuit, hoped, { ...searching, goal: "min", start: best?.bits, scale: 0.5 });
    if (tried.has(bits.join())) break;
    tried.add(bits.join());
    const assigning = partOf(effort, share * (1 - VECTOR_SHARE), stage(VECTOR_SHARE, 1));
    const found = assignFor(problem, space.vectorOf(bits), orders, assigning);
    if (!best || found.watts < best.watts) best = { ...found, bits };
    if (isOverdue(effort)) break;
    const states = space.walkerAt(bits);
    found.cells.forEach((option, instance) => {
      const [table, state] = [gates.table(option), states.stateOf(instance)];
      if (table[state] > optimistic[firstState[instance] + state]) hoped.set(table, firstState[instance]);
    });
  }
  const { cells, bits: start } = best as SleepChoice;
  const watts = circuit.tabulate((instance) => gates.table(cells[instance]));
  const polishing = partOf(effort, 0.9, [1, 1]);
  const last = searchVector(circuit, watts, { ...polishing, goal: "min", start, scale: 0.25 });
  // Where registers are open, the circuit is only a sample of what was weighed.
  return circuit.open.length > 0 ? (best as SleepChoice) : { cells, bits: last.bits, watts: last.watts };
}
