import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { MAX, MIN, MODES } from "../../src/library/library.ts";
import { findWireLoadModel } from "../../src/parasitics/wire-load.ts";
import { scratchFolder } from "../support/scratch.ts";
import { openShell } from "../support/shell.ts";
import { FORK, FORK_NET, HEADER, LIBRARY, openDesign, spefNet } from "./support.ts";

const MODEL = "wire_load (small) { capacitance : 2; resistance : 0.1; slope : 3; fanout_length (1, 1); }";

function folderWith(spef: string) {
  const library = readFileSync(LIBRARY, "utf8").replace("default_operating_conditions", `${MODEL}\n$&`);
  return scratchFolder({ "a.lib": library, "a.v": FORK, "a.spef": HEADER + spef });
}

function forkShell(spef = FORK_NET) {
  return openShell(`set f {${folderWith(spef)}}; read_liberty $f/a.lib; read_verilog $f/a.v; link_design fork2
    create_clock -name clk -period 1000; set_input_delay 0 -clock clk a; set_output_delay 0 -clock clk {y z}`);
}

test("nets and pins that a file leaves out are counted and listed", () => {
  const shell = forkShell(spefNet("n", "*I d:Y O, *I p:A I", "p:A 10", "d:Y p:A 1"));
  shell.run("read_spef -quiet -reduce_to pi_elmore -keep_capacitive_coupling $f/a.spef");
  expect(shell.printed.stderr).toMatch(/3 of 4 nets have no parasitics \(a, y, z\)/);
  expect(shell.printed.stderr).toMatch(/1 of 4 nets have pins that their parasitics lack.*\(n\)/);
  expect(shell.output("report_parasitic_annotation -report_unannotated")).toBe(
    "Found 3 unannotated drivers.\n a\n p/Y\n q/Y\nFound 1 partially unannotated drivers.\n d/Y\n  q/A\n",
  );
  expect(shell.json("report_parasitic_annotation").partial).toEqual([{ driver: "d/Y", missing: ["q/A"] }]);
});

test.each([
  ["read_spef -path u $f/a.spef", "there is no hierarchical instance u"],
  ["read_spef -reduce_to pi_pole_residue2 $f/a.spef", "is not one of pi_elmore"],
  ["read_spef $f/none.spef", "cannot read"],
  ["set_wire_load_mode enclosed", "mode enclosed is not supported"],
  ["set_wire_load_model -name smal", "no wire-load model smal in library sw45_svt. Did you mean small?"],
  ["set_wire_load_model -name small -library sw45", "no library sw45 is loaded"],
  ["set_wire_load_model -name small [get_cells d]", "a model for d alone is not supported"],
])("%s is refused", (command, message) => {
  expect(forkShell().error(command)).toContain(message);
});

test("SPEF wins over the wire-load model, net by net", () => {
  const { read, summary, parasitics, library } = openDesign(FORK, `${folderWith("")}/a.lib`);
  parasitics.setWireLoad(findWireLoadModel([library], "small"), MODES);
  expect(summary("d/Y")).toEqual({ total: 8, "p/A": 200 * 4, "q/A": 200 * 4 });
  read(HEADER + FORK_NET);
  expect([summary("d/Y").total, summary("p/Y").total]).toEqual([10, 2]);
});

test("wire-load settings are kept for each mode, and can be put back", () => {
  const { parasitics, library } = openDesign(FORK, `${folderWith("")}/a.lib`);
  const model = findWireLoadModel([library], "small");
  const restore = parasitics.snapshotWireLoad();
  parasitics.setWireLoad(model, [MIN]);
  expect(parasitics.wireLoadModels).toEqual([undefined, model]);
  parasitics.setWireLoad(model, [MAX]);
  expect(parasitics.wireLoadModels).toEqual([model, model]);
  const { version } = parasitics;
  restore();
  expect([parasitics.isEmpty, parasitics.version > version]).toEqual([true, true]);
});

test("timing follows a read, keeps the wire through a swap, and drops it when the net is rewired", () => {
  const shell = forkShell();
  const slack = () => shell.number("get_property [get_ports z] slack");
  const ideal = slack();
  shell.run("read_spef -min $f/a.spef");
  expect(slack()).toBe(ideal);
  shell.run("read_spef $f/a.spef");
  const wired = slack();
  expect(wired).toBeLessThan(ideal - 2.1);

  shell.run("replace_cell q INV_X4_SVT");
  const fresh = forkShell();
  fresh.run("replace_cell q INV_X4_SVT; read_spef $f/a.spef");
  expect(slack()).toBe(fresh.number("get_property [get_ports z] slack"));
  expect(slack()).not.toBe(wired);

  shell.run("replace_cell q INV_X1_SVT; disconnect_pin n q/A; connect_pin n q/A");
  expect(slack()).toBe(ideal);
});
