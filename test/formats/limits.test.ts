import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { flattenSubcircuit } from "../../src/formats/spice/flatten.ts";
import { readSpice } from "../../src/formats/spice/read-spice.ts";
import { root } from "../support/needs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { bundled, openShell } from "../support/shell.ts";
import { constrained, gate, library, shellWith } from "../support/tiny-library.ts";

const PROGRAM = join(root, "dist/slackwater.js");
const INVERTER = library("a", gate("INV", { inputs: ["A"] }));
const times = (count: number, piece: (at: number) => string) =>
  Array.from({ length: count }, (_, at) => piece(at)).join("\n");
const top = (body: string) => `module top (input a, output y);\n${body}\nendmodule\n`;
const cell = (body: string) => library("b", `cell (X) { ${body} }`);
const busOf = (name: string, width: number, body: string) =>
  `type (t) { bit_width : ${width}; } bus (${name}) { bus_type : t; ${body} }`;
/** Parts of a gzip file are read as one, so a bomb is quick to make. */
const bomb = (text: string, megabytes: number) =>
  Buffer.concat(Array(megabytes).fill(gzipSync(Buffer.alloc(1 << 20, text))));
const doubling = (leaf: string, levels: number) =>
  `${top(`m${levels} u ();`)} module m0; ${leaf} endmodule ${times(levels, (at) => `module m${at + 1}; m${at} a (), b (); endmodule`)}`;

const READERS: Record<string, string> = {
  lib: "read_liberty big.lib",
  v: "read_verilog big.v; link_design top",
  eqn: "read_eqn big.eqn",
  bench: "read_bench big.bench",
  vcd: "read_verilog top.v; link_design; read_vcd big.vcd",
  saif: "read_verilog top.v; link_design; read_saif big.saif",
  sp: "read_spice big.sp",
  tcl: "source big.tcl",
};

