import { expect, test } from "vitest";
import { testWith } from "../support/needs.ts";
import { endpointSlacks, REPORT_ENDPOINTS } from "../support/opensta.ts";
import { ASAP7, randomDesign, TWO_CLOCKS } from "../support/random-design.ts";
import { SCENARIOS } from "../support/scenarios.ts";
import { scratchFolder } from "../support/scratch.ts";
import { bundled, openShell } from "../support/shell.ts";
import { constrained, gate, library, shellWith } from "../support/tiny-library.ts";

const METHODS = ["lagrangian", "greedy", "levelized", "sensitivity", "exact"];
const buffer = (name: string, delay: number, leakage: number, capacitance = 1) =>
  gate(name, { inputs: ["A"], function: "A", delay, leakage, capacitance });

/** The shared cell is the cheap way to speed up both long paths, but it is also on a short one. */
const FORK = {
  "h.lib": library("h", buffer("B_HVT", 2, 1)),
  "l.lib": library("l", buffer("B_LVT", 1, 10, 1.1)),
  "t.v": `module t (input a, output short, y, z);
    B_HVT shared (.A(a), .Y(short)); B_HVT left (.A(short), .Y(y)); B_HVT right (.A(short), .Y(z)); endmodule`,
};
const FORK_VTS = "get_property {shared left right} vt";

test.each(METHODS)("%s meets setup the dearer way when the cheap one would break hold", (method) => {
  const shell = shellWith(FORK, constrained(3.5));
  expect(shell.run(`optimize_leakage; ${FORK_VTS}`)).toBe("LVT HVT HVT");
  shell.run("undo; set_output_delay -min -1.5 -clock clk short");
  expect(shell.run(`optimize_leakage -method ${method}; ${FORK_VTS}`)).toBe("HVT LVT LVT");
  expect(shell.printed.stderr).toBe("");
});

test("where setup and hold conflict, hold wins and it says so", () => {
  const shell = shellWith(FORK, `${constrained(2.5)}; set_output_delay -min -1.5 -clock clk short`);
  expect(shell.run(`optimize_leakage; ${FORK_VTS}`)).toBe("HVT LVT LVT");
  expect(shell.printed.stderr).toMatch(/no way was found to meet timing with no new hold.*slack is -0.50 ns/);
});

test("a hold check that already fails gets worse only if setup needs it", () => {
  const shell = shellWith(FORK, `${constrained(3.5)}; set_output_delay -min -2.5 -clock clk short`);
  expect(shell.run(`optimize_leakage; ${FORK_VTS}`)).toBe("HVT LVT LVT");
  expect(shell.printed.stderr).toMatch(/cells were held back .* hold at short/);
  expect(shell.run(`create_clock -name clk -period 2.5; optimize_leakage; ${FORK_VTS}`)).toBe("LVT LVT LVT");
  expect(shell.printed.stderr).toContain("failed before are now worse: hold at short");
  expect(shell.printed.stderr).not.toContain("held back");
});

test("a capacitance limit keeps a heavier cell off its net", () => {
  const shell = shellWith(FORK, `${constrained(3.5)}; set_max_capacitance 1.05 a`);
  expect(shell.run(`optimize_leakage; ${FORK_VTS}`)).toBe("HVT LVT LVT");
});

test("a slew limit that the start meets is still met", () => {
  const shell = openShell(`${bundled("alu8")}; create_clock -name clk -period 5000; set_vt LVT *`);
  const worstSlew = () => shell.json("report_check_types -max_slew").max_slew[0];
  shell.run("set_max_transition 1000 [current_design]");
  const limit = worstSlew().value * 1e12 + 0.1;
  const { before, after } = shell.json(`set_max_transition ${limit} [current_design]; optimize_leakage`);
  expect(worstSlew().slack).toBeGreaterThanOrEqual(0);
  expect(after).toBeLessThan(before / 5);
  shell.run("set_vt HVT *");
  expect(worstSlew().slack).toBeLessThan(0);
});

