import { expect, test } from "vitest";
import { readLeakageModel } from "../../src/power/device/model-file.ts";
import { measureLeakage } from "../../tools/characterize/leakage.ts";
import { OXIDE_CELLS_PATH, OXIDE_DEVICES } from "../../tools/characterize/oxide-variants.ts";
import { bundledPath } from "../../tools/characterize/process.ts";
import { netlistFile } from "../../tools/characterize/transistors.ts";
import { testWith } from "../support/needs.ts";
import { BUNDLED_LIBRARIES, openShell } from "../support/shell.ts";
import { designPath, openSta, reading, textOf } from "./tools.ts";

const LIBRARIES = ["lvt", "hvt"].map((vt) => `read_liberty {${bundledPath(`sw45ox_${vt}.lib`)}}`);
const GATES = ["INV", "NAND2", "NAND3", "NOR2", "NOR3"];
const model = readLeakageModel(bundledPath("sw45ox_leakage.json"));
const statesOf = (name: string) => model.cells.get(name)?.states ?? expect.unreachable(name);
const familiesIn = (script: string): { vt: string; cell: string; leakage: number }[][] =>
  openShell(script).json("report_vt_families").families;

test("the committed transistor netlists are what the generator writes", () => {
  expect(textOf(OXIDE_CELLS_PATH)).toBe(netlistFile("sw45ox", OXIDE_DEVICES));
});

test("each cell's variants are one family, from SLOW to FAST, with the device-level model's leakage", () => {
  const families = familiesIn(LIBRARIES.join(";"));
  expect(
    families
      .flat()
      .map(({ cell }) => cell)
      .sort(),
  ).toEqual(OXIDE_DEVICES.map(({ name }) => name).sort());
  for (const family of families) {
    expect([family[0].vt, family.at(-1)?.vt]).toEqual(["SLOW", "FAST"]);
    expect(new Set(family.map(({ cell, vt }) => cell.slice(0, -vt.length))).size).toBe(1);
    for (const { cell, leakage } of family) {
      const states = statesOf(cell);
      expect(states.reduce((sum, { power }) => sum + power, 0) / states.length / leakage, cell).toBeCloseTo(1, 4);
    }
  }
});

test("sw45 and sw45ox share no family", () => {
  const apart = [BUNDLED_LIBRARIES, LIBRARIES.join(";")].flatMap(familiesIn);
  const names = (families: typeof apart) => families.map((family) => `${family.map(({ cell }) => cell).sort()}`).sort();
  expect(names(familiesIn(`${BUNDLED_LIBRARIES}; ${LIBRARIES.join(";")}`))).toEqual(names(apart));
});

test.each(GATES)(
  "in each state of %s, once its pins are ordered, one high-threshold group blocks the channel",
  (kind) => {
    const groups = OXIDE_DEVICES.filter(({ cell, threshold }) => cell.kind === kind && /^H[NP][A-C]?$/.test(threshold));
    const fast = statesOf(`OX_${kind}_X1_FAST`);
    const inputs = Math.log2(fast.length);
    for (let highs = 0; highs <= inputs; highs++) {
      // Off transistors go at the rail, which is the last pin's end.
      const state = kind.startsWith("NOR") ? 2 ** inputs - 2 ** (inputs - highs) : 2 ** highs - 1;
      const channel = (states: typeof fast) =>
        states.find(({ pins }) => pins % fast.length === state)?.components?.subthreshold ?? Number.NaN;
      const least = Math.min(...groups.map(({ name }) => channel(statesOf(name))));
      expect(channel(fast) / least, `${highs} high`).toBeGreaterThan(3);
    }
  },
);

testWith("ngspice")("the committed leakage is what the cards give", async () => {
  const sample = OXIDE_DEVICES.filter((_, at) => at % 12 === 0);
  for (const [name, { states }] of (await measureLeakage(sample, OXIDE_CELLS_PATH)).cells) {
    const ratios = statesOf(name).map(({ power }, index) => power / states[index].power);
    expect(ratios, name).toEqual(states.map(() => expect.closeTo(1, 3)));
  }
});

for (const design of ["c17_ox", "alu8_ox"]) {
  testWith("sta", "shared")(`${design} just meets its period with thin oxide, and not with thick`, () => {
    const [thick, thin] = ["THICK", "FAST"].map((variant) => {
      const netlist = textOf(designPath(`${design}.v`)).replaceAll("_THICK ", `_${variant} `);
      const commands = [`source {${designPath(`${design}.sdc`)}}`, 'puts "slack = [worst_slack -max]"'];
      return reading(openSta(netlist, design, commands, LIBRARIES), "slack");
    });
    expect(thick).toBeLessThan(0);
    expect(thin).toBeGreaterThan(0);
    expect(thin).toBeLessThan(5);
  });
}
