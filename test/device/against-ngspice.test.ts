import { join } from "node:path";
import { expect } from "vitest";
import { readSpice } from "../../src/formats/spice/read-spice.ts";
import { characterizeLeakage } from "../../src/power/device/characterize.ts";
import { readLeakageModel } from "../../src/power/device/model-file.ts";
import { root, testWith } from "../support/needs.ts";
import { bundledFiles, compareWithNgspice, randomCircuit, solveCircuit } from "./circuits.ts";
import { flatNetlist, nangateCells, nangateFiles, referenceRows } from "./nangate.ts";

function expectClose(errors: ReturnType<typeof compareWithNgspice>) {
  expect(errors.totalError).toBeLessThan(0.005);
  expect(errors.changeError).toBeLessThan(0.1);
  expect(errors.offsetError).toBeLessThan(0.01);
}

for (const threshold of ["HVT", "SVT", "LVT", ""]) {
  testWith("ngspice")(`random circuits of bundled ${threshold || "mixed"} cells agree with ngspice`, () => {
    const model = readLeakageModel(join(root, "liberty/sw45_leakage.json"));
    const cells = [...model.cells.values()].filter(({ name }) => name.endsWith(threshold));
    for (let seed = 1; seed <= 5; seed++) {
      expectClose(compareWithNgspice(bundledFiles, model, randomCircuit(cells, 150, seed)));
    }
  });
}

testWith("ngspice", "shared")("a net pulled over 100 mV from either rail agrees with ngspice", async () => {
  const files = nangateFiles("thin_oxide.inc");
  const cells = nangateCells(["INV_X1", "NAND2_X1"]);
  const model = await characterizeLeakage(readSpice(files), cells, { voltage: 1.1, temperature: 25 });
  for (const [a, fanOut] of [300, 100].entries()) {
    const receivers = Array.from({ length: fanOut }, (_, index) => ({
      subcircuit: "NAND2_X1",
      pins: { A1: "y", A2: index % 2 ? "VDD" : "y" },
    }));
    const instances = [{ subcircuit: "INV_X1", pins: { A: "a", ZN: "y" } }, ...receivers];
    const errors = compareWithNgspice(files, model, { instances, inputs: { a } });
    expect(errors.largestOffset).toBeGreaterThan(0.1);
    expectClose(errors);
  }
});

for (const [cards, celsius] of [
  ["NMOS_VTL.inc PMOS_VTL.inc", 25],
  ["NMOS_VTL.inc PMOS_VTL.inc", 110],
  ["thin_oxide.inc", 25],
] as const) {
  testWith("ngspice", "shared")(`Nangate45 with ${cards} at ${celsius} C meets the reference`, async () => {
    const rows = referenceRows().filter(({ models, temperature }) => models === cards && temperature === celsius);
    expect(rows).toHaveLength(4);
    const cells = nangateCells(rows.flatMap(({ name }) => flatNetlist(name).map(({ subcircuit }) => subcircuit)));
    const model = await characterizeLeakage(readSpice(nangateFiles(cards)), cells, rows[0]);
    for (const row of rows) {
      const { loaded, isolated } = solveCircuit(model, { instances: flatNetlist(row.name), inputs: row.inputs });
      expect(Math.abs(isolated / row.isolated - 1)).toBeLessThan(1e-5);
      expect(Math.abs(loaded / row.loaded - 1)).toBeLessThan(0.005);
      expect(Math.abs((loaded - isolated) / (row.loaded - row.isolated) - 1)).toBeLessThan(0.1);
    }
  });
}
