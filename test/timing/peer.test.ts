import { expect } from "vitest";
import { testWith } from "../support/needs.ts";
import { disagreements, endpointSlacks, REPORT_ENDPOINTS, runOpenSta } from "../support/opensta.ts";
import { ASAP7, randomDesign, TWO_CLOCKS } from "../support/random-design.ts";
import { SCENARIOS } from "../support/scenarios.ts";
import { scratchFolder } from "../support/scratch.ts";
import { openShell } from "../support/shell.ts";

const SEEDS = Array.from({ length: Number(process.env.SLACKWATER_SEEDS ?? 4) }, (_, seed) => seed);

/** Runs each netlist under the constraints in both timers, and compares every endpoint. */
function expectAgreement(netlists: string[], constraints: string, libraries = ASAP7, tolerance = 0.002) {
  const folder = scratchFolder(Object.fromEntries(netlists.map((text, at) => [`${at}.v`, text])));
  const shell = openShell(libraries);
  // This OpenSTA gives back clock tree pessimism even to an ideal clock, which has none.
  const crpr = `set sta_crpr_enabled ${Number(constraints.includes("set_propagated_clock"))}`;
  netlists.forEach((_, at) => {
    const script = `read_verilog ${folder}/${at}.v; link_design top\n${constraints}\n${REPORT_ENDPOINTS}`;
    const theirs = endpointSlacks(runOpenSta(`${libraries}\n${crpr}\n${script}`));
    expect(theirs.size).toBeGreaterThan(0);
    expect(disagreements(endpointSlacks(shell.output(script)), theirs, tolerance), `netlist ${at}`).toEqual([]);
  });
}

for (const [name, constraints] of Object.entries(SCENARIOS)) {
  testWith("shared", "sta")(`random designs agree with OpenSTA: ${name}`, () => {
    expectAgreement(
      SEEDS.map((seed) => randomDesign(seed)),
      `${TWO_CLOCKS}\n${constraints}`,
    );
  });
}

const CLOCK_AS_DATA = `module top (input clk, a, output y, z); wire b, n;
  BUFx2_ASAP7_75t_R u0 (.A(clk), .Y(b));
  XOR2xp5_ASAP7_75t_R u1 (.A(b), .B(a), .Y(n));
  DFFHQNx1_ASAP7_75t_R r (.CLK(b), .D(n), .QN(y));
  INVx1_ASAP7_75t_R u2 (.A(b), .Y(z));
endmodule`;
const ONE_CLOCK =
  "create_clock -period 100 clk; set_input_delay 3 -clock clk [all_inputs -no_clocks]; set_output_delay 4 -clock clk [all_outputs]";

for (const setting of [
  "",
  "set_clock_latency 9 clk; set_clock_latency -source 5 clk; set_clock_transition 20 clk",
  "set_propagated_clock clk",
]) {
  testWith("shared", "sta")(`a clock that is also data agrees with OpenSTA: ${setting}`, () => {
    expectAgreement([CLOCK_AS_DATA], `${ONE_CLOCK}; ${setting}`);
  });
}

testWith("shared", "sta")("adders with an open or a loaded carry agree with OpenSTA", () => {
  const adders = `module top (input clk, a, b, c, output s, t, u); wire carry;
    FAx1_ASAP7_75t_R f0 (.A(a), .B(b), .CI(c), .SN(s));
    FAx1_ASAP7_75t_R f1 (.A(s), .B(b), .CI(c), .CON(carry), .SN(t));
    HAxp5_ASAP7_75t_R h (.A(carry), .B(t), .SN(u));
  endmodule`;
  expectAgreement([adders], ONE_CLOCK);
});

