import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { data, testWith } from "../support/needs.ts";
import { bundled, openShell } from "../support/shell.ts";
import { C17, gate, library, shellWith } from "../support/tiny-library.ts";

const nano = (watts: number) => watts * 1e9;
const c17 = (leakage: number[]) =>
  shellWith({ "a.lib": library("a", gate("NAND", { leakage })), "c17.v": C17 }, "link_design");

testWith("shared")("library-leakage.tsv is met within 0.01% under a vector and 0.5% on average", () => {
  const rows = readFileSync(join(data, "reference/library-leakage.tsv"), "utf8").trim().split("\n").slice(1);
  expect(rows).toHaveLength(18);
  for (const [name, watts, vector] of rows.map((row) => row.split("\t"))) {
    const { total } = openShell(`source $data/cases/${name}.tcl`).json(
      vector === "mean" ? "report_leakage" : `report_leakage -vector {${vector}}`,
    );
    expect(Math.abs(total / Number(watts) - 1), `${name} ${vector}`).toBeLessThan(vector === "mean" ? 0.005 : 0.0001);
  }
});

testWith("shared")("a `when` that names the output does not make it independent of the inputs", () => {
  const shell = shellWith({
    "t.v": "module t (input a, b, output y); NAND2xp5_ASAP7_75t_R g (.A(a), .B(b), .Y(y)); endmodule",
  });
  shell.run("read_liberty $data/asap7/SIMPLE_RVT.lib.gz; link_design");
  expect(shell.number("get_property g leakage")).toBeCloseTo((66.3488 + 54.7371 + 50.3497 + 27.102) / 4, 6);
});

test("c17 has the worked minimum and mean, which needs reconvergence", () => {
  const shell = c17([1, 8, 7, 10]);
  expect(nano(shell.json("report_leakage").total)).toBeCloseTo(44.125, 9);
  expect(nano(shell.json("report_leakage -vector {a 0 b 1 c 0 d 0 e 1}").total)).toBeCloseTo(31, 9);
});

test("propagation gives LEE's worked bounds and means", () => {
  const report = c17([1, 2, 2, 4]).json("report_leakage -method propagation");
  expect([report.min, report.total, report.max].map(nano)).toEqual(
    [6, 15.234375, 24].map((value) => expect.closeTo(value, 9)),
  );
  const row = (name: string) => report.cells.find((cell) => cell.name === name);
  expect([row("i1").leakage, row("i3").leakage, row("i3").min, row("i3").max].map(nano)).toEqual(
    [2.25, 2.625, 1, 4].map((value) => expect.closeTo(value, 9)),
  );
});

test("the mean follows input probabilities, as a weighted sum over every vector does", () => {
  const shell = c17([1, 8, 7, 10]);
  const duty = { a: 0.9, b: 0.2, c: 0.2, d: 0.2, e: 0.35 };
  let expected = 0;
  for (let bits = 0; bits < 32; bits++) {
    const values = Object.entries(duty).map(([port, high], at) => ({ port, bit: (bits >> at) & 1, high }));
    const chance = values.reduce((product, { bit, high }) => product * (bit ? high : 1 - high), 1);
    expected +=
      chance *
      shell.json(`report_leakage -vector {${values.map(({ port, bit }) => `${port} ${bit}`).join(" ")}}`).total;
  }
  shell.run(
    "set_power_activity -input -duty 0.2; set_power_activity -input_ports a -duty 0.9; set_power_activity -input_ports e -duty 0.35",
  );
  const [usual, again, reseeded] = ["", "-seed 1", "-seed 2"].map((seed) => shell.json(`report_leakage ${seed}`).total);
  expect(Math.abs(usual / expected - 1)).toBeLessThan(0.003);
  expect(again).toBe(usual);
  expect(reseeded).not.toBe(usual);
});

test("case analysis holds a port, and a vector may not contradict it", () => {
  const shell = c17([1, 8, 7, 10]);
  shell.run("set_case_analysis 0 {a c d}; set_case_analysis 1 {b e}");
  expect(nano(shell.json("report_leakage").total)).toBeCloseTo(31, 9);
  expect(shell.error("report_leakage -vector {a 1}")).toContain("set_case_analysis holds it at 0");
});

