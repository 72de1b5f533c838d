import { RandomBits } from "../logic/random-bits.ts";
import { NORMAL } from "./die-leakage.ts";
import { type Limits, logFactor, type Population, periodAt } from "./process.ts";
import { normalsFrom } from "./random-normals.ts";
import type { Yields } from "./yield.ts";

export interface SampledYield extends Yields {
  readonly dies: number;
  readonly seed: number;
  /** Watts. */
  readonly mean: number;
  /** Of `both`, as for independent dies. Stratifying makes the true one smaller. */
  readonly standardError: number;
}

function sampleLeakage({ groups, sigmas }: Population, dieLength: number, normal: () => number): number {
  const [dieThreshold, dieOxide] = [sigmas.threshold.global * normal(), sigmas.oxide.global * normal()];
  let sum = 0;
  for (const group of groups) {
    for (let instance = 0; instance < group[0].watts.length; instance++) {
      const length = dieLength + sigmas.length.local * normal();
      const threshold = dieThreshold + sigmas.threshold.local * normal();
      const oxide = dieOxide + sigmas.oxide.local * normal();
      for (const { watts, sensitivity } of group) {
        sum += watts[instance] * Math.exp(logFactor(sensitivity, length, threshold, oxide));
      }
    }
  }
  return sum;
}

/** Draws every die and every instance on it. Die k takes its length from the k-th of equally likely ranges. */
export function sampleYield(
  population: Population,
  limits: Limits,
  { dies, seed }: Pick<SampledYield, "dies" | "seed">,
  onDie: (done: number) => void,
): SampledYield {
  const random = new RandomBits(seed);
  const normal = normalsFrom(random);
  let [both, speed, leakage, sum] = [0, 0, 0, 0];
  for (let die = 0; die < dies; die++) {
    onDie(die);
    const rank = (die + (random.fraction() || 0.5)) / dies;
    const length = population.sigmas.length.global * NORMAL.ppf(rank);
    const watts = sampleLeakage(population, length, normal);
    const [isFast, isFrugal] = [periodAt(population.speed, length) <= limits.period, watts <= limits.leakage];
    both += Number(isFast && isFrugal);
    speed += Number(isFast);
    leakage += Number(isFrugal);
    sum += watts;
  }
  const standardError = Math.sqrt(((both + 1) * (dies - both + 1)) / dies ** 3);
  return {
    dies,
    seed,
    both: both / dies,
    speed: speed / dies,
    leakage: leakage / dies,
    mean: sum / dies,
    standardError,
  };
}
