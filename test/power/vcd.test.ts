import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { chooser } from "../support/random-design.ts";
import { scratchFolder } from "../support/scratch.ts";
import { bundled, openShell } from "../support/shell.ts";
import { design, dump, near, ONE_GATE, powerOf, togglesOf } from "./cells.ts";

/** a and b are low together for 30 ns, and then high together for 10. */
const TOGETHER = dump("#0\n$dumpvars\n0a\n0b\n1y\n$end\n#30\n1a\n1b\n0y\n#40");

const withDump = (vcd: string, verilog = ONE_GATE, options = "") =>
  design(verilog, `read_vcd ${options} $dir/run.vcd`, { "run.vcd": vcd });

test("leakage follows the joint states in the dump, and says so", () => {
  const shell = withDump(TOGETHER);
  expect(powerOf(shell, "g")).toMatchObject({ switching: near(2 / 40), leakage: near(0.75 * 1 + 0.25 * 8) });
  expect(shell.output("report_leakage")).toMatch(/2\.75 nW .*mean over the states in the VCD/);
  expect(shell.output("report_cells")).toMatch(/2\.75\n\nLeakage: mean over the states in the VCD/);
  expect(shell.json("report_leakage -vector {a 1 b 0}").total * 1e9).toEqual(near(4));
});

test("constants and later settings come before the dump, until they are unset", () => {
  const shell = withDump(TOGETHER);
  shell.run("set_power_activity -input_ports b -activity 0 -duty 1");
  expect(powerOf(shell, "g").leakage).toBeCloseTo(0.75 * 2 + 0.25 * 8, 1);
  expect(shell.json("report_activity_annotation")).toMatchObject({ user: 2, vcd: 4, unannotated: 0 });
  shell.run("read_power_activities -vcd $dir/run.vcd; set_case_analysis 0 b");
  expect(powerOf(shell, "g")).toMatchObject({ switching: 0, leakage: near(0.75 * 1 + 0.25 * 4) });
  shell.run("unset_power_activity -input_ports a");
  expect(shell.output("report_activity_annotation -report_unannotated")).toBe(
    "constant        4\nunannotated     2\nUnannotated pins:\n a\n g/A\n",
  );
  shell.run("unset_power_activity");
  expect(shell.json("report_leakage").recorded).toBeUndefined();
});

test("the dump outlives a swap, but not a new link", () => {
  const shell = withDump(TOGETHER, ONE_GATE.replace("NAND", "AND"));
  shell.run("report_leakage; replace_cell g NAND");
  expect(powerOf(shell, "g").leakage).toEqual(near(2.75));
  shell.run("link_design top; replace_cell g NAND");
  expect(powerOf(shell, "g").leakage).toEqual(near(3.75));
});

test("x and z are half a toggle and no state, and time before the first stamp or with dumping off does not count", () => {
  const shell = withDump(
    dump(
      "#100\n$dumpvars\nxa\n1b\nXy\n$end\n#110\n1a\n0y\n#115\n$dumpoff\nxa\nxb\nxy\n$end\n#500\n$dumpon\n0a\n1b\n1y\n$end\n#515\nzy\n#520",
    ),
  );
  expect(powerOf(shell, "g")).toMatchObject({ switching: near(2 / 35), leakage: near(0.2 * 8 + 0.8 * 2) });
});

test("nets that the dump lacks are propagated from those it has", () => {
  const shell = withDump(
    TOGETHER,
    "module top (input a, b, output y, z); NAND g (.A(a), .B(b), .Y(y)); NAND h (.A(a), .B(b), .Y(n)); NAND k (.A(n), .B(1'b1), .Y(z)); endmodule",
  );
  expect(togglesOf(shell, "k")).toEqual(near((2 * 0.25) / 40));
  expect(shell.output("report_leakage")).toContain(
    "mean over the states in the VCD for 2; mean of 65536 simulated states for 1",
  );
});

