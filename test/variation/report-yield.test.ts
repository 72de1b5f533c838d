import { expect, test } from "vitest";
import { testWith } from "../support/needs.ts";
import { bundled, openShell } from "../support/shell.ts";
import { C17, constrained, gate, library, shellWith } from "../support/tiny-library.ts";

test("the worked example, typed as options, gives 82.0% both ways", () => {
  const gates = Array.from({ length: 500 }, (_, at) => `INV g${at} (.A(a), .Y(y[${at}]));`);
  const shell = shellWith(
    {
      "cells.lib": library("cells", gate("INV", { inputs: ["A"], leakage: 0.2 })),
      "top.v": `module top (input a, output [499:0] y); ${gates.join("\n")} endmodule`,
    },
    constrained(1.05),
  );
  const result = shell.json(`report_yield -max_leakage 175 -delay_sensitivity 2.5 -monte_carlo 4000 \
    -length_sigma {2 2} -threshold_sigma {5 5} -oxide_sigma {0.01 0.01} \
    -sensitivities {length -0.1 curvature 0.002 threshold -0.04 gate_share 0.2 gate_oxide -25}`);
  expect(result.yield).toBeCloseTo(0.8202, 3);
  expect(Math.abs(result.monte_carlo.yield - 0.8202)).toBeLessThan(0.01);
  expect(result.assumed).toEqual([]);
});

test.each([
  ["c17", "", "-period 59 -max_leakage 70"],
  ["c17", "set_vt HVT [get_cells g1*]", "-period 80 -max_leakage 25 -threshold_sigma {20 20}"],
  ["c17_ox", "", "-period 100 -max_leakage 65 -vector {N? 1} -model device"],
])("closed form is within a point of Monte Carlo on %s: %s %s", (design, edit, options) => {
  const shell = openShell(`read_liberty $root/liberty/sw45ox_lvt.lib; ${bundled(design)}; ${edit}`);
  const result = shell.json(`report_yield ${options} -monte_carlo 100000`);
  expect(result.yield).toBeGreaterThan(0.2);
  expect(result.yield).toBeLessThan(0.99);
  for (const key of ["yield", "speed_yield", "leakage_yield"]) {
    expect(Math.abs(result[key] - result.monte_carlo[key]), key).toBeLessThan(0.01);
  }
  expect(result.mean_leakage / result.monte_carlo.mean_leakage).toBeCloseTo(1, 2);
  expect(result.sensitivities).toMatchObject([{ origin: "library", share: expect.closeTo(1, 9) }]);
});

testWith("shared")("a library with no sensitivities gets assumed ones, and the report says so", () => {
  const shell = openShell("source $data/cases/c432_asap7.tcl");
  const result = shell.json("report_yield -length_sigma {3 3} -monte_carlo 20000");
  expect(result.assumed).toEqual([
    "threshold_sigma",
    "oxide_sigma",
    "max_leakage",
    "sensitivities",
    "delay_sensitivity",
  ]);
  expect(Math.abs(result.leakage_yield - result.monte_carlo.leakage_yield)).toBeLessThan(0.01);
  expect(result.nominal_leakage / shell.json("report_leakage").total).toBeCloseTo(1, 9);
  expect(shell.output("report_yield").match(/ASSUMED/g)).toHaveLength(6);
});

test("a seed fixes the dies, and the bins add up in text and CSV", () => {
  const shell = openShell(bundled("c17"));
  const sampled = (seed: number) => shell.json(`report_yield -monte_carlo 100 -seed ${seed}`).monte_carlo.mean_leakage;
  expect(sampled(3)).toBe(sampled(3));
  expect(sampled(3)).not.toBe(sampled(4));
  expect(shell.output("report_yield")).toMatch(/^-1 to 0 .* 34\.1 .*─█─/m);
  const [heading, ...rows] = shell.output("report_yield -format csv").trim().split("\n");
  expect(heading).toBe("from_sigma,to_sigma,period,dies,mean,p5,median,p95,within_leakage,yield");
  expect(rows.reduce((sum, row) => sum + Number(row.split(",")[9]), 0)).toBeCloseTo(
    shell.json("report_yield").yield,
    9,
  );
});

