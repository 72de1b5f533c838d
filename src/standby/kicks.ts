import type { Allowance, Hunt } from "./hunt.ts";

const MOST_KICKED = 2;
/** A run ends after this many kicks for each free bit that find nothing better. */
const PATIENCE = 4;
/** A worse result is taken now and then: this share of the mean loss is the temperature. */
const WARMTH = 0.1;

/**
 * Iterated local search: flips a bit or two, and holds them while the others make the best of it. That crosses the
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
      const kicked = Array.from({ length: 1 + Math.floor(random.fraction() * MOST_KICKED) }, anyBit);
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
