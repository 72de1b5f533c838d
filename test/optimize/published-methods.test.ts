import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import type { Method } from "../../src/optimize/method.ts";
import { greedy } from "../../src/optimize/methods/greedy.ts";
import { levelized } from "../../src/optimize/methods/levelized.ts";
import { sensitivity } from "../../src/optimize/methods/sensitivity.ts";
import type { Problem } from "../../src/optimize/problem.ts";
import { data, testWith } from "../support/needs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { bundled } from "../support/shell.ts";
import { constrained, gate, library } from "../support/tiny-library.ts";
import { QUIET_SEARCH, referenceCase, withProblem } from "./support.ts";

/** By instance: the nets that it reads, and each variant's delay in ns and leakage in nW. It drives `n_NAME`. */
type Circuit = Record<string, { reads: string[]; variants: Record<string, [number, number]> }>;

/** The script that loads a circuit with input `n_in`, starting at each instance's first variant. */
function load(circuit: Circuit, outputs: string[], period: number) {
  const gates = Object.entries(circuit).map(([name, { reads, variants }]) => ({ name, reads, variants }));
  const cells = gates.flatMap(({ name, reads, variants }) =>
    Object.entries(variants).map(([vt, [delay, leakage]]) => {
      const inputs = reads.map((_, pin) => `${name}${pin}`);
      return gate(`${name}_${vt}`, { inputs, delay, leakage, extra: `threshold_voltage_group : "${vt}";` });
    }),
  );
  const instances = gates.map(({ name, reads, variants }) => {
    const pins = reads.map((net, pin) => `.${name}${pin}(n_${net})`);
    return `${name}_${Object.keys(variants)[0]} ${name} (${pins.join(", ")}, .Y(n_${name}));`;
  });
  const ports = outputs.map((name) => `n_${name}`).join(", ");
  const folder = scratchFolder({
    "cells.lib": library("cells", cells.join("\n")),
    "top.v": `module top (input n_in, output ${ports}); ${instances.join("\n")} endmodule`,
  });
  return `read_liberty ${folder}/cells.lib; read_verilog ${folder}/top.v; ${constrained(period)}`;
}

function thresholdsOf({ cells, choices }: Problem) {
  return cells.map(({ variants }, cell) => variants[choices[cell]].thresholdGroup).join(" ");
}

/** Each instance's threshold, in the circuit's order. */
function outcome(method: Method, script: string) {
  return withProblem(script, (problem) => {
    method(problem, QUIET_SEARCH);
    expect(problem.meetsTargets()).toBe(true);
    return thresholdsOf(problem);
  });
}

/** Leaks 10 nW when fast, and takes 1 ns more to save 9. */
const dual = (delay: number, ...reads: string[]): Circuit[string] => ({
  reads,
  variants: { H: [delay + 1, 1], L: [delay, 10] },
});

test("levelized: of cells that arrive at 3, 5, 6, 9 and 11, and at 7 for 8, only the last turns high, at zero slack", () => {
  const circuit = { a: dual(3, "in"), b: dual(2, "a"), c: dual(1, "b"), d: dual(3, "c"), e: dual(2, "d") };
  const script = `${load({ ...circuit, f: dual(4, "a") }, ["e", "f"], 11)}; set_output_delay 3 -clock clk n_f`;
  expect(outcome(levelized, script)).toBe("L L L L L H");
});

test("levelized gives slack to the outputs' level first, and greedy to the largest saving", () => {
  const leaky: Circuit[string] = { reads: ["a"], variants: { H: [2, 1], L: [1, 30] } };
  const script = load({ a: dual(1, "in"), b: leaky, c: dual(1, "b") }, ["c"], 4);
  expect([levelized, greedy].map((method) => outcome(method, script))).toEqual(["L L H", "L H L"]);
});

test("levelized keeps the high threshold that leaks least, which need not be the highest", () => {
  const triple = (reads: string): Circuit[string] => ({
    reads: [reads],
    variants: { H: [4, 1], M: [2, 4], L: [1, 10] },
  });
  const chain = { a: triple("in"), b: triple("a"), c: triple("b") };
  expect([6, 12].map((period) => outcome(levelized, load(chain, ["c"], period)))).toEqual(["M M M", "H H H"]);
});

