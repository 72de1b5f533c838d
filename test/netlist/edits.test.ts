import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { testWith } from "../support/needs.ts";
import { disagreements, endpointSlacks, REPORT_ENDPOINTS, runOpenSta } from "../support/opensta.ts";
import { scratchFolder } from "../support/scratch.ts";
import { BUNDLED_LIBRARIES, openShell } from "../support/shell.ts";
import { COMBINATIONAL, load, loadFile, SEQUENTIAL } from "./nested.ts";

const buffer = (place: string, net: string, pin: string) => `
  make_instance ${place}extra BUF_X2_LVT; make_net ${place}late
  disconnect_pin {${net}} {${pin}}; connect_pin ${place}late {${pin}}
  connect_pin {${net}} ${place}extra/A; connect_pin ${place}late ${place}extra/Y`;

for (const [what, edits] of [
  ["a buffer before a register", buffer("", "n3", "r/D")],
  ["a buffer in one use of a module", buffer("p/h/", "p/h/m", "p/h/i2/A")],
  ["a buffer on a bit of a bus", buffer("p/", "p/d[1]", "p/n/B")],
  ["a buffer before a hierarchical pin", buffer("", "n3", "p/d[0]")],
  ["a buffer before an output port", buffer("", "z[1]", "z[1]")],
  ["a removed clock buffer", "delete_instance cb; delete_net ck; connect_pin clk r/CK"],
  ["a pin freed from a constant", "disconnect_pin b c/B; connect_pin b c/B"],
]) {
  testWith("shared", "sta")(`${what} agrees with OpenSTA, replayed and written`, () => {
    const folder = scratchFolder();
    const shell = openShell(load(SEQUENTIAL));
    const before = endpointSlacks(shell.output(REPORT_ENDPOINTS));
    shell.run(`${edits}; write_changes ${folder}/changes.tcl; write_verilog ${folder}/out.v`);
    const after = endpointSlacks(shell.output(REPORT_ENDPOINTS));
    expect(disagreements(after, before, 1)).not.toEqual([]);
    for (const script of [
      `${load(SEQUENTIAL)}; source ${folder}/changes.tcl`,
      `${BUNDLED_LIBRARIES}; ${loadFile(`${folder}/out.v`)}`,
    ]) {
      expect(disagreements(after, endpointSlacks(runOpenSta(`${script}; ${REPORT_ENDPOINTS}`)), 0.001)).toEqual([]);
    }
  });
}

