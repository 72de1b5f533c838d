import { expect, test } from "vitest";
import { shellWith } from "../support/tiny-library.ts";
import { CELLS, design, near, ONE_GATE, powerOf, togglesOf } from "./cells.ts";

const UNEVEN =
  "set_power_activity -input_ports a -density 0.1 -duty 0.25; set_power_activity -input_ports b -activity 4 -duty 0.75";

const PIPELINE = `module top (input clk, d, en, output q, r);
  DFF first (.CK(clk), .D(d), .Q(q)); AND gate (.A(clk), .B(en), .Y(gated)); DFF second (.CK(gated), .D(d), .Q(r));
endmodule`;

test("a gate's toggles and energy follow the input that causes them", () => {
  // a gets through 0.1 * 0.75 and b 0.4 * 0.25 times a ns, at 3 and 7 fJ. a is blocked 0.1 * 0.25 times, at 1 fJ.
  const { internal, switching } = powerOf(design(ONE_GATE, UNEVEN), "g");
  expect(switching).toEqual(near(2 * 0.175));
  expect(internal).toEqual(near(0.075 * 3 + 0.1 * 7 + 0.025));
});

test("inputs toggle 0.1 times a period of the fastest clock, unless told otherwise", () => {
  const shell = design(ONE_GATE);
  expect(togglesOf(shell, "g")).toEqual(near(0.01));
  shell.run("create_clock -name fast -period 2");
  expect(togglesOf(shell, "g")).toEqual(near(0.05));
  shell.run("set_power_activity -input -activity 0.3 -clock clk");
  expect(togglesOf(shell, "g")).toEqual(near(0.03));
  shell.run("unset_power_activity -input");
  expect(togglesOf(shell, "g")).toEqual(near(0.05));
  expect(shell.error("set_power_activity -activity 1 -density 1")).toContain("not both");
});

test("a group with no when covers the states that the others leave", () => {
  const shell = design(
    ONE_GATE.replace("NAND", "XOR"),
    `${UNEVEN}; set_power_activity -input_ports b -activity 0 -duty 0.75`,
  );
  expect(powerOf(shell, "g").internal).toEqual(near(0.1 * (0.75 * 1 + 0.25 * 9 + 0.75 * 10 + 0.25 * 20)));
});

test("tables take the causing edge's slew and the load, and a supply pin gives the voltage", () => {
  const shell = design(
    "module top (input a, output y); INV g (.A(a), .Y(y)); endmodule",
    "set_power_activity -density 1; set_load 0.5 y; set_input_transition -rise 0.9 a; set_input_transition -fall 0.2 a",
  );
  expect(powerOf(shell, "g")).toMatchObject({
    internal: near((100 * 0.2 + 10 * 0.5) / 2),
    switching: near(0.5 * 0.5 * 9),
  });
});

test("no net toggles faster than it slews", () => {
  expect(togglesOf(design(ONE_GATE, "set_power_activity -density 50"), "g")).toEqual(near(1 / 0.25));
});

test("clocks toggle twice a period, gates thin them out, and registers toggle once a pulse at most", () => {
  const shell = design(
    PIPELINE,
    "set_power_activity -activity 0.5; set_power_activity -input_ports en -activity 0.2 -duty 0.25",
  );
  expect(powerOf(shell, "first")).toMatchObject({ internal: near(0.2 * 5 + 0.05 * 10), switching: near(2 * 0.05) });
  expect(togglesOf(shell, "gate")).toEqual(near(0.05));
  expect(togglesOf(shell, "second")).toEqual(near(0.025));
  shell.run("set_power_activity -input_ports [all_inputs] -activity 0");
  expect(shell.printed.stderr).toContain("leaves out clk");
  expect(powerOf(shell, "first").internal).toEqual(near(0.2 * 5));
});

test("activity settles round a loop of registers", () => {
  // q' = !(a & q) is high 2/3 of the time, so D(q) = D(a) * 2/3 + D(q) / 2. Its load is the port and the gate.
  const shell = design(
    "module top (input clk, a, output q); NAND g (.A(a), .B(q), .Y(d)); DFF r (.CK(clk), .D(d), .Q(q)); endmodule",
  );
  expect(togglesOf(shell, "r") / 2).toBeCloseTo((0.01 * 4) / 3, 5);
});