test("sensitivity speeds up the cell that gains most delay for its leakage, and only on the critical path", () => {
  const circuit: Circuit = {
    a: { reads: ["in"], variants: { H: [4, 1], L: [1, 31] } },
    b: { reads: ["a"], variants: { H: [2, 1], L: [1, 6] } },
    aside: { reads: ["in"], variants: { H: [2, 1], L: [1, 1.1] } },
  };
  const outcomes = [6, 5, 4].map((period) => outcome(sensitivity, load(circuit, ["b", "aside"], period)));
  expect(outcomes).toEqual(["H H H", "H L H", "L L H"]);
});

test("sensitivity breaks ties by fanout, then by nearness to the inputs", () => {
  const chain = { a: dual(1, "in"), b: dual(1, "a"), c: dual(1, "b") };
  expect(outcome(sensitivity, load(chain, ["c"], 5))).toBe("L H H");
  expect(outcome(sensitivity, load({ ...chain, d: dual(0.5, "b") }, ["c", "d"], 5.5))).toBe("H L H H");
});

test("sensitivity thins a NAND4 stack one transistor at a time, from 15.75 through 15.13 and 14.51 to 13.89", () => {
  const nand4: Circuit[string] = {
    reads: ["in"],
    variants: { THREE: [15.75, 1], TWO: [15.13, 2], ONE: [14.51, 3], NONE: [13.89, 4] },
  };
  const thick = [15.75, 15.13, 14.51, 13.89].map((period) => outcome(sensitivity, load({ nand4 }, ["nand4"], period)));
  expect(thick).toEqual(["THREE", "TWO", "ONE", "NONE"]);
});

test("sensitivity on two oxides saves more at the all-thin delay than the paper's least, 62.7%", () => {
  const script = `read_liberty $root/liberty/sw45ox_lvt.lib; read_verilog $root/designs/alu8_ox.v; link_design
    read_sdc $root/designs/alu8_ox.sdc; create_clock -name clk -period 1`;
  withProblem(
    `${script}; set_input_delay 0 -clock clk [all_inputs]; set_output_delay 0 -clock clk [all_outputs]`,
    (problem) => {
      const thickDelay = -problem.worstSlack();
      problem.adopt(problem.fastest);
      const [thinDelay, thinWatts] = [-problem.worstSlack(), problem.watts()];
      sensitivity(problem, QUIET_SEARCH);
      expect(-problem.worstSlack()).toBeLessThanOrEqual(thinDelay);
      expect(1 - problem.watts() / thinWatts).toBeGreaterThan(0.627);
      // The paper's is about 25% slower.
      expect(Math.abs(thickDelay / thinDelay - 1.25)).toBeLessThan(0.1);
    },
  );
});

test.each(Object.entries({ greedy, levelized, sensitivity }))(
  "%s meets timing on the accumulator, in time or not",
  (_, method) => {
    withProblem(bundled("accumulator"), (problem) => {
      method(problem, { ...QUIET_SEARCH, deadline: 0 });
      expect(problem.worstSlack()).toBeGreaterThanOrEqual(0);
      method(problem, QUIET_SEARCH);
      expect(problem.worstSlack()).toBeGreaterThanOrEqual(0);
      expect(problem.watts()).toBeLessThan(0.7 * problem.watts(problem.fastest));
    });
  },
);

test.each(Object.entries({ greedy, levelized }))("%s offers what it has when it is stopped", (_, method) => {
  withProblem(load({ a: dual(1, "in"), b: dual(1, "in") }, ["a", "b"], 5), (problem) => {
    const offers: string[] = [];
    const tick = () => {
      if (thresholdsOf(problem).includes("H")) throw new Error("stopped");
    };
    const offer = () => void offers.push(thresholdsOf(problem));
    expect(() => method(problem, { ...QUIET_SEARCH, tick, offer })).toThrow("stopped");
    expect(offers).toEqual(["H L"]);
  });
});

testWith("shared")("greedy is within 3% of the reference's on every row", () => {
  const [, ...rows] = readFileSync(join(data, "reference/vt-assignment.tsv"), "utf8").trim().split("\n");
  expect(rows).not.toHaveLength(0);
  for (const [name, period, , , expected] of rows.map((row) => row.split("\t"))) {
    withProblem(referenceCase(name, Number(period)), (problem) => {
      greedy(problem, QUIET_SEARCH);
      expect(problem.worstSlack(), name).toBeGreaterThanOrEqual(0);
      expect(Math.abs(problem.watts() / Number(expected) - 1), name).toBeLessThan(0.03);
    });
  }
});
