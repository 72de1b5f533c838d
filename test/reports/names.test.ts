import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { testWith } from "../support/needs.ts";
import { runOpenSta } from "../support/opensta.ts";
import { openShell } from "../support/shell.ts";
import { constrained, gate, library, shellWith } from "../support/tiny-library.ts";
import { ODD_NAMES, oddShell } from "./odd-names.ts";

const CONTROL = /[^\P{Cc}\n]/u;
const cellAt = (at: number) => `[lindex [get_cells *] ${at}]`;

/** The commands that tclsh runs for a script, when none is defined. */
function commandsRunBy(path: string) {
  const script = `proc unknown {name args} { puts $name }; source -encoding utf-8 ${path}`;
  return [...new Set(execFileSync("tclsh", { input: script, encoding: "utf8", stdio: "pipe" }).trim().split("\n"))];
}

test("a written swap replays on its own cell and no other", () => {
  const { shell, folder } = oddShell();
  ODD_NAMES.forEach((name, at) => {
    shell.run(`set_vt LVT ${cellAt(at)}; write_changes ${folder}/swap.tcl; undo; source ${folder}/swap.tcl`);
    const swapped = shell.json("report_cells").cells.filter(({ vt }) => vt === "LVT");
    expect(swapped.map((cell) => cell.name)).toEqual([name]);
    shell.run("undo");
  });
});

test("written rewiring replays", () => {
  const { shell, folder, load } = oddShell();
  shell.run(`foreach cell [get_cells *] {
    set pin [get_pins -of_objects $cell -filter {direction == input}]
    disconnect_pin [get_nets -of_objects $pin] $pin; connect_pin [get_nets y0] $pin }
    make_instance {\\-made[ran]} INV_X1_SVT; make_net {\\{$ran}; delete_instance ${cellAt(ODD_NAMES.indexOf("b*"))}
    write_changes ${folder}/edits.tcl; write_verilog ${folder}/edited.v`);
  openShell(`${load}; source ${folder}/edits.tcl; write_verilog ${folder}/replayed.v`);
  expect(readFileSync(`${folder}/replayed.v`, "utf8")).toBe(readFileSync(`${folder}/edited.v`, "utf8"));
});

const ODD_CONSTRAINTS = `create_clock -name "my \\[ran\\] \\x1a\\r\\}" -period 90
  create_clock -name my_clock -period 80; create_clock -name {-c*} -period 70
  set_clock_groups -name {$ran} -asynchronous -group [all_clocks]; set_clock_uncertainty 3 [lindex [all_clocks] 1]
  group_path -name {[ran]} -to y0`;

test("written constraints apply to their own objects and no others", () => {
  const { shell, folder, load } = oddShell();
  const ports = (rest: number) => ODD_NAMES.flatMap((_, at) => (at % 2 === rest ? `[lindex [all_inputs] ${at}]` : []));
  shell.run(`${ODD_CONSTRAINTS}; set step 0
    foreach port [all_inputs] { set_input_transition [incr step] $port }
    foreach cell [get_cells *] { set_timing_derate -late -cell_delay 1.[incr step] $cell }
    set_max_delay 50 -from [list ${ports(0).join(" ")}]; set_max_delay 60 -from [list ${ports(1).join(" ")}]
    write_sdc ${folder}/first.sdc`);
  const again = openShell(`${load}; read_sdc ${folder}/first.sdc; write_sdc ${folder}/second.sdc`);
  expect(again.printed.stderr).toBe("");
  expect(again.json("report_cells")).toEqual(shell.json("report_cells"));
  expect(readFileSync(`${folder}/second.sdc`, "utf8")).toBe(readFileSync(`${folder}/first.sdc`, "utf8"));
});

testWith("tclsh")("in tclsh, what we write runs only our own commands", () => {
  const { shell, folder } = oddShell();
  shell.run(`${ODD_CONSTRAINTS}; set_vt LVT *; set_false_path -through [get_cells *]; write_sdc ${folder}/sdc
    write_changes ${folder}/tcl; write_changes -format ptsh ${folder}/ptsh`);
  expect(commandsRunBy(`${folder}/tcl`)).toEqual(["replace_cell"]);
  expect(commandsRunBy(`${folder}/ptsh`)).toEqual(["size_cell"]);
  const run = commandsRunBy(`${folder}/sdc`);
  expect(run.filter((name) => !/^(set_|get_|create_clock$|group_path$)/.test(name))).toEqual([]);
  expect(run).toContain("group_path");
  for (const name of ["sdc", "tcl", "ptsh"]) expect(readFileSync(`${folder}/${name}`, "utf8")).not.toMatch(CONTROL);
});

testWith("shared", "sta")("OpenSTA replays swaps of names with brackets, dollars and semicolons", () => {
  const { shell, folder, load } = oddShell(["[ran]", "$ran", "a;ran", "=1+1"], "top");
  shell.run(`set_vt HVT *; write_changes ${folder}/swaps.tcl`);
  const list = "foreach cell [get_cells *] { puts [get_property $cell ref_name] }";
  expect(runOpenSta(`${load}; source ${folder}/swaps.tcl; ${list}`)).toBe("INV_X1_HVT\n".repeat(4));
});

function oddLibraryShell() {
  const model = `wire_load ("x} [ran] {") { capacitance : 1; resistance : 0; slope : 1; fanout_length (1, 1); }`;
  const cell = gate("INV", { inputs: ["A"], extra: `threshold_voltage_group : "=\x1b[2J";` });
  const files = {
    "a.lib": library(`"l\x1b]0;title\x07"`, `${model} ${cell}`),
    "t.v": "module t (input a, output y); INV \\u\u009b2J (.A(a), .Y(y)); endmodule",
  };
  return shellWith(files, constrained(10));
}

test("a wire-load model's name is written as one word", () => {
  const shell = oddLibraryShell();
  shell.run(`set_wire_load_model -min -name "x\\} \\[ran\\] \\{"; write_sdc $dir/a.sdc
    link_design; read_sdc $dir/a.sdc; write_sdc $dir/b.sdc`);
  const [first, second] = ["a", "b"].map((name) => readFileSync(`${shell.run("set dir")}/${name}.sdc`, "utf8"));
  expect(first).toContain("set_wire_load_mode top\nset_wire_load_model -min -name x\\}\\ \\[ran\\]\\ \\{ -library l");
  expect(second).toBe(first);
});

test("no report holds a control character, and JSON keeps the name", () => {
  const shell = oddLibraryShell();
  const reports = ["cells", "checks", "leakage -by vt", "vt_mix", "leakage_histogram"].map((name) => `report_${name}`);
  for (const report of [...reports, "what_if *"])
    for (const format of ["", "-format json", "-format csv"])
      expect(shell.output(`${report} ${format}`), `${report} ${format}`).not.toMatch(CONTROL);
  expect(shell.output("report_checks -format picture")).not.toMatch(CONTROL);
  expect(shell.json("report_cells").cells[0]).toMatchObject({ name: "u\u009b2J", vt: "=\x1b[2J" });
});

test("no field of CSV starts like a formula", () => {
  const { shell } = oddShell(["=1+1", "@SUM(1,2)", "-2", "+x;=2", '="a"', "a=b"]);
  const names = shell.output("report_cells -format csv").match(/^.*(?=,INV_X1_SVT)/gm);
  expect(names).toEqual(["'=1+1", `"'@SUM(1,2)"`, "'-2", `"'+x;'=2"`, `"'=""a"""`, "a=b"]);
});
