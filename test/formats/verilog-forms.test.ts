import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { testWith } from "../support/needs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { openShell } from "../support/shell.ts";
import { gate, library, shellWith } from "../support/tiny-library.ts";
import { SVT, yosysProvesEqual } from "./equivalence.ts";
import { changed, figuresOf } from "./twins.ts";

const CELLS = library(
  "cells",
  gate("NAND", { delay: 2, leakage: [1, 2, 4, 8], extra: "pg_pin (VDD) { pg_type : primary_power; }" }) +
    gate("INV", { inputs: ["A"], leakage: [16, 32] }),
);
const PAIR = `module pair (a, b, y);
  input [1:0] a; input b; output [1:0] y;
  NAND \\g[1] (.A(a[1]), .B(b), .Y(y[1])); NAND \\g[0] (.A(a[0]), .B(b), .Y(y[0]));
endmodule`;
const TOP = `module top (in, s, out);
  input [3:0] in; input s; output [3:0] out;
  wire [3:0] w; wire n;
  assign w[3] = in[1]; assign w[2] = in[0]; assign w[1] = n; assign w[0] = n;
  INV i (.A(s), .Y(n)); INV idle (.A(1'b1));
  pair u (.a(w[3:2]), .b(in[3]), .y(out[3:2]));
  pair v (.a(w[1:0]), .b(1'b1), .y(out[1:0]));
endmodule`;
const CLEAN = `${PAIR}\n${TOP}\n`;
const ASSIGNS = /assign w\[3\].*/;
const NANDS = /NAND .*/;
const CONSTRAIN = `link_design; create_clock -name clk -period 50; set_power_activity -input -duty 0.3
  set_input_delay 0 -clock clk [all_inputs]; set_output_delay 0 -clock clk [all_outputs]`;

/** They must be the same once the design has been written and read again. */
function figures(files: Record<string, string>) {
  const shell = shellWith({ "cells.lib": CELLS, ...files }, `${CONSTRAIN}; write_verilog $dir/written.v`);
  const again = openShell(
    `set dir ${shell.run("set dir")}; read_liberty $dir/cells.lib; read_verilog $dir/written.v; ${CONSTRAIN}`,
  );
  expect(figuresOf(again)).toEqual(figuresOf(shell));
  return figuresOf(shell);
}

const sized = (text: string) =>
  changed(text, "input [1:0] a; input b; output [1:0] y;", "input [W-1:0] a; input b; output [W-1:0] y;");
/** The pair as a row of any width. */
const row = (declaration: string) =>
  changed(sized(PAIR), NANDS, "NAND g [W-1:0] (.A(a), .B(b), .Y(y));").replace("(a, b, y);", declaration);

