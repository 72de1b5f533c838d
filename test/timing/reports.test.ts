import { expect, test } from "vitest";
import { testWith } from "../support/needs.ts";
import { runOpenSta } from "../support/opensta.ts";
import { ASAP7, randomDesign, TWO_CLOCKS } from "../support/random-design.ts";
import { SCENARIOS } from "../support/scenarios.ts";
import { scratchFolder } from "../support/scratch.ts";
import { bundled, openShell } from "../support/shell.ts";

const random = (seed: number, more = "") =>
  `${ASAP7}; read_verilog ${scratchFolder({ "t.v": randomDesign(seed) })}/t.v; link_design top; ${TWO_CLOCKS}\n${more}`;
/** The time at each pin of a full report, and its totals. */
const timesIn = (report: string) =>
  [...report.matchAll(/(-?\d+\.\d+) +(?:[v^] (\S+) \(|(data \w+ time|slack))/g)].map(
    ([, time, pin, total]) => `${pin ?? total} ${time}`,
  );

for (const format of ["full", "full_clock_expanded"]) {
  testWith("shared", "sta")(`-format ${format} has OpenSTA's pins and times`, () => {
    const script = `${random(1, "set_propagated_clock {ca cb}")}; report_checks -path_delay min_max -format ${format} -digits 1 -from [get_clocks ca] -to [get_cells {r2 r5}]`;
    const theirs = timesIn(runOpenSta(script));
    expect(theirs.length).toBeGreaterThan(20);
    expect(timesIn(openShell().output(script)).sort()).toEqual(theirs.sort());
  });
}

testWith("shared")("in every kind of path the delays add up to the times", () => {
  const shell = openShell("source $data/cases/latches_asap7.tcl");
  const all = "report_checks -path_delay min_max -group_path_count 50 -digits 4 -format full_clock_expanded";
  const reports = [
    shell.output(all),
    ...["path delays", "path delays without latency", "driving cells and resistances"].map((name) =>
      shell.output(`${random(2, SCENARIOS[name])}; ${all}`),
    ),
  ];
  const sides = reports.flatMap((report) => [
    ...report.matchAll(
      /((?:^ +\S+ +\S+ .*\n|^ +\S+ [v^] .*\n)+) +(\S+) +data (arrival|required) time\n(?=\n|-+\n +\S+ +data required)/gm,
    ),
  ]);
  expect(sides.length).toBeGreaterThan(150);
  for (const [side, lines, total] of sides) {
    const delays = [...lines.matchAll(/^ +(-?\d+\.\d+) +-?\d+\.\d+ /gm)].map(([, delay]) => Number(delay));
    expect(
      delays.reduce((a, b) => a + b),
      side,
    ).toBeCloseTo(Number(total), 2);
  }
});

testWith("shared", "sta")("clock skew is OpenSTA's", () => {
  const load = random(1, "set_propagated_clock {ca cb}; set_timing_derate -late 1.1");
  const theirs = [
    ...runOpenSta(`${load}; report_clock_skew -clock ca -digits 3`).matchAll(/^ *\S+ +\S+ +(-?\d+\.\d+)$/gm),
  ].map(([, skew]) => Number(skew));
  expect(theirs).toHaveLength(1);
  expect(
    openShell(load)
      .json("report_clock_skew -clock ca")
      .clocks.map(({ skew }) => skew * 1e12)
      .sort(),
  ).toEqual(theirs.sort().map((skew) => expect.closeTo(skew, 2)));
});

testWith("shared", "sta")("slew violations are OpenSTA's", () => {
  const load = "source $data/cases/c880_asap7.tcl; set_max_transition 70 [current_design]";
  const rows = [
    ...runOpenSta(`${load}; report_check_types -max_transition -all_violators -digits 3`).matchAll(
      /^(\S+) +\S+ +\S+ +(\S+) \(VIOLATED\)/gm,
    ),
  ];
  expect(rows.length).toBeGreaterThan(5);
  const ours = openShell(load).json("report_check_types -max_slew -violators").max_slew;
  expect(Object.fromEntries(ours.map(({ pin, slack }) => [pin, slack * 1e12]))).toEqual(
    Object.fromEntries(rows.map(([, pin, slack]) => [pin, expect.closeTo(Number(slack), 2)])),
  );
});

testWith("shared")("capacitance and fanout are held to the lower of the library's limit and the design's", () => {
  const shell = openShell("source $data/cases/c17_asap7.tcl; set_load 30 N22; set_max_fanout 1 [current_design]");
  const report = shell.json("report_check_types -max_capacitance -max_fanout -violators");
  expect(report.max_capacitance).toEqual([
    {
      pin: "_11_/Y",
      limit: expect.closeTo(23.04e-15, 20),
      value: expect.closeTo(30e-15, 20),
      slack: expect.closeTo(-6.96e-15, 20),
    },
  ]);
  expect(report.max_fanout.map(({ pin, value }) => `${pin} ${value}`).sort()).toEqual(["N2 2", "N3 2", "_6_/Y 2"]);
  expect(
    shell.json("set_max_capacitance 10 [current_design]; report_check_types -max_capacitance").max_capacitance[0].limit,
  ).toBeCloseTo(10e-15, 20);
});

test("at the least period, the worst path between registers has no slack", () => {
  const shell = openShell(bundled("multiplier"));
  const [{ period_min: period }] = shell.json("report_clock_min_period").clocks;
  expect(shell.number(`create_clock -name clk -period ${period * 1e12} clk; worst_slack`)).toBeCloseTo(0, 6);
  shell.run("set_input_delay 900 -clock clk a");
  expect(shell.json("report_clock_min_period").clocks[0].period_min).toBeCloseTo(period, 15);
  expect(shell.json("report_clock_min_period -include_port_paths").clocks[0].period_min).toBeGreaterThan(900e-12);
});

test("check_setup names what is left open, and -unconstrained shows such paths", () => {
  const shell = openShell(bundled("accumulator"));
  expect(shell.run("set_false_path -to total; check_setup")).toBe("1");
  expect(shell.output("unset_input_delay enable; unset_output_delay total[0]; check_setup -verbose")).toBe(
    "Warning: 1 input ports have no set_input_delay.\n  enable\nWarning: 1 output ports have no set_output_delay.\n  total[0]\nWarning: 1 endpoints are unconstrained.\n  total[0]\n",
  );
  const [constrained] = shell.json("set_input_delay 0 -clock clk enable; report_checks -from enable").paths;
  expect(shell.output("delete_clock clk; check_setup -no_clock")).toContain("9 register clock pins have no clock");
  expect(shell.output("report_checks")).toBe("No paths found.\n");
  const [free] = shell.json(
    `report_checks -unconstrained -from enable -${constrained.points.at(-1).edge}_to ${constrained.endpoint}`,
  ).paths;
  expect([free.slack, free.arrival]).toEqual([null, expect.closeTo(constrained.arrival, 13)]);
});

test("group_path moves paths to a group of their own", () => {
  const shell = openShell(`${bundled("accumulator")}; group_path -name outputs -to [all_outputs]`);
  expect(shell.json("report_checks").paths.map(({ group, endpoint }) => [group, endpoint.startsWith("total")])).toEqual(
    [
      ["outputs", true],
      ["clk", false],
    ],
  );
});

test("report_dcalc has the delay that a path has", () => {
  const shell = openShell(bundled("c17"));
  const [, input, output] = shell.json("report_checks").paths[0].points;
  const arc = shell
    .json(`report_dcalc -from ${input.pin} -to ${output.pin}`)
    .arcs.find(({ edges }) => edges.endsWith(output.edge === "rise" ? "^" : "v"));
  expect([arc.delay, arc.input_slew]).toEqual([expect.closeTo(output.arrival - input.arrival, 18), input.slew]);
});

testWith("shared")("each corner has the timing and leakage of its library alone, also after a swap", () => {
  const swap =
    "replace_cell [lindex [get_cells -filter {ref_name == NAND2_X1}] 0] NAND2_X4; set_power_activity -duty 0.2";
  const both = openShell(`source $data/cases/corners_nangate45.tcl; report_cells; ${swap}`);
  const alone = (corner: string) =>
    openShell(`source $data/cases/libraries.tcl; read_liberty $data/nangate45/nangate45_${corner}.lib.gz
      read_verilog $data/netlists/c1908_nangate45.v; link_design c1908; create_clock -name clk -period 2; constrain_ports clk 0.02 2; ${swap}`);
  const [slow, fast] = [alone("slow"), alone("fast")];
  for (const report of ["report_cells", "report_leakage", "report_tns", "report_power"]) {
    expect(both.json(`${report} -corner slow`), report).toEqual(slow.json(report));
    expect(both.json(`${report} -corner fast`), report).toEqual(fast.json(report));
  }
  expect(both.run("list [worst_slack -max] [worst_slack -min]")).toBe(
    `${slow.run("worst_slack -max")} ${fast.run("worst_slack -min")}`,
  );
  expect(both.output("report_checks -path_delay min")).toContain("Corner: fast");
  expect(both.error("report_wns -corner typical")).toContain("there is no corner typical");
});

testWith("shared")("a corner may have parasitics of its own", () => {
  const shell = openShell(
    "define_corners routed bare; source $data/cases/gcd_sky130.tcl; read_spef -corner routed $data/sky130/gcd_sky130hd.spef",
  );
  const alone = ["gcd_spef_sky130", "gcd_sky130"].map((name) =>
    openShell(`source $data/cases/${name}.tcl`).run("worst_slack"),
  );
  expect(["routed", "bare"].map((corner) => shell.run(`worst_slack -corner ${corner}`))).toEqual(alone);
});