testWith("shared", "sta")("a three-state bus agrees with OpenSTA", () => {
  const bus = `module top (input clk, a, b, e, output y); wire bus, f, g;
    INV_X1 i (.A(e), .ZN(f)); INV_X2 j (.A(b), .ZN(g));
    TBUF_X1 t0 (.A(a), .EN(g), .Z(bus));
    TBUF_X1 t1 (.A(b), .EN(f), .Z(bus));
    BUF_X1 o (.A(bus), .Z(y));
  endmodule`;
  // This OpenSTA applies a library's default wire load, so it gets a copy without one.
  const plain = `${scratchFolder()}/plain.lib`;
  const library = `exec gzip -dc $data/nangate45/nangate45_typ.lib.gz | grep -v default_wire_load > ${plain}; read_liberty ${plain}`;
  expectAgreement([bus], ONE_CLOCK, library, 0.0001);
});

const SLACKS_OF_PATHS = (options: string) =>
  `foreach path [find_timing_paths ${options}] { puts "slack [get_property $path slack]" }`;
const slacksIn = (output: string) =>
  [...output.matchAll(/^slack (\S+)/gm)].map((match) => Number(match[1])).sort((a, b) => a - b);

for (const route of [
  "-from [get_ports N1]",
  "-through [get_pins _300_/Y]",
  "-from {N1 N8} -through [get_pins _2*/Y] -through [get_pins _3*/A] -to N878",
]) {
  testWith("shared", "sta")(`the worst paths ${route} are OpenSTA's`, () => {
    const script = `source $data/cases/c880_asap7.tcl; ${SLACKS_OF_PATHS(`${route} -group_count 100`)}`;
    const [ours, theirs] = [slacksIn(openShell().output(script)), slacksIn(runOpenSta(script))];
    expect(theirs.length).toBeGreaterThan(0);
    expect(ours).toEqual(theirs.map((slack) => expect.closeTo(slack, 2)));
  });
}

testWith("shared", "sta")("a cell's slack is OpenSTA's worst through any of its pins", () => {
  const folder = scratchFolder({ "top.v": randomDesign(7) });
  const load = `${ASAP7}; read_verilog ${folder}/top.v; link_design top; ${TWO_CLOCKS}; set_propagated_clock [get_clocks {ca cb}]`;
  const theirs = runOpenSta(`${load}
    foreach cell [get_cells g*] { foreach mode {max min} {
      set worst INF
      foreach path [find_timing_paths -path_delay $mode -through [get_pins [get_full_name $cell]/Y]] { set worst [expr {min($worst, [get_property $path slack])}] }
      puts "cell [get_full_name $cell] $mode $worst"
    } }`);
  const ours = new Map(
    openShell(load)
      .json("report_cells")
      .cells.map((row) => [row.name, row]),
  );
  const rows = [...theirs.matchAll(/^cell (\S+) (\S+) (\S+)/gm)];
  expect(rows).toHaveLength(100);
  for (const [, name, mode, slack] of rows) {
    const value = ours.get(name)[mode === "max" ? "slack" : "hold_slack"];
    if (/inf/i.test(slack)) expect(value, name).toBeNull();
    else expect(value * 1e12, `${name} ${mode}`).toBeCloseTo(Number(slack), 2);
  }
});