test.each([
  [100, 12, 2],
  [25, 14, 1],
  [0, 16, 0],
])("with at most %i percent fast, two chains leak %i nW", (percent, leakage, fast) => {
  const files = {
    "h.lib": library("h", buffer("B_HVT", 3, 1)),
    "s.lib": library("s", buffer("B_SVT", 2.5, 4)),
    "l.lib": library("l", buffer("B_LVT", 2, 5)),
    "t.v": `module t (input a, output y, z);
      B_LVT u1 (.A(a), .Y(n)); B_LVT u2 (.A(n), .Y(y)); B_LVT u3 (.A(a), .Y(m)); B_LVT u4 (.A(m), .Y(z)); endmodule`,
  };
  const { after, cells } = shellWith(files, constrained(5.1)).json(`optimize_leakage -max_fast_percent ${percent}`);
  expect([after * 1e9, cells.LVT]).toEqual([expect.closeTo(leakage, 9), fast]);
});

test("a cap on fast cells that timing cannot be met within is still kept", () => {
  const shell = openShell(`${bundled("alu8")}; set_vt LVT *
    create_clock -name clk -period [expr {1.06 * [dict get [get_design_summary] delay]}]`);
  const few = shell.json("optimize_leakage -max_fast_percent 2");
  expect(few.cells.LVT).toBeLessThanOrEqual(0.02 * shell.number("llength [get_cells *]"));
  const none = shell.json("undo; optimize_leakage -max_fast_percent 0");
  expect(shell.printed.stderr).toContain("within -max_fast_percent");
  expect(none.cells.LVT).toBe(0);
  expect(few.worst_slack).toBeGreaterThan(none.worst_slack);
  expect(none.worst_slack * 1e12).toBeGreaterThanOrEqual(shell.number("set_vt SVT *; worst_slack") - 0.01);
  expect(shell.error("set_vt LVT *; set_dont_touch *; optimize_leakage -max_fast_percent 50")).toContain(
    "over the cap",
  );
});

test("timing is met in every corner, though the slow path differs between them", () => {
  const cells = (vt: string, leakage: number, p: number, q: number) =>
    library(vt, buffer(`P_${vt}`, p, leakage) + gate(`Q_${vt}`, { inputs: ["A"], delay: q, leakage }));
  const folder = scratchFolder({
    "hot_h.lib": cells("HVT", 1, 3, 2),
    "hot_l.lib": cells("LVT", 9, 1, 1),
    "cold_h.lib": cells("HVT", 1, 2, 3),
    "cold_l.lib": cells("LVT", 5, 1, 1),
    "t.v": `module t (input a, output y, z, w);
      P_HVT p (.A(a), .Y(y)); Q_HVT q (.A(a), .Y(z)); Q_LVT idle (.A(a), .Y(w)); endmodule`,
  });
  const shell = openShell(`define_corners hot cold
    foreach corner {hot cold} { foreach vt {h l} { read_liberty -corner $corner ${folder}/\${corner}_$vt.lib } }
    read_verilog ${folder}/t.v; ${constrained(2.5)}; set_false_path -to w`);
  expect(shell.json("optimize_leakage -corner cold").after * 1e9).toBeCloseTo(11, 9);
  expect(shell.run("get_property {p q idle} vt")).toBe("LVT LVT HVT");
});

testWith("shared")("under every kind of constraint, setup reaches the all-fastest design's and hold stays met", () => {
  const shell = openShell(`set flavours {RVT LVT SLVT}; ${ASAP7}`);
  const slacks = (script: string) => endpointSlacks(shell.output(`${script}; ${REPORT_ENDPOINTS}`));
  const scenarios = Object.entries(SCENARIOS);
  let heldBack = 0;
  scenarios.forEach(([name, scenario], seed) => {
    const folder = scratchFolder({ "top.v": randomDesign(seed + 1, { latches: seed % 4 === 3 }) });
    const before = slacks(`read_verilog ${folder}/top.v; link_design top; ${TWO_CLOCKS}; ${scenario}`);
    const fastest = slacks("set_vt SL [get_cells -filter !is_clock_network]");
    const after = slacks("undo; optimize_leakage");
    const isHeldBack = shell.printed.stderr.includes("no way was found");
    if (isHeldBack) heldBack++;
    for (const [endpoint, slack] of after) {
      const isHold = endpoint.startsWith("min");
      if (isHold ? Number(before.get(endpoint)) < 0 : isHeldBack) continue;
      const floor = isHold ? 0 : Math.min(0, Number(fastest.get(endpoint)));
      expect(slack, `${name}: ${endpoint}`).toBeGreaterThanOrEqual(floor);
    }
  });
  expect(heldBack).toBeLessThan(scenarios.length / 2);
});
