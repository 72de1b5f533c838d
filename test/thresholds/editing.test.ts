import { expect, test } from "vitest";
import { testWith } from "../support/needs.ts";
import { runOpenSta } from "../support/opensta.ts";
import { scratchFolder } from "../support/scratch.ts";
import { BUNDLED_LIBRARIES, bundled, openShell } from "../support/shell.ts";

test("each editing command is one step for undo", () => {
  const shell = openShell(bundled("c17"));
  const cells = () => shell.run("get_property {g10 g11} ref_name");
  shell.run("set_vt HVT *; size_cell g10 sw45_lvt/NAND2_X2_LVT; swap_cell [get_cells g1?] NAND2_X1_LVT; undo");
  expect(cells()).toBe("NAND2_X2_LVT NAND2_X1_HVT");
  shell.run("undo 2");
  expect(cells()).toBe("NAND2_X1_SVT NAND2_X1_SVT");
  expect(shell.error("undo")).toContain("nothing to undo");
});

test("a refused edit changes nothing, even part of the way through a list", () => {
  const shell = openShell(`${bundled("c17")}; set_dont_touch g11; set_dont_use NAND2_X2_LVT`);
  expect(shell.error("replace_cell {g10 g11} NAND2_X1_LVT")).toContain("g11 is dont_touch");
  expect(shell.error("replace_cell g10 NAND2_X2_LVT")).toContain("is dont_use");
  expect(shell.error("replace_cell g10 INV_X1_LVT")).toContain("INV_X1_LVT has pins A Y");
  expect(shell.error("replace_cell g10 NAND2_X9_LVT")).toContain("Did you mean NAND2_X1_LVT?");
  expect(shell.error("set_vt LVT {g10 g99}")).toContain('no cell matches "g99"');
  expect(shell.error("group_changes { set_vt LVT g10; error stop }")).toContain("stop");
  expect(shell.output("write_changes")).toBe("");
  shell.run("set_vt LVT *");
  expect(shell.printed.stderr).toContain("dont_touch: g11");
});

test("a change of function is warned of, and changes the states downstream", () => {
  const folder = scratchFolder();
  const shell = openShell(`${bundled("c17")}; report_leakage; replace_cell g11 NOR2_X1_SVT`);
  expect(shell.printed.stderr).toContain("g11 changes function");
  const edited = shell.json("report_cells");
  shell.run(
    `write_verilog ${folder}/out.v; read_verilog ${folder}/out.v; link_design c17; read_sdc $root/designs/c17.sdc`,
  );
  expect(shell.json("report_cells")).toEqual(edited);
});

testWith("shared", "sta")("changes to awkward names replay here and in OpenSTA", () => {
  const names = ["\\m[3] ", "\\a/b ", "\\x$y ", "plain"];
  const gates = names.map((name, at) => `INV_X1_SVT ${name} (.A(n${at}), .Y(n${at + 1}));`).join("\n");
  const folder = scratchFolder({
    "t.v": `module inner (input n0, output n4); ${gates} endmodule
      module t (input a, output y); inner \\u[0] (.n0(a), .n4(m)); inner v (.n0(m), .n4(y)); endmodule`,
  });
  const load = `${BUNDLED_LIBRARIES}; read_verilog ${folder}/t.v; link_design t
    create_clock -name c -period 100; set_input_delay 0 -clock c a; set_output_delay 0 -clock c y`;
  const edited = openShell(`${load}; set_vt LVT {u[0]}; set_vt HVT v/a/b; write_changes ${folder}/changes.tcl`);
  expect(edited.output("write_changes -format text").split("\n")).toContain("u[0]/m[3]: INV_X1_SVT -> INV_X1_LVT");
  expect(edited.output("write_changes -format ptsh")).toContain("size_cell v/a/b sw45_hvt/INV_X1_HVT\n");
  const replay = `${load}; source ${folder}/changes.tcl`;
  expect(openShell(replay).json("report_cells")).toEqual(edited.json("report_cells"));
  expect(Number(runOpenSta(`${replay}; puts [worst_slack -max]`))).toBeCloseTo(edited.number("worst_slack"), 3);
});

test("a cell that one corner lacks is refused before it enters the design", () => {
  const shell =
    openShell(`define_corners a b; read_liberty $root/liberty/sw45_svt.lib; read_liberty -corner a $root/liberty/sw45_lvt.lib
    read_verilog $root/designs/c17.v; link_design; read_sdc $root/designs/c17.sdc`);
  const before = shell.json("report_cells");
  for (const edit of ["set_vt LVT g10", "replace_cell g10 NAND2_X2_LVT", "make_instance extra INV_X1_LVT"]) {
    expect(shell.error(edit)).toContain("is in no library of corner b");
  }
  expect(shell.json("read_sdc $root/designs/c17.sdc; report_cells")).toEqual(before);
  expect(shell.output("write_changes")).toBe("");
});