test.each([
  ["a 0 b 1", "no value for c, d, e"],
  ["a 0 b", "the last has no bit"],
  ["a 2", 'must be 0 or 1, not "2"'],
  ["out1 1", "neither an input port"],
  ["aa 1", "Did you mean a?"],
  ["a 0 a 1", "both 0 and 1"],
])("the vector {%s} is refused", (vector, message) => {
  expect(c17([1, 8, 7, 10]).error(`report_leakage -vector {${vector}}`)).toContain(message);
});

test("a state takes its own group, else the one without `when`, else the cell's value, else the library's", () => {
  const group = (value: number, when = "", supply = "") =>
    `leakage_power () { value : ${value}; ${when && `when : "${when}";`} ${supply && `related_pg_pin : ${supply};`} }`;
  const cells = [
    gate("SUPPLIES", {
      leakage: 100,
      extra: group(1, "A B", "VDD") + group(2, "A B", "VPB") + group(4, "", "VDD") + group(8, "", "VPB"),
    }),
    gate("PARTIAL", { leakage: 50, extra: group(16, "!Y") }),
    gate("SILENT", { leakage: [] }),
  ];
  const netlist =
    "module t (input a, b); SUPPLIES s (.A(a), .B(b)); PARTIAL p (.A(a), .B(b)); SILENT q (.A(a), .B(b)); endmodule";
  const shell = shellWith(
    { "a.lib": library("a", `default_cell_leakage_power : 1000; ${cells.join("\n")}`), "t.v": netlist },
    "link_design",
  );
  expect(nano(shell.json("report_leakage -vector {a 1 b 1}").total)).toBeCloseTo(1 + 2 + 16 + 1000, 9);
  expect(nano(shell.json("report_leakage -vector {a 0 b 1}").total)).toBeCloseTo(4 + 8 + 50 + 1000, 9);
});

test("registers follow their data, unless the vector names them", () => {
  const shell = openShell(bundled("multiplier"));
  const registers = (ports: string) =>
    shell
      .run(`lmap pin [all_registers -output_pins] { get_full_name $pin }`)
      .split(" ")
      .map((pin) => `${pin} 0`)
      .join(" ") + ports;
  const cleared = shell.json(`report_leakage -vector {${registers(" a 0 b 0")}}`);
  expect(shell.json("report_leakage -vector {a 0 b 0}")).toMatchObject({ total: cleared.total, samples: 1 });
  expect(shell.json("report_leakage -vector {a 1 b 1}").total).not.toBe(
    shell.json(`report_leakage -vector {${registers(" a 1 b 1")}}`).total,
  );
  shell.run("set_power_activity -duty 0; set_case_analysis 0 clk");
  expect(shell.json("report_leakage").total).toBeCloseTo(cleared.total, 15);
});

test("registers that a vector does not settle are reported", () => {
  const shell = openShell(bundled("accumulator"));
  shell.run("report_leakage -vector {clear 0 enable 0 addend 0}");
  expect(shell.printed.stderr).toMatch(/registers .* do not settle/);
});

test("groups add up to the total, and cells' leakage does too", () => {
  const shell = openShell(`${bundled("accumulator")}; set_vt LVT [all_registers]`);
  const { total } = shell.json("report_leakage");
  const sum = (rows) => rows.reduce((watts, row) => watts + row.leakage, 0);
  expect(sum(shell.json("report_leakage -by vt").groups) / total).toBeCloseTo(1, 12);
  expect(sum(shell.json("report_leakage -by type").groups) / total).toBeCloseTo(1, 12);
  expect(sum(shell.json("report_cells").cells) / total).toBeCloseTo(1, 12);
  const [top, slice] = shell.json("report_leakage -by hierarchy").groups;
  expect(top.leakage).toBe(total);
  expect(slice.leakage / sum(shell.json(`report_cells ${slice.name}`).cells)).toBeCloseTo(1, 12);
});

test("a combinational loop has no state", () => {
  const loop = "module t (input a, output y); NAND g (.A(a), .B(n), .Y(y)); NAND h (.A(a), .B(y), .Y(n)); endmodule";
  const shell = shellWith({ "a.lib": library("a", gate("NAND")), "t.v": loop }, "link_design");
  expect(shell.error("report_leakage")).toMatch(/t\.v:1: a combinational loop through [gh]\/Y/);
});
