import { readFileSync } from "node:fs";
import { stripVTControlCharacters } from "node:util";
import fc from "fast-check";
import { expect, test } from "vitest";
import { createShell } from "../../shell/create-shell.ts";
import { leakageBins, slackBins } from "../../shell/reports/bins.ts";
import { data, root, testWith } from "../support/needs.ts";
import { bundled, openShell } from "../support/shell.ts";
import { constrained, gate, library, shellWith } from "../support/tiny-library.ts";

const PICTURES = [
  "report_slack_histogram",
  "report_leakage_histogram",
  "report_vt_mix",
  "report_leakage_tree",
  "report_checks -format picture",
  "what_if [lindex [all_registers] 0]",
];
const UNITS = { time: 1e-12, power: 1e-9, capacitance: 1e-15 };

/** Slow inverters take 3 ns and leak 1 nW; fast ones take 1 ns and leak 30 nW. */
function workedShell(period = 5) {
  const inverter = (vt, delay, leakage) =>
    library(vt, gate(`INV_${vt}`, { inputs: ["A"], delay, leakage, extra: `threshold_voltage_group : ${vt};` }));
  const netlist = `module pair (input a, output y); INV_HI i (.A(a), .Y(n)); INV_HI j (.A(n), .Y(y)); endmodule
    module top (input a, output x, y, z); pair slow (.a(a), .y(x)); pair mixed (.a(a), .y(y));
      INV_LO \\flat/k (.A(a), .Y(n)); INV_HI own (.A(n), .Y(z)); endmodule`;
  const files = { "hi.lib": inverter("HI", 3, 1), "lo.lib": inverter("LO", 1, 30), "top.v": netlist };
  return shellWith(files, `${constrained(period)}; set_vt LO mixed/j`);
}

test("the slack histogram of a worked example", () => {
  expect(workedShell().output("report_slack_histogram -bins 2")).toBe(
    `Setup slack of 3 endpoints: 1 failing, worst -1.00 ns

 From    To  Endpoints
 (ns)  (ns)
${"-".repeat(73)}
-2.00  0.00          1 ${"█".repeat(25)}
 0.00  2.00          2 ${"█".repeat(50)}
`,
  );
});

test("the mix, the tree and the leakage histogram of a worked example", () => {
  const shell = workedShell();
  const nanowatts = (rows, ...keys) =>
    rows.map((row) => [...keys.map((key) => row[key]), +(row.leakage * 1e9).toFixed(6)]);
  expect(nanowatts(shell.json("report_vt_mix").thresholds, "vt", "count")).toEqual([
    ["HI", 4, 4],
    ["LO", 2, 60],
  ]);
  expect(nanowatts(shell.json("report_leakage_tree").blocks, "name", "depth", "count")).toEqual([
    ["top", 0, 6, 64],
    ["mixed", 1, 2, 31],
    ["flat", 1, 1, 30],
    ["slow", 1, 2, 2],
  ]);
  const filled = shell.json("report_leakage_histogram").bins.filter(({ count }) => count > 0);
  expect(nanowatts(filled, "from", "to", "cells")).toEqual([
    [1e-9, 2e-9, { HI: 4, LO: 0 }, 4],
    [2e-8, 5e-8, { HI: 0, LO: 2 }, 60],
  ]);
  // Of 71 columns, 4 in 6 and 4 in 64 are the slow threshold's.
  expect(shell.output("report_vt_mix")).toMatch(/^Cells +░{47}█{24}\nLeakage +░{4}█{67}\n +░░ HI {2}██ LO$/m);
  expect(shell.output("report_leakage_tree -top 1")).toMatch(
    /^top +6 +64.00 .*\n├ mixed +2 +31.00 .*\n├ \(2 more\) +3 +32.00 .*\n└ \(own cells\) +1 +1.00 /m,
  );
  expect(shell.output("report_leakage_tree -depth 0 -format csv")).toMatch(
    /^name,depth,count,leakage,share\ntop,0,6,.*,1\n$/,
  );
});

test("a path's bars are as long as its delays, and its strip marks the required time", () => {
  const lines = workedShell(8).output("report_checks -to y -format picture").split("\n");
  const barOf = (pin) => /[█-▏]*$/.exec(lines.find((line) => line.startsWith(pin)))[0].length;
  expect(Math.abs(barOf("mixed/i/Y") - 3 * barOf("mixed/j/Y"))).toBeLessThanOrEqual(2);
  expect(barOf("mixed/j/Y")).toBeGreaterThan(10);
  expect(lines.slice(-5, -2)).toEqual([
    "░".repeat(30) + "█".repeat(10),
    "required by 8.00 ns ^".padStart(80),
    "slack 4.00 ns (MET)",
  ]);
});

