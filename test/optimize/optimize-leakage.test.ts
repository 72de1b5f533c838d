import { expect, test } from "vitest";
import { testWith } from "../support/needs.ts";
import { runOpenSta } from "../support/opensta.ts";
import { scratchFolder } from "../support/scratch.ts";
import { bundled, openShell } from "../support/shell.ts";
import { constrained, FIVE_GATES, gate, library, shellWith } from "../support/tiny-library.ts";
import { referenceCase } from "./support.ts";

const slackIn = (output: string) => Number(/^slack (\S+)/m.exec(output)?.[1]);

testWith("shared", "sta")("c880 beats greedy recovery by a quarter, and OpenSTA confirms what is written", () => {
  const [folder, load] = [scratchFolder(), referenceCase("c880_asap7", 209)];
  const shell = openShell(load);
  const { before, after, worst_slack: slack, bound } = shell.json("optimize_leakage -bound");
  expect(before).toBeCloseTo(1.37293e-8, 10);
  expect(after).toBeLessThan(0.75 * 1.4015e-7);
  expect(after).toBeCloseTo(shell.json("report_leakage").total, 18);
  expect(bound).toBeLessThan(9.88055e-8);
  expect(bound).toBeGreaterThan(9.88055e-8 / 2);
  expect(slack).toBeGreaterThanOrEqual(0);
  shell.run(`write_verilog ${folder}/out.v; write_changes ${folder}/changes.tcl`);
  const relink = `read_verilog ${folder}/out.v; link_design c880; ${load.split("\n")[1]}`;
  for (const edit of [relink, `source ${folder}/changes.tcl`])
    expect(slackIn(runOpenSta(`${load}; ${edit}; puts "slack [worst_slack -max]"`))).toBeCloseTo(slack * 1e12, 2);
});

test.each([
  [0.34, "", 0],
  [0.31, "", 1],
  [0.34, "-slack_margin 0.03", 1],
  [0.28, "", 3],
  [0.23, "", 5],
])("the worked example at %f ns %s needs %i fast gates", (period, options, fast) => {
  const shell = shellWith(FIVE_GATES, constrained(period));
  const { after, proved } = shell.json(`optimize_leakage -bound ${options}`);
  expect(after * 1e9).toBeCloseTo(fast * 14.84 + (5 - fast) * 3.06, 9);
  expect(proved).toBe(true);
  expect(shell.printed.stderr.includes("the period cannot be met")).toBe(period < 0.24);
});

test("an impossible period gets the all-fastest slack, and leakage is still recovered", () => {
  const shell = openShell(`${bundled("alu8")}; create_clock -name clk -period 50; set_vt LVT *`);
  const fastest = shell.number("worst_slack");
  shell.run("set_vt HVT *");
  const { after } = shell.json("optimize_leakage");
  expect(shell.printed.stderr).toContain("the period cannot be met");
  expect(shell.number("worst_slack")).toBeGreaterThanOrEqual(fastest);
  expect(after).toBeLessThan(0.9 * shell.json("set_vt LVT *; report_leakage").total);
});

test("one undo reverts it, and it leaves clock trees and protected cells alone unless asked", () => {
  const tree = `module t (input clk, a, output y);
    BUF_X2_SVT tree (.A(clk), .Y(k)); DFF_X1_SVT r (.CK(k), .D(a), .Q(q));
    INV_X1_SVT kept (.A(q), .Y(n)); NAND2_X1_LVT limited (.A(n), .B(n), .Y(m)); INV_X2_SVT free (.A(m), .Y(y));
  endmodule`;
  const shell = openShell(`${bundled("c17")}; read_verilog ${scratchFolder({ "t.v": tree })}/t.v; link_design t
    create_clock -period 1000 clk; set_output_delay 0 -clock clk y; set_dont_touch kept; set_dont_use NAND2_X1_HVT`);
  const vtsAfter = (script: string) => shell.run(`${script}; get_property {tree r kept limited free} vt`);
  expect(vtsAfter("optimize_leakage")).toBe("SVT HVT SVT SVT HVT");
  expect(vtsAfter("undo")).toBe("SVT SVT SVT LVT SVT");
  expect(vtsAfter("optimize_leakage -clock_trees")).toBe("HVT HVT SVT SVT HVT");
  expect(vtsAfter("undo; optimize_leakage -vt {SVT LVT}")).toBe("SVT SVT SVT SVT SVT");
});

test("a vector decides which of two cells is worth slowing", () => {
  const leaky = { inputs: ["A"], function: "A" };
  const files = {
    "h.lib": library("h", gate("B_HVT", { ...leaky, delay: 2, leakage: [1, 1] })),
    "l.lib": library("l", gate("B_LVT", { ...leaky, delay: 1, leakage: [2, 9] })),
    "i.lib": library("i", gate("INV", { inputs: ["A"], delay: 0 })),
    "t.v": `module t (input a, output y);
      B_LVT first (.A(a), .Y(n)); INV middle (.A(n), .Y(m)); B_LVT second (.A(m), .Y(y)); endmodule`,
  };
  const shell = shellWith(files, constrained(3.5));
  expect(shell.run("optimize_leakage -vector {a 1}; get_property {first second} vt")).toBe("HVT LVT");
  expect(shell.run("optimize_leakage -vector {a 0}; get_property {first second} vt")).toBe("LVT HVT");
  expect(shell.run("set_power_activity -input -duty 0.9; optimize_leakage; get_property {first second} vt")).toBe(
    "HVT LVT",
  );
});

