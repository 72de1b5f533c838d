import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Workspace } from "../../src/workspace.ts";
import { useScratchCache } from "../device/circuits.ts";
import { root, testWith } from "../support/needs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { bundled, openShell } from "../support/shell.ts";

const INPUTS = ["N1", "N2", "N3", "N6", "N7"];
const ALL = Array.from({ length: 32 }, (_, bits) => [...bits.toString(2).padStart(5, "0")]);
const pairs = (bits: string[]) => INPUTS.map((name, at) => `${name} ${bits[at]}`).join(" ");
const LOADED = "report_leakage -model device -loading";
const mean = (values: number[]) => values.reduce((a, b) => a + b) / values.length;
const withFile = (text: string, design = "c17") =>
  openShell(`set file ${scratchFolder({ "v.csv": text })}/v.csv; ${bundled(design)}`);

test("a vector's device-level leakage is the sum of its cells' states in the model file", () => {
  const { cells } = JSON.parse(readFileSync(join(root, "liberty/sw45_leakage.json"), "utf8"));
  const { states } = cells.find(({ name }: { name: string }) => name === "NAND2_X1_SVT");
  const shell = openShell(bundled("c17"));
  for (const bits of ALL) {
    const expected = { total: 0, gate: 0 };
    const nand = (a: number, b: number) => {
      const { power, components } = states.find(({ pins }: { pins: number }) => (pins & 3) === a + 2 * b);
      expected.total += power;
      expected.gate += components.gate;
      return 1 - a * b;
    };
    const [n1, n2, n3, n6, n7] = bits.map(Number);
    const n11 = nand(n3, n6);
    const n16 = nand(n2, n11);
    nand(nand(n1, n3), n16);
    nand(n16, nand(n11, n7));
    const { total, components } = shell.json(`report_leakage -model device -vector {${pairs(bits)}}`);
    expect(total / expected.total).toBeCloseTo(1, 12);
    expect(components.gate / expected.gate).toBeCloseTo(1, 12);
  }
});

