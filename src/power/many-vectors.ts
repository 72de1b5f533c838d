import { InputError, type SourceLocation } from "../errors.ts";
import type { Leakage, LeakageQuery, LeakageResult } from "./leakage.ts";
import { keepFurthest, type Totals } from "./state-sums.ts";
import type { Vector } from "./vector.ts";

export interface PlacedVector {
  readonly vector: Vector;
  readonly where: SourceLocation;
}

export function totalsOf({ unloaded, loading }: LeakageResult): Totals {
  const sum = (watts: Float64Array): number => watts.reduce((a, b) => a + b, 0);
  return { total: sum(loading?.loaded ?? unloaded), unloaded: sum(unloaded) };
}

/** What is averaged over vectors. */
function arraysOf({ unloaded, states, loading }: LeakageResult): Float64Array[] {
  return [unloaded, states.weights, ...(loading ? [loading.loaded] : [])];
}

/** The mean of the results under one or more vectors, with each one's totals. */
export function analyseVectors(leakage: Leakage, query: LeakageQuery, vectors: Iterable<PlacedVector>): LeakageResult {
  const totals: Totals[] = [];
  let sums: LeakageResult | undefined;
  let passes = 0;
  for (const { vector, where } of vectors) {
    let result: LeakageResult;
    try {
      result = leakage.analyse({ ...query, vector }, sums !== undefined);
    } catch (error) {
      throw error instanceof InputError ? new InputError(error.message, where) : error;
    }
    totals.push(totalsOf(result));
    passes = Math.max(passes, result.loading?.passes ?? 0);
    if (sums?.loading && result.loading) keepFurthest(sums.loading.worstOffset, result.loading.worstOffset);
    const added = arraysOf(result);
    for (const [which, sum] of (sums ? arraysOf(sums) : []).entries()) {
      for (let at = 0; at < sum.length; at++) sum[at] += added[which][at];
    }
    sums ??= result;
  }
  if (!sums) throw new RangeError("there are no vectors");
  for (const sum of arraysOf(sums)) for (let at = 0; at < sum.length; at++) sum[at] /= totals.length;
  return { ...sums, loading: sums.loading && { ...sums.loading, passes }, samples: totals.length, totals };
}
