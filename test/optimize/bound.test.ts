import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { buildCircuit } from "../../src/optimize/bound/build-circuit.ts";
import type { Circuit } from "../../src/optimize/bound/circuit.ts";
import { Dual } from "../../src/optimize/bound/dual.ts";
import { lowerBound, relaxedBound } from "../../src/optimize/bound/lower-bound.ts";
import { Planes } from "../../src/optimize/bound/planes.ts";
import type { Choices, Problem } from "../../src/optimize/problem.ts";
import { data, testWith } from "../support/needs.ts";
import { ASAP7, chooser } from "../support/random-design.ts";
import { SCENARIOS } from "../support/scenarios.ts";
import { forEveryAssignment, leastLegalWatts, type Small, withSmallProblem } from "./small-problems.ts";
import { QUIET_SEARCH, referenceCase, withProblem } from "./support.ts";

const SEEDS = Number(process.env.SLACKWATER_SEEDS ?? 1);
const PROPAGATED = "set_propagated_clock [get_clocks {ca cb}]";
const ideal = (constraints: string) => ({ constraints: constraints.replace(PROPAGATED, "") });

/** Nothing is left out of these. */
const MODELLED: Record<string, Partial<Small>> = {
  "latency, uncertainty and clock slews": ideal(SCENARIOS["uncertainty between clocks"]),
  "loads on ports and nets": ideal(SCENARIOS["loads on ports and nets"]),
  "driving cells and resistances": ideal(SCENARIOS["driving cells and resistances"]),
  derates: ideal(SCENARIOS.derates),
  "false paths": ideal(SCENARIOS["false paths"]),
  "multicycle paths": ideal(SCENARIOS["multicycle paths"]),
  "path delays": ideal(SCENARIOS["path delays"]),
  constants: { constraints: "set_case_analysis 1 i0; set_case_analysis 0 i3" },
  "two corners": { libraries: "define_corners x y; read_liberty -corner x $a; read_liberty -corner y $b" },
};

const PARTLY_MODELLED: Record<string, Partial<Small>> = {
  "a propagated clock": { constraints: "set_propagated_clock [get_clocks cb]" },
  "clock trees that may change": { constraints: PROPAGATED, clockTrees: true },
  latches: { latches: true },
  wires: { constraints: "set_wire_load_model -name resistive" },
  "arcs disabled in one variant": ideal(SCENARIOS["disabled arcs"]),
};

function only({ watts, firstOption }: Circuit, choices: Choices) {
  const allowed = new Uint8Array(watts.length);
  for (const [cell, variant] of choices.entries()) allowed[firstOption[cell] + variant] = 1;
  return allowed;
}

/** Checks the bound against brute force, and returns the most lateness that the model misses at any assignment. */
function checkAgainstEveryAssignment(problem: Problem) {
  const circuit = buildCircuit(problem, QUIET_SEARCH);
  expect(relaxedBound(circuit, QUIET_SEARCH)).toBeLessThanOrEqual(leastLegalWatts(problem) * (1 + 1e-12));
  const dual = new Dual(circuit);
  const missed: number[] = [];
  forEveryAssignment(problem, () => {
    dual.allow(only(circuit, problem.choices));
    missed.push(problem.shortfall() - Math.max(0, dual.leastLateness()));
  });
  expect(Math.min(...missed)).toBeGreaterThanOrEqual(0);
  return Math.max(...missed);
}

function eachSeed(first: number, small: Partial<Small>, check: (problem: Problem) => void) {
  for (let seed = first; seed < first + SEEDS; seed++)
    withSmallProblem({ seed, free: 4, bump: [0.02, 0.15, 0.4][seed % 3], ...small }, check);
}

