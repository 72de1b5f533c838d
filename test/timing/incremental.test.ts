import fc from "fast-check";
import { expect } from "vitest";
import { testWith } from "../support/needs.ts";
import { ASAP7, randomDesign, TWO_CLOCKS } from "../support/random-design.ts";
import { SCENARIOS } from "../support/scenarios.ts";
import { scratchFolder } from "../support/scratch.ts";
import { openShell, type TestShell } from "../support/shell.ts";

const cell = fc.oneof(
  fc.nat(49).map((at) => `g${at}`),
  fc.nat(11).map((at) => `r${at}`),
  fc.nat(7).map((at) => `t${at}`),
);
const swap = fc.tuple(fc.constantFrom("R", "L", "SL"), cell).map(([vt, name]) => `set_vt ${vt} ${name}`);

const CONSTRAINT_CHANGES = [
  ...Object.values(SCENARIOS).filter((script) => !script.includes("set_disable_timing -from")),
  "set_case_analysis 1 i0",
  "unset_case_analysis i0",
  "unset_input_delay i2; unset_timing_derate",
  "create_clock -name ca -period 150 [get_ports ca]",
  "set_disable_timing [get_lib_cells XOR2xp5_ASAP7_75t_L]",
  "create_generated_clock -name made -source [get_ports ca] -divide_by 2 [get_pins -of_objects r0 -filter {direction == output}]; set_clock_latency -source 5 made",
];

const DETACH = "set net [get_nets -of_objects $pin]; if {[llength $net]} { disconnect_pin $net $pin }";
const BUFFER = `${DETACH}; make_instance b[incr n] BUFx2_ASAP7_75t_L; make_net w$n; connect_pin w$n b$n/Y; connect_pin w$n $pin
  if {[llength $net]} { connect_pin $net b$n/A }`;
/** Each is applied to some cell's first input, which may be a clock pin. */
const REWIRINGS = [
  DETACH,
  BUFFER,
  `group_changes { ${BUFFER} }; worst_slack; undo`,
  `${DETACH}; connect_pin high $pin`,
  `${DETACH}; connect_pin cb $pin`,
  `${BUFFER}; delete_instance b$n`,
];

/** Each query brings a different part of the timer up to date, and leaves the rest stale. */
const query = fc.constantFrom(
  "worst_slack -max",
  "worst_slack -min",
  "get_property g9 slack",
  "get_property r2 hold_slack",
  "find_timing_paths",
  "get_property g3 leakage",
);
const step = fc.oneof(
  { arbitrary: swap, weight: 8 },
  { arbitrary: query, weight: 5 },
  fc.constant("set_vt L g0; undo"),
  {
    arbitrary: fc
      .tuple(cell, fc.constantFrom(...REWIRINGS))
      .map(
        ([name, script]) => `set pin [lindex [get_pins -of_objects ${name} -filter {direction == input}] 0]; ${script}`,
      ),
    weight: 4,
  },
  fc.constantFrom(...CONSTRAINT_CHANGES),
  fc
    .nat(7)
    .map(
      (at) =>
        `replace_cell t${at} [lindex {INVx1_ASAP7_75t_R BUFx3_ASAP7_75t_L} [string match BUF* [get_property t${at} ref_name]]]`,
    ),
  fc.nat(3).map((at) => `set pin g4${at}/A; ${DETACH}; connect_pin i${at} $pin`),
);

const results = (shell: TestShell) => [
  shell.json("report_cells"),
  shell.json("report_checks -path_delay min_max -group_path_count 1000 -endpoint_path_count 2"),
];

testWith("shared")(
  "after random edits, constraint changes and queries, results equal a fresh analysis's exactly",
  () => {
    const libraries = `set flavours {RVT LVT SLVT}; ${ASAP7}`;
    const [incremental, fresh] = [openShell(libraries), openShell(libraries)];
    const property = fc.property(
      fc.nat(1000),
      fc.boolean(),
      fc.boolean(),
      fc.array(step, { minLength: 15, maxLength: 40 }),
      (seed, latches, propagated, steps) => {
        const folder = scratchFolder({ "top.v": randomDesign(seed, { latches }) });
        const load = `read_verilog ${folder}/top.v; link_design top; set n 0; ${TWO_CLOCKS}\n${propagated ? "set_propagated_clock {ca cb}" : ""}`;
        incremental.run([load, "report_cells", ...steps].join("\n"));
        const changes = steps.filter((script) => !/^(worst_slack|get_property|find_timing)/.test(script));
        fresh.run([load, ...changes].join("\n").replaceAll("worst_slack;", ""));
        expect(results(incremental)).toEqual(results(fresh));
      },
    );
    fc.assert(property, { seed: 1, numRuns: Number(process.env.SLACKWATER_SEEDS ?? 4) * 30 });
  },
);

testWith("shared")("edits stay exact with parasitics, and on the way to a generated clock", () => {
  const cases = [
    [
      "source $data/cases/gcd_spef_sky130.tcl",
      "foreach cell [lrange [get_cells _2*] 0 20] { set pin [lindex [get_pins -of_objects $cell] 0]; disconnect_pin [get_nets -of_objects $pin] $pin; connect_pin req_val $pin; QUERY }",
    ],
    [
      "source $data/cases/gcd_spef_sky130.tcl",
      "foreach cell [get_cells -filter {ref_name =~ *_1 && ref_name =~ *n*2_*}] { replace_cell $cell [string range [get_property $cell ref_name] 0 end-1]2; QUERY }",
    ],
    [
      "set flavours {RVT LVT}; source $data/cases/exceptions_asap7.tcl",
      "foreach cell [lrange [get_cells *] end-200 end] { set_vt L $cell; QUERY }",
    ],
  ];
  for (const [load, edits] of cases) {
    const [incremental, fresh] = ["worst_slack -min; get_property $cell slack", ""].map((queries) =>
      openShell(`${load}; ${edits.replace("QUERY", queries)}`),
    );
    expect(incremental.output("write_changes")).not.toBe("");
    expect(results(incremental)).toEqual(results(fresh));
  }
});
