import { randomNormal } from "d3-random";
import type { RandomBits } from "../logic/random-bits.ts";

/** Draws from the standard normal distribution. */
export function normalsFrom(random: RandomBits): () => number {
  return randomNormal.source(() => random.fraction())();
}
