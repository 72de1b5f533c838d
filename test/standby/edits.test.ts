import { expect, test } from "vitest";
import { yosys } from "../bundled/tools.ts";
import { root, testWith } from "../support/needs.ts";
import { endpointSlacks, REPORT_ENDPOINTS, runOpenSta } from "../support/opensta.ts";
import { scratchFolder } from "../support/scratch.ts";
import { BUNDLED_LIBRARIES, bundled, openShell } from "../support/shell.ts";
import { C17, constrained, gate, library, shellWith } from "../support/tiny-library.ts";
import { AT_TWO_VOLTS, everyVector, leakageUnder, netlistOf, OXIDE_LIBRARIES } from "./support.ts";

function proveEquivalent(design: string, before: string, after: string) {
  const libraries = design.endsWith("_ox") ? ["sw45ox_lvt", "sw45ox_hvt"] : ["sw45_hvt", "sw45_svt", "sw45_lvt"];
  const load = (file: string, name: string) => [
    ...libraries.map((one) => `read_liberty ${root}/liberty/${one}.lib`),
    `read_verilog ${file}; hierarchy -check -top ${design}; flatten; hierarchy -top ${design}`,
    ...(file === "after.v" && after.includes("input sleep")
      ? [`cd ${design}; delete -port sleep; connect -nounset -set sleep 1'b0; cd`]
      : []),
    `rename ${design} ${name}; design -stash ${name}`,
  ];
  const script = [
    ...load("before.v", "gold"),
    ...load("after.v", "gate"),
    "design -copy-from gold gold; design -copy-from gate gate",
    "miter -equiv -make_assert -flatten gold gate miter; hierarchy -top miter; check -assert",
    "sat -verify -prove-asserts -tempinduct -set-init-zero -maxsteps 4",
  ];
  expect(yosys(script, { "before.v": before, "after.v": after })).toContain("Induction step proven: SUCCESS!");
}

for (const [design, period, command] of [
  ["alu8", 270, "reorder_pins"],
  ["alu8", 300, "insert_control_points -max_points 25"],
  ["accumulator", 330, "insert_control_points"],
  ["alu8", 240, "optimize_standby -method heuristic1"],
  ["c17_ox", 120, "insert_control_points"],
  ["c17_ox", 60, "optimize_standby"],
  ["c17_ox", 68, "reorder_pins -search"],
] as const) {
  testWith(
    "yosys",
    "sta",
    "shared",
  )(`${command} on ${design} keeps its function and timing, and one undo reverts it`, () => {
    const libraries = design.endsWith("_ox") ? OXIDE_LIBRARIES : BUNDLED_LIBRARIES;
    const folder = scratchFolder();
    const setUp = (netlist: string) => `${libraries}; read_verilog ${netlist}; link_design ${design}
      set sdc [open $root/designs/${design}.sdc]
      eval [regsub {[-]period \\S+} [read $sdc] {-period ${period}}]`;
    const shell = openShell(setUp(`$root/designs/${design}.v`));
    const state = () => [
      netlistOf(shell),
      shell.output(REPORT_ENDPOINTS),
      shell.output("write_changes; puts [all_inputs]"),
    ];
    const before = state();
    const result = shell.json(command);
    expect(result.after).toBeLessThan(
      command.startsWith("reorder") ? result.before : (result.fastest_mean ?? Infinity),
    );
    const after = netlistOf(shell);
    expect(after).not.toBe(before[0]);
    proveEquivalent(design, before[0], after);

    shell.run(`write_verilog ${folder}/out.v; write_changes ${folder}/changes.tcl`);
    const theirs = endpointSlacks(
      runOpenSta(`${setUp(`${folder}/out.v`)}\n${REPORT_ENDPOINTS.replace("_path_count", "_count")}`),
    );
    const setup = [...theirs].flatMap(([endpoint, slack]) => (endpoint.startsWith("max") ? slack : []));
    expect(result.worst_slack * 1e12).toBeCloseTo(Math.min(...setup), 2);
    expect(Math.min(...theirs.values())).toBeGreaterThan(-0.002);

    shell.run("undo");
    expect(state()).toEqual(before);
    shell.run(`source ${folder}/changes.tcl`);
    expect(netlistOf(shell)).toBe(after);
  });
}