test("a register's state is read from either output", () => {
  const shell = withDump(TOGETHER, "module top (input a, b, output y); DFF r (.CK(a), .D(b), .QN(y)); endmodule");
  expect(powerOf(shell, "r").leakage).toEqual(near(0.75 * 30 + 0.25 * 10));
});

test("names are found through buses, escapes, hierarchy, flattening and the pins of cells", () => {
  const gates = ["w[2]", "w[1]", "w[0]", "v[0]", "v[1]", "\\odd*[3] ", "\\blk.n ", "hidden"];
  const verilog = `module sub (input a); AND g (.A(a), .B(a), .Y(n)); AND load (.A(n), .B(a)); endmodule
    module top (input a, output [2:0] w, output [0:1] v, output \\odd*[3] , \\blk.n , hidden); sub \\u[0] (a);
    ${gates.map((net, at) => `AND g${at} (.A(a), .B(a), .Y(${net}));`).join("\n")} endmodule`;
  const vcd = `$date today $end $timescale\r\n 100 ps\r\n$end
    $scope module tb $end $var wire 1 ? w $end $var real 64 % speed $end $scope module dut $end
    $var wire 3 ! w [2:0] $end $var wire 2 $ v[0:1] $end $var wire 1 # \\odd*[3] $end $var wire 1 ? absent $end
    $scope begin blk $end $var reg 1 # n $end $upscope $end
    $scope module \\u[0] $end $var wire 1 a_long_code n $end $upscope $end
    $scope module g7 $end $var wire 1 # Y $end $var wire 1 ? VPWR $end $upscope $end
    $upscope $end $upscope $end $enddefinitions $end
    #0 b0 ! b0 $ 0# 0a_long_code r1.5 % #2 b1 ! b10 $ 1# $comment 1! $end #4 b110 ! 0# 1? #6 b10 ! 1# 1a_long_code #8 bx ! #10\n`;
  const shell = design(verilog, "", { "run.vcd": vcd });
  shell.run("read_vcd -scope tb/dut $dir/run.vcd");
  expect(shell.printed.stderr).toMatch(/1 of 10 names in \S+ matched nothing in top, such as absent\./);
  expect([...gates.keys(), "u[0]/g"].map((at) => togglesOf(shell, typeof at === "number" ? `g${at}` : at))).toEqual(
    [2.5, 1.5, 2.5, 1, 0, 3, 3, 3, 1].map(near),
  );
});

test("a long random dump, plain or gzip, agrees with a direct count", () => {
  const { below } = chooser(1);
  const lines = ["#0\n0a\n0b\n1y"];
  let [time, a, b, toggles, leaked] = [0, 0, 0, 0, 0];
  for (let step = 0; step < 20_000; step++) {
    const [wait, nextA, nextB] = [1 + below(9), below(2), below(3) ? a : 1];
    leaked += wait * 2 ** (2 * a + b);
    toggles += (a & b) ^ (nextA & nextB);
    [time, a, b] = [time + wait, nextA, nextB];
    lines.push(`#${time}\n${a}a\n${b}b\n${1 - (a & b)}y`);
  }
  const vcd = dump(lines.join("\n"));
  const shell = withDump(vcd);
  const expected = { switching: near((2 * toggles) / time), leakage: near(leaked / time) };
  expect(powerOf(shell, "g")).toMatchObject(expected);
  const packed = gzipSync(vcd, { level: 0 });
  const folder = scratchFolder({ "whole.gz": packed, "cut.gz": packed.subarray(0, -8) });
  shell.run(`unset_power_activity; read_vcd ${folder}/whole.gz`);
  expect(powerOf(shell, "g")).toMatchObject(expected);
  expect(shell.error(`read_vcd ${folder}/cut.gz`)).toMatch(/cut.gz:\d+: the compressed data is damaged or cut short/);
});

