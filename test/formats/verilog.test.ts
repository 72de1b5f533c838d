import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { data, testWith } from "../support/needs.ts";
import { disagreements, endpointSlacks, REPORT_ENDPOINTS, runOpenSta } from "../support/opensta.ts";
import { scratchFolder } from "../support/scratch.ts";
import { BUNDLED_LIBRARIES, bundled, openShell } from "../support/shell.ts";
import { yosysProvesEqual } from "./equivalence.ts";

const AWKWARD = `\`timescale 1ns/1ps
(* top = 1, src = "a*)b" *)
module top (in, \\odd[0].x , out, tied, pass);
  input [0:3] in; input \\odd[0].x ; output [3:0] out; output [1:0] tied; output pass;
  wire [5:2] \\w.b ; supply1 vdd;
  assign {\\w.b [5:4], \\w.b [3], \\w.b [2]} = {in[2:3], {2{\\odd[0].x }}}, tied = 2'b10;
  assign pass = in[0];
  \\$pair\\W=2 u0 (.a(\\w.b [5:4]), .b({vdd, in[1]}), .y(out[1:0]));
  (* keep *) \\$pair\\W=2 u1 ({\\w.b [3], in[0]}, 2'h1, out[3:2]); // by position
endmodule
module \\$pair\\W=2 (input [1:0] a, b, output [1:0] y);
  NAND2_X1_SVT \\g[0] (.A(a[0]), .B(b[0]), .Y(y[0])), \\wire (.A(a[1]), .B(b[1]), .Y(y[1]));
  INV_X1_SVT open (.A(1'b0), .Y());
endmodule`;

test("buses, slices, concatenations, assigns, constants and escaped names connect what they say", () => {
  const shell = openShell(
    `${BUNDLED_LIBRARIES}; read_verilog ${scratchFolder({ "t.v": AWKWARD })}/t.v; link_design top`,
  );
  const loadsOf = (port: string) =>
    shell.run(`join [lsort [get_pins -leaf -of_objects [get_nets -of_objects [get_ports {${port}}]]]]`);
  expect(["in[0]", "in[1]", "in[2]", "in[3]", "odd[0].x", "out[3]"].map(loadsOf)).toEqual([
    "u1/g[0]/A",
    "u0/g[0]/B",
    "u0/wire/A",
    "u0/g[0]/A",
    "u1/wire/A",
    "u1/wire/Y",
  ]);
  shell.run(
    "create_clock -name c -period 100; set_input_delay 0 -clock c [all_inputs]; set_output_delay 0 -clock c [all_outputs]",
  );
  // out[3] is held by a constant 0 on its gate, and the tied outputs by the assign.
  expect(
    [...endpointSlacks(shell.output(REPORT_ENDPOINTS)).keys()].filter((key) => key.startsWith("max")).sort(),
  ).toEqual(["out[0]", "out[1]", "out[2]", "pass"].map((port) => `max ${port}`));
});

testWith("yosys")("a written netlist keeps its hierarchy and function, and splits a module whose uses differ", () => {
  const folder = scratchFolder({ "t.v": AWKWARD });
  const shell = openShell(
    `${BUNDLED_LIBRARIES}; read_verilog ${folder}/t.v; link_design top; write_verilog ${folder}/same.v`,
  );
  shell.run(`set_vt HVT u1/wire; write_verilog ${folder}/split.v; write_verilog ${folder}/split.v.gz`);
  const modules = (file: string) => readFileSync(join(folder, file), "utf8").match(/^module /gm)?.length;
  expect([modules("same.v"), modules("split.v")]).toEqual([2, 3]);
  expect(yosysProvesEqual(join(folder, "t.v"), join(folder, "split.v"), "top")).toBe(true);
  const reread = openShell(`${BUNDLED_LIBRARIES}; read_verilog ${folder}/split.v.gz; link_design top`);
  expect(reread.json("report_cells")).toEqual(shell.json("report_cells"));
});

testWith("shared", "sta")("OpenSTA times a written hierarchical netlist as it times the same edits replayed", () => {
  const folder = scratchFolder();
  openShell(
    `${bundled("accumulator")}; set_vt LVT slice_0; write_verilog ${folder}/out.v; write_changes ${folder}/edits.tcl`,
  );
  const time = (netlist: string, edits: string) =>
    endpointSlacks(
      runOpenSta(
        `${BUNDLED_LIBRARIES}; read_verilog ${netlist}; link_design accumulator; source $root/designs/accumulator.sdc; ${edits}; ${REPORT_ENDPOINTS}`,
      ),
    );
  const written = time(`${folder}/out.v`, "");
  expect(disagreements(written, time("$root/designs/accumulator.v", `source ${folder}/edits.tcl`), 0.001)).toEqual([]);
  expect(disagreements(written, time("$root/designs/accumulator.v", ""), 1)).not.toEqual([]);
});

