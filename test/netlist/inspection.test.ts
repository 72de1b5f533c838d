import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { testWith } from "../support/needs.ts";
import { runOpenSta } from "../support/opensta.ts";
import { ASAP7, randomDesign, TWO_CLOCKS } from "../support/random-design.ts";
import { scratchFolder } from "../support/scratch.ts";
import { bundled, openShell } from "../support/shell.ts";
import { load, SEQUENTIAL } from "./nested.ts";

/** OpenSTA lists the top instance, which has no name, as the cell of a port. */
function expectSameCones(setUp: string, queries: readonly string[]) {
  const script = `foreach query {${queries.map((query) => `{${query}}`).join(" ")}} {
    puts "$query: [join [lsort [lsearch -all -inline [lmap one [eval $query] {get_full_name $one}] ?*]]]" }`;
  const theirs = runOpenSta(`${setUp}\n${script}`)
    .split("\n")
    .filter((line) => line.startsWith("get_fan"));
  expect(openShell(setUp).output(script).split("\n").slice(0, -1)).toEqual(theirs);
}

const cones = (to: readonly string[], from: readonly string[], options: readonly string[]) =>
  options.flatMap((option) => [
    ...to.map((pin) => `get_fanin -to ${pin} ${option.replace("ENDS", "-startpoints_only")}`),
    ...from.map((pin) => `get_fanout -from ${pin} ${option.replace("ENDS", "-endpoints_only")}`),
  ]);

const USUAL = ["", "-only_cells", "-flat", "-flat -only_cells", "-flat ENDS", "-flat -trace_arcs all"];

testWith("shared", "sta")("cones through hierarchy and constants are OpenSTA's", () => {
  const limits = [1, 2, 3].flatMap((count) => [`-flat -levels ${count}`, `-flat -pin_levels ${count}`]);
  expectSameCones(load(SEQUENTIAL), [
    ...cones(
      ["r/D", "y", "h2/i2/Y", "[get_nets n3]", "r/Q", "r/CK"],
      ["a", "clk", "r/Q", "r/CK", "r/D"],
      [...USUAL, ...limits],
    ),
    ...cones(["h1/y", "p/h/a"], ["h1/a", "p/h/a", "h1/y"], ["-flat"]),
  ]);
});

testWith("shared", "sta")("cones in a random design with latches are OpenSTA's", () => {
  const folder = scratchFolder({ "top.v": randomDesign(3, { latches: true }) });
  const registers = [0, 1, 2, 3, 4, 5, 6, 7];
  expectSameCones(
    `${ASAP7}; read_verilog ${folder}/top.v; link_design top; ${TWO_CLOCKS}; set_case_analysis 0 i1`,
    cones(
      ["o0", "o1", ...registers.map((at) => `r${at}/D`)],
      ["i0", "i2", "ca", ...registers.map((at) => `[get_pins r${at}/Q*]`)],
      USUAL,
    ),
  );
});

testWith("shared", "sta")("cones with disabled pins and case analysis are OpenSTA's", () => {
  expectSameCones(
    `${load(SEQUENTIAL)}; set_disable_timing [get_pins p/n/A]; set_disable_timing [get_ports b]; set_case_analysis 0 p/m/B`,
    cones(["r/D", "{z[0]}", "{z[1]}"], ["a", "r/Q"], USUAL),
  );
});

test("a disabled arc stops a cone, unless all arcs are traced", () => {
  const shell = openShell(`${load(SEQUENTIAL)}; set_disable_timing g -from A -to Y`);
  expect(shell.run("all_fanin -to r/D -flat -startpoints_only")).toBe("b");
  expect(shell.run("all_fanin -to r/D -flat -startpoints_only -trace_arcs all")).toBe("a b");
});

testWith("shared", "sta")("report_net and report_instance have OpenSTA's figures and lines", () => {
  const setUp = `${load(SEQUENTIAL)}; set_load -wire_load 3 [get_ports y]`;
  const shell = openShell(setUp);
  // OpenSTA 2 lists rise and fall where version 3 gives a range, and adds the pins of each net to an instance.
  const lines = (text: string) =>
    text
      .replace(/r (\S+) f (\S+)/g, (_, rise, fall) => [...new Set([rise, fall])].sort().join("-"))
      .replace(/ fF| wire \S+ pin/g, "")
      .split("\n")
      .filter((line) => /^ {0,2}\S/.test(line));
  const nets = ["n3", "h1/y", "y"].map((net) => `report_net -connections -verbose -digits 4 ${net}`);
  const script = [...nets, ...["g", "p/h/i1"].map((cell) => `report_instance -connections -verbose ${cell}`)].join(";");
  expect(lines(shell.output(script))).toEqual(lines(runOpenSta(`${setUp}; ${script}`)));
});

