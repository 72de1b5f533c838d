import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { testWith } from "../support/needs.ts";
import { disagreements, endpointSlacks, REPORT_ENDPOINTS, runOpenSta } from "../support/opensta.ts";
import { ASAP7, randomDesign, TWO_CLOCKS } from "../support/random-design.ts";
import { SCENARIOS } from "../support/scenarios.ts";
import { scratchFolder } from "../support/scratch.ts";
import { bundled, openShell } from "../support/shell.ts";

const EXTRAS = `set_case_analysis 0 i3; group_path -name {my group} -to [get_ports o0]; set_clock_gating_check -setup 3 ca
  set_max_transition 40 [current_design]; set_max_capacitance 1 [get_ports i0]; set_timing_derate -late -net_delay 2 [get_nets i0]`;

testWith("shared")("written constraints give the same timing when read back, and are written the same again", () => {
  const folder = scratchFolder({ "top.v": randomDesign(3) });
  const shell = openShell(`${ASAP7}; read_verilog ${folder}/top.v`);
  const reports = () => [shell.output(REPORT_ENDPOINTS), shell.output("report_check_types -violators")];
  for (const [name, constraints] of Object.entries(SCENARIOS)) {
    shell.run(`link_design top; ${TWO_CLOCKS}\n${constraints}\n${EXTRAS}\nwrite_sdc ${folder}/first.sdc`);
    const before = reports();
    shell.run(`link_design top; read_sdc ${folder}/first.sdc; write_sdc ${folder}/second.sdc`);
    expect(shell.printed.stderr, name).not.toContain("matches");
    expect(reports(), name).toEqual(before);
    expect(readFileSync(`${folder}/second.sdc`, "utf8").split("\n").sort(), name).toEqual(
      readFileSync(`${folder}/first.sdc`, "utf8").split("\n").sort(),
    );
  }
});

testWith("shared", "sta")("OpenSTA times the constraints that we write as it does the originals", () => {
  const out = `${scratchFolder()}/out.sdc`;
  const load = "source $data/cases/exceptions_asap7.tcl";
  openShell(`${load}; write_sdc ${out}`);
  const written = runOpenSta(
    `${ASAP7}; read_verilog $data/netlists/twoclk_asap7.v; link_design twoclk; source ${out}; ${REPORT_ENDPOINTS}`,
  );
  expect(endpointSlacks(written).size).toBeGreaterThan(200);
  expect(
    disagreements(endpointSlacks(written), endpointSlacks(runOpenSta(`${load}; ${REPORT_ENDPOINTS}`)), 0.001),
  ).toEqual([]);
});

test("a constraint that matches nothing warns, and applies to nothing", () => {
  const shell = openShell(bundled("c17"));
  const slack = shell.run("worst_slack");
  for (const constraint of [
    "set_false_path -from absent",
    "set_false_path -from [get_ports absent] -to N22",
    "set_load 90 absent",
    "set_multicycle_path 2 -to g10/A",
  ]) {
    expect(shell.run(`${constraint}; worst_slack`)).toBe(slack);
    expect(shell.printed.stderr, constraint).toMatch(/^Warning: no .*(matches "absent"|can end at g10\/A)/);
  }
});

test.each([
  ["set_max_delay 5 -from g10/Y", "splitting paths there is not supported"],
  ["set_clock_latency 5 [get_pins g10/A]", "not supported"],
  ["set_input_delay 1 -clock clk -reference_pin g10/A N1", "no option -reference_pin"],
  ["set sta_preset_clear_arcs_enabled 1; report_wns", "sta_preset_clear_arcs_enabled can only be 0"],
  ["create_generated_clock -source N1 -divide_by 2 g10/Y", "no clock reaches N1"],
])("what is not implemented is an error: %s", (script, message) => {
  expect(openShell(bundled("c17")).error(script)).toContain(message);
});

test("the unset forms put timing back", () => {
  const shell = openShell(bundled("accumulator"));
  const before = shell.output(REPORT_ENDPOINTS);
  const pairs = [
    ["set_timing_derate -late 2", "unset_timing_derate"],
    ["set_propagated_clock clk; set_input_transition 90 clk", "unset_propagated_clock clk"],
    ["set_case_analysis 1 clear", "unset_case_analysis clear"],
    ["set_multicycle_path 2 -through slice_0/carry_out", "unset_path_exceptions -through slice_0/carry_out"],
    [
      "create_clock -name other -period 55; set_input_delay -add_delay 9 -clock other enable",
      "unset_input_delay -clock other enable",
    ],
    ["set_output_delay -add_delay 9 -clock other total", "delete_clock other"],
    ["set_clock_uncertainty -from clk -to clk 9", "unset_clock_uncertainty -from clk -to clk"],
  ];
  for (const [set, unset] of pairs) {
    expect(shell.output(`${set}; ${REPORT_ENDPOINTS}`), set).not.toBe(before);
    expect(shell.output(`${unset}; ${REPORT_ENDPOINTS}`), unset).toBe(before);
  }
});

test("a clock may start at a black box, at a hierarchical pin, or at a net's only load, but not part of the way along a net", () => {
  const netlist = `module tree (input i, output o); BUF_X2_SVT b (.A(i), .Y(o)); endmodule
    module t (output y); PLL pll (.OUT(p)); tree u (.i(p), .o(k));
      DFF_X1_SVT r (.CK(k), .D(y), .Q(q)); DFF_X1_SVT s (.CK(k), .D(q), .Q(y)); endmodule`;
  const shell = openShell(`${bundled("c17")}; read_verilog ${scratchFolder({ "t.v": netlist })}/t.v`);
  const clocked = (pin: string) => `link_design -black_boxes t; create_clock -name c -period 500 ${pin}; worst_slack`;
  const slack = shell.run(clocked("u/b/Y"));
  for (const pin of ["pll/OUT", "u/o", "u/b/A"]) expect(shell.run(clocked(pin)), pin).toBe(slack);
  expect(shell.output("set_propagated_clock c; report_checks -format full_clock")).toContain("u/b/Y (BUF_X2_SVT)");
  expect(shell.error(clocked("r/CK"))).toContain("only some of its net's loads");
});

test("drivers in parallel are warned of", () => {
  const shell = openShell(
    `${bundled("c17")}; make_instance twin INV_X1_SVT; connect_pin N1 twin/A; connect_pin N22 twin/Y`,
  );
  shell.run("worst_slack");
  expect(shell.printed.stderr).toContain("whole load alone: N22");
});
