import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { quoteWord } from "../../shell/tcl/index.ts";
import { readSpice } from "../../src/formats/spice/read-spice.ts";
import { readLeakageModel } from "../../src/power/device/model-file.ts";
import { root } from "../support/needs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { openShell } from "../support/shell.ts";
import { BASE_FILES, SAMPLES, SET_UP } from "./samples.ts";
import { changed } from "./twins.ts";

const utf16 = (text: string) => Buffer.from(text, "utf16le");
const crlf = (text: string) => text.replaceAll("\n", "\r\n");

const SAVED_AS: Record<string, (text: string) => string | Buffer> = {
  "a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16": (text) => utf16(`\ufeff${crlf(text)}`),
  "big-endian UTF-16": (text) => utf16(`\ufeff${text}`).swap16(),
  "UTF-16 with no mark": utf16,
  "Latin-1": (text) => Buffer.from(text, "latin1"),
  CRLF: crlf,
  CR: (text) => text.replaceAll("\n", "\r"),
  "no last newline": (text) => text.trimEnd(),
  gzip: (text) => gzipSync(text),
  "gzip in two parts": (text) => Buffer.concat([gzipSync(text.slice(0, 9)), gzipSync(text.slice(9))]),
  "gzipped UTF-16": (text) => gzipSync(utf16(`\ufeff${text}`)),
};

/** Every file is read from a folder with a space and an accent in its name. */
function open(kind: string, content: string | Buffer) {
  const dir = scratchFolder(BASE_FILES);
  const file = join(dir, "mes données", `sample.${kind}`);
  mkdirSync(join(file, ".."));
  writeFileSync(file, content);
  return { file, shell: openShell(`set dir ${dir}; set file ${quoteWord(file)}; ${SET_UP}`) };
}

function resultOf(kind: string, content: string | Buffer) {
  const { shell, file } = open(kind, content);
  const printed = shell.output(`${SAMPLES[kind].read}; ${SAMPLES[kind].use}`);
  // No report shows these two without a simulator.
  const read = kind === "sp" ? readSpice([file]) : kind === "json" ? readLeakageModel(file) : printed;
  return JSON.stringify(read, (_, value) => (value instanceof Map ? [...value] : value)).replaceAll(file, "FILE");
}

test.each(Object.keys(SAMPLES))("a .%s file reads the same however it was saved", (kind) => {
  const { text, use } = SAMPLES[kind];
  const clean = resultOf(kind, text);
  if (use.startsWith("report")) expect(clean).not.toBe(JSON.stringify(open(kind, "").shell.output(use)));
  for (const [form, save] of Object.entries(SAVED_AS)) expect(resultOf(kind, save(text)), form).toBe(clean);
});

test.each(Object.keys(SAMPLES))("a .%s file that is not readable text is refused with the cause", (kind) => {
  const { text, read } = SAMPLES[kind];
  for (const [content, cause] of [
    [gzipSync(text).subarray(0, -12), /damaged or cut short/],
    [Buffer.from("fd377a585a000004", "hex"), /Unpack it first/],
    [Buffer.from("fffe00006d000000", "hex"), /UTF-32/],
    [Buffer.alloc(100), /not text/],
  ] as const) {
    expect(open(kind, content).shell.error(read)).toMatch(cause);
  }
});

test.each([
  ["v", "  xnor"],
  ["lib", "  leakage_power"],
  ["spef", "2 *1:1 1:"],
  ["vcd", "1! 1"],
  ["saif", "  (NET"],
  ["sp", "M2"],
  ["bench", "d1"],
])("a line of a .%s file that a crash left as zeros is not skipped", (kind, start) => {
  const { text, read } = SAMPLES[kind];
  const lines = text.split("\n");
  const at = lines.findIndex((line) => line.startsWith(start));
  const damaged = lines.with(at, "\0".repeat(lines[at].length)).join("\n");
  expect(open(kind, damaged).shell.error(read)).toContain(`.${kind}:${at + 1}: there is a zero byte`);
});

test("a VCD may end right after a value, unless that could be another signal's, cut short", () => {
  const text = changed(SAMPLES.vcd.text, "$comment done $end\n", "").trimEnd();
  expect(resultOf("vcd", text)).toBe(resultOf("vcd", SAMPLES.vcd.text));
  expect(open("vcd", changed(text, "%", "!!")).shell.error(SAMPLES.vcd.read)).toMatch(/vcd:17: .*cut short/);
});

test("a CRLF that two blocks of a stream share is one line end", () => {
  const padded = `$comment ${"x".repeat(65536 - 15)} $end\n${SAMPLES.vcd.text}?`;
  expect(crlf(padded).slice(65535, 65537)).toBe("\r\n");
  expect(open("vcd", crlf(padded)).shell.error(SAMPLES.vcd.read)).toContain(`.vcd:${padded.split("\n").length}: `);
});

test.each([
  ["semicolons and a sep line", "sep=;\r\na;b\r\n0;1\r\n1;1\r\n"],
  ["tabs", "a\tb\n0\t1\n1\t1\n"],
  ["empty rows and columns", ",,\na,b,\n0,1,\n,,\n1,1,\n"],
  ["bits as decimals", "a,b\n0.0,1.0\n1.0,1.0\n"],
  ["bits with exponents", "a,b\n0E+00,1.000e+00\n1E+00,1E+00\n"],
])("vectors with %s are as their clean twin", (_, text) => {
  expect(resultOf("csv", text)).toBe(resultOf("csv", SAMPLES.csv.text));
});

test("a script keeps its UTF-8 paths beside a Latin-1 comment", () => {
  const script = Buffer.concat([Buffer.from("# café\n", "latin1"), Buffer.from("set word données\n")]);
  expect(open("tcl", script).shell.run("source $file")).toBe("données");
});

test("the program runs a gzipped UTF-16 script, which reads a netlist from a pipe", () => {
  const { file } = open(
    "tcl",
    SAVED_AS["gzipped UTF-16"]("read_verilog /dev/fd/3\nlink_design\nputs [current_design]"),
  );
  const command = `echo 'module piped; endmodule' | gzip | "$0" -no_init "$1" 3<&0`;
  expect(execFileSync("sh", ["-c", command, join(root, "dist/slackwater.js"), file], { encoding: "utf8" })).toBe(
    "piped\n",
  );
});

test.each(["", "# to do\n\n  # later\n"])("constraints that are empty get a warning", (text) => {
  const { shell } = open("sdc", text);
  shell.run("read_sdc $file");
  expect(shell.printed.stderr).toMatch(/^Warning: .*sample\.sdc has no constraints/);
});