/** Each corner leaks half as much as the last. c17 is three gates deep. */
function withCorners(slowConditions = "") {
  const corners = { fast: [0.9, 4, ""], typical: [1, 2, ""], slow: [1.3, 1, slowConditions] } as const;
  const files = Object.entries(corners).map(([name, [delay, leakage, head]]) => [
    `${name}.txt`,
    library(name, `nom_temperature : 25; ${head} ${gate("NAND", { delay, leakage })}`),
  ]);
  return shellWith(
    { ...Object.fromEntries(files), "c17.txt": C17 },
    `define_corners slow typical fast; foreach c {slow typical fast} { read_liberty -corner $c $dir/$c.txt }
    read_verilog $dir/c17.txt; ${constrained(3.3)}`,
  );
}

test("corners at three sigma give the yield between the lengths that each limit allows", () => {
  // 3.3 ns is a third of the way to the slow corner, and 12 nW times the cube root of 4 is two thirds to the fast one.
  const result = withCorners().json(
    `report_yield -fit_corners {fast typical slow} -length_sigma {3 0} -max_leakage ${12 * Math.cbrt(4)}`,
  );
  expect(result.speed_yield).toBeCloseTo(0.84134, 4);
  expect(result.yield).toBeCloseTo(0.84134 - 0.02275, 3);
  expect(result.bins[0].period).toBeCloseTo(2.7e-9, 15);
});

test("corners that are out of order, or differ in temperature, are refused", () => {
  expect(withCorners().error("report_yield -fit_corners {slow typical fast}")).toContain("in that order");
  expect(withCorners("nom_temperature : 125;").error("report_yield -fit_corners {fast typical slow}")).toMatch(
    /differ in process alone.*slow is at .* 125 °C/,
  );
});

test.each([
  ["report_yield -length_sigma 3", "it takes two sigmas"],
  ["report_yield -length_sigma {3 -1}", "from 0 to 16"],
  ["report_yield -sensitivities {lenght 1}", "Did you mean length?"],
  ["report_yield -sensitivities {length -0.1}", "it needs length and threshold"],
  ["report_yield -sensitivities {length 0 threshold 0 gate_share 0.5}", "go together"],
  ["report_yield -sensitivities {length -0.1 threshold 0 curvature 1}", "its spread is infinite"],
  ["report_yield -sensitivities {length -0.1 threshold -40}", "without limit"],
  ["report_yield -fit_corners default", "three different corners"],
  ["link_design c17; report_yield", "no clock has a path of its own"],
])("%s gets a clear message", (script, message) => {
  expect(openShell(bundled("c17")).error(script)).toContain(message);
});

test("a fit that turns upwards among likely dies is warned of", () => {
  const shell = openShell(bundled("c17"));
  shell.run("report_yield -sensitivities {length -0.1 threshold -0.03 curvature 0.006}");
  expect(shell.printed.stderr).toContain("turns upwards");
});

test("local variation that a few cells cannot average out is warned of, and then refused", () => {
  const shell = openShell(`${bundled("c17")}; set_vt HVT [get_cells *]`);
  const stderrOf = (options: string) => {
    shell.run(`report_yield -period 200 -max_leakage 8 ${options}`);
    return shell.printed.stderr;
  };
  expect(stderrOf("")).toBe("");
  expect(stderrOf("-threshold_sigma {10 40}")).toContain("Check with -monte_carlo");
  expect(stderrOf("-threshold_sigma {10 40} -monte_carlo 20000")).toContain("the one to trust");
  expect(shell.error("report_yield -threshold_sigma {10 70}")).toContain("may be far off");
});

test("paths that speed leaves out are warned of", () => {
  const shell = openShell(bundled("c17"));
  shell.run("set_max_delay 20 -to N22; report_yield");
  expect(shell.printed.stderr).toContain("paths under set_max_delay do not count");
});

test("sampling stops at Ctrl-C", () => {
  let polls = Number.NEGATIVE_INFINITY;
  const shell = openShell(bundled("c17"), () => ++polls > 5000);
  polls = 0;
  expect(shell.error("report_yield -monte_carlo 10000000")).toMatch(/interrupt/i);
});