test("a pin's setting replaces propagation there, and a register's other output follows", () => {
  const shell = design(
    "module top (input clk, d, output y); DFF r (.CK(clk), .D(d), .QN(n)); NAND g (.A(n), .B(1'b1), .Y(y)); endmodule",
    "set_power_activity -pins r/Q -density 0.07 -duty 1",
  );
  expect(powerOf(shell, "g")).toMatchObject({ switching: near(2 * 0.07), leakage: near(2) });
  shell.run("set_power_activity -pins g/A -density 0.03 -duty 1");
  expect(powerOf(shell, "g")).toMatchObject({ switching: near(2 * 0.03), leakage: near(8) });
  shell.run("unset_power_activity -pins {r/Q g/A}");
  expect(togglesOf(shell, "g")).toEqual(near(0.01));
});

test("-global stands in for propagation, but not for clocks or constants", () => {
  const shell = design(
    PIPELINE,
    "set_power_activity -global -activity 0.3; set_power_activity -input_ports d -activity 0",
  );
  expect(powerOf(shell, "first").internal).toEqual(near(0.2 * 5 + 0.03 * 10));
  const held = design(ONE_GATE, "set_power_activity -global -activity 0.3; set_case_analysis 0 b");
  expect(powerOf(held, "g")).toMatchObject({ internal: near(0.03), switching: 0 });
});

test("a missing rate or clock is pointed out", () => {
  const shell = design(ONE_GATE, "set_power_activity -duty 0.3");
  expect(togglesOf(shell, "g")).toBe(0);
  expect(shell.printed.stderr).toContain("never to toggle");
  shell.run("link_design top; report_power");
  expect(shell.printed.stderr).toContain("there is no clock");
});

test("the report has OpenSTA's groups and columns", () => {
  const shell = design(
    PIPELINE.replace("endmodule", "RAM ram (.A(d), .B(d)); PAD pad (.A(d), .B(d)); endmodule"),
    "set_power_activity -activity 0 -duty 1",
  );
  expect(shell.output("report_power")).toBe(`Group                  Internal  Switching    Leakage      Total
                          Power      Power      Power      Power (Watts)
----------------------------------------------------------------
Sequential             2.00e-06   0.00e+00   2.00e-08   2.02e-06  83.1%
Combinational          0.00e+00   0.00e+00   0.00e+00   0.00e+00   0.0%
Clock                  0.00e+00   4.00e-07   0.00e+00   4.00e-07  16.4%
Macro                  0.00e+00   0.00e+00   5.00e-09   5.00e-09   0.2%
Pad                    0.00e+00   0.00e+00   7.00e-09   7.00e-09   0.3%
----------------------------------------------------------------
Total                  2.00e-06   4.00e-07   3.20e-08   2.43e-06 100.0%
                          82.2%      16.4%       1.3%
`);
  expect(
    shell.output("report_power -instances {pad gate} -digits 1"),
  ).toBe(`   Internal  Switching    Leakage      Total
      Power      Power      Power      Power (Watts)
--------------------------------------------
    0.0e+00    4.0e-07    0.0e+00    4.0e-07 gate
    0.0e+00    0.0e+00    7.0e-09    7.0e-09 pad
`);
  expect(shell.json("report_power -highest_power_instances 3").map(({ name }: { name: string }) => name)).toEqual([
    "first",
    "second",
    "gate",
  ]);
  expect(shell.output("report_power -format csv")).toMatch(/^name,internal,switching,leakage,total\nSequential,/);
});

test("a hierarchical instance sums its cells, and an edit shows at once", () => {
  const shell =
    design(`module pair (input a, b, output y, z); NAND g (.A(a), .B(b), .Y(y)); NAND h (.A(a), .B(b), .Y(z)); endmodule
    module top (input a, b, output x, y, z); pair u (a, b, y, z); NAND g (.A(a), .B(b), .Y(x)); endmodule`);
  expect(powerOf(shell, "u")).toMatchObject({ switching: near(2 * 0.02), leakage: near(7.5) });
  shell.run("replace_cell u/h XOR");
  expect(powerOf(shell, "u")).toMatchObject({ switching: near(2 * 0.03), leakage: near(3.75) });
  shell.run("undo");
  expect(togglesOf(shell, "u")).toEqual(near(0.02));
});

test.each([
  ["nom_voltage : 2;", "", /cells.lib:\d+: the supply voltage of NAND is unknown/],
  ['"!B & Y"', '"!C"', /cells.lib:\d+: when names C/],
  ['related_pin : "B"; rise', 'related_pin : "Z"; rise', /cells.lib:\d+: related_pin Z is not a pin/],
])("a library with %s changed is refused at its line", (from, to, message) => {
  const shell = shellWith({ "cells.lib": CELLS.replace(from, to), "top.v": ONE_GATE }, "link_design top");
  expect(shell.error("report_power")).toMatch(message);
});
