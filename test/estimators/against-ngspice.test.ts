import { expect } from "vitest";
import { CELLS_PATH, MODELS_PATH } from "../../tools/characterize/process.ts";
import { readNangate } from "../device/nangate.ts";
import { root, testWith } from "../support/needs.ts";
import { BUNDLED_LIBRARIES, openShell } from "../support/shell.ts";
import { gate, library, shellWith } from "../support/tiny-library.ts";
import { simulateWholeCircuit } from "../support/whole-circuit.ts";

const METHODS = ["stable", "butzen", "lee", "rahman"];
const rowOf = ({ states }, state: string, method: string) =>
  states.find((row) => row.state === state && row.method === method);

testWith("ngspice")("every method is within 4% of ngspice on average, where subthreshold current rules", () => {
  const shell = openShell(BUNDLED_LIBRARIES);
  for (const cell of ["INV_X1_LVT", "NOR2_X1_LVT", "AOI21_X1_LVT", "DFF_X1_LVT"]) {
    const { errors } = shell.json(`report_cell_leakage ${cell}`);
    for (const method of METHODS) expect(errors[method].mean, `${method} ${cell}`).toBeLessThan(0.04);
  }
});

testWith("ngspice")("the ngspice column and the stacks' voltages agree with a deck written apart", () => {
  const report = openShell(BUNDLED_LIBRARIES).json("report_cell_leakage NAND2_X1_SVT");
  const { power } = simulateWholeCircuit({
    files: [MODELS_PATH, CELLS_PATH],
    voltage: 1,
    temperature: 25,
    instances: [{ subcircuit: "NAND2_X1_SVT", pins: { A: "a", B: "b" } }],
    inputs: { a: 1, b: 0 },
  });
  expect(rowOf(report, "101", "ngspice").total / power).toBeCloseTo(1, 3);
  const middle = (state: string, method: string) => rowOf(report, state, method).volts.n1;
  for (const method of ["stable", "butzen"]) expect(middle("001", method)).toBeCloseTo(middle("001", "ngspice"), 3);
  expect(middle("101", "butzen")).toBeCloseTo(middle("101", "ngspice"), 2);
});

testWith("ngspice", "shared")("current from gate to bulk is not counted again as junction current", () => {
  const shell = openShell(`${readNangate()}; characterize_leakage -voltage 1.1 -temperature 25 INV_X1`);
  const report = shell.json("report_cell_leakage INV_X1");
  // An inverter has no stack, so the method has nothing to approximate.
  for (const state of ["01", "10"]) {
    const [ours, simulated] = ["stable", "ngspice"].map((method) => rowOf(report, state, method));
    expect(ours.total / simulated.total).toBeCloseTo(1, 2);
    expect(Math.abs(ours.junction - simulated.junction)).toBeLessThan(1e-5 * simulated.total);
  }
});

testWith("ngspice")("the report has text and CSV, and can show one state", () => {
  const shell = openShell(`read_liberty $root/liberty/sw45ox_lvt.lib`);
  expect(shell.output("report_cell_leakage OX_NAND2_X1_FAST")).toMatch(/mean error.*junction.*001 +n1/s);
  const [heading, ...rows] = shell.output("report_cell_leakage OX_NAND2_X1_FAST -state 10 -format csv").split("\n");
  expect(heading).toBe("state,method,total,subthreshold,gate,junction,error,v(n1)");
  expect(rows.map((row) => row.split(",", 2).join())).toEqual([
    ...["ngspice", ...METHODS].map((method) => `101,${method}`),
    "",
  ]);
  expect(shell.error("report_cell_leakage OX_NAND2_X1_FAST -state 111")).toContain('has no state "111"');
});

/** Two stacks with C across their middles. The pull-up, its dual, has the same shape. */
const BRIDGE = [
  ".subckt BRIDGE A B C D E Y VDD VSS",
  ...["Y A n1", "Y B n2", "n1 C n2", "n1 D VSS", "n2 E VSS"].map(
    (ends, at) => `MN${at} ${ends} VSS nmos_lvt W=300n L=45n`,
  ),
  ...["Y A p1", "Y D p2", "p1 C p2", "p1 B VDD", "p2 E VDD"].map(
    (ends, at) => `MP${at} ${ends} VDD pmos_lvt W=450n L=45n`,
  ),
  ".ends\n",
].join("\n");

testWith("ngspice")("butzen and stable solve a bridge, and the series-parallel methods name the cell", () => {
  const cell = gate("BRIDGE", { inputs: [..."ABCDE"], function: "!(A&D | B&E | A&C&E | B&C&D)" });
  const shell = shellWith(
    {
      "cells.lib": library("cells", cell),
      "cells.sp": BRIDGE,
      "top.v": "module top (input a, output y); BRIDGE u (.A(a), .B(a), .C(a), .D(a), .E(a), .Y(y)); endmodule",
    },
    `link_design; read_spice {${root}/liberty/sw45_models.sp}; read_spice $dir/cells.sp
    characterize_leakage -voltage 1 -temperature 25`,
  );
  const { errors, unsupported } = shell.json("report_cell_leakage BRIDGE");
  // The paper's own figure for a bridge.
  expect(errors.butzen.mean).toBeLessThan(0.02);
  expect(errors.stable.mean).toBeLessThan(0.1);
  expect(Object.keys(unsupported)).toEqual(["lee", "rahman"]);
  expect(unsupported.lee).toMatch(/^lee cannot estimate BRIDGE: with A=0 .* it has a bridge/);
});