test("with one threshold loaded, a path's gates are still told from its ports", () => {
  const shell = openShell(bundled("c17").replace("hvt svt lvt", "svt"));
  expect(shell.output("report_checks -format picture")).toMatch(/^██ SVT {2}·· other\n·+█+$/m);
});

test("bins are few, hold every value, and never mix failing with met", () => {
  const decimals = (digits, exponent) =>
    fc.array(
      fc.tuple(fc.integer(digits), fc.integer(exponent)).map((parts) => Number(parts.join("e"))),
      { minLength: 1 },
    );
  const slacks = decimals({ min: -1000, max: 1000 }, { min: -15, max: -12 });
  const watts = decimals({ min: 0, max: 20 }, { min: -18, max: 0 });
  const inside = (values, { from, to }) => values.filter((value) => value >= from && value < to).length;
  const sum = (counts) => counts.reduce((a, b) => a + b);
  fc.assert(
    fc.property(slacks, watts, fc.integer({ min: 2, max: 40 }), (times, leakage, most) => {
      const even = slackBins(times, most, UNITS);
      const logarithmic = leakageBins({ vt: leakage.map(() => "vt"), leakage }, most, UNITS);
      expect(Math.max(even.length, logarithmic.length)).toBeLessThanOrEqual(most);
      expect(even.filter(({ from, to }) => from < 0 && to > 0)).toEqual([]);
      expect(even.map(({ count }) => count)).toEqual(even.map((bin) => inside(times, bin)));
      expect(logarithmic.map(({ tally }) => tally.count)).toEqual(logarithmic.map((bin) => inside(leakage, bin)));
      expect(sum(even.map(({ count }) => count))).toBe(times.length);
      expect(sum(logarithmic.map(({ tally }) => tally.count))).toBe(leakage.length);
    }),
  );
});

testWith("shared")("the histograms count OpenSTA's slacks, at each endpoint's worst corner", () => {
  const theirs = readFileSync(`${data}/cases/corners_nangate45.slack`, "utf8").split("\n");
  const shell = openShell("source $data/cases/corners_nangate45.tcl");
  for (const [mode, option] of [
    ["max", ""],
    ["min", "-min"],
  ]) {
    const slacks = theirs.filter((line) => line.startsWith(mode)).map((line) => Number(`${line.split(" ")[2]}e-9`));
    const { bins, failing } = shell.json(`report_slack_histogram ${option}`);
    const counts = bins.map(({ from, to }) => slacks.filter((slack) => slack >= from && slack < to).length);
    expect(bins.map(({ count }) => count)).toEqual(counts);
    expect(counts.reduce((a, b) => a + b)).toBe(slacks.length);
    expect(failing).toBe(slacks.filter((slack) => slack < 0).length);
  }
});

test("pictures fit the screen, and say the same without colour", () => {
  const drawn = (terminal) => {
    let text = "";
    const host = { stdout: (more) => (text += more), stderr() {}, progress() {}, terminal: () => terminal };
    const shell = createShell({ ...host, interrupted: () => false, readLine: () => undefined });
    const mixed = "set_vt LVT slice_0; set_vt HVT slice_1";
    expect(shell.run(`set root {${root}}; ${bundled("accumulator")}; ${mixed}; ${PICTURES.join(";")}`).kind).toBe(
      "done",
    );
    return text;
  };
  const [piped, coloured, wide] = [undefined, { columns: 80, colour: true }, { columns: 120, colour: false }].map(
    drawn,
  );
  const widest = (text) => Math.max(...text.split("\n").map((line) => line.length));
  expect([piped, wide, coloured].map((text) => text.includes("\x1b"))).toEqual([false, false, true]);
  expect(stripVTControlCharacters(coloured)).toBe(piped);
  expect(widest(piped)).toBe(80);
  expect(widest(wide)).toBeGreaterThan(80);
});

test("pictures say so when nothing is constrained, and cope with no cells", () => {
  const files = { "a.lib": library("a", gate("NAND")), "t.v": "module t (input a, output y); assign y = a; endmodule" };
  const shell = shellWith(files, "link_design");
  expect(shell.output("report_slack_histogram")).toBe("No path is constrained.\n");
  expect(shell.json("report_slack_histogram")).toEqual({ worst_slack: null, failing: 0, unconstrained: 1, bins: [] });
  expect(shell.output(PICTURES.slice(1, 5).join(";"))).not.toMatch(/NaN|undefined|INF/);
});