test("with loading, its figures are those of report_leakage", () => {
  const shell = openShell(`${bundled("c17")}; set_vt LVT *`);
  const before = shell.json("report_leakage -loading").total;
  const result = shell.json("optimize_leakage -loading");
  expect([result.before, result.after]).toEqual([before, shell.json("report_leakage -loading").total]);
  expect(result.after).toBeLessThan(before);
  expect(shell.error("optimize_leakage -loading -bound")).toContain("nothing can be proved");
});

test("an interrupt keeps a design that meets timing, and one undo reverts that", () => {
  let polls = Number.NEGATIVE_INFINITY;
  const shell = openShell(`${bundled("alu8")}; set_vt LVT *`, () => ++polls > 300);
  const fastest = shell.json("report_leakage").total;
  polls = 0;
  expect(shell.error("optimize_leakage -time_limit 1000")).toBe("Interrupted.");
  expect(shell.printed.stderr).toContain("the best found so far");
  polls = Number.NEGATIVE_INFINITY;
  expect(shell.number("worst_slack")).toBeGreaterThanOrEqual(0);
  expect(shell.json("report_leakage").total).toBeLessThan(fastest / 2);
  expect(shell.json("undo; report_leakage").total).toBe(fastest);
});

test("a seed repeats its result, and a second run never makes things worse", () => {
  const shell = openShell(bundled("accumulator"));
  const first = shell.output("optimize_leakage -seed 5 > /dev/null; write_changes");
  expect(shell.output("undo; optimize_leakage -seed 5 > /dev/null; write_changes")).toBe(first);
  const { before, after } = shell.json("optimize_leakage -time_limit 0");
  expect(after).toBeLessThanOrEqual(before);
});

test("it says what is missing, and changes nothing", () => {
  const single = openShell(`read_liberty $root/liberty/sw45_svt.lib; read_verilog $root/designs/c17.v
    link_design c17; read_sdc $root/designs/c17.sdc`);
  const unclocked = openShell(`${bundled("c17")}; link_design c17`);
  for (const command of ["optimize_leakage", "compare_methods", "report_tradeoff"]) {
    expect(single.error(command)).toContain("two thresholds or more");
    expect(unclocked.error(command)).toContain("there is no clock");
  }
  expect(unclocked.error("create_clock -name clk -period 9; optimize_leakage")).toContain("no path is constrained");
  expect(unclocked.error("undo")).toContain("nothing to undo");
});

test("compare_methods gives each method's own result, and leaves the design", () => {
  const shell = openShell(`${bundled("c17")}; set_vt LVT *
    create_clock -name clk -period [expr {1.15 * [dict get [get_design_summary] delay]}]`);
  const changes = shell.output("write_changes");
  const { start, methods } = shell.json("compare_methods");
  expect(shell.output("write_changes")).toBe(changes);
  expect(methods.map(({ method }) => method)).toEqual([
    "gdspom",
    "levelized",
    "sensitivity",
    "greedy",
    "lagrangian",
    "exact",
  ]);
  for (const { method, leakage, worst_slack: slack } of methods) {
    shell.run(method === "gdspom" ? method : `optimize_leakage -method ${method}`);
    expect(leakage).toBeCloseTo(shell.json("report_leakage").total, 18);
    expect(leakage).toBeLessThan(start.leakage);
    expect(slack).toBeGreaterThanOrEqual(0);
    shell.run("undo");
  }
  expect(methods.at(-2).leakage).toBeCloseTo(methods.at(-1).leakage, 18);
});

test("report_tradeoff steps through the worked example, and leaves the design and its clock", () => {
  const shell = shellWith(FIVE_GATES, constrained(1));
  const { points } = shell.json("report_tradeoff -points 4");
  expect(points.map(({ period, leakage }) => [period * 1e9, leakage * 1e9])).toEqual(
    [
      [0.24, 74.2],
      [0.27, 50.64],
      [0.3, 27.08],
      [0.33, 15.3],
    ].map((point) => point.map((value) => expect.closeTo(value, 5))),
  );
  expect(shell.output("write_changes")).toBe("");
  expect(shell.number("worst_slack")).toBeCloseTo(0.76, 9);
  expect(shell.output("report_tradeoff -points 2 -format csv")).toMatch(/^period,worst_slack,leakage,share,cells_HVT/);
  expect(shell.error("set_max_delay 0.25 -to y; report_tradeoff")).toContain("no clock period can mend");
});
