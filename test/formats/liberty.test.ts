import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { testWith } from "../support/needs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { openShell } from "../support/shell.ts";
import { constrained, gate, library, shellWith } from "../support/tiny-library.ts";

testWith("shared")("every shared library loads", () => {
  const shell = openShell();
  const count = shell.number("set n 0; foreach file [glob $data/*/*.lib.gz] { read_liberty $file; incr n }; set n");
  expect(count).toBe(29);
  expect(shell.number("llength [get_lib_cells sky130*/*]")).toBe(428);
  // Cells are built on first use, so ask for every one.
  expect(shell.number("llength [get_lib_cells */*]")).toBe(1998);
});

const SLEW = "input_net_transition";
const LOAD = "total_output_net_capacitance";
const ONE_BUFFER = "module t (input a, output y); BUF g (.A(a), .Y(y)); endmodule";

function buffer(variables: string[], indices: string[], values: string, header?: string) {
  const template = `lu_table_template (t) { ${variables.map((name, at) => `variable_${at + 1} : ${name}; index_${at + 1} ("${indices[at]}");`).join(" ")} }`;
  const cell = gate("BUF", { inputs: ["A"], function: "A" }).replaceAll(
    '(scalar) { values ("1"); }',
    `(t) { values (${values}); }`,
  );
  return library("b", template + cell, header);
}

/** The worked lookup table of the GDSPOM thesis, three ways. */
const TABLES = {
  "slew first": buffer(
    [SLEW, LOAD],
    ["0.05, 0.1", "0.2, 0.3, 0.4, 0.5"],
    '"4.5, 6.0, 7.5, 8.0", \\\n"5.0, 7.7, 8.8, 9.9"',
  ),
  "load first": buffer([LOAD, SLEW], ["0.2, 0.3, 0.4, 0.5", "0.05, 0.1"], '"4.5, 5", "6, 7.7", "7.5, 8.8", "8, 9.9"'),
  "other units": buffer(
    [SLEW, LOAD],
    ["5, 10", "2e-4, 3e-4, 4e-4, 5e-4"],
    '"450, 600, 750, 800", "500, 770, 880, 990"',
    "time_unit : 10ps; capacitive_load_unit (1, pf); leakage_power_unit : 1uW;",
  ),
};

test.each(Object.keys(TABLES))("a table with %s is interpolated and extrapolated", (form) => {
  const shell = shellWith(
    { "first.lib": library("first", ""), "b.lib": TABLES[form], "t.v": ONE_BUFFER },
    constrained(100),
  );
  for (const [slew, load, delay] of [
    [0.1, 0.4, 8.8],
    [0.075, 0.35, 7.5],
    [0.1, 0.6, 11],
    [0.15, 0.4, 10.1],
  ]) {
    expect(100 - shell.number(`set_input_transition ${slew} a; set_load ${load} y; worst_slack`)).toBeCloseTo(delay, 9);
  }
  expect(shell.number("get_property g leakage")).toBe(form === "other units" ? 1000 : 1);
});

test.each(["!A+B", "A'|B", "(!A) + (B)", "!(A B')", "!(A & !B)", "A^A*B^A + !A | B"])(
  "the function %s is read",
  (formula) => {
    const cells = gate("G", { function: formula, leakage: [], extra: 'leakage_power () { when : "!Y"; value : 7; }' });
    const shell = shellWith(
      { "a.lib": library("a", cells), "t.v": "module t (input a, b); G g (.A(a), .B(b)); endmodule" },
      "link_design",
    );
    const low = ["00", "01", "10", "11"].filter((bits) => shell.json(`report_leakage -vector {* ${bits}}`).total > 0);
    expect(low).toEqual(["10"]);
  },
);

const CLEAN = library("a", `/* caf\u00e9 */\n${gate("BUF", { inputs: ["A"], function: "A", delay: 3 })}`);

test.each([
  ["gzip", gzipSync(CLEAN)],
  ["a byte-order mark and CRLF", `\ufeff${CLEAN.replaceAll("\n", "\r\n")}`],
  ["UTF-16", Buffer.from(`\ufeff${CLEAN}`, "utf16le")],
  ["Latin-1", Buffer.from(CLEAN, "latin1")],
  ["no semicolons", CLEAN.replaceAll(";", "\n")],
])("a library with %s is read", (_, content) => {
  const folder = scratchFolder({ "a.lib": content, "t.v": ONE_BUFFER });
  expect(
    openShell(`read_liberty ${folder}/a.lib; read_verilog ${folder}/t.v; ${constrained(10)}`).number("worst_slack"),
  ).toBe(7);
});

