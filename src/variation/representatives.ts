import type { Bits } from "../standby/circuit.ts";
import { roundingOf, type Walker } from "../standby/walker.ts";

export interface Representative {
  readonly bits: Bits;
  /** How many of the vectors it was the first to cover. */
  readonly covers: number;
}

export function bitsApart(a: Bits, b: Bits): number {
  let count = 0;
  for (let at = 0; at < a.length; at++) count += a[at] ^ b[at];
  return count;
}

/** Some of the vectors, such that each is within `distance` bits of one. Each covers the most of those that are left. */
export function chooseRepresentatives(vectors: readonly Bits[], distance: number, poll: () => void): Representative[] {
  const near = vectors.map((one) => {
    poll();
    return [...vectors.keys()].filter((at) => bitsApart(one, vectors[at]) <= distance);
  });
  const left = new Set(vectors.keys());
  const chosen: Representative[] = [];
  while (left.size > 0) {
    const counts = near.map((others) => others.filter((at) => left.has(at)).length);
    const best = counts.indexOf(Math.max(...counts));
    chosen.push({ bits: vectors[best], covers: counts[best] });
    for (const at of near[best]) left.delete(at);
  }
  return chosen;
}

/** The cheap search for a new chip: one round of single flips from each start. */
export function refineFrom(starts: readonly Bits[], walker: Walker, poll: () => void): { bits: Bits; watts: number } {
  const rounding = roundingOf(walker.costs);
  let best = { bits: starts[0], watts: Infinity };
  for (const start of starts) {
    poll();
    walker.set(start);
    for (let bit = 0; bit < start.length; bit++) if (walker.flip(bit) >= -rounding) walker.undo();
    if (walker.cost < best.watts - rounding) best = { bits: walker.bits, watts: walker.cost };
  }
  return best;
}
