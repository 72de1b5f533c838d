import { InputError } from "../errors.ts";
import { checkCap, goalOf, type Request } from "./optimize.ts";
import { type Choices, Problem, type Subject } from "./problem.ts";
import { type Effort, solve } from "./solve.ts";
import { type Standing, standingOf } from "./standing.ts";

/** How far the clocks are stretched or shrunk in search of a period, and how finely. */
const WIDEST_SCALE = 2 ** 20;
const PRECISION = 1e-6;

export interface TradeoffPoint extends Standing {
  /** Of the first clock. The others keep their ratio to it. */
  readonly period: number;
}

/** The least that the clocks can be scaled by, for these choices to keep the margin. */
function leastScale(problem: Problem, choices: Choices, design: string): number {
  const { constraints } = problem.subject.linked;
  const meets = (scale: number): boolean =>
    constraints.withClocksScaled(scale, () => problem.worstSlack() >= problem.goal.margin);
  problem.adopt(choices);
  let high = 1;
  for (; !meets(high); high *= 2)
    if (high > WIDEST_SCALE) throw new InputError(`the ${design} design fails a check that no clock period can mend`);
  let low = high / 2;
  for (; meets(low); low /= 2) if (low < 1 / WIDEST_SCALE) throw new InputError("no path depends on the clock period");
  while (high - low > PRECISION * high) {
    const middle = (low + high) / 2;
    if (meets(middle)) high = middle;
    else low = middle;
  }
  return high;
}

/**
 * The least leakage found at even steps from the all-fastest design's period to the all-slowest's. Each search starts
 * from the last one's result, so leakage never rises with the period. The design is left as it was.
 */
export function findTradeoff(
  subject: Subject,
  request: Request,
  count: number,
  effortAt: (point: number) => Effort,
): TradeoffPoint[] {
  const { editor, constraints } = subject.linked;
  const goal = goalOf(subject, request);
  if (constraints.clocks.length === 0) throw new InputError("there is no clock whose period could vary");
  return editor.explore((swap) => {
    const whole = new Problem(subject, goal, swap);
    checkCap(whole);
    const fastest = leastScale(whole, whole.fastest, "all-fastest");
    const slowest = leastScale(whole, new Uint8Array(whole.cells.length), "all-slowest");
    whole.adopt(whole.start);
    return Array.from({ length: count }, (_, point) =>
      constraints.withClocksScaled(fastest + (Math.max(0, slowest - fastest) * point) / (count - 1), () => {
        const { stop } = solve(new Problem(subject, goal, swap), effortAt(point));
        if (stop) throw stop.reason;
        return { period: constraints.clocks[0].period, ...standingOf(subject, request) };
      }),
    );
  });
}
