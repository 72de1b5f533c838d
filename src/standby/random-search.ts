import type { Bits, Costs, StateCircuit } from "./circuit.ts";
import type { Allowance, Hunt } from "./hunt.ts";

/** Scores 32 vectors at once, one in each bit of a word. */
class Lanes {
  /** By node. The caller sets the free ones. */
  readonly words: Int32Array;
  readonly totals = new Float64Array(32);
  private readonly inRow: Int32Array;

  constructor(
    private readonly circuit: StateCircuit,
    private readonly costs: Costs,
  ) {
    const { firstRow, nodeCount } = circuit;
    this.words = new Int32Array(nodeCount);
    this.inRow = new Int32Array(firstRow.reduce((most, end, at) => Math.max(most, end - firstRow[at - 1] || 0), 2));
  }

  score(): Float64Array {
    const { words, totals, inRow, costs } = this;
    const { inputs, firstRow, truth, freeCount, nodeCount } = this.circuit;
    totals.fill(0);
    for (let node = 0; node < nodeCount; node++) {
      const isFree = node < freeCount;
      inRow[0] = isFree ? ~words[node] : -1;
      inRow[1] = words[node];
      let size = isFree ? 2 : 1;
      for (let at = inputs.first[node]; at < inputs.first[node + 1]; at++, size *= 2) {
        const high = words[inputs.items[at]];
        for (let row = 0; row < size; row++) {
          inRow[size + row] = inRow[row] & high;
          inRow[row] &= ~high;
        }
      }
      let word = 0;
      for (let row = 0; row < size; row++) {
        const cost = costs[firstRow[node] + row];
        if (truth[firstRow[node] + row]) word |= inRow[row];
        for (let left = cost === 0 ? 0 : inRow[row]; left !== 0; left &= left - 1)
          totals[31 - Math.clz32(left & -left)] += cost;
      }
      words[node] = word;
    }
    return totals;
  }

  bitsOf(lane: number): Bits {
    return Uint8Array.from(this.words.subarray(0, this.circuit.freeCount), (word) => (word >>> lane) & 1);
  }
}

/** Work is counted in nodes, for each batch of 32 vectors. */
export function tryRandom(hunt: Hunt, allowance: Allowance): void {
  const { freeCount, nodeCount } = hunt.circuit;
  const lanes = new Lanes(hunt.circuit, hunt.costs);
  for (let work = 0; allowance.used(work) < 1; work += nodeCount) {
    for (let bit = 0; bit < freeCount; bit++) lanes.words[bit] = hunt.random.word(0.5);
    const totals = lanes.score();
    const least = Math.min(...totals);
    if (least < hunt.cost - hunt.rounding) hunt.offerBits(lanes.bitsOf(totals.indexOf(least)));
  }
}
