import { total } from "./process.ts";

const FOLDS = 5;
export const FEWEST_READINGS = 2 * FOLDS;
const MOST_STEPS = 300;
/** Steps with no better prediction before the fit is taken to have begun on the noise. */
const PATIENCE = 10;
/** A step must improve the squared error by this share. */
const LEAST_GAIN = 1e-3;
/** Squared relative errors below this are rounding. */
const ROUNDING = 1e-24;
const MOST_REFITS = 8;

/** For each reading, every instance's nominal watts as a share of that reading. A perfect fit weighs each row to 1. */
type Rows = readonly Float64Array[];

export interface Fit {
  readonly scales: Float64Array;
  /** The one factor that fits best. */
  readonly dieScale: number;
  /** Relative RMS errors in predicting readings that were left out: by the fit, and by one factor alone. */
  readonly error: number;
  readonly uniformError: number;
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

function addScaled(sum: Float64Array, factor: number, more: Float64Array): void {
  for (let at = 0; at < sum.length; at++) sum[at] += factor * more[at];
}

function bestFactor(rows: Rows): number {
  const sums = Float64Array.from(rows, total);
  return total(sums) / dot(sums, sums);
}

/** Conjugate gradients on the squared errors, from one factor for all. Each step moves the scales further from it. */
class Descent {
  readonly scales: Float64Array;
  private readonly residuals: Float64Array;
  private direction: Float64Array;
  private steepness = Infinity;

  /** Where `isFree` is 0 the scale stays at 0. */
  constructor(
    private readonly rows: Rows,
    private readonly isFree: Float64Array,
  ) {
    const factor = bestFactor(rows);
    this.scales = isFree.map((free) => free * factor);
    this.residuals = Float64Array.from(rows, (row) => 1 - dot(row, this.scales));
    this.direction = new Float64Array(isFree.length);
  }

  step(): void {
    const { rows, residuals, isFree } = this;
    const pull = new Float64Array(isFree.length);
    for (const [at, row] of rows.entries()) addScaled(pull, residuals[at], row);
    const direction = pull.map((value, at) => value * isFree[at]);
    const steepness = dot(direction, direction);
    if (steepness < ROUNDING * dot(rows[0], rows[0])) return;
    addScaled(direction, steepness / this.steepness, this.direction);
    const effects = Float64Array.from(rows, (row) => dot(row, direction));
    const length = steepness / dot(effects, effects);
    addScaled(this.scales, length, direction);
    addScaled(residuals, -length, effects);
    [this.direction, this.steepness] = [direction, steepness];
  }
}

/** How many steps best predict readings that the fit has not seen. */
function crossValidate(
  rows: Rows,
  isFree: Float64Array,
  poll: () => void,
): Pick<Fit, "error" | "uniformError"> & { steps: number } {
  const folds = Array.from(
    { length: FOLDS },
    (_, fold) =>
      new Descent(
        rows.filter((_, at) => at % FOLDS !== fold),
        isFree,
      ),
  );
  const squaredError = (): number =>
    total(rows.map((row, at) => (1 - dot(row, folds[at % FOLDS].scales)) ** 2)) / rows.length;
  const uniform = squaredError();
  let [steps, least] = [0, uniform];
  for (let step = 1; step <= Math.min(MOST_STEPS, steps + PATIENCE); step++) {
    poll();
    for (const fold of folds) fold.step();
    const error = squaredError();
    if (error < least * (1 - LEAST_GAIN)) [steps, least] = [step, error];
  }
  return { steps, error: Math.sqrt(least), uniformError: Math.sqrt(uniform) };
}

/**
 * Least squares, stopped where it would begin to fit noise. What the readings do not decide stays at the die's factor,
 * so there may be fewer readings than instances.
 */
export function fitScales(rows: Rows, poll: () => void): Fit {
  const isFree = new Float64Array(rows[0].length).fill(1);
  const { steps, ...errors } = crossValidate(rows, isFree, poll);
  for (let refits = 0; ; refits++) {
    const descent = new Descent(rows, isFree);
    for (let step = 0; step < steps; step++) {
      poll();
      descent.step();
    }
    const negative = [...descent.scales.keys()].filter((at) => descent.scales[at] < 0);
    if (negative.length === 0 || refits === MOST_REFITS) {
      return { scales: descent.scales.map((scale) => Math.max(0, scale)), dieScale: bestFactor(rows), ...errors };
    }
    for (const at of negative) isFree[at] = 0;
  }
}