testWith("shared", "sta")("report_net has the wire capacitance that OpenSTA reads from SPEF", () => {
  const setUp = "source $data/cases/gcd_spef_sky130.tcl";
  const script = "foreach net {_000_ clk net1} { report_net -connections -verbose -digits 5 $net }";
  const wires = (text: string) => text.match(/(?<=Wire capacitance: (r )?)[\d.]+/g);
  const theirs = wires(runOpenSta(`${setUp}; ${script}`));
  expect(theirs?.filter(Number)).toHaveLength(3);
  expect(wires(openShell(setUp).output(script))).toEqual(theirs);
});

test("report_instance shows constants, open pins and children", () => {
  const shell = openShell(`${load(SEQUENTIAL)}; disconnect_pin k c/Y`);
  expect(shell.output("report_instance c")).toContain("  B input 1'b0\n Output pins:\n  Y output (unconnected)\n");
  expect(shell.output("report_instance p")).toContain(
    " Children:\n  h (half)\n  m (NOR2_X1_SVT)\n  n (NAND2_X1_SVT)\n",
  );
  expect(shell.json("report_instance p").pins[0]).toEqual({ name: "d[1]", direction: "input", net: "n2" });
});

test("report_reference counts the cells that there are now", () => {
  const shell = openShell(`${bundled("c17")}; delete_instance g10; make_instance u INV_X1_HVT`);
  const [inverter, nand] = ["INV_X1_HVT", "NAND2_X1_SVT"].map((cell) => shell.number(`get_property ${cell} area`));
  expect(shell.json("report_reference")).toEqual({
    references: [
      { cell: "INV_X1_HVT", library: "sw45_hvt", unit_area: inverter, count: 1, total_area: inverter },
      { cell: "NAND2_X1_SVT", library: "sw45_svt", unit_area: nand, count: 5, total_area: 5 * nand },
    ],
    count: 6,
    area: inverter + 5 * nand,
  });
  expect(shell.output("report_reference")).toContain(`6 cells, area ${(inverter + 5 * nand).toFixed(2)}\n`);
});

test("set_cmd_units changes what is typed and read, and no earlier value", () => {
  const shell = openShell(bundled("c17"));
  const slack = shell.number("worst_slack");
  expect(shell.output("report_units")).toBe(" time 1ps\n capacitance 1fF\n power 1nW\n");
  expect(shell.error("set_cmd_units -power uW -time pF")).toContain('"pF" is not a unit of time');
  expect(shell.error("set_cmd_units -resistance ohm")).toContain("1000 ohm, and cannot be ohm");
  expect(shell.output("set_cmd_units -time ns -capacitance 10fF -resistance kOhm; report_units")).toBe(
    " time 1ns\n capacitance 10fF\n power 1nW\n",
  );
  expect(shell.number("worst_slack")).toBeCloseTo(slack / 1000, 9);
  shell.run("create_clock -name other -period 2; set_cmd_units -time ps");
  expect(shell.number("get_property [get_clocks other] period")).toBe(2000);
});

test("get_libs finds libraries, which have properties and stand for their names", () => {
  const shell = openShell(bundled("c17"));
  expect(shell.run("get_name [get_libs]")).toBe("sw45_hvt sw45_svt sw45_lvt");
  expect(shell.run("file tail [get_property [get_libs -regexp -nocase .*LVT] filename]")).toBe("sw45_lvt.lib");
  expect(shell.run("get_lib_cells [get_libs *hvt]/MUX*")).toBe("sw45_hvt/MUX2_X1_HVT");
  shell.run("get_libs none");
  expect(shell.printed.stderr).toContain('no library matches "none"');
});

test("redirect takes reports and puts, nests, and ends with an error", () => {
  const out = `${scratchFolder()}/out`;
  const shell = openShell(bundled("c17"));
  const wns = shell.output("report_wns");
  expect(shell.output(`redirect ${out} {puts old}; redirect ${out} {puts -nonewline a; report_wns}`)).toBe("");
  expect(shell.output(`redirect -append -tee ${out} {puts b}`)).toBe("b\n");
  expect(shell.error(`redirect -append ${out} {puts c; error stop}`)).toContain("stop");
  expect(readFileSync(out, "utf8")).toBe(`a${wns}b\nc\n`);
  shell.run("redirect -variable x {puts 1; redirect -tee -variable y {puts 2}; with_output_to_variable z {puts 3}}");
  expect(shell.output("redirect -append -variable z {puts 4}; puts -nonewline $x|$y|$z")).toBe("1\n2\n|2\n|3\n4\n");
  expect(shell.error("redirect /no/such/folder/out {set ran 1}")).toContain("cannot write");
  expect(shell.run("info exists ran")).toBe("0");
});
