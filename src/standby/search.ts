import { anneal } from "./annealing.ts";
import type { Bits, StateCircuit, StateWatts } from "./circuit.ts";
import { type Effort, Hunt } from "./hunt.ts";

export interface SearchRequest extends Effort {
  readonly goal: "min" | "max";
  /** The answer is no worse than this one. */
  readonly start?: Bits;
}

export interface Found {
  readonly bits: Bits;
  readonly watts: number;
  /** No vector is beyond it. */
  readonly bound: number;
  readonly proved: boolean;
}

/** The vector with the least or the most of `watts`. */
export function searchVector(circuit: StateCircuit, watts: StateWatts, request: SearchRequest): Found {
  const sign = request.goal === "min" ? 1 : -1;
  const hunt = new Hunt(circuit, circuit.costsOf(watts, sign), request, request.start);
  if (circuit.freeCount > 0) anneal(hunt, hunt.allow(1, 2e7));
  const cost = hunt.walker.set(hunt.best);
  return { bits: hunt.best, watts: sign * cost, bound: sign * hunt.bound, proved: hunt.isProved };
}
