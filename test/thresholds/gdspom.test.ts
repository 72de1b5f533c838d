import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { testWith } from "../support/needs.ts";
import { runOpenSta } from "../support/opensta.ts";
import { scratchFolder } from "../support/scratch.ts";
import { bundled, openShell } from "../support/shell.ts";
import { constrained, FIVE_GATES, shellWith } from "../support/tiny-library.ts";

const PUT_SLACK = 'puts "slack [worst_slack -max]"';
const slackIn = (output: string) => Number(/^slack (\S+)/m.exec(output)?.[1]);

testWith("shared", "sta")("c880 meets 209 ps with at most 15% of the all-SLVT leakage, as OpenSTA confirms", () => {
  const folder = scratchFolder();
  const load = "set flavours {RVT LVT SLVT}; source $data/cases/c880_asap7.tcl";
  const constrain = "create_clock -name clk -period 209; constrain_ports clk 10 1";
  const { after } = openShell(`${load}; ${constrain}`).json("gdspom");
  openShell(`${load}; ${constrain}; gdspom; write_verilog ${folder}/out.v; write_changes ${folder}/changes.tcl`);
  expect(after.leakage).toBeLessThan(0.15 * 1.32471e-6);
  for (const edit of [`read_verilog ${folder}/out.v; link_design c880`, `source ${folder}/changes.tcl`]) {
    const slack = slackIn(runOpenSta(`${load}; ${edit}; ${constrain}; ${PUT_SLACK}`));
    expect(slack).toBeGreaterThanOrEqual(-0.05);
    expect(slack).toBeCloseTo(after.worst_slack * 1e12, 2);
  }
});

test.each([
  [0.31, 0.3, 27.08],
  [0.28, 0.27, 50.64],
  [0.23, 0.24, 74.2],
])("the worked example at %f ns has delay %f and leakage %f", (period, delay, leakage) => {
  const shell = shellWith(FIVE_GATES, constrained(period));
  const { after } = shell.json("gdspom");
  expect([after.delay * 1e9, after.leakage * 1e9]).toEqual([expect.closeTo(delay, 9), expect.closeTo(leakage, 9)]);
  expect(shell.printed.stderr.includes("the period cannot be met")).toBe(period < delay);
  expect(shell.run("get_property U3 vt")).toBe("SVT");
});

test("a path of fastest cells that fails through a side input's slew gets that input's driver sped up", () => {
  const netlist = `module t (input a, early, other, output y, side, z);
    INV_X1_SVT weak (.A(early), .Y(side)); INV_X1_SVT apart (.A(other), .Y(z));
    NAND2_X1_SVT first (.A(a), .B(side), .Y(n)); INV_X1_SVT second (.A(n), .Y(y));
  endmodule`;
  const shell = openShell(`${bundled("c17")}; read_verilog ${scratchFolder({ "t.v": netlist })}/t.v; link_design t
    create_clock -name clk -period 1000; set_input_delay 0 -clock clk [all_inputs]; set_input_delay 500 -clock clk a
    set_output_delay 0 -clock clk [all_outputs]; set_load 30 side
    set_vt LVT *; create_clock -name clk -period [dict get [get_design_summary] delay]`);
  expect(shell.number("set_vt HVT weak; worst_slack")).toBeLessThan(0);
  expect(shell.number("gdspom; worst_slack")).toBeGreaterThanOrEqual(0);
  expect(shell.run("get_property {weak first second apart} vt")).toBe("LVT LVT LVT HVT");
});

test("one undo reverts it, and it leaves clock trees and protected cells alone", () => {
  const tree = `module t (input clk, a, output y);
    BUF_X2_SVT tree (.A(clk), .Y(k)); DFF_X1_SVT r (.CK(k), .D(a), .Q(q));
    INV_X1_SVT kept (.A(q), .Y(n)); NAND2_X1_SVT limited (.A(n), .B(n), .Y(m)); INV_X2_SVT free (.A(m), .Y(y));
  endmodule`;
  const shell = openShell(`${bundled("c17")}; read_verilog ${scratchFolder({ "t.v": tree })}/t.v; link_design t
    create_clock -period 1000 clk; set_output_delay 0 -clock clk y; set_dont_touch kept; set_dont_use NAND2_X1_HVT; set_vt LVT limited`);
  const vts = () => shell.run("get_property {tree r kept limited free} vt");
  shell.run("gdspom");
  expect(vts()).toBe("SVT HVT SVT SVT HVT");
  shell.run("undo");
  expect(vts()).toBe("SVT SVT SVT LVT SVT");
});

test("an interrupt leaves the design as it was", () => {
  let polls = Number.NEGATIVE_INFINITY;
  const shell = openShell(bundled("alu8"), () => ++polls > 3000);
  polls = 0;
  expect(shell.error("gdspom")).toBe("Interrupted.");
  polls = Number.NEGATIVE_INFINITY;
  expect(shell.output("write_changes")).toBe("");
});

test("it takes a report's options, and says what is missing", () => {
  const out = join(scratchFolder(), "out.txt");
  const shell = openShell(bundled("c17"));
  expect(shell.output(`gdspom -vt {LVT HVT} -dig 4 > ${out}`)).toBe("");
  expect(readFileSync(out, "utf8")).toMatch(/Hold[\s\S]*\nafter +\d+\.\d{4} /);
  expect(shell.run("llength [get_cells -filter {vt == SVT}]")).toBe("0");
  expect(shell.error("gdspom -vt {HVT XVT}")).toContain("gdspom: -vt: there is no threshold XVT");
  expect(shell.error("gdspom -vt HVT")).toContain("two thresholds or more");
  expect(shell.error("link_design c17; gdspom")).toContain("no path is constrained");
});

test("a period that only a mix of thresholds can meet is met", () => {
  const shell = openShell(
    `${bundled("accumulator")}; set_vt LVT *; create_clock -period [expr {[dict get [get_design_summary] delay] - 0.5}] clk`,
  );
  expect(shell.number("worst_slack")).toBeLessThan(0);
  expect(shell.number("gdspom; sta::worst_slack")).toBeGreaterThanOrEqual(0);
});