test.each([
  [CLEAN.slice(0, -30), /bad\.lib:8: .*(never closed|cut short)/],
  [CLEAN.replace('"3"', '"3x"'), /bad\.lib:8: expected a number, found "3x"/],
  [CLEAN.replace('"3"', '"3, 4"'), /bad\.lib:8: cell_rise has 2 values, but its indices call for 1/],
  [CLEAN.replace("(scalar)", "(missing)"), /bad\.lib:8: table template missing is not defined/],
  [CLEAN.replace('function : "A"', 'function : "A +"'), /bad\.lib:7: function "A \+" is not a Boolean expression/],
  [CLEAN.replace('function : "A"', 'function : "Q"'), /bad\.lib:7: function names Q/],
  [CLEAN.replace('related_pin : "A"', 'related_pin : "Z"'), /bad\.lib:8: related_pin Z is not a pin/],
  [CLEAN.replace("capacitance : 1", "capacitance : big"), /bad\.lib:6: capacitance must be a number/],
  [CLEAN.replace("1ns", "1 fortnight"), /bad\.lib:2: time_unit/],
  [CLEAN.replace('leakage_power_unit : "1nW";', ""), /bad\.lib:1: .*no leakage_power_unit/],
  [CLEAN.replace("area : 1", "area\u00a0: 1"), /bad\.lib:4: .*found a no-break space/],
  [CLEAN.replace("area : 1", "\u201carea\u201d : 1"), /bad\.lib:4: .*\(U\+201C\), which is not ASCII/],
  [`\x1b[32m${CLEAN}`, /bad\.lib:1: .*found a terminal's colour code/],
  [ONE_BUFFER, /bad\.lib:1: expected ":" or "\("/],
  ["", /bad\.lib:1: no library group/],
])("a bad library is refused with its line, and loads nothing: %#", (content, message) => {
  const shell = openShell();
  expect(shell.error(`read_liberty ${scratchFolder({ "bad.lib": content })}/bad.lib`)).toMatch(message);
  expect(shell.run("get_lib_cells -quiet *")).toBe("");
});

test.each(["A B)", "(A", "A ! ", "A | | B", "A ? B", "'A", "()", `${"(".repeat(200)}A${")".repeat(200)}`])(
  "a malformed function is refused: %#",
  (formula) => {
    const folder = scratchFolder({ "bad.lib": library("a", gate("G", { function: formula })) });
    expect(openShell().error(`read_liberty ${folder}/bad.lib`)).toMatch(/bad\.lib:6: .* is not a Boolean expression/);
  },
);

/** Too large to be built whole. Cell `n` has delay `n` and starts on line `3 + 5n`. */
const MANY_CELLS = library(
  "many",
  Array.from({ length: 500 }, (_, n) =>
    gate(`B${n}`, {
      inputs: ["A"],
      function: "A",
      delay: n,
      extra: `note : "{ \\" /*"; /* } " ${" ".repeat(2500)} */`,
    }),
  ).join("\n"),
);

test("in a large library, a fault inside a cell is reported with its line whenever that cell is used", () => {
  const shell = shellWith({
    "many.lib": MANY_CELLS.replace('"300"', '"3oo"'),
    "t.v": ONE_BUFFER.replace("BUF", "B499"),
  });
  expect(shell.number(`${constrained(500)}; worst_slack`)).toBeCloseTo(1, 9);
  for (const use of ["replace_cell g B300", "get_lib_cells B300"]) {
    expect(shell.error(use)).toMatch(/many\.lib:1507: expected a number, found "3oo"/);
  }
  expect(shell.number("replace_cell g B301; worst_slack")).toBeCloseTo(199, 9);
  shell.run(`read_liberty ${scratchFolder({ "mended.lib": MANY_CELLS })}/mended.lib`);
  expect(shell.number("replace_cell g B300; worst_slack")).toBeCloseTo(200, 9);
  expect(shell.number("llength [get_lib_cells */*]")).toBe(500);
});

test.each([
  ["a lost quote", MANY_CELLS.replace(/"A";(?=.*"499")/, '"A;'), /many\.lib:2502: /],
  ["a lost brace", MANY_CELLS.replace("} } }\ncell (B300)", "} }\ncell (B300)"), /many\.lib:1: .*never closed/],
  ["no end", MANY_CELLS.slice(0, MANY_CELLS.indexOf("cell (B300)") + 23), /many\.lib:1503: .*cut short/],
  ["a repeated cell", MANY_CELLS.replace("(B300)", "(B1)"), /many\.lib:1503: cell B1 is already defined at line 8/],
])("a large library with %s is refused at once", (_, content, message) => {
  expect(openShell().error(`read_liberty ${scratchFolder({ "many.lib": content })}/many.lib`)).toMatch(message);
});