describe("on random tables that rise and fall", () => {
  for (const [at, [name, small]] of Object.entries(MODELLED).entries()) {
    test(`the model is the timer, and the bound is below the optimum, with ${name}`, () =>
      eachSeed(at, small, (problem) => expect(checkAgainstEveryAssignment(problem)).toBeLessThan(1e-16)));
  }

  for (const [at, [name, small]] of Object.entries(PARTLY_MODELLED).entries()) {
    test(`the model is never later than the timer with ${name}`, () =>
      eachSeed(at, small, checkAgainstEveryAssignment));
  }

  test("no plane is above its delay or slew, and no range misses it", () =>
    withSmallProblem({ seed: 1, free: 60, bump: 0.4 }, (problem) => {
      const circuit = buildCircuit(problem, QUIET_SEARCH);
      const [wide, exact] = [new Planes(circuit), new Planes(circuit)];
      const { below } = chooser(1);
      let excess = -Infinity;
      wide.fit(new Uint8Array(circuit.watts.length).fill(1));
      for (let trial = 0; trial < 40; trial++) {
        const choices = problem.fastest.map((last) => below(last + 1));
        exact.fit(only(circuit, choices));
        circuit.quantities.forEach(({ curves, load }, at) => {
          const { fixed, pins } = circuit.loads[load];
          const farads = pins.reduce((sum, pin) => sum + pin.farads[choices[pin.cell]], fixed);
          const owners = curves.flatMap(({ owner, tables }) => tables.map(() => owner));
          const heights = owners.map((owner, index) => {
            const plane = wide.firstPlane[at] + index;
            const intercept = wide.intercept[wide.firstIntercept[plane] + (choices[owner] ?? 0)];
            return intercept + wide.bySlew[plane] * exact.low[wide.input[plane]] + wide.byLoad[plane] * farads;
          });
          excess = Math.max(excess, Math.max(wide.low[at], ...heights) - exact.low[at], exact.low[at] - wide.high[at]);
        });
      }
      expect(excess).toBeLessThan(1e-22);
    }));

  test("a small circuit's bound is its optimum, and its choices stay", () =>
    withSmallProblem({ seed: 1 }, (problem) => {
      problem.adopt(problem.reference);
      const offer = () => expect.unreachable("the bound offers no answer");
      expect(lowerBound(problem, { ...QUIET_SEARCH, offer }) / leastLegalWatts(problem)).toBeCloseTo(1, 11);
      expect(problem.choices).toEqual(problem.reference);
    }));

  test("wherever it is stopped, the choices stay", () =>
    withSmallProblem({ seed: 1 }, (problem) => {
      problem.choose(0, 1);
      const before = problem.choices.slice();
      for (const last of [2, 3, 30]) {
        let ticks = 0;
        const tick = () => {
          if (++ticks === last) throw new Error("stopped");
        };
        expect(() => lowerBound(problem, { ...QUIET_SEARCH, tick })).toThrow("stopped");
        expect(problem.choices).toEqual(before);
      }
    }));

  test("with no time, it is the leakage of the slowest cells", () =>
    withSmallProblem({ seed: 1 }, (problem) => {
      expect(lowerBound(problem, { ...QUIET_SEARCH, deadline: 0 })).toBe(problem.watts(problem.start));
    }));
});

testWith("shared")("the model is the timer on ASAP7", () =>
  withSmallProblem({ seed: 2, libraries: `set flavours {RVT LVT SLVT}; ${ASAP7}` }, (problem) => {
    expect(checkAgainstEveryAssignment(problem)).toBeLessThan(1e-16);
  }),
);

testWith("shared")("c880's bound is repeatable, and between half of the best known leakage and all of it", () => {
  const rows = readFileSync(join(data, "reference/vt-assignment.tsv"), "utf8").split("\n");
  const [name, period, , , , bestKnown] = rows.find((row) => row.startsWith("c880"))?.split("\t") ?? [];
  withProblem(referenceCase(name, Number(period)), (problem) => {
    const bound = lowerBound(problem, QUIET_SEARCH);
    expect(bound).toBeGreaterThan(Number(bestKnown) / 2);
    expect(bound).toBeLessThan(Number(bestKnown));
    expect(lowerBound(problem, QUIET_SEARCH)).toBe(bound);
  });
});

test("with no cell free, the bound is the design's leakage", () =>
  withSmallProblem({ seed: 1, free: 0 }, (problem) => expect(lowerBound(problem, QUIET_SEARCH)).toBe(problem.watts())));