testWith(
  "shared",
  "sta",
  "yosys",
)("riscv32i and the placed GCD, written back, are read by Yosys and OpenSTA", () => {
  for (const [name, top] of [
    ["riscv32i_asap7", "riscv"],
    ["gcd_sky130", "gcd"],
  ]) {
    const out = join(scratchFolder(), "out.v");
    openShell(`source $data/cases/${name}.tcl; write_verilog ${out}`);
    execFileSync("yosys", ["-q", "-p", `read_verilog ${out}; hierarchy -top ${top}`]);
    const original = readFileSync(join(data, `cases/${name}.tcl`), "utf8").replace(
      "[file dirname [info script]]",
      "$data cases",
    );
    const [before, after] = [original, original.replace(/read_verilog .*/, `read_verilog ${out}`)].map((script) =>
      endpointSlacks(runOpenSta(script + REPORT_ENDPOINTS)),
    );
    expect(before.size).toBeGreaterThan(100);
    expect(disagreements(after, before, 0.001)).toEqual([]);
  }
});

testWith("shared")("every shared netlist links", () => {
  const shell = openShell(
    "foreach file [glob $data/asap7/*_RVT.lib.gz $data/gt2n/svt.lib.gz $data/nangate45/*typ.lib.gz] { read_liberty $file }",
  );
  const files = readdirSync(join(data, "netlists")).filter((name) => /_\w+\.v(\.gz)?$/.test(name));
  expect(files).toHaveLength(23);
  const tops = { aes: "aes_cipher_top", jpeg: "jpeg_encoder", riscv32i: "riscv" };
  for (const file of files) {
    const [stem] = file.split("_");
    shell.run(`read_verilog $data/netlists/${file}; link_design ${tops[stem] ?? stem}`);
  }
  shell.run("read_verilog $data/netlists/jpeg10.v; link_design jpeg10");
  expect(shell.run("get_property u9 ref_name")).toBe("jpeg_encoder");
});

const body = (text: string) => `module bad (input a, input [3:0] v, output y);\n${text}\nendmodule`;

test.each([
  [body("INV_X1_SVT g (.A(a) .Y(y));"), /bad\.v:2: expected "," or "\)" after the connection/],
  [body("assign y = a & v[0];"), /bad\.v:2: .*synthesise/],
  [body("always @(*) y = a;"), /bad\.v:2: .*synthesise/],
  [body("assign y = v[4];"), /bad\.v:2: v\[4\] does not fit its declared range \[3:0\]/],
  [body("assign y = v;"), /bad\.v:2: .*1 bits on the left and 4 on the right/],
  [body("INV_X1_SVT g (.A(a)); INV_X1_SVT g (.A(a));"), /bad\.v:2: there is already an instance named g/],
  [body("/* open"), /bad\.v:2: this comment is never closed/],
  [body("").slice(0, -10), /bad\.v:2: .*cut short/],
  [
    body("INV_X9_SVT u41 (.A(a), .Y(y));"),
    /bad\.v:2: cell INV_X9_SVT of instance u41 is in no loaded library\. Did you mean INV_X1_SVT\?/,
  ],
  [body("INV_X1_SVT g (.A(a), .Z(y));"), /bad\.v:2: instance g of INV_X1_SVT has no port Z/],
  [body("INV_X1_SVT g (.A(v), .Y(y));"), /bad\.v:2: .*connects 4 bits to A, which has 1/],
  [body("INV_X1_SVT g (.A(a), .A(y));"), /bad\.v:2: .*connects A twice/],
  [body("bad again (a, v, y);"), /bad\.v:2: module bad contains itself/],
])("a bad netlist is refused with its line, and the linked design stays: %#", (content, message) => {
  const shell = openShell(bundled("c17"));
  const slack = shell.run("worst_slack");
  expect(shell.error(`read_verilog ${scratchFolder({ "bad.v": content })}/bad.v; link_design bad`)).toMatch(message);
  expect(shell.run("list [current_design] [worst_slack]")).toBe(`c17 ${slack}`);
});

test("unknown cells link if they have no signal, or with -black_boxes", () => {
  const folder = scratchFolder({
    "tap.v": body("TAP t0 (); TAP t1 (.VDD(a));"),
    "box.v": body("RAM m (.D(v), .Q(y));"),
  });
  const shell = openShell(`${BUNDLED_LIBRARIES}; read_verilog ${folder}/tap.v; link_design`);
  expect(shell.printed.stderr).toMatch(/^Note: .*TAP \(2\)\n$/);
  shell.run(`read_verilog ${folder}/box.v; link_design -black_boxes; write_verilog ${folder}/out.v`);
  expect(shell.printed.stderr).toMatch(/Warning: black boxes .*RAM \(1\)/);
  expect(readFileSync(join(folder, "out.v"), "utf8")).toContain("RAM m (.D(v), .Q(y));");
});