testWith("shared", "sta")("rewiring among escaped names replays in OpenSTA", () => {
  const escaped = SEQUENTIAL.replace("half h1", "half \\h[1] ")
    .replaceAll("i2", "\\i/2 ")
    .replace(/\bm\b(?! \()/g, "\\m[0] ");
  const shell = openShell(`${load(escaped)}; ${buffer("h[1]/", "h[1]/m[0]", "h[1]/i/2/A")}`);
  const replayed = runOpenSta(`${load(escaped)}\n${shell.output("write_changes")}${REPORT_ENDPOINTS}`);
  const ours = endpointSlacks(shell.output(REPORT_ENDPOINTS));
  expect([...ours.keys()]).toContain("max r/D");
  expect(disagreements(ours, endpointSlacks(replayed), 0.001)).toEqual([]);
});

test("edits reach every corner", () => {
  const folder = scratchFolder({ "top.v": SEQUENTIAL });
  const shell = openShell(`define_corners one two
    foreach vt {svt lvt} { foreach corner {one two} { read_liberty -corner $corner $root/liberty/sw45_$vt.lib } }
    ${loadFile(`${folder}/top.v`)}; report_wns`);
  const edits = `delete_instance c; ${buffer("", "n3", "r/D")}`;
  const single = openShell(`${load(SEQUENTIAL)}; ${edits}`);
  expect(shell.run(`${edits}; worst_slack -corner two`)).toBe(single.run("worst_slack"));
  expect(shell.json("report_net -corner two late")).toEqual(single.json("report_net late"));
});

test("write_verilog splits only the modules whose uses differ", () => {
  const out = `${scratchFolder()}/out.v`;
  const shell = openShell(load(SEQUENTIAL));
  const modulesAfter = (edits: string) => {
    shell.run(`${edits}; write_verilog ${out}`);
    return readFileSync(out, "utf8").match(/(?<=^module )\w+/gm);
  };
  expect(modulesAfter(buffer("h2/", "h2/m", "h2/i2/A"))).toEqual(["half", "half_1", "pair", "top"]);
  expect(modulesAfter(buffer("p/h/", "p/h/m", "p/h/i2/A"))).toEqual(["half", "half_1", "pair", "top"]);
  expect(modulesAfter(buffer("h1/", "h1/m", "h1/i2/A"))).toEqual(["half", "pair", "top"]);
});

test("write_changes has PrimeTime's commands, and a list", () => {
  const shell = openShell(`${load(SEQUENTIAL)}; make_instance h1/u INV_X1_SVT; make_net w; set_vt HVT h1/u
    disconnect_pin n1 g/A; connect_pin w g/A; delete_instance c; delete_net n1`);
  expect(shell.output("write_changes -format ptsh").split("\n")).toEqual([
    "create_cell h1/u sw45_svt/INV_X1_SVT",
    "create_net w",
    "disconnect_net n1 g/A",
    "connect_net w g/A",
    "remove_cell c",
    "disconnect_net n1 h1/y",
    "remove_net n1",
    "size_cell h1/u sw45_hvt/INV_X1_HVT",
    "",
  ]);
  expect(shell.output("write_changes -format text")).toContain("g/A: connected to w\nc: deleted\n");
});

test.each([
  ["", "make_instance g INV_X1_SVT", "already an instance named g"],
  ["", "make_instance h1/m INV_X1_SVT", "already a net named h1/m"],
  ["", "make_net z", "already a net named z"],
  ["", "make_net {two words}", "cannot be a name"],
  ["", "make_net n*", "cannot be a name"],
  ["", "make_net h3/w", 'no cell matches "h3"'],
  ["", "make_net g/w", "g is a library cell"],
  ["", "delete_instance {g h1}", "h1 is hierarchical"],
  ["", "delete_net h1/a", "it is a port of module half"],
  ["", "connect_pin n3 h1/i1/A", "net n3 does not reach h1"],
  ["", "connect_pin n2 g/A", "g/A is already on net n1"],
  ["", "connect_pin n2 c/B", "c/B is already tied to 1'b0"],
  ["", "disconnect_pin n1 g/B", "g/B is on net b, not on n1"],
  ["", "disconnect_pin n1", "either a pin or -all"],
  ["set_dont_use INV_X8_LVT", "make_instance u INV_X8_LVT", "is dont_use"],
  ["set_dont_touch g", "delete_instance {c g}", "g is dont_touch"],
  ["set_dont_touch g", "disconnect_pin n1 g/A", "g is dont_touch"],
  ["set_dont_touch c", "disconnect_pin n1 -all", "c is dont_touch"],
  ["set_dont_touch c", "delete_net n1", "c is dont_touch"],
  ["set_dont_touch p", "make_instance p/h/u INV_X1_SVT", "p/h is dont_touch"],
  ["set_case_analysis 1 g/B", "delete_instance g", "a constraint names its pins"],
  ["make_instance u INV_X1_SVT; set_case_analysis 1 u/A", "undo", "a constraint names its pins"],
])("after {%s}, %s is refused and changes nothing", (setUp, edit, message) => {
  const shell = openShell(`${load(SEQUENTIAL)}; ${setUp}`);
  const state = () => shell.output("write_changes; report_cells; puts [get_nets -hier *]");
  const before = state();
  expect(shell.error(edit)).toContain(message);
  expect(state()).toBe(before);
});

test("assigns and constants are kept whole", () => {
  const shell = openShell(
    load(COMBINATIONAL.replace("assign y = a;", "assign y = 1'b0;").replace("assign n3 = w[0]", "assign n3 = 1'b1")),
  );
  expect(shell.error("delete_net n4")).toContain("an assign statement uses it");
  expect(shell.error("connect_pin n3 f/y")).toContain("to both 0 and 1");
  expect(shell.run("get_nets -of [get_pins f/y]")).toBe("n2");
});

testWith("shared")("an edit that costs a net its SPEF says so", () => {
  const shell = openShell("source $data/cases/gcd_spef_sky130.tcl");
  shell.run("make_net spare");
  expect(shell.printed.stderr).toBe("");
  shell.run("disconnect_pin _000_ _411_/D");
  expect(shell.printed.stderr).toContain("disconnect_pin drops the SPEF");
});

test("a second driver is warned of", () => {
  const shell = openShell(load(SEQUENTIAL));
  shell.run("disconnect_pin n3 g/Y; connect_pin n1 g/Y");
  expect(shell.printed.stderr).toContain("net n1 now has several drivers: g/Y, h1/i2/Y");
});

test("queries follow edits, and an object that is gone says so until undo brings it back", () => {
  const shell = openShell(load(SEQUENTIAL));
  shell.run("set old [get_cells h1/i1]; set pin [get_pins h1/i1/A]; set net [get_nets h1/m]");
  shell.run("delete_instance $old; delete_net $net; set new [make_instance h1/i1 BUF_X8_SVT]; connect_pin a h1/i1/A");
  expect(shell.run("list [get_cells h1/*] [get_nets h1/*] [get_nets -of $new]")).toBe("{h1/i2 h1/i1} {h1/a h1/y} h1/a");
  expect(shell.number("get_property h1 area")).toBeCloseTo(
    shell.number("expr {[get_property INV_X2_SVT area] + [get_property BUF_X8_SVT area]}"),
  );
  expect(shell.error("get_property $old slack")).toContain("cell h1/i1 has been deleted");
  expect(shell.error("connect_pin h1/a $pin")).toContain("pin h1/i1/A has been deleted");
  expect(shell.error("delete_net $net")).toContain("net h1/m has been deleted");
  shell.run("undo 4");
  expect(shell.run("list [get_property $old ref_name] [get_pins -of $net]")).toBe("INV_X1_SVT {h1/i1/Y h1/i2/A}");
  expect(shell.error("get_property $new ref_name")).toContain("has been deleted");
});

test("disconnect_pin -all reaches every level, as one step", () => {
  const shell = openShell(`${load(SEQUENTIAL)}; disconnect_pin n1 -all`);
  expect(shell.run("get_nets -of [get_pins {g/A c/A h1/y h1/i2/Y}]")).toBe("");
  expect(shell.run("undo; get_nets -of [get_pins {g/A c/A h1/y h1/i2/Y}]")).toBe("n1 h1/y");
});
