import { expect, test } from "vitest";
import { testWith } from "../support/needs.ts";
import { openShell } from "../support/shell.ts";
import { gate, library, shellWith } from "../support/tiny-library.ts";

const familiesIn = (shell) => shell.json("report_vt_families").families.map((family) => family.map(({ cell }) => cell));

testWith("shared")("ASAP7's four flavours give 126 families of four, none mixing drives", () => {
  const shell = openShell("set flavours {LVT SRAM SLVT RVT}; source $data/cases/libraries.tcl; read_asap7");
  const families = familiesIn(shell);
  expect(families).toHaveLength(126);
  for (const family of families)
    expect(family).toEqual(["SRAM", "R", "L", "SL"].map((vt) => family[0].replace(/SRAM$/, vt)));
  expect(shell.run("get_vts")).toBe("SRAM R L SL");
});

testWith("shared")("GT2N's five flavours are named by whole words", () => {
  const shell = openShell("set flavours {svt elvt hvt ulvt lvt}; source $data/cases/libraries.tcl; read_gt2n");
  expect(shell.run("get_vts")).toBe("hvt svt lvt ulvt elvt");
  for (const family of familiesIn(shell))
    expect(new Set(family.map((name) => name.replace(/_[a-z]+$/, ""))).size).toBe(1);
});

for (const files of ["asap7/*_RVT.lib.gz", "gt2n/svt.lib.gz", "nangate45/*.lib.gz", "sky130/*.lib.gz"]) {
  testWith("shared")(`one flavour has no families: ${files}`, () => {
    expect(familiesIn(openShell(`foreach file [glob $data/${files}] { read_liberty $file }`))).toEqual([]);
  });
}

/** Two drives of three gates, all of one area and pin capacitance, so that only names and leakage tell them apart. */
function flavour(spell: (stem: string) => string, leakage: number) {
  const functions = { NAND: "!(A B)", NOR: "!(A + B)", XOR: "A ^ B" };
  return Object.entries(functions)
    .flatMap(([stem, formula]) =>
      [1, 2].map((drive) =>
        gate(spell(`${stem}X${drive}`), { function: formula, leakage: leakage * (drive === 1 ? 1 : 1.5) }),
      ),
    )
    .join("\n");
}

const SPELLINGS: [string, (stem: string) => string, (stem: string) => string, string][] = [
  ["suffixes", (stem) => `${stem}_tortoise`, (stem) => `${stem}_hare`, "tortoise hare"],
  ["prefixes", (stem) => `p_${stem}`, (stem) => `q_${stem}`, "p q"],
  ["a letter in the middle", (stem) => `sc9h_${stem}_9t`, (stem) => `sc9l_${stem}_9t`, "sc9h sc9l"],
  ["no separator", (stem) => `${stem}BWPHVT`, (stem) => `${stem}BWPLVT`, "HVT LVT"],
  ["an unmarked flavour", (stem) => `${stem}_HVT`, (stem) => stem, "HVT base"],
  ["digits", (stem) => `${stem}_vt2`, (stem) => `${stem}_vt1`, "vt2 vt1"],
];

for (const merged of [false, true]) {
  test.each(SPELLINGS)(
    `flavours in ${merged ? "one library" : "two libraries"} are found by %s`,
    (_, slow, fast, names) => {
      const [leaky, tight] = [flavour(fast, 20), flavour(slow, 1)];
      const shell = shellWith(
        merged
          ? { "a.lib": library("a", leaky + tight) }
          : { "a.lib": library("a", leaky), "b.lib": library("b", tight) },
      );
      const stems = ["NANDX1", "NANDX2", "NORX1", "NORX2", "XORX1", "XORX2"];
      expect(familiesIn(shell).sort()).toEqual(stems.map((stem) => [slow(stem), fast(stem)]).sort());
      expect(shell.run("get_vts")).toBe(names);
    },
  );
}

test("a cell whose twin computes something else has no family, and neither do two leftover drives", () => {
  const shell = shellWith({
    "a.lib": library(
      "a",
      flavour((stem) => `${stem}_H`, 1) + gate("ODD_H", { function: "A B" }) + gate("ORX1_H", { function: "A + B" }),
    ),
    "b.lib": library(
      "b",
      flavour((stem) => `${stem}_L`, 20) + gate("ODD_L", { function: "A !B" }) + gate("ORX2_L", { function: "A + B" }),
    ),
  });
  expect(
    familiesIn(shell)
      .flat()
      .filter((name) => /^O[DR]/.test(name)),
  ).toEqual([]);
  expect(familiesIn(shell)).toHaveLength(6);
  shell.run("set_vt_family {ORX1_H ORX2_L}; set_vt_family NANDX1_L");
  expect(familiesIn(shell)).toContainEqual(["ORX1_H", "ORX2_L"]);
  expect(familiesIn(shell).flat()).not.toContain("NANDX1_H");
  expect(shell.error("set_vt_family {ODD_H ODD_L}")).toContain("differ in pins or function");
});