test("asleep, the leakage is the mean over what the gated inputs may do, with the added cells in it", () => {
  const shell = openShell(bundled("c17"));
  const result = shell.json("insert_control_points -slack_margin -100");
  const mean = (sleep: number) =>
    everyVector(["N1", "N2", "N3", "N6", "N7"]).reduce(
      (sum, one) => sum + leakageUnder(shell, { ...one, sleep }) / 32,
      0,
    );
  expect(result.after / mean(1)).toBeCloseTo(1, 9);
  expect(result.awake / mean(0)).toBeCloseTo(1, 9);
});

test("sleeping pays once the leakage saved equals the charge moved", () => {
  const cells = gate("NAND", { leakage: [1, 8, 7, 10] });
  const netlist = "module top (input a, b, output y); NAND g (.A(a), .B(b), .Y(y)); endmodule";
  const shell = shellWith(
    { "cells.lib": library("cells", cells, AT_TWO_VOLTS), "top.v": netlist },
    "link_design; set_load 10 y",
  );
  const result = shell.json("insert_control_points -held_inputs");
  // A quarter of the time y is low, and must be charged and then drained: CV² each time. The saving is 6.5 - 1 nW.
  expect(result.energy).toBeCloseTo(0.25 * 10e-15 * 2 ** 2, 20);
  expect(result.break_even).toBeCloseTo(1e-14 / 5.5e-9, 12);
});

test("budgets hold, and dont_touch cells stay", () => {
  const shell = openShell(`${bundled("alu8")}; set_dont_touch op_inv_2`);
  const result = shell.json("insert_control_points -held_inputs -slack_margin -60 -max_area_percent 2");
  expect([result.added_area <= 0.02, result.added_area > 0.015, result.worst_slack >= -60e-12]).toEqual([
    true,
    true,
    true,
  ]);
  expect(result.points.map(({ instance }: { instance: string }) => instance)).not.toContain("op_inv_2");
  expect(shell.json("undo; insert_control_points -held_inputs -slack_margin -60 -max_points 3").points).toHaveLength(3);
});