/** Each is far past its limit. */
const OVER_LIMIT: [string, string, () => string | Buffer, RegExp][] = [
  ["nested groups", "lib", () => library("b", "g () {".repeat(1e6)), /big.lib:3: groups .* more than 64 deep/],
  ["a library that includes itself", "lib", () => "include_file : big.lib;", /big.lib:1: .* more than 64 deep/],
  [
    "a nested function",
    "lib",
    () => library("b", gate("G", { function: `${"(".repeat(5000)}A` })),
    /big.lib:6: .* 100 levels/,
  ],
  [
    "a long function",
    "lib",
    () => library("b", gate("G", { function: `${"A+".repeat(1e5)}A` })),
    /big.lib:6: .* 20000 words/,
  ],
  ["a wide cell", "lib", () => cell(busOf("D", 1e9, "")), /big.lib:3: bus D is wider than 65536 bits/],
  [
    "a cell of many ranges",
    "lib",
    () => cell(`pin (${times(999, (at) => `"P${at}[0:60000]",`)}) { }`),
    /more than 65536 pins/,
  ],
  [
    "a cell of many arcs",
    "lib",
    () =>
      cell(
        busOf("D", 600, "direction : input;") +
          busOf("Q", 600, "direction : output; timing () { related_bus_pins : D; }"),
      ),
    /big.lib:3: this cell has more than 262144 timing arcs/,
  ],
  ["a gzip bomb", "lib", () => bomb(" ", 5000), /big.lib: it inflates to more than 256 MB and 100 times its size/],
  ["a wide bus", "v", () => top("wire [4000000000:0] w;"), /big.v:2: w is wider than 1048576 bits/],
  ["a wide constant", "v", () => top("assign y = 4000000000'b0;"), /big.v:2: .* wider than 1048576 bits/],
  [
    "nested replication",
    "v",
    () => top("assign y = {9999{{9999{{9999{a}}}}}};"),
    /big.v:2: .* wider than 1048576 bits/,
  ],
  ["nested concatenations", "v", () => top(`assign y = ${"{".repeat(1e6)}`), /big.v:2: .* more than 100 deep/],
  ["a nested index", "v", () => top(`wire [${"(".repeat(1e6)}`), /big.v:2: .* more than 100 deep/],
  [
    "many wide assigns",
    "v",
    () => top(`wire [999999:0] v, w; ${"assign v = w;".repeat(9999)}`),
    /big.v:2: .* more than 33554432 bits/,
  ],
  [
    "many wide supplies",
    "v",
    () => top(`supply0 [999999:0] ${times(999, (at) => `w${at},`)} w;`),
    /more than 33554432 bits/,
  ],
  [
    "many wide ports",
    "v",
    () => `module top (input [999999:0] ${times(99, (at) => `w${at},`)} w); endmodule`,
    /big.v:1: the ports of top have more/,
  ],
  ["a long array", "v", () => top("INV g [0:999999999] (.A(a));"), /big.v:2: .* more than 1048576 instances/],
  ["a macro that uses itself", "v", () => "`define A `A `A\n`A", /big.v:2: .* more than 64 deep/],
  [
    "doubling macros",
    "v",
    () => `\`define M0\n${times(60, (at) => `\`define M${at + 1} \`M${at} \`M${at}`)}\n\`M60`,
    /big.v:62: .* more than 32 MB/,
  ],
  ["a netlist that includes itself", "v", () => '`include "big.v"', /big.v:1: .* more than 64 deep/],
  [
    "a deep hierarchy",
    "v",
    () => top("m0 u ();") + times(9999, (at) => `module m${at}; m${at + 1} u (); endmodule`),
    /more than 500 levels deep/,
  ],
  [
    "a deep hierarchy that is bound from the bottom",
    "v",
    () =>
      top(times(9999, (at) => `m${at} u${at} ();`)) +
      times(9999, (at) => `module m${at}; ${at ? `m${at - 1} u ();` : ""} endmodule`),
    /more than 500 levels deep/,
  ],
  [
    "two modules that contain each other",
    "v",
    () => `${top("other u ();")} module other; top u (); endmodule`,
    /big.v:4: module top contains itself/,
  ],
  ["doubling modules", "v", () => doubling("", 60), /flattened, m\d+ has more than 4000000 instances of modules/],
  [
    "doubling wires",
    "v",
    () => doubling("wire [99999:0] w;", 60),
    /flattened, m\d+ has more than 200000000 pins or nets/,
  ],
  [
    "doubling parameters",
    "v",
    () =>
      top("m0 u ();") +
      times(
        50,
        (at) =>
          `module m${at} #(parameter N = 1); ${at < 49 ? `m${at + 1} #(2*N) a (); m${at + 1} #(2*N+1) b ();` : ""} endmodule`,
      ),
    /more than 10000 versions of modules/,
  ],
  ["a nested equation", "eqn", () => `y = ${"(".repeat(1e5)}`, /big.eqn:1: .* more than 100 deep/],
  ["an endless gate", "bench", () => `y = AND(${"a,\n".repeat(2e6)}`, /big.bench:\d+: a statement is longer than 2 MB/],
  ["an endless line", "vcd", () => bomb("x", 2000), /big.vcd:1: this line is longer than 64 MB/],
  ["an endless comment", "vcd", () => bomb("$comment\n", 2000), /big.vcd:\d+: a statement has more than 2097152 words/],
  ["nested instances", "saif", () => `(SAIFILE ${"(INSTANCE a ".repeat(1e5)}`, /big.saif:1: .* more than 1000 deep/],
  ["a nested SPICE expression", "sp", () => `.option scale=${"(".repeat(1e6)}`, /big.sp:1: .*nested/],
  ["a gzip bomb for a script", "tcl", () => bomb("#", 2000), /big.tcl: it holds more than 128 MB/],
  ["endless recursion", "tcl", () => "proc f {} f; f", /big.tcl:1: too many nested evaluations/],
  ["nested brackets", "tcl", () => "[".repeat(1e6), /too many nested evaluations/],
  [
    "a doubling list",
    "tcl",
    () => "set l [list x]; while 1 { set l [concat $l $l] }",
    /big.tcl:1: (max length of a Tcl list|out of memory)/,
  ],
  ["a doubling string", "tcl", () => "set s x; while 1 { append s $s }", /big.tcl:1: result exceeds max size/],
  [
    "a doubling list of lists",
    "tcl",
    () => "set l x; while 1 { set l [list $l $l]; string length $l }",
    /big.tcl:1: out of memory/,
  ],
  [
    "a string split too fine",
    "tcl",
    () => "split [string repeat x 200000000] {}",
    /big.tcl:1: max length of a Tcl list/,
  ],
];

/** Runs the program on half a gigabyte of heap, and has it report what it used. */
function runCapped(commands: string) {
  const report = "process.on('exit', () => console.log(JSON.stringify(process.resourceUsage())))";
  const flags = ["--max-old-space-size=512", "--stack-size=6000", "--import", `data:text/javascript,${report}`];
  const { status, stdout, stderr } = spawnSync(process.execPath, [...flags, PROGRAM, "-no_init", "-c", commands], {
    encoding: "utf8",
  });
  expect(status, stderr).toBe(1);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(stdout);
  return { stderr, megabytes: maxRSS / 1024, seconds: (userCPUTime + systemCPUTime) / 1e6 };
}

