import { InputError } from "../errors.ts";
import type { Subject } from "../optimize/problem.ts";
import type { Vector } from "../power/vector.ts";
import { alternate, assignFor, type SleepChoice, type SleepProblem } from "./alternate.ts";
import { searchExactly } from "./exact-standby.ts";
import { type Measure, partOf, randomMean, wattsOf } from "./find-vector.ts";
import { Gates } from "./gates.ts";
import type { Effort } from "./hunt.ts";
import { descendTrees } from "./state-tree.ts";
import { ImpossibleMargin, SLACK_ROUNDING, worstSlackOf } from "./timing-floor.ts";
import { VectorSpace } from "./vector-space.ts";

/** Orders to time for each cell when they are its only choice. */
const ORDERS_ALONE = 5;
/** In so small a design one gate decides much, and trying many vectors beats guessing. */
const MOST_CELLS_FOR_BOTH = 50;

const METHODS = {
  alternating(problem, effort) {
    if (problem.space.circuit.instanceNode.length > MOST_CELLS_FOR_BOTH) return alternate(problem, 1, effort);
    const descended = descendTrees(problem, true, partOf(effort, 0.3, [0, 0.3]));
    const alternated = alternate(problem, 1, partOf(effort, 1, [0.3, 1]));
    return alternated.watts <= descended.watts ? alternated : descended;
  },
  heuristic1: (problem, effort) => descendTrees(problem, false, effort),
  heuristic2: (problem, effort) => descendTrees(problem, true, effort),
  exact: searchExactly,
} satisfies Record<string, (problem: SleepProblem, effort: Effort) => SleepChoice>;

export type StandbyMethod = keyof typeof METHODS;
export const STANDBY_METHODS = Object.keys(METHODS) as StandbyMethod[];

export interface StandbyResult {
  /** Missing if the cells were chosen for running. */
  readonly vector: Vector | undefined;
  /** Of the design as it was, over random vectors. */
  readonly mean: number;
  /** In the state that the cells were chosen for. */
  readonly before: number;
  readonly after: number;
  readonly slackBefore: number;
  readonly slackAfter: number;
  readonly swapped: number;
  readonly reordered: number;
  readonly isProved: boolean;
  /** The same mean with every free cell at its fastest, which is the published baseline. */
  readonly fastestMean?: number;
}

function edit(
  { gates, measure }: Omit<SleepProblem, "space">,
  choose: () => { cells: SleepChoice["cells"]; vector: Vector | undefined; isProved?: boolean },
): StandbyResult {
  const [mean, slackBefore] = [randomMean(measure), worstSlackOf(gates.subject)];
  const { cells, vector, isProved = false } = choose();
  const before = wattsOf(measure, vector);
  // Ctrl-C during the last analysis must take the edits back too.
  return gates.subject.linked.editor.group(() => {
    const counts = gates.apply(cells);
    const after = wattsOf(measure, vector);
    return { vector, mean, before, after, slackBefore, slackAfter: worstSlackOf(gates.subject), isProved, ...counts };
  });
}

/** Pin orders for a vector, for one that is searched for with them, or else for the present activity. */
export function reorderPins(
  subject: Subject,
  measure: Measure,
  state: Vector | { readonly registers: boolean } | undefined,
  margin: number,
  effort: Effort,
): StandbyResult {
  const gates = new Gates(subject, measure, { thresholds: [], margin });
  if (!gates.hasChoices) {
    const cause = "Each has no symmetric pins, is dont_touch, carries a clock, or has SPEF or a constraint on it.";
    throw new InputError(`no cell's pins can be reordered. ${cause}`);
  }
  return edit({ gates, measure }, () => {
    if (!state || !("registers" in state))
      return { cells: assignFor({ gates, measure }, state, ORDERS_ALONE, effort).cells, vector: state };
    const space = new VectorSpace(measure.linked, state.registers, () => effort.tick(0));
    const { cells, bits } = alternate({ gates, measure, space }, ORDERS_ALONE, effort);
    return { cells, vector: space.vectorOf(bits) };
  });
}

export interface StandbyRequest {
  readonly method: StandbyMethod;
  readonly thresholds: readonly string[];
  readonly registers: boolean;
  readonly margin: number;
  /** In place of the margin: 0 is the all-fastest design's delay, and 1 the all-slowest's. */
  readonly delayPoint: number | undefined;
}

/** The worst slacks with every free cell at its fastest, or as it is if that is better, and at its slowest. */
function extremes(gates: Gates, measure: Measure): { fast: number; slow: number; fastestMean: number } {
  return gates.explore(
    () => 0,
    () => [],
    (problem) => {
      const [start, slow, fastest] = [problem.start, problem.start.map(() => 0), problem.fastest].map((choices) => {
        problem.adopt(choices);
        return problem.worstSlack();
      });
      return { fast: Math.max(start, fastest), slow, fastestMean: randomMean(measure) };
    },
  );
}

/** Chooses the sleep vector, the variants and the pin orders together. */
export function optimizeStandby(
  subject: Subject,
  measure: Measure,
  { method, thresholds, registers, delayPoint, ...request }: StandbyRequest,
  effort: Effort,
): StandbyResult {
  const { fast, slow, fastestMean } = extremes(
    new Gates(subject, measure, { thresholds, margin: request.margin }),
    measure,
  );
  const space = new VectorSpace(measure.linked, registers, () => effort.tick(0));
  if (fast === Infinity)
    throw new InputError("no path is constrained. Use create_clock, set_input_delay and set_output_delay.");
  const margin = delayPoint === undefined ? request.margin : fast - delayPoint * Math.max(0, fast - slow);
  if (fast < margin) throw new ImpossibleMargin("timing fails even with every free cell at its fastest", fast);
  const gates = new Gates(subject, measure, { thresholds, margin });
  return gates.subject.linked.editor.group(() => {
    const result = edit({ gates, measure }, () => {
      const choice = METHODS[method]({ gates, measure, space }, effort);
      return { ...choice, vector: space.vectorOf(choice.bits) };
    });
    if (result.slackAfter < margin - SLACK_ROUNDING)
      throw new InputError("no way was found to meet timing with no new hold, slew or capacitance violation");
    return { ...result, fastestMean };
  });
}
