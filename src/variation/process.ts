/**
 * How a current follows the process: ln(I / I₀) = length·L + curvature·L² + threshold·V + oxide·T.
 * L and T are changes in gate length and oxide thickness as shares of nominal. V is volts of threshold magnitude.
 */
export interface Sensitivity {
  readonly length: number;
  readonly curvature: number;
  readonly threshold: number;
  readonly oxide: number;
}

export const STEADY: Sensitivity = { length: 0, curvature: 0, threshold: 0, oxide: 0 };

export const PARAMETERS = ["length", "threshold", "oxide"] as const;
export type Parameter = (typeof PARAMETERS)[number];

/** Standard deviations: from die to die, and from cell to cell within one. */
export interface Sigma {
  readonly global: number;
  readonly local: number;
}

export type Sigmas = Readonly<Record<Parameter, Sigma>>;

const inEqualParts = (total: number): Sigma => ({ global: total * Math.SQRT1_2, local: total * Math.SQRT1_2 });

/** Rao's 3σ of 15%, 10% of a threshold of 0.3 V, and 4%. The paper does not say how they split. */
export const ASSUMED_SIGMAS: Sigmas = {
  length: inEqualParts(0.15 / 3),
  threshold: inEqualParts(0.03 / 3),
  oxide: inEqualParts(0.04 / 3),
};

/** A fit to the five bin yields that Rao publishes, at those sigmas. */
export const ASSUMED_SENSITIVITY: Sensitivity = {
  length: -0.181 / ASSUMED_SIGMAS.length.global,
  curvature: 0.0103 / ASSUMED_SIGMAS.length.global ** 2,
  threshold: -0.3 / ASSUMED_SIGMAS.threshold.global,
  oxide: 0,
};

/** Relative change in delay for each in length: Rao's ring oscillator moves 15% at 3σ. */
export const ASSUMED_DELAY_SENSITIVITY = 0.05 / ASSUMED_SIGMAS.length.global;

/** One of the currents of a group of instances. */
export interface Current {
  readonly sensitivity: Sensitivity;
  /** Nominal watts, for each instance of the group. */
  readonly watts: Float64Array;
}

/** Instances that follow the process alike. An instance's currents all see the same local deviations. */
export type CellGroup = readonly Current[];

/** The shortest period, which follows the die's gate length alone. */
export interface Speed {
  readonly nominal: number;
  /** Relative change in period for each in length, below nominal length and above it. Both are positive. */
  readonly fastSlope: number;
  readonly slowSlope: number;
}

/** A design under process variation. */
export interface Population {
  readonly groups: readonly CellGroup[];
  readonly sigmas: Sigmas;
  readonly speed: Speed;
}

export interface Limits {
  readonly period: number;
  readonly leakage: number;
}

export function periodAt({ nominal, fastSlope, slowSlope }: Speed, length: number): number {
  return nominal * (1 + length * (length < 0 ? fastSlope : slowSlope));
}

export function lengthAt({ nominal, fastSlope, slowSlope }: Speed, period: number): number {
  return (period / nominal - 1) / (period < nominal ? fastSlope : slowSlope);
}

export function logFactor(sensitivity: Sensitivity, length: number, threshold: number, oxide: number): number {
  const byLength = (sensitivity.length + sensitivity.curvature * length) * length;
  return byLength + sensitivity.threshold * threshold + sensitivity.oxide * oxide;
}

/** The parabola through the logarithms of three values, at lengths of −`step`, 0 and `step`. */
export function fitLength(values: readonly number[], step: number): Pick<Sensitivity, "length" | "curvature"> {
  const [short, nominal, long] = values.map(Math.log);
  return { length: (long - short) / (2 * step), curvature: (long + short - 2 * nominal) / (2 * step ** 2) };
}

export function total(values: Iterable<number>): number {
  let sum = 0;
  for (const value of values) sum += value;
  return sum;
}
