import { expect, test } from "vitest";
import { testWith } from "../support/needs.ts";
import { runOpenSta } from "../support/opensta.ts";
import { bundled, openShell } from "../support/shell.ts";

const QUERIES = [
  "get_cells *",
  "get_cells dp/*",
  "get_cells dp/rf/_1813?_",
  "get_cells -hierarchical _13?_",
  "get_cells -filter {ref_name =~ DFFASR*} dp/pcreg/*",
  "get_cells -of_objects [get_pins dp/pcreg/*/CLK]",
  "get_pins dp/pcreg/_135_/*TN",
  "get_pins dp/pcreg/q*",
  "get_pins -hierarchical */RESETN",
  "get_pins -filter {direction == output} dp/pcreg/*/*",
  "get_nets dp/pcreg/_1*",
  "get_nets -of_objects [get_pins dp/pcreg/_135_/D]",
  "get_ports pc",
  "get_ports instr[1*]",
  "get_ports -regexp {mem.*}",
  "get_ports -filter {direction == input} *",
  "get_lib_cells */NAND2x?_*",
  "all_inputs -no_clocks",
  "all_outputs",
  "all_registers",
  "all_registers -async_pins",
  "all_registers -output_pins -clock clk",
];

testWith("shared", "sta")("queries on a hierarchical design find what OpenSTA's do", () => {
  const lines = QUERIES.map(
    (query) =>
      `puts "found [lsort [lmap object [${query.replace("instr[1*]", "{instr[1*]}")}] { get_full_name $object }]]"`,
  );
  const script = `source $data/cases/riscv32i_asap7.tcl\n${lines.join("\n")}`;
  const [ours, theirs] = [openShell().output(script), runOpenSta(script)].map((output) => output.match(/^found .+/gm));
  expect(theirs).toHaveLength(QUERIES.length);
  for (const [at, query] of QUERIES.entries()) expect(ours[at], query).toBe(theirs[at]);
});

test("filters compare numbers and patterns, with the usual precedence", () => {
  const shell = openShell(`${bundled("alu8")}; set_vt LVT [get_cells -filter {ref_name =~ NAND*}]`);
  const rows = shell.json("report_cells").cells;
  const expectFilter = (filter: string, test: (row) => boolean) => {
    const expected = rows.filter(test).map(({ name }) => name);
    expect(expected.length, filter).toBeGreaterThan(0);
    expect(shell.run(`join [get_cells -filter {${filter}}]`)).toBe(expected.join(" "));
  };
  expectFilter("slack > 20 && vt == LVT", ({ slack, vt }) => (slack ?? Infinity) > 20e-12 && vt === "LVT");
  expectFilter(
    'leakage<=10 or vt!=SVT and !(slack >= -1.5) or ref_name == "MUX2_X1_SVT"',
    ({ leakage, vt, slack, cell }) => {
      return leakage <= 10e-9 || (vt !== "SVT" && (slack ?? Infinity) < -1.5e-12) || cell === "MUX2_X1_SVT";
    },
  );
  expect(shell.error("get_cells -filter {slak > 1}")).toContain("no property slak. Did you mean slack?");
  expect(shell.error("get_cells -filter {slack >}")).toContain("at its end");
  expect(shell.error("get_cells -filter {vt > 1}")).toContain("vt is not a number");
});

test("results are Tcl lists that PrimeTime's commands take too, and a name does for an object", () => {
  const shell = openShell(bundled("c17"));
  expect(
    shell.run(
      "set names {}; foreach_in_collection cell [get_cells g1*] { if {$cell eq {g16}} break; lappend names [get_attribute $cell full_name] }; set names",
    ),
  ).toBe("g10 g11");
  expect(shell.run("list [sizeof_collection [all_inputs]] [llength [remove_from_collection [all_inputs] N1]]")).toBe(
    "5 4",
  );
  expect(shell.run("add_to_collection -unique [get_cells g10] {g10 g11}")).toBe("g10 g11");
  expect(shell.run("filter_collection [get_pins g10/*] {direction == out}")).toBe("g10/Y");
  expect(shell.run("get_property [index_collection [sort_collection [get_cells] slack] 0] slack")).toBe(
    shell.run("worst_slack"),
  );
  expect(shell.run("get_property [get_lib_pins -of_objects g10/Y] function")).toBe("!(A*B)");
  expect(shell.run("get_property -object_type net N1 object_class")).toBe("net");
  expect(shell.run("get_cells nothing*")).toBe("");
  expect(shell.printed.stderr).toBe('Warning: no cell matches "nothing*".\n');
  expect(shell.error("set old [get_cells g10]; link_design c17; set_vt LVT $old")).toContain("linked before this one");
});

test("a path's properties agree with its report, and outlive an edit", () => {
  const shell = openShell(bundled("multiplier"));
  const [{ slack, startpoint, endpoint, points }] = shell.json("report_checks").paths;
  shell.run("set path [lindex [find_timing_paths] 0]; set_vt LVT *");
  expect(shell.number("get_property $path slack")).toBeCloseTo(slack * 1e12, 6);
  expect(shell.run("join [list [get_property $path startpoint] [get_property $path endpoint]]")).toBe(
    `${startpoint} ${endpoint}`,
  );
  expect(shell.run("join [get_property [get_property $path points] pin]")).toBe(points.map(({ pin }) => pin).join(" "));
});

test("all_registers gives clock and data pins", () => {
  const shell = openShell(bundled("multiplier"));
  expect(shell.run("list [all_registers -clock_pins] [all_registers -data_pins]")).toBe(
    shell.run("list [get_pins */CK] [get_pins -of_objects [all_registers] */D]"),
  );
});

test("an unconstrained cell's slack is INF in Tcl and null in JSON", () => {
  const shell = openShell(`${bundled("c17")}; link_design c17`);
  expect(shell.run("list [get_property g10 slack] [expr {[get_property g10 hold_slack] > 1e30}]")).toBe("INF 1");
  expect(shell.json("report_cells -top 1").cells).toEqual([
    { name: "g10", cell: "NAND2_X1_SVT", vt: "SVT", slack: null, hold_slack: null, leakage: expect.any(Number) },
  ]);
});