test.each([
  [TOGETHER.slice(0, TOGETHER.indexOf("a a") + 2), ":3: expected a variable's name, but the file ends here"],
  [dump("#0\n$dumpvars\n0a"), ":11: expected the $end of $dumpvars, but the file ends here"],
  [`${dump("#0\n#5")}1`, ":10: the file ends in the middle of a line"],
  [`${dump("#0\n#500")}#6`, ":10: time goes back from 500 to 6. Is the file cut short?"],
  [dump("#0\n1a"), "the dump covers no time"],
  [dump("#0\n1q"), ':9: no $var has the code "q"'],
  [dump("#0\nb10 a"), ':9: "10" is not a value of 1 bits'],
  [dump("#0\n#1e3"), ':9: "#1e3" is not a time'],
  [dump("#0\n?a"), ':9: expected a time or a value change, found "?a"'],
  [dump("#0\n#5"), "has no values for any pin of top"],
  [TOGETHER.replace("1ns", "1 furlong"), ':1: "1 furlong" is not a timescale'],
  [TOGETHER.replace("$timescale", "$comment"), ":7: there is no $timescale"],
  [TOGETHER.replace("a a $end", "a a"), ':4: expected the $end of $var, found "$var"'],
  [TOGETHER.replaceAll(/(\w) \1 /g, "$1 other_$1 "), "3 of 3 names in"],
  ["(SAIFILE)", ':1: expected a VCD declaration or $enddefinitions, found "(SAIFILE)"'],
])("bad dump %# is refused, and the last good one stays", (vcd, message) => {
  const shell = design(ONE_GATE, "read_vcd $dir/good.vcd", { "good.vcd": TOGETHER, "bad.vcd": vcd });
  const before = shell.json("report_power");
  expect(shell.error("read_vcd $dir/bad.vcd")).toContain(message);
  expect(shell.json("report_power")).toEqual(before);
});

test("a wrong scope, path or clock rate is named", () => {
  const shell = withDump(TOGETHER);
  expect(shell.error("read_vcd -scope tb/dut $dir/run.vcd")).toContain("has no scope tb/dut. It has top.");
  expect(shell.error("read_vcd $dir/none.vcd")).toContain("no such file or directory");
  shell.run("create_clock -period 10 a; read_vcd $dir/run.vcd");
  expect(shell.printed.stderr).toContain("clock a has a mean period of 80 ns in the file, not 10 ns");
});

test("loading works on a dump that has inner nets", () => {
  const shell = openShell(bundled("c17"));
  const nets = shell.run("join [get_nets *]").split(" ");
  const header = nets.map((net) => `$var wire 1 ${net} ${net} $end`).join("\n");
  const changes = [0, 1].map((level) => `#${level}\n${nets.map((net) => `${level}${net}`).join("\n")}`).join("\n");
  const path = join(scratchFolder(), "run.vcd");
  writeFileSync(
    path,
    `$timescale 1ns $end $scope module c17 $end ${header} $upscope $end $enddefinitions $end\n${changes}\n#2\n`,
  );
  const ratio = ({ total, unloaded }: { total: number; unloaded: number }) => total / unloaded;
  const usual = ratio(shell.json("report_leakage -loading"));
  shell.run(`read_vcd ${path}`);
  expect(ratio(shell.json("report_leakage -loading"))).toBeCloseTo(usual, 2);
});

test("power follows a buffer that is put in after the dump was read, and its undo", () => {
  const shell = withDump(TOGETHER);
  const before = shell.json("report_power");
  shell.run(`make_instance buffer AND; make_net n; disconnect_pin a g/A; connect_pin n g/A; connect_pin n buffer/Y
    connect_pin a buffer/A; connect_pin b buffer/B; set_power_activity -pins buffer/B -density 0.1 -duty 1`);
  expect(togglesOf(shell, "buffer")).toEqual(near(1 / 40 + 0.1 * 0.25));
  // The new net is not in the dump, so g's inputs are now taken as independent, each high a quarter of the time.
  expect(powerOf(shell, "g").leakage).toBeCloseTo((9 * 1 + 3 * 2 + 3 * 4 + 8) / 16, 1);
  expect(shell.json("report_leakage -by hierarchy").groups[0].count).toBe(2);
  shell.run("undo 7");
  expect(shell.json("report_power")).toEqual(before);
  expect(shell.json("report_leakage -top 5").cells).toHaveLength(1);
});