test.each([
  ["insert_control_points", /inputs are too slow: the slack would be -\d+\.\d+ ps/],
  ["insert_control_points -slack_margin -100 -max_area_percent 5", /alone add [\d.]+% to the area/],
  ["insert_control_points -sleep N1", /port N1 is in use/],
  ["insert_control_points -vector {N1 0}", /no value for N2/],
  ["optimize_standby -slack_margin 30", /at its fastest: the slack would be \d+\.\d+ ps/],
  ["set_dont_touch *; reorder_pins", /no cell's pins can be reordered/],
])("%s is refused, and changes nothing", (command, message) => {
  const shell = openShell(bundled("c17"));
  const before = netlistOf(shell);
  expect(shell.error(command)).toMatch(message);
  expect([netlistOf(shell), shell.run("llength [all_inputs]")]).toEqual([before, "5"]);
  expect(shell.error("undo")).toContain("nothing to undo");
});

test("Ctrl-C at any point leaves the design as it was", () => {
  for (const command of ["insert_control_points -slack_margin -100", "optimize_standby", "reorder_pins -search"]) {
    let left = Infinity;
    const shell = openShell(bundled("c17"), () => left-- < 0);
    const before = netlistOf(shell);
    for (const polls of [3, 10, 30]) {
      left = polls;
      const stopped = (() => {
        try {
          return !shell.run(`${command}; undo; expr 1`);
        } catch {
          return true;
        }
      })();
      left = Infinity;
      expect([netlistOf(shell), stopped || polls > 3]).toEqual([before, true]);
    }
  }
});

test("an added port takes constraints, and loses them with undo", () => {
  const shell = openShell(`${bundled("c17")}; insert_control_points -slack_margin -100`);
  const slack = shell.number("worst_slack");
  expect(shell.number("set_input_delay 500 -clock clk sleep; worst_slack")).toBeLessThan(slack - 400);
  shell.run("set port [get_ports sleep]; set_case_analysis 1 sleep; undo");
  expect(shell.error("set_load 1 $port")).toContain("has been deleted");
  expect(shell.number("insert_control_points -slack_margin -100; worst_slack")).toBe(slack);
  expect(shell.error("make_port other input")).toContain("only one port");
  expect(shell.error("set_false_path -from sleep; undo")).toContain("cannot remove port sleep");
});

test("an unused input can be the sleep port", () => {
  const cells =
    gate("NAND", { leakage: [1, 8, 7, 10] }) +
    gate("BLOCK", { function: "A & !B" }) +
    gate("OR", { function: "A | B" });
  const shell = shellWith(
    { "cells.lib": library("cells", cells, AT_TWO_VOLTS), "top.v": C17.replace("input a", "input nap, a") },
    constrained(10),
  );
  const result = shell.json("insert_control_points -sleep nap");
  expect([Object.keys(result.vector).join(""), shell.run("llength [all_inputs]")]).toEqual(["abcde", "6"]);
  expect(leakageUnder(shell, { a: 1, b: 1, c: 1, d: 1, e: 1, nap: 1 })).toBeCloseTo(result.after, 18);
});

testWith("shared")("pin orders keep timing in every corner, and nets keep their SPEF", () => {
  const corners = openShell("source $data/cases/corners_nangate45.tcl");
  const before = endpointSlacks(corners.output(REPORT_ENDPOINTS));
  expect(corners.json("reorder_pins -slack_margin 100 -time_limit 1").reordered).toBeGreaterThan(0);
  for (const [endpoint, slack] of endpointSlacks(corners.output(REPORT_ENDPOINTS)))
    if (endpoint.startsWith("max")) expect(slack, endpoint).toBeGreaterThanOrEqual(before.get(endpoint) as number);
  const placed = openShell("source $data/cases/gcd_spef_sky130.tcl");
  expect(placed.error("insert_control_points")).toContain("would drop the SPEF");
});

test("the exact method finds what trying every variant, pin order and vector does", () => {
  const vts = ["THICK", "TN", "FAST"];
  const netlist = (choices: number[]) => {
    const cell = (at: number, kind: string, inputs: string[], output: string) => {
      const [a, b] = choices[at] % 2 ? inputs.toReversed() : inputs;
      return `OX_${kind}_X1_${vts[choices[at] >> 1]} g${at} (.A(${a}), .B(${b}), .Y(${output}));`;
    };
    const gates = [
      cell(0, "NAND2", ["a", "b"], "n"),
      cell(1, "NOR2", ["n", "c"], "m"),
      cell(2, "NAND2", ["m", "a"], "y"),
    ];
    return `module m${choices.join("")} (input a, b, c, output y); ${gates.join(" ")} endmodule\n`;
  };
  const all = Array.from({ length: 216 }, (_, count) => [count % 6, Math.floor(count / 6) % 6, Math.floor(count / 36)]);
  const shell = shellWith({ "all.v": all.map(netlist).join("") }, OXIDE_LIBRARIES);
  const link = (choices: number[]) =>
    `${constrained(100).replace("link_design", `link_design m${choices.join("")}`)}; set_load 2 y; set_input_transition 10 [all_inputs]`;
  const designs = all.map((choices) => ({
    slack: shell.number(`${link(choices)}; worst_slack`),
    watts: Math.min(...everyVector(["a", "b", "c"]).map((vector) => leakageUnder(shell, vector))),
  }));
  const fast = shell.number(`${link([4, 4, 4])}; worst_slack`);
  const results = [0.01, 1, 2.5, 4].map((slower) => {
    const margin = fast - slower;
    const result = shell.json(
      `${link([4, 4, 4])}; optimize_standby -method exact -vt {${vts.join(" ")}} -slack_margin ${margin}`,
    );
    const least = Math.min(...designs.filter(({ slack }) => slack >= margin).map(({ watts }) => watts));
    expect([result.after / least, result.proved]).toEqual([expect.closeTo(1, 9), true]);
    return least;
  });
  expect(new Set(results).size).toBeGreaterThan(1);
});