const DIVIDERS = `module top (input clk, en, a, output y, z, out); wire b, t, tn, u, un, gated, ored, q0, q1, q2, q3, m, e, gb;
  BUFx2_ASAP7_75t_R root (.A(clk), .Y(b));
  DFFHQNx1_ASAP7_75t_R div (.CLK(b), .D(tn), .QN(tn));
  INVx1_ASAP7_75t_R half (.A(tn), .Y(t));
  DFFHQNx1_ASAP7_75t_R div2 (.CLK(t), .D(un), .QN(un));
  BUFx2_ASAP7_75t_R quarter (.A(un), .Y(u));
  DFFHQNx1_ASAP7_75t_R hold (.CLK(b), .D(en), .QN(e));
  NAND2xp5_ASAP7_75t_R mask (.A(b), .B(e), .Y(gb));
  INVx1_ASAP7_75t_R back (.A(gb), .Y(gated));
  OR2x2_ASAP7_75t_R stop (.A(en), .B(b), .Y(ored));
  DFFHQNx1_ASAP7_75t_R r0 (.CLK(gated), .D(a), .QN(q0));
  DFFHQNx1_ASAP7_75t_R r1 (.CLK(t), .D(q0), .QN(q1));
  XOR2xp5_ASAP7_75t_R mix (.A(q1), .B(q2), .Y(m));
  DFFHQNx1_ASAP7_75t_R r2 (.CLK(u), .D(m), .QN(q2));
  DFFLQNx1_ASAP7_75t_R r3 (.CLK(ored), .D(m), .QN(q3));
  BUFx2_ASAP7_75t_R o0 (.A(q2), .Y(y)); BUFx2_ASAP7_75t_R o1 (.A(q3), .Y(z)); BUFx2_ASAP7_75t_R o2 (.A(b), .Y(out));
endmodule`;

const GENERATED = {
  "a chain of dividers":
    "-source clk -divide_by 2 half/Y; create_generated_clock -name g2 -source half/Y -divide_by 2 quarter/Y",
  "a ripple divider": "-source clk -divide_by 4 quarter/Y",
  "a divider by three": "-source clk -divide_by 3 half/Y",
  edges: "-source root/Y -edges {1 3 7} -edge_shift {0 5 0} half/Y",
  "a multiplier": "-source clk -multiply_by 2 -duty_cycle 25 half/Y",
  "an inverted gate": "-source clk -divide_by 1 -invert -combinational mask/Y",
};

for (const [name, definition] of Object.entries(GENERATED)) {
  testWith("shared", "sta")(`generated and gated clocks agree with OpenSTA: ${name}`, () => {
    const base = `create_clock -period 100 -waveform {10 50} clk; set_clock_latency -source 7 [get_clocks clk]; create_generated_clock -name g ${definition}
      set_input_delay 3 -clock clk {a en}; set_output_delay 4 -clock g ${definition.includes("quarter") ? "{y z}" : "z"}; set_clock_gating_check -setup 6 -hold 2
      set_false_path -hold -to stop/A`;
    expectAgreement([DIVIDERS], base);
    expectAgreement(
      [DIVIDERS],
      `${base}; set_propagated_clock [all_clocks]; set_timing_derate -late 1.1; set_driving_cell -lib_cell INVx1_ASAP7_75t_R clk`,
    );
  });
}

for (const name of ["ideal clocks", "propagated clocks with shared trees"]) {
  testWith("shared", "sta")(`random designs with latches agree with OpenSTA: ${name}`, () => {
    const netlists = SEEDS.map((seed) => randomDesign(seed, { latches: true }));
    // OpenSTA times a latch's loads before the slew through its data pin is final.
    expectAgreement(netlists, `${TWO_CLOCKS}\n${SCENARIOS[name]}`, ASAP7, 1.5);
  });
}

testWith("shared")(
  "an OR gate's enable must hold until the clock rises, which OpenSTA checks a cycle too early",
  () => {
    const shell = openShell(`${ASAP7}; read_verilog ${scratchFolder({ "t.v": DIVIDERS })}/t.v; link_design top
    create_clock -period 100 clk; set_input_delay 3 -clock clk en`);
    expect(shell.run("list [get_property stop/A slack] [get_property stop/A hold_slack]")).toBe("47.0 3.0");
  },
);

testWith("shared", "sta")("an inout port with both delays is timed in and out, but not straight through", () => {
  const pad = `module top (input clk, a, output y, inout io); wire q;
    BUFx2_ASAP7_75t_R out (.A(a), .Y(io)); DFFHQNx1_ASAP7_75t_R r (.CLK(clk), .D(io), .QN(y));
  endmodule`;
  expectAgreement([pad], `${ONE_CLOCK}; set_input_delay -max 60 -clock clk io; set_input_transition -min 200 io`);
});
