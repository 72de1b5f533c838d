import { ASSUMED_SENSITIVITY, ASSUMED_SIGMAS, PARAMETERS } from "../../variation/process.ts";
import type { Estimate } from "../cost.ts";
import { changeShell, commute, LOCAL_MOVES, PACKING_MOVES } from "./moves.ts";
import { anneal, Judge, leakage, type Method, type Move, type Objective, type Search, trialsFor } from "./search.ts";

const VARIANT_MOVES = [...PACKING_MOVES, commute, changeShell];

function annealer(objectiveOf: (search: Search) => Objective, moves: readonly Move[], hottest: number): Method {
  return {
    search(search) {
      const judge = new Judge(search.model, objectiveOf(search));
      anneal(search, judge, search.start, moves, { hottest, trials: trialsFor(search) });
      return judge.best;
    },
  };
}

/** Gopalan, Gopalakrishnan and Katkoori (2005): shifts and rebinds, with steps taken modulo the interval. */
export const pipeline = annealer(() => leakage, LOCAL_MOVES, 0.03);

/** Mohanty, Velagapudi and Kougianos (2006): one threshold a unit, for leakage and area in equal parts. */
export const annealing = annealer(
  ({ model, start }) => {
    const first = model.estimate(start);
    return ({ watts, area }) => watts / (first.watts || 1) + area / (first.area || 1);
  },
  VARIANT_MOVES,
  0.03,
);

/** Cells vary independently, each by `spread` of its own mean. */
export function meanPlusDeviation({ watts, squares }: Pick<Estimate, "watts" | "squares">, spread: number): number {
  return watts + spread * Math.sqrt(squares);
}

/** Mohanty, Kougianos and Patra (2007): mean plus deviation of leakage, times delay. It never moves uphill. */
export const statistical = annealer(
  () => {
    const logSigma = Math.hypot(...PARAMETERS.map((name) => ASSUMED_SENSITIVITY[name] * ASSUMED_SIGMAS[name].local));
    const spread = Math.sqrt(Math.expm1(logSigma ** 2));
    return (estimate) => meanPlusDeviation(estimate, spread) * estimate.latency;
  },
  VARIANT_MOVES,
  0,
);
