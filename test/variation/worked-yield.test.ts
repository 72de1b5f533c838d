import { expect, test } from "vitest";
import { dieLeakage, localMultiplier, NORMAL, shareWithin } from "../../src/variation/die-leakage.ts";
import { ASSUMED_SENSITIVITY, ASSUMED_SIGMAS, STEADY } from "../../src/variation/process.ts";
import { analyseYield } from "../../src/variation/yield.ts";

// Rao's model with c1 = 10, c2 = -0.02, c3 = 0.4 and β1 = 0.04, in nanometres and millivolts.
const SUBTHRESHOLD = { length: -1 / 10, curvature: 0.02 / 10, threshold: -0.4 / 10, oxide: 0 };
const GATE = { ...STEADY, oxide: -1 / 0.04 };
const both = (sigma: number) => ({ global: sigma, local: sigma });
const SIGMAS = { length: both(2), threshold: both(5), oxide: both(0.01) };

/** Enough instances for local variation to average out. */
const spread = (watts: number) => new Float64Array(1e6).fill(watts / 1e6);
const GROUPS = [
  [
    { sensitivity: SUBTHRESHOLD, watts: spread(80) },
    { sensitivity: GATE, watts: spread(20) },
  ],
];
const SPEED = { nominal: 1, fastSlope: 0.025, slowSlope: 0.025 };

test("the local multipliers and each length's lognormal are the worked ones", () => {
  expect(localMultiplier({ ...STEADY, threshold: SUBTHRESHOLD.threshold }, SIGMAS, 0)).toBeCloseTo(1.0202, 5);
  expect(localMultiplier(GATE, SIGMAS, 0)).toBeCloseTo(1.03174, 5);
  const leakageAt = dieLeakage(GROUPS, SIGMAS);
  for (const [z, byLength, mean, logMean, logSigma, within] of [
    [-3, 1.0401, 190.873, 5.23537, 0.18023, 0.34767],
    [-2, 1.03605, 154.169, 5.02252, 0.17624, 0.79023],
    [0, 1.0288, 106.953, 4.65822, 0.16832, 0.99869],
  ]) {
    const die = leakageAt(2 * z);
    expect(localMultiplier({ ...SUBTHRESHOLD, threshold: 0 }, SIGMAS, 2 * z)).toBeCloseTo(byLength, 5);
    expect(die.mean).toBeCloseTo(mean, 3);
    expect(die.logMean).toBeCloseTo(logMean, 4);
    expect(die.logSigma).toBeCloseTo(logSigma, 4);
    expect(shareWithin(die, 175)).toBeCloseTo(within, 4);
  }
});

test("the worked yield is less than the product of those for speed and for leakage", () => {
  const result = analyseYield(
    { groups: GROUPS, sigmas: SIGMAS, speed: SPEED },
    { period: 1.05, leakage: 175 },
    () => {},
  );
  expect(result.both).toBeCloseTo(0.8202, 4);
  expect(result.speed).toBeCloseTo(0.8413, 4);
  expect(result.leakage).toBeCloseTo(0.9788, 4);
});

test("with no variation yield is a step in each limit", () => {
  const groups = [[{ sensitivity: SUBTHRESHOLD, watts: Float64Array.of(100) }]];
  const population = { groups, sigmas: { length: both(0), threshold: both(0), oxide: both(0) }, speed: SPEED };
  const yieldAt = (period: number, leakage: number) => analyseYield(population, { period, leakage }, () => {}).both;
  expect(yieldAt(1, 100)).toBeCloseTo(1, 7);
  expect([yieldAt(0.999, 100), yieldAt(1, 99.9)]).toEqual([0, 0]);
});

test("the assumed sensitivities give the paper's five bins within 0.3 points, and its 81.1%", () => {
  const { length, threshold } = ASSUMED_SIGMAS;
  const sigmas = { length: { ...length, local: 0 }, threshold: { ...threshold, local: 0 }, oxide: both(0) };
  const leakageAt = dieLeakage([[{ sensitivity: ASSUMED_SENSITIVITY, watts: Float64Array.of(0.974) }]], sigmas);
  let binned = 0;
  for (const [at, published] of [43.6, 72.6, 90.5, 97.5, 99.4].entries()) {
    const z = at - 3;
    const percent = 100 * shareWithin(leakageAt(z * length.global), 1.75);
    expect(Math.abs(percent - published)).toBeLessThan(0.3);
    binned += percent * (NORMAL.cdf(z) - (at > 0 ? NORMAL.cdf(z - 1) : 0));
  }
  expect(Math.abs(binned - 81.1)).toBeLessThan(0.3);
});