test.each<[string, string | RegExp, string]>([
  ["a concatenation on the left", ASSIGNS, "assign {w[3:2], {w[1], w[0]}} = {in[1:0], n, n};"],
  ["replication", ASSIGNS, "assign w = {in[1:0], {2{n}}, {0{s}}};"],
  ["indexed parts", ASSIGNS, "assign w[2 +: 2] = in[1 -: 2], w[1:0] = {(3-1){n}};"],
  ["delays and strengths", /assign /g, "assign (strong0, strong1) #1.5 "],
  ["an escaped name that a newline ends", /\bin\[/g, "\\in\n["],
  ["an escaped name that a tab ends", /\b(out|pair)\b/g, "\\$1\t"],
  ["a $paramod name", "pair", "\\$paramod\\pair\\W=s32'10 "],
  ["ordered connections", /\.\w\(([^)]*)\)/g, "$1"],
  ["an unconnected pin", "(.A(1'b1))", "(.A(1'b1), .Y())"],
  ["an unconnected pin by position", "(.A(1'b1))", "(1'b1, )"],
  ["supply pins", /(NAND \S+ \()/g, "$1.VDD(VDD), .VSS(1'b0), .\\GND! (\\GND! ), "],
  ["a plain number", "1'b1", "1"],
  ["an unsized constant", "1'b1", "'h1"],
  ["a constant with spaces and a sign", "1'b1", "4 'sd 1"],
  ["a fill", "1'b1", "'1"],
  ["a parameter for a constant", /wire n;(.*)1'b1(.*)1'b1/s, "wire n; localparam [0:0] HIGH = 3;$1HIGH$2HIGH"],
  ["tri", "wire", "tri"],
  ["an implicit net", "wire n;", ""],
  ["ports declared in the header", /\(in, s, out\);\n.*/, "(input wire [3:0] in, input s, output signed [3:0] out);"],
  [
    "a specify block",
    "endmodule",
    "specify specparam t = 1.0; (a => y) = (t, 2); // endspecify\n endspecify endmodule : name",
  ],
  [
    "parameters that shape nothing",
    "wire n;",
    "wire n; parameter NAME = \"a;b)\", RATE = 1.5e3, BITS = {2'b01, 2'b1x}; defparam i.X = 1;",
  ],
  ["parameters on cells", "INV i ", 'INV #(.INIT(128\'hffffffffffffffffffffffffffffffff), .MODE("x"), .NONE()) i '],
  [
    "parameters in ranges",
    PAIR,
    sized(PAIR).replace("(a, b, y);", "(a, b, y); parameter N = 4; localparam W = $clog2(N) * 2 - 8 / 2 ** 2;"),
  ],
  ["an array of instances", PAIR, row("(a, b, y); parameter W = 2;")],
  [
    "a parameter set by name",
    CLEAN,
    `${row("#(parameter W = 5) (a, b, y);")} ${TOP.replaceAll("pair", "pair #(.W(2))")}`,
  ],
  [
    "a parameter set by position",
    CLEAN,
    `${row("#(parameter D = 1, W = 5) (a, b, y);")} ${TOP.replaceAll("pair", "pair #(0.5, 1 + 1)")}`,
  ],
  [
    "defparam",
    CLEAN,
    `${row("(a, b, y); parameter W = 5;")} ${TOP.replace("wire n;", "defparam u.W = 2, v.W = 2; wire n;")}`,
  ],
  [
    "directives that change nothing",
    "module top",
    "`timescale 1 ns / 1ps `celldefine `default_nettype wire `resetall module top",
  ],
  ["directives for other tools", "module top", '`delay_mode_path\n`line 7 "x.v" 0\n`pragma any thing\nmodule top'],
  ["a backtick in a comment and a string", "wire n;", 'wire n; // `a\n /* `ifdef */ (* note = "`b" *)'],
  ["macros", /(.*)\[3:0\] w(.*)1'b1(.*)/s, "`define W 4 // bits\n`define ONE `W'd1\n$1[`W-1:0] w$2`ONE$3"],
  [
    "a macro with arguments",
    "INV i (.A(s), .Y(n));",
    "`define NOT(name, A, Y) \\\n INV name (.\\A (A), .\\Y (Y));\n`NOT(i, {s},\n n)",
  ],
  [
    "ifdef",
    "INV i (",
    "`define HAS\nINV i (`ifdef USE_POWER_PINS .X(`NONE), `ifdef HAS .Y(s), `endif `elsif HAS `else .Z(s), `endif",
  ],
  ["ifndef and undef", "wire n;", "`define A\n`undef A\n`ifndef A wire n; `else always `endif"],
  ["the top first", CLEAN, `${TOP}\n${PAIR}`],
])("a netlist with %s is as its clean twin", (_, from, to) => {
  expect(figures({ "t.v": changed(CLEAN, from, to) })).toEqual(figures({ "t.v": CLEAN }));
});

test.each<[string, Record<string, string>]>([
  ["modules over several files", { "top.v": TOP, "pair.v": PAIR }],
  ["a file that is read twice", { "top.v": CLEAN, "again.v": CLEAN }],
  [
    "includes",
    {
      "top.v": `\`include "pair.vh"\n${changed(TOP, "wire n;", '`include "n.vh"')}`,
      "pair.vh": PAIR,
      "n.vh": "wire n;",
    },
  ],
  ["macros from an earlier file", { "defines.v": "`define CELL INV", "top.v": changed(CLEAN, "INV", "`CELL") }],
  [
    "ordered connections that follow a cell's model",
    {
      "top.v": changed(CLEAN, "(.A(s), .Y(n))", "(n, s)"),
      "models.v": "module INV (output Y, input A); not (Y, A); endmodule",
    },
  ],
])("%s", (_, files) => {
  expect(figures(files)).toEqual(figures({ "t.v": CLEAN }));
});

test.each<[string, string | RegExp, string]>([
  [
    "an ascending range",
    /wire \[3:0\] w;.*/s,
    TOP.slice(TOP.indexOf("wire"))
      .replace(/\[3:0\] w/, "[0:3] w")
      .replace(/(?<=w\[)[\d:]+/g, (at) => at.replace(/\d/g, (bit) => `${3 - +bit}`)),
  ],
  ["supply nets", /wire n;(.*)1'b1(.*)1'b1/s, "wire n; supply1 high; supply0 [1:0] low;$1high$2high"],
  ["a scalar port named like a bit", /\bs\b/g, "\\in[0].x "],
])("a netlist with %s has its clean twin's cells", (_, from, to) => {
  expect(figures({ "t.v": changed(CLEAN, from, to) }).cells).toEqual(figures({ "t.v": CLEAN }).cells);
});

test("an edited file with an include guard is read anew", () => {
  const guarded = (text: string) => `\`ifndef TOP_V\n\`define TOP_V\n${text}\`endif\n`;
  const shell = shellWith({ "cells.lib": CELLS, "t.v": guarded(CLEAN) });
  writeFileSync(`${shell.run("set dir")}/t.v`, guarded(changed(CLEAN, "idle", "renamed")));
  expect(shell.run("read_verilog $dir/t.v; link_design; get_full_name [get_cells renamed]")).toBe("renamed");
});

const EVERY_GATE = `\`define WIDE 9
module row #(parameter W = 2, parameter [1:0] K = 0) (input [W-1:0] a, input b, output [W-1:0] y, output [1:0] k);
  NAND2_X1_SVT g [0:W-1] (.A(a), .B(b), .Y(y)); assign k = K;
endmodule
module top (input [\`WIDE-1:0] a, output [33:0] y, output [5:0] fill);
  and (y[0], a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7], a[8]);
  nand #1 g1 (y[1], a[0], a[1], a[2], a[3], a[4]), g2 (y[2], a[0], a[0]);
  or #(1, 2) (y[3], a[0], a[1], a[2], a[3], a[4], a[5], a[6]);
  nor (y[4], a[8], a[7], a[6], a[5], a[4], a[3]);
  xor (y[5], a[0], a[1], a[2], a[3], a[4]); xnor (y[6], a[0], a[1], a[2]);
  not (y[7], y[8], a[0]); buf (y[9], a[1]); and (y[10], a[2], 1'b1);
\`ifdef YOSYS // It cannot read an array of primitives.
  assign y[14:11] = a[7:4] ^ {4{a[8]}};
\`else
  xor x [3:0] (y[14:11], a[7:4], a[8]);
\`endif
  row #(3, 6) r3 (a[2:0], a[8], y[17:15], y[19:18]);
  row #(.K(1)) r2 [2:0] (.a(a[5:0]), .b(a[8:6]), .y(y[25:20]), .k(y[31:26]));
  row plain (.a(2'sb10), .b(a[0]), .y(y[33:32]));
  assign fill = 3'sb101;
endmodule`;

testWith("yosys")("Yosys proves that primitives, arrays and parameters mean what it takes them to", () => {
  const folder = scratchFolder({ "t.v": EVERY_GATE, "wrong.v": changed(EVERY_GATE, "xnor", "xor") });
  openShell(`read_liberty ${SVT}; read_verilog ${folder}/t.v; link_design top; write_verilog ${folder}/out.v`);
  expect(yosysProvesEqual(`${folder}/t.v`, `${folder}/out.v`, "top")).toBe(true);
  expect(yosysProvesEqual(`${folder}/wrong.v`, `${folder}/out.v`, "top")).toBe(false);
});

test.each([
  "always @(posedge s) n <= in[0];",
  "always@(*) begin end",
  "initial n = 0;",
  "assign n = ~s;",
  "assign n = s ? in[0] : in[1];",
  "assign n = s == in[0];",
  "assign n = in[s];",
  "assign n = f(s);",
  "wire m = in[0] & s;",
  "reg [7:0] memory [0:3];",
  "and (n, !s, s);",
  "INV j (.A(s | n));",
  "generate endgenerate",
  "bufif1 (n, s, s);",
])("%s gets the advice to synthesise", (line) => {
  const folder = scratchFolder({ "t.v": changed(TOP, "wire n;", `wire n; ${line}`) });
  expect(openShell().error(`read_verilog ${folder}/t.v`)).toMatch(/t\.v:3: .*synthesise the design first/);
});

test.each([
  ["`ifdef A", /t\.v:7: this `ifdef has no `endif/],
  ["`endif", /t\.v:7: this `endif has no `ifdef/],
  ["`WIDTH", /t\.v:7: `WIDTH is neither a directive nor a macro/],
  ["`unconnected_drive pull1", /t\.v:7: `unconnected_drive pull1 is not supported/],
  ['`include "lost.vh"', /t\.v:7: cannot read .*lost\.vh/],
  ['`include "bad.vh"', /bad\.vh:2: expected a name/],
  ["`define LONG a \\\n b\n`ifdef A\n\n`endif wire ;", /t\.v:11: expected a name/],
  ['`include "good.vh"\nNONE x (.A(s));', /t\.v:8: cell NONE/],
  ["INV a [2:0] (.A(in));", /t\.v:7: the array a of INV connects 4 bits to A, which takes 1 or 3/],
  ["nand (n, in, s);", /t\.v:7: terminal 2 of this gate has 4 bits/],
  ["nand i (m, s, s);", /t\.v:7: there is already an instance named i/],
  ['parameter W = "two"; wire [W:0] x;', /t\.v:7: the value of parameter W is not a whole number/],
  ["wide #(.WIDTH(3)) x ();", /t\.v:7: module wide has no parameter WIDTH/],
  ["defparam u.inner.W = 3;", /a defparam sets W through other levels/],
])("%s is refused at its line", (line, message) => {
  const wide = "module wide #(parameter W = 1) (input [W:0] a); endmodule";
  const files = {
    "t.v": changed(CLEAN, "wire n;", `wire n; ${line}\n`) + wide,
    "bad.vh": "\nwire ;",
    "good.vh": "\n\nwire m;\n",
  };
  const folder = scratchFolder({ ...files, "cells.lib": CELLS });
  expect(openShell(`read_liberty ${folder}/cells.lib`).error(`read_verilog ${folder}/t.v; link_design top`)).toMatch(
    message,
  );
});
