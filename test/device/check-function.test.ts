import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { testWith } from "../support/needs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { bundled, openShell } from "../support/shell.ts";
import { bundledFiles } from "./circuits.ts";
import { readNangate } from "./nangate.ts";

const cells = readFileSync(bundledFiles[1], "utf8");
const subcircuit = (name: string) => cells.match(new RegExp(`\\.subckt ${name} [^]*?\\.ends\\n`))?.[0] as string;
const nor = (vt: string) => subcircuit(`NOR2_X1_${vt}`).replace("NOR2", "NAND2");
const flipFlop = subcircuit("DFF_X1_HVT");
const withFile = (text: string, setUp = bundled("c17")) =>
  openShell(`set file ${scratchFolder({ "a.sp": text })}/a.sp; ${setUp}`);

test("a wrong subcircuit of a cell in use is refused, and nothing is read", () => {
  const shell = withFile(nor("SVT"));
  const before = shell.json("report_leakage -model device");
  expect(shell.error("read_spice $file")).toMatch(
    /a\.sp:1: subcircuit NAND2_X1_SVT does not compute .*with A=1 B=0 it gives Y=0, but the cell's function gives Y=1/,
  );
  expect(shell.json("report_leakage -model device")).toEqual(before);
});

test("a wrong subcircuit that was read before its library is refused when characterised", () => {
  const shell = withFile(nor("SVT"), `read_spice $file; ${bundled("c17")}`);
  expect(shell.error("characterize_leakage -voltage 1 -temperature 25")).toContain("NAND2_X1_SVT does not compute");
});

const inverting = (pin: string) =>
  flipFlop
    .replaceAll(new RegExp(`(?<=^M\\d+ \\w+ )${pin}\\b`, "gm"), "not")
    .replace(".ends", `Ma not ${pin} VSS VSS nmos_hvt W=1u L=45n\nMb not ${pin} VDD VDD pmos_hvt W=1u L=45n\n.ends`);

test.each([
  ["another function", nor("HVT"), "with A=1 B=0 it gives Y=0"],
  ["no pull-up", subcircuit("NAND2_X1_HVT").replace("M4 Y B", "M4 Y A"), "with A=1 B=0 it does not drive Y"],
  ["another pin", subcircuit("NAND2_X1_HVT").replace("A B Y", "A C Y"), "has no port for pin B"],
  ["the wrong clock edge", inverting("CK"), "when CK rises from CK=0 D=0 Q=1 it gives Q=1"],
  ["inverted data", inverting("D"), "when CK rises from CK=0 D=0 Q=\\d it gives Q=1"],
  [
    "no storage",
    subcircuit("BUF_X1_HVT")
      .replace("BUF_X1_HVT A Y", "DFF_X1_HVT CK A Y")
      .replace(/\bA\b/g, "D")
      .replace(/\bY\b/g, "Q"),
    "cannot hold Q=",
  ],
])("an unused cell with %s gets a warning", (_, text, fault) => {
  const shell = withFile(text);
  shell.run("read_spice $file");
  expect(shell.printed.stderr).toMatch(new RegExp(`Warning: 1 cell cannot be characterised:\\n.*a\\.sp:1: .*${fault}`));
});

test("the bundled cells all agree, and reading them leaves their model in force", () => {
  const shell = openShell(bundled("c17"));
  const before = shell.json("report_leakage -model device");
  shell.run("read_spice $root/liberty/sw45_cells.sp");
  expect(shell.printed.stderr).toMatch(/^Note: (\d+) of \1 subcircuits match library cells, and \1 agree/);
  expect(shell.json("report_leakage -model device")).toEqual(before);
});

testWith("shared")("every Nangate45 cell agrees before its cards are read", () => {
  const shell = openShell();
  shell.run(readNangate());
  expect(shell.printed.stderr).toContain("134 of 135 subcircuits match library cells, and 134 agree");
});

test("a model is not used once its cards have changed", () => {
  const cards = readFileSync(bundledFiles[0], "utf8").replaceAll("tnom=25", "tnom=50");
  const shell = withFile(`.lib warm\n${cards}\n.endl\n`);
  expect(shell.error("read_spice $file")).toContain("read_spice -section warm");
  shell.run("read_spice -section WARM $file");
  expect(shell.error("report_leakage -loading")).toMatch(/changed the transistors or cards of NAND2_X1_SVT/);
});
