import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { readLibraries } from "../../src/library/read-library.ts";
import { powerOf } from "../../src/power/dynamic/cell-power.ts";
import { data, testWith } from "../support/needs.ts";
import { runOpenSta } from "../support/opensta.ts";
import { openShell } from "../support/shell.ts";
import { shellWith } from "../support/tiny-library.ts";

const apart = (ours: number, theirs: number) => Math.abs(ours / theirs - 1);

for (const format of ["vcd", "saif"]) {
  testWith("shared")(`GCD's power by ${format} agrees with OpenSTA 3.1`, () => {
    const row = new RegExp(`\\| \`read_${format}\` \\| (\\S+) \\| (\\S+) \\|`).exec(
      readFileSync(join(data, "README.md"), "utf8"),
    );
    const shell = openShell(`source $data/cases/gcd_spef_sky130.tcl
      read_${format} -scope gcd_tb/gcd1 $data/sky130/gcd_sky130hd.${format}.gz`);
    expect(shell.printed.stderr).not.toContain("matched nothing");
    const { internal, switching, leakage } = shell.json("report_power").Total;
    expect(apart(internal, Number(row?.[1]))).toBeLessThan(0.05);
    expect(apart(switching, Number(row?.[2]))).toBeLessThan(0.01);
    expect(leakage).toBe(shell.json("report_leakage").total);
    expect(shell.json("report_activity_annotation").unannotated).toBe(0);
  });
}

testWith("shared", "sta")("at one global activity, each instance switches as in OpenSTA", () => {
  const script = "source $data/cases/c880_asap7.tcl; set_power_activity -global -activity 0.2";
  const report = "report_power -instances [get_cells *] -digits 6";
  const switching = (text: string) =>
    new Map([...text.matchAll(/^ *\S+e-\d+ +(\S+) +\S+ +\S+ (\S+)$/gm)].map((row) => [row[2], Number(row[1])]));
  const ours = switching(openShell(script).output(report));
  const theirs = switching(runOpenSta(`${script}; ${report}`));
  expect(theirs.size).toBeGreaterThan(100);
  for (const [name, watts] of theirs) expect(apart(ours.get(name) ?? 0, watts), name).toBeLessThan(1e-4);
});

testWith("shared")("every internal_power group of the public libraries is read", () => {
  for (const name of [
    "asap7/SEQ_RVT",
    "asap7/SIMPLE_RVT",
    "gt2n/svt",
    "nangate45/nangate45_typ",
    "sky130/sky130hd_tt",
  ]) {
    for (const cell of readLibraries(join(data, `${name}.lib.gz`))[0].cells.values()) {
      const arcs = powerOf(cell).map(({ own, caused }) => own.length + caused.flat().length);
      expect(arcs, cell.name).toEqual(cell.pins.map(({ source }) => source.deferred.length));
    }
  }
});

testWith("shared")("an integrated clock gate passes the share of pulses for which it is enabled", () => {
  const verilog = `module top (input clk, en, output gated); sky130_fd_sc_hd__dlclkp_1 g (.CLK(clk), .GATE(en), .GCLK(gated)); endmodule`;
  const shell = shellWith(
    { "top.v": verilog },
    `read_liberty $data/sky130/sky130hd_tt.lib.gz; link_design top; create_clock -period 10 clk; set_load 0.01 gated
    set_power_activity -activity 0.1 -duty 0.25`,
  );
  expect(shell.json("report_power").Clock.switching * 1e6).toBeCloseTo(0.25 * 0.2 * 0.5 * 10 * 1.8 ** 2, 3);
});
