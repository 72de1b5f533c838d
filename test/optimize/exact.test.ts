import { expect, test, vi } from "vitest";
import { exact } from "../../src/optimize/methods/exact.ts";
import { greedy } from "../../src/optimize/methods/greedy.ts";
import type { Problem } from "../../src/optimize/problem.ts";
import { SCENARIOS } from "../support/scenarios.ts";
import { leastLegalWatts, withSmallProblem } from "./small-problems.ts";
import { QUIET_SEARCH } from "./support.ts";

const SEEDS = Number(process.env.SLACKWATER_SEEDS ?? 3);

function expectOptimum(problem: Problem) {
  const least = leastLegalWatts(problem);
  expect(exact(problem, QUIET_SEARCH)).toBe(true);
  expect(problem.meetsTargets() && problem.guards.hold()).toBe(true);
  expect(problem.watts() / least).toBeCloseTo(1, 11);
}

test("it finds what trying every assignment does", () => {
  for (let seed = 0; seed < SEEDS; seed++)
    withSmallProblem({ seed, free: 7, bump: [0.02, 0.15, 0.4][seed % 3] }, expectOptimum);
});

test("it stays exact where the bound leaves constraints out", () =>
  withSmallProblem({ seed: 1, latches: true, constraints: SCENARIOS.derates }, expectOptimum));

test("it keeps to the guards", () =>
  withSmallProblem({ seed: 1 }, (problem) => {
    exact(problem, QUIET_SEARCH);
    const unguarded = problem.choices.slice();
    const hold = vi.spyOn(problem.guards, "hold");
    hold.mockImplementation(() => problem.choices.some((variant, cell) => variant !== unguarded[cell]));
    expectOptimum(problem);
    expect(problem.choices).not.toEqual(unguarded);

    hold.mockReturnValue(false);
    expect(exact(problem, QUIET_SEARCH)).toBe(false);
  }));

test("it proves the optimum of sixty cells", () =>
  withSmallProblem({ seed: 1, free: 60, bump: 0.02 }, (problem) => {
    greedy(problem, QUIET_SEARCH);
    const recovered = problem.watts();
    expect(exact(problem, QUIET_SEARCH)).toBe(true);
    expect(problem.meetsTargets()).toBe(true);
    expect(problem.watts()).toBeLessThan(recovered);
  }));

test("out of time, it leaves a legal assignment and claims no proof", () =>
  withSmallProblem({ seed: 1, free: 60 }, (problem) => {
    expect(exact(problem, { ...QUIET_SEARCH, deadline: 0 })).toBe(false);
    expect(problem.meetsTargets()).toBe(true);
  }));