test.each(OVER_LIMIT)("%s: refused", (_, kind, content, message) => {
  const folder = scratchFolder({
    "a.lib": INVERTER,
    "top.v": top("INV g (.A(a), .Y(y));"),
    [`big.${kind}`]: content(),
  });
  const commands = `read_liberty a.lib; ${READERS[kind]}`.replace(/\w+\.\w+/g, `${folder}/$&`);
  // `npm run fuzz` holds each to its time and memory. Otherwise only a case that fills the heap needs its own process.
  if (process.env.SLACKWATER_FUZZ_SECONDS) {
    const { stderr, megabytes, seconds } = runCapped(commands);
    expect(stderr).toMatch(message);
    expect(megabytes).toBeLessThan(1024);
    expect(seconds).toBeLessThan(5);
  } else if (message.source.includes("memory")) expect(runCapped(commands).stderr).toMatch(message);
  else expect(openShell().error(commands)).toMatch(message);
});

test("a file over 2 GB, or one that never ends, is refused unread", () => {
  const folder = scratchFolder({ "huge.v": "" });
  truncateSync(join(folder, "huge.v"), 3e9);
  expect(openShell().error(`read_verilog ${folder}/huge.v`)).toMatch(/holds more than 2048 MB/);
  expect(openShell().error("read_verilog /dev/zero")).toMatch(/not text/);
});

test("subcircuits that double are refused", () => {
  const text = `.subckt s0 a\n.ends\n${times(40, (at) => `.subckt s${at + 1} a\nx1 a s${at}\nx2 a s${at}\n.ends`)}`;
  const spice = readSpice([join(scratchFolder({ "big.sp": text }), "big.sp")]);
  expect(() => flattenSubcircuit(spice, spice.subcircuits.get("s40"))).toThrow(
    /big.sp:159: .* more than 262144 elements/,
  );
});

test("includes that double are refused", () => {
  for (const [reader, include] of [
    ["read_liberty", (name) => `include_file (${name});`],
    ["read_spice", (name) => `.include ${name}\n`],
    ["read_verilog", (name) => `\`include "${name}"\n`],
  ]) {
    const files = Array.from({ length: 40 }, (_, at) => [`f${at}`, at < 39 ? include(`f${at + 1}`).repeat(2) : ""]);
    expect(openShell().error(`${reader} ${scratchFolder(Object.fromEntries(files))}/f0`)).toMatch(
      /f\d+:\d: more than 10000 files/,
    );
  }
});

const COUNT = 200_000;

test.each([
  ["a chain of 200,000 gates", (at: number) => `INV g${at} (.A(${at ? `n${at - 1}` : "a"}), .Y(n${at}));`, COUNT],
  ["a net with 200,000 loads", (at: number) => `INV g${at} (.A(a), .Y(n${at}));`, 1],
])("%s is timed, simulated and written", (_, instance, delay) => {
  const netlist = top(`${times(COUNT, instance)} assign y = n${COUNT - 1};`);
  const shell = shellWith({ "a.lib": INVERTER, "t.v": netlist }, constrained(3e5));
  expect(shell.number("worst_slack")).toBeCloseTo(3e5 - delay, 3);
  expect(shell.json("report_leakage -vector {a 1}").total * 1e9).toBeCloseTo(COUNT, 3);
  shell.run("write_verilog $dir/out.v");
  expect(readFileSync(`${shell.run("set dir")}/out.v`, "utf8").split("INV").length).toBe(COUNT + 1);
});

test("a write that fails half way leaves the old file, and no other", () => {
  const cwd = scratchFolder({ "out.v": "the old netlist" });
  const commands = `set root $slackwater_root; ${bundled("multiplier")}; write_verilog out.v`;
  // The limit on a file's size stands in for a full disk.
  const { stderr } = spawnSync("sh", ["-c", 'ulimit -f 8; exec "$0" -no_init -c "$1"', PROGRAM, commands], {
    cwd,
    encoding: "utf8",
  });
  expect(stderr).toMatch(/cannot write out.v: file too large/);
  expect([readdirSync(cwd), readFileSync(join(cwd, "out.v"), "utf8")]).toEqual([["out.v"], "the old netlist"]);
});

test("a failed read, link or edit leaves the design, its edits, the modules and the macros", () => {
  const files = {
    "half.vh": "`define SEEN\nmodule c17; endmodule\nmodule broken (",
    "asks.vh": "`ifdef SEEN always `endif module unlinkable; NONE u (.A(a)); endmodule",
  };
  const shell = shellWith(files, `${bundled("c17")}; set_vt LVT g10`);
  const state = () => shell.output("report_cells; report_checks");
  const before = state();
  for (const script of [
    "read_verilog $dir/half.vh",
    "read_verilog $dir/asks.vh; link_design unlinkable",
    "replace_cell g11 INV_X1_SVT",
    "connect_pin N1 g11/A",
  ]) {
    shell.error(script);
    expect(state()).toBe(before);
  }
  expect(shell.error("link_design unlinkable")).toMatch(/cell NONE/);
  expect(shell.run("link_design c17; llength [get_cells *]")).toBe("6");
});
