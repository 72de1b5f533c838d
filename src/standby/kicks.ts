import type { Rows } from "../int-list.ts";
import type { Allowance, Hunt } from "./hunt.ts";

/** The share of kicks that take bits which meet at a gate. The others take any one or two. */
const RELATED_SHARE = 0.6;
const MOST_RELATED = 16;
const MOST_LEVELS_UP = 5;
/** A run ends after this many kicks for each free bit that find nothing better. */
const PATIENCE = 5;
/** A worse result is taken now and then: this share of the mean loss is the temperature. */
const WARMTH = 0.02;

/** Climbs from a free bit to some gate, and walks back from that a few times. */
function relatedBits({ circuit: { fanouts, inputs, freeCount }, random }: Hunt, bit: number): number[] {
  const pick = (count: number): number => Math.floor(random.fraction() * count);
  const walk = ({ first, items }: Rows, from: number, steps: number): number => {
    let node = from;
    for (let left = steps; left > 0 && first[node + 1] > first[node]; left--)
      node = items[first[node] + pick(first[node + 1] - first[node])];
    return node;
  };
  const gate = walk(fanouts, bit, 1 + pick(MOST_LEVELS_UP));
  const ends = Array.from({ length: 1 + pick(1 + pick(MOST_RELATED - 1)) }, () => walk(inputs, gate, Infinity));
  return [...new Set([bit, ...ends])].filter((node) => node < freeCount);
}

/**
 * Iterated local search: flips a few bits, and holds them while the others make the best of it. That crosses the
 * barriers of parity logic, where only several flips together help and annealing freezes too soon.
 * It yields between kicks, so that it can run while the solver is waited for.
 */
export function* kicks(hunt: Hunt, allowance: Allowance): Generator<void> {
  const { walker, random, rounding } = hunt;
  const { freeCount } = hunt.circuit;
  const startWork = walker.work;
  const isOver = (): boolean => allowance.used(walker.work - startWork) >= 1 || hunt.isProved;
  const anyBit = (): number => Math.floor(random.fraction() * freeCount);
  const order = Int32Array.from({ length: freeCount }, (_, bit) => bit);
  const descend = (held: readonly number[], flips: number[]): void => {
    for (let at = 0; at < freeCount; at++) {
      const other = anyBit();
      [order[at], order[other]] = [order[other], order[at]];
    }
    for (let at = 0, idle = 0; idle < freeCount && !isOver(); at = (at + 1) % freeCount, idle++) {
      if (held.includes(order[at])) continue;
      if (walker.flip(order[at]) < -rounding) {
        flips.push(order[at]);
        idle = 0;
      } else walker.undo();
    }
  };

  for (let run = 0; !isOver(); run++) {
    walker.set(run === 0 ? hunt.best : hunt.randomBits());
    let [bestOfRun, meanLoss] = [Infinity, 0];
    for (let fruitless = 0; fruitless < PATIENCE * freeCount && !isOver(); fruitless++) {
      yield;
      const before = walker.cost;
      const kicked =
        random.fraction() < RELATED_SHARE
          ? relatedBits(hunt, anyBit())
          : Array.from({ length: 1 + (random.word(0.5) & 1) }, anyBit);
      const flips = [...kicked];
      for (const bit of kicked) walker.flip(bit);
      descend(kicked, flips);
      hunt.offer();
      if (walker.cost < bestOfRun - rounding) [bestOfRun, fruitless] = [walker.cost, 0];
      const loss = walker.cost - before;
      if (loss <= 0) continue;
      meanLoss += (loss - meanLoss) / 16;
      if (random.fraction() > Math.exp(-loss / (WARMTH * meanLoss))) for (const bit of flips) walker.flip(bit);
    }
  }
}
