import gaussian from "gaussian";
import { InputError } from "../errors.ts";
import { type CellGroup, logFactor, type Sensitivity, type Sigmas, total } from "./process.ts";

export const NORMAL = gaussian(0, 1);

/** The leakage of dies of one gate length, as the lognormal with the same mean and variance (Wilkinson). */
export interface DieLeakage {
  readonly mean: number;
  readonly logMean: number;
  readonly logSigma: number;
  /** What is left of local variation after it has averaged over the die, as a variance over the squared mean. */
  readonly localVariance: number;
}

export function shareWithin({ mean, logMean, logSigma }: DieLeakage, watts: number): number {
  return logSigma > 0 ? NORMAL.cdf((Math.log(watts) - logMean) / logSigma) : Number(mean <= watts);
}

/** What local variation multiplies a current by on average, on a die of this length: Rao's SL·SV·ST. */
export function localMultiplier(sensitivity: Sensitivity, sigmas: Sigmas, length: number): number {
  const narrowing = 1 - 2 * sensitivity.curvature * sigmas.length.local ** 2;
  if (narrowing <= 0) {
    throw new InputError("leakage curves so sharply with length that its spread is infinite at this local sigma");
  }
  const byLength = (sensitivity.length + 2 * sensitivity.curvature * length) * sigmas.length.local;
  const byRest = (sensitivity.threshold * sigmas.threshold.local) ** 2 + (sensitivity.oxide * sigmas.oxide.local) ** 2;
  return Math.exp((byLength ** 2 / narrowing + byRest) / 2) / Math.sqrt(narrowing);
}

/** How the product of two currents follows the process. */
function ofProduct(a: Sensitivity, b: Sensitivity): Sensitivity {
  return {
    length: a.length + b.length,
    curvature: a.curvature + b.curvature,
    threshold: a.threshold + b.threshold,
    oxide: a.oxide + b.oxide,
  };
}

/** Leakage as a function of a die's gate length (Rao, Devgan, Blaauw and Sylvester, 2005). */
export function dieLeakage(groups: readonly CellGroup[], sigmas: Sigmas): (length: number) => DieLeakage {
  const currents = groups.flatMap((group) =>
    group.map((current) => ({ ...current, group, sum: total(current.watts) })),
  );
  // Currents are correlated through the die's threshold and oxide, which they all share.
  const covariances = currents.map(({ sensitivity: a }) =>
    Float64Array.from(currents, ({ sensitivity: b }) =>
      Math.expm1(
        a.threshold * b.threshold * sigmas.threshold.global ** 2 + a.oxide * b.oxide * sigmas.oxide.global ** 2,
      ),
    ),
  );
  const onSameInstances = currents.flatMap((one, a) =>
    currents.flatMap((other, b) => {
      if (one.group !== other.group) return [];
      const products = total(one.watts.map((watts, instance) => watts * other.watts[instance]));
      return { a, b, products, joint: ofProduct(one.sensitivity, other.sensitivity) };
    }),
  );
  return (length) => {
    const locals = currents.map(({ sensitivity }) => localMultiplier(sensitivity, sigmas, length));
    const globals = currents.map(
      ({ sensitivity }, a) => Math.exp(logFactor(sensitivity, length, 0, 0)) * Math.sqrt(1 + covariances[a][a]),
    );
    const means = Float64Array.from(currents, ({ sum }, a) => sum * globals[a] * locals[a]);
    let [acrossDies, withinDies] = [0, 0];
    for (let a = 0; a < means.length; a++) {
      for (let b = 0; b < means.length; b++) acrossDies += means[a] * means[b] * covariances[a][b];
    }
    // The paper's chips are big enough for this to vanish.
    for (const { a, b, products, joint } of onSameInstances) {
      const local = localMultiplier(joint, sigmas, length) - locals[a] * locals[b];
      withinDies += products * local * globals[a] * globals[b] * (1 + covariances[a][b]);
    }
    const [mean, variance] = [total(means), Math.max(0, acrossDies + withinDies)];
    const logVariance = Math.log1p(variance / mean ** 2);
    if (!Number.isFinite(logVariance))
      throw new InputError("these sensitivities and sigmas spread leakage without limit");
    return {
      mean,
      logMean: Math.log(mean) - logVariance / 2,
      logSigma: Math.sqrt(logVariance),
      localVariance: withinDies / mean ** 2,
    };
  };
}
