import { InputError } from "../errors.ts";
import { type LibCell, MAX, perCell } from "../library/library.ts";
import type { InstanceId } from "../netlist/ids.ts";
import { lowerBound } from "./bound/lower-bound.ts";
import type { Breach } from "./guards.ts";
import { type Goal, Problem, type Subject } from "./problem.ts";
import { type Effort, solve } from "./solve.ts";
import { type Objective, type Standing, standingOf } from "./standing.ts";

export type Request = Omit<Goal, "wattsAs"> & Objective;

export interface Optimization {
  readonly isProved: boolean;
  readonly before: Standing;
  readonly after: Standing;
  readonly swaps: number;
  /** Watts that no design that meets the same constraints can go below. */
  readonly bound: number | undefined;
  /** The worst slack with every free cell at its fastest, or at the start if that is better. */
  readonly reachableSlack: number;
  /** Whether the guards kept it from what that design reaches. */
  readonly isHeldBack: boolean;
  /** Checks that failed at the start, and are worse. */
  readonly worsened: readonly Breach[];
  /** Others that failed at the start, and that cells were held back for. */
  readonly shielded: readonly Breach[];
}

/** Throws if there is nothing to choose between, or nothing to hold the choice back. */
export function goalOf(subject: Subject, request: Request): Goal {
  const { thresholds, corner, query } = request;
  if (thresholds.length < 2) {
    const has = thresholds.length === 1 ? `only ${thresholds[0]}` : "no cell in more than one";
    throw new InputError(`it needs two thresholds or more, and has ${has}. Read the other flavours' libraries.`);
  }
  if (subject.corners.every(({ timer }) => timer.analysis(MAX).worstSlack() === Infinity)) {
    const lack = subject.linked.constraints.clocks.length === 0 ? "there is no clock" : "no path is constrained";
    throw new InputError(`${lack}. Use create_clock, and set_input_delay and set_output_delay for the ports.`);
  }
  const wattsAs = corner.leakage.variantLeakage(query);
  const atCorner = perCell((cell) => subject.libraries.atCorner(cell, corner.corner));
  return { ...request, wattsAs: (instance, cell) => wattsAs(instance, atCorner(cell)) };
}

export function checkCap({ guards, goal }: Problem): void {
  if (guards.fastAllowed >= 0) return;
  throw new InputError(
    `the ${goal.thresholds.at(-1)} cells that may not change are already over the cap on fast cells`,
  );
}

type Verdict = Omit<Optimization, "before" | "after" | "swaps">;

function verdictOn(problem: Problem, isProved: boolean, effort: Effort, wantsBound: boolean): Verdict {
  const { guards, reachableSlack } = problem;
  const isHeldBack = !problem.meetsTargets();
  const tick = (done: number): void => effort.watch({ done, best: undefined, isBounding: true });
  const prove = (): number =>
    isProved ? problem.watts() : lowerBound(problem, { seed: effort.seed, deadline: undefined, tick, offer() {} });
  const worsened = guards.breaches();
  const worsePins = new Set(worsened.map(({ pin }) => pin));
  const shielded = [...guards.shielded.values()].filter(({ pin }) => !worsePins.has(pin));
  const bound = wantsBound && !isHeldBack ? prove() : undefined;
  return { isProved, isHeldBack, reachableSlack, worsened, shielded, bound };
}

/**
 * Gives the design the least leakage found, as one step for undo. If `effort.watch` throws, the design gets the best
 * so far, and the error goes on.
 */
export function optimizeLeakage(subject: Subject, request: Request, effort: Effort, wantsBound = false): Optimization {
  const { editor } = subject.linked;
  const goal = goalOf(subject, request);
  const before = standingOf(subject, request);
  let swaps: { instance: InstanceId; to: LibCell }[] | undefined;
  let verdict: Verdict;
  try {
    verdict = editor.explore((swap) => {
      const problem = new Problem(subject, goal, swap);
      const { cells, choices, start, guards } = problem;
      checkCap(problem);
      const { isProved, stop } = solve(problem, effort);
      if (!stop && guards.excessFast() > 0)
        throw new InputError("the cap on fast cells cannot be kept without a new hold, slew or capacitance violation");
      swaps = cells.flatMap(({ instance, variants }, cell) =>
        choices[cell] === start[cell] ? [] : { instance, to: variants[choices[cell]] },
      );
      if (stop) throw stop.reason;
      // With loading, the search takes each cell's ratio as fixed, so its proof is of something else.
      return verdictOn(problem, isProved && !request.query.loading, effort, wantsBound);
    });
  } finally {
    if (swaps) editor.group(() => swaps?.map(({ instance, to }) => editor.replaceCell(instance, to)));
  }
  return { ...verdict, before, after: standingOf(subject, request), swaps: swaps?.length ?? 0 };
}
