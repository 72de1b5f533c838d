import type { Costs, StateCircuit } from "./circuit.ts";
import type { Allowance } from "./hunt.ts";

const ROUNDS_PER_CHECK = 8;
/** It stops when a check gains less than this share of all that it has gained. */
const LEAST_GAIN = 1e-4;

/** The sum of each node's least cost, which no vector beats. */
export function sumOfLeast({ firstRow, nodeCount }: StateCircuit, costs: Costs): number {
  let sum = 0;
  for (let node = 0; node < nodeCount; node++) {
    let least = Infinity;
    for (let row = firstRow[node]; row < firstRow[node + 1]; row++) least = Math.min(least, costs[row]);
    sum += least;
  }
  return sum;
}

/** The costs, but infinite in the rows that constants rule out, and those that give one net two values. */
export function possibleCosts({ inputs, firstRow, truth, nodeCount }: StateCircuit, costs: Costs): Costs {
  const possible = costs.slice();
  /** Bit `v` is set if the node can have value `v`. */
  const takes = new Uint8Array(nodeCount);
  for (let node = 0; node < nodeCount; node++) {
    const reads = inputs.items.subarray(inputs.first[node], inputs.first[node + 1]);
    for (let row = 0; row < firstRow[node + 1] - firstRow[node]; row++) {
      const fits = (input: number, at: number): boolean =>
        (takes[input] & (1 << ((row >> at) & 1))) !== 0 && ((row >> at) & 1) === ((row >> reads.indexOf(input)) & 1);
      if (reads.every(fits)) takes[node] |= 1 << truth[firstRow[node] + row];
      else possible[firstRow[node] + row] = Infinity;
    }
  }
  return possible;
}

/**
 * Costs that give every vector the same total, but whose `sumOfLeast` is greater. This is min-sum diffusion: the
 * nodes on a net pass cost around until they all prefer its two values alike.
 */
export function tightened(circuit: StateCircuit, original: Costs, allowance: Allowance): Costs {
  const { firstRow, truth, fanouts, fanoutBit, nodeCount } = circuit;
  const costs = possibleCosts(circuit, original);
  const preferences = new Float64Array(fanouts.items.length);
  let work = 0;
  /** A `bit` of zero stands for the node's own value. */
  const isHigh = (start: number, row: number, bit: number): number => (bit ? (row - start) & bit : truth[row]);
  const preference = (node: number, bit: number): number => {
    const [start, end] = [firstRow[node], firstRow[node + 1]];
    let [low, high] = [Infinity, Infinity];
    for (let row = start; row < end; row++) {
      if (isHigh(start, row, bit)) high = Math.min(high, costs[row]);
      else low = Math.min(low, costs[row]);
    }
    work += end - start;
    return high - low;
  };
  const shift = (node: number, bit: number, amount: number): void => {
    const [start, end] = [firstRow[node], firstRow[node + 1]];
    for (let row = start; row < end; row++) if (isHigh(start, row, bit)) costs[row] += amount;
  };
  const balance = (node: number): void => {
    const [from, to] = [fanouts.first[node], fanouts.first[node + 1]];
    const own = preference(node, 0);
    let sum = own;
    for (let at = from; at < to; at++) {
      preferences[at] = preference(fanouts.items[at], fanoutBit[at]);
      sum += preferences[at];
    }
    if (!Number.isFinite(sum)) return;
    const share = sum / (to - from + 1);
    shift(node, 0, share - own);
    for (let at = from; at < to; at++) shift(fanouts.items[at], fanoutBit[at], share - preferences[at]);
  };

  const atFirst = sumOfLeast(circuit, costs);
  let [best, bestSum] = [costs.slice(), atFirst];
  for (let round = 1, isOver = false; !isOver; round++) {
    for (let step = 0; step < nodeCount && !isOver; step++) {
      balance(round % 2 === 0 ? step : nodeCount - 1 - step);
      isOver = allowance.used(work) >= 1;
    }
    if (!isOver && round % ROUNDS_PER_CHECK !== 0) continue;
    const sum = sumOfLeast(circuit, costs);
    isOver ||= sum - bestSum <= LEAST_GAIN * (sum - atFirst);
    if (sum > bestSum) [best, bestSum] = [costs.slice(), sum];
  }
  return best;
}
