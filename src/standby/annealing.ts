import type { Allowance, Hunt } from "./hunt.ts";
import { improve } from "./local-search.ts";

/** Temperatures, as shares of what a flip typically changes. */
const HOTTEST = 0.7;
const COLDEST = 0.02;
const FIRST_SWEEPS = 16;
/** Many middling runs beat a long one where a few bits decide which valley the rest lie in. */
const MOST_SWEEPS = 2048;

/** The median size of a flip's effect. */
function typicalChange({ walker, circuit, rounding }: Hunt): number {
  const sizes: number[] = [];
  for (let bit = 0; bit < circuit.freeCount; bit += 1 + (circuit.freeCount >> 8)) {
    sizes.push(Math.abs(walker.flip(bit)));
    walker.undo();
  }
  const felt = sizes.filter((size) => size > rounding).sort((a, b) => a - b);
  return felt[felt.length >> 1] ?? 0;
}

/** Simulated annealing, in runs that grow longer. The last one cools in time with what is left of the allowance. */
export function anneal(hunt: Hunt, allowance: Allowance): void {
  const { walker, random } = hunt;
  const { freeCount } = hunt.circuit;
  const startWork = walker.work;
  const used = (): number => allowance.used(walker.work - startWork);
  for (let run = 0, sweeps = FIRST_SWEEPS; used() < 1 && !hunt.isProved; run++) {
    // Every other run reheats the best vector, and less.
    const reheats = run % 2 === 1;
    walker.set(reheats ? hunt.best : hunt.randomBits());
    const scale = typicalChange(hunt);
    const hottest = HOTTEST * (reheats ? 0.2 + 0.5 * random.fraction() : 1);
    const began = used();
    for (let step = 0, cooled = 0, temperature = 0; cooled < 1; step++) {
      if (step % 16 === 0) {
        cooled = Math.max(step / (sweeps * freeCount), (used() - began) / (0.98 * (1 - began)));
        temperature = scale * hottest * (COLDEST / hottest) ** cooled;
      }
      const change = walker.flip(step % freeCount);
      if (change < 0) hunt.offer();
      // An idle bit must not flip in step with the sweeps.
      if (change >= 0 && random.fraction() * (1 + Math.exp(change / temperature || 0)) > 1) walker.undo();
    }
    improve(walker, 1, () => used() >= 1);
    hunt.offer();
    if (reheats) sweeps = sweeps >= MOST_SWEEPS ? 4 * FIRST_SWEEPS : 2 * sweeps;
  }
}