test.each([
  ["a table", [INPUTS, ...ALL].map((row) => row.join(" ")).join("\n")],
  [
    "a spreadsheet's CSV",
    `\ufeffsep=;\r\n"${INPUTS.join('";"')}";\r\n${ALL.map((row) => `${row.join(";")};\r\n`).join("")};;;;;\r\n`,
  ],
  ["pairs", `# every state\n${ALL.map((bits) => `{${pairs(bits)}}  # one\n`).join("")}`],
])("-vectors reads %s, and gives each vector's own result", (_, text) => {
  const shell = withFile(text);
  const singles = ALL.map((bits) => shell.json(`${LOADED} -vector {${pairs(bits)}}`));
  const totals = singles.map(({ total }) => total);
  const report = shell.json(`${LOADED} -vectors $file`);
  expect(report.vectors).toEqual(singles.map(({ total, unloaded }, at) => ({ vector: at + 1, total, unloaded })));
  expect([report.min, report.max, report.samples]).toEqual([Math.min(...totals), Math.max(...totals), 32]);
  expect(report.total / mean(totals)).toBeCloseTo(1, 12);
  expect(report.total / shell.json(LOADED).total).toBeCloseTo(1, 12);
  expect(report.components.gate / mean(singles.map(({ components }) => components.gate))).toBeCloseTo(1, 12);
  const variance = (mean(totals.map((total) => (total - mean(totals)) ** 2)) * 32) / 31;
  expect(report.deviation ** 2 / variance).toBeCloseTo(1, 9);
  expect(mean(report.histogram.map(({ count }: { count: number }) => count))).toBe(3.2);
  expect(shell.output(`${LOADED} -vectors $file -format csv`).split("\n")).toHaveLength(34);
});

test.each([
  ["N1 N2 N3 N6 N7\n0 1 0 1 0\n0,1,,1,0\n", "v.csv:3: this row has 4 values, but line 1 has 5 names"],
  ["N1 N2 N3 N6 N7\n0 1 x 1 0\n", 'v.csv:2: N3 must be 0 or 1, not "x"'],
  ["N1 N2 N3 N6\n0 1 0 1\n", "v.csv:2: the vector has no value for N7"],
  ["N1 0 N2 0 N3 0 N6 0 N7 0\nN1 0 N2\n", "v.csv:2: N2 has no bit"],
  ["N1 0 N9 1\n", 'v.csv:1: no port or pin matches "N9"'],
  ["N1,N2,N3,N6,N7\n0,1.0,0.0,1,0\n#N/A,1,0,1,0\n", 'v.csv:3: N1 must be 0 or 1, not "#N/A"'],
  ["01010\n", "v.csv:1: the ports are not named"],
  ["N1 N2\n", "v.csv holds no vector"],
  ["a,b\n1,0\n", 'v.csv:2: a needs 16 binary digits, not "1"'],
])("-vectors refuses %j", (text, message) => {
  const shell = withFile(text, text.startsWith("a") ? "multiplier" : "c17");
  expect(shell.error("report_leakage -vectors $file")).toContain(message);
});

test("-random draws as many real states as asked, repeatably, and obeys case analysis", () => {
  const shell = openShell(`${bundled("c17")}; set_case_analysis 1 N3`);
  const totalsOf = (options: string): number[] =>
    shell.json(`${LOADED} -random 700 ${options}`).vectors.map(({ total }: { total: number }) => total);
  const real = ALL.filter((bits) => bits[2] === "1").map(
    (bits) => shell.json(`${LOADED} -vector {${pairs(bits)}}`).total,
  );
  const rounded = (totals: number[]) => new Set(totals.map((total) => total.toPrecision(10)));
  expect(totalsOf("")).toHaveLength(700);
  expect(rounded(totalsOf(""))).toEqual(rounded(real));
  expect(totalsOf("-seed 1")).toEqual(totalsOf(""));
  expect(totalsOf("-seed 2")).not.toEqual(totalsOf(""));
});

test("after each edit, a result is that of a fresh analysis", () => {
  const report = `${LOADED} -vector {${pairs(ALL[22])}}`;
  const edits = ["set_vt LVT {g11 g16}", "replace_cell g10 NOR2_X1_HVT", "delete_instance g23", "undo"];
  const shell = openShell(bundled("c17"));
  for (const [at, edit] of [...edits, "set_case_analysis 0 g16/B"].entries()) {
    const before = shell.json(report);
    shell.run(edit);
    const fresh = openShell([bundled("c17"), ...edits.slice(0, at), edit].join("; "));
    expect(shell.json(report), edit).toEqual(fresh.json(report));
    expect(shell.json(report).total, edit).not.toBe(before.total);
  }
});

test("a single pass comes close to the iterated solve", () => {
  const shell = openShell(`${bundled("alu8")}; set_vt LVT *`);
  const [once, settled] = ["-single_pass", ""].map((option) => shell.json(`${LOADED} ${option}`));
  expect([once.passes, settled.passes > 1]).toEqual([1, true]);
  expect(once.total).not.toBe(settled.total);
  expect((once.total - once.unloaded) / (settled.total - settled.unloaded)).toBeCloseTo(1, 1);
});

test("a variant's device-level leakage is what it has once swapped in", () => {
  const workspace = new Workspace(() => {});
  for (const vt of ["hvt", "svt", "lvt"]) workspace.libraries.read(join(root, `liberty/sw45_${vt}.lib`));
  workspace.readVerilog(join(root, "designs/c17.v"));
  workspace.link({ top: "c17", blackBoxes: false });
  const vector = new Map(INPUTS.map((_, port) => [port, (port % 2) as 0 | 1]));
  const wattsAs = workspace.linked.leakage.variantLeakage({ model: "device", loading: true, vector });
  const variant = workspace.libraries.cells.get("NAND2_X1_LVT");
  const shell = openShell(`${bundled("c17")}; set_vt LVT g10`);
  const { cells } = shell.json(`${LOADED} -vector {${pairs([..."01010"])}}`);
  const swapped = cells.find(({ name }: { name: string }) => name === "g10").leakage;
  expect(variant && wattsAs(0, variant) / swapped).toBeCloseTo(1, 2);
});

testWith("ngspice")("each estimator gives its own total, near the model's", () => {
  useScratchCache();
  const shell = openShell(bundled("c17"));
  const { total } = shell.json("report_leakage -model device");
  const totals = ["stable", "butzen", "lee", "rahman"].map((name) => {
    const report = shell.json(`report_leakage -method ${name}`);
    expect([report.estimator, report.method]).toEqual([name, "exhaustive"]);
    expect(Math.abs(report.total / total - 1)).toBeLessThan(0.3);
    return report.total;
  });
  expect(new Set([total, ...totals]).size).toBe(5);
});
