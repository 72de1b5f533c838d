import { join } from "node:path";
import { expect } from "vitest";
import { readSpice } from "../../src/formats/spice/read-spice.ts";
import { characterizeLeakage } from "../../src/power/device/characterize.ts";
import { readLeakageModel } from "../../src/power/device/model-file.ts";
import { root, testWith } from "../support/needs.ts";
import { openShell } from "../support/shell.ts";
import { bundledFiles, compareWithNgspice, randomCircuit, useScratchCache } from "./circuits.ts";
import { nangateCells, nangateFiles, readNangate, referenceRows } from "./nangate.ts";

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
  testWith("ngspice", "shared")(`Nangate45 with ${cards} at ${celsius} C meets the reference`, () => {
    const rows = referenceRows().filter(({ models, temperature }) => models === cards && temperature === celsius);
    expect(rows).toHaveLength(4);
    useScratchCache();
    const shell = openShell(readNangate(cards));
    for (const { name, voltage, vector, loaded, isolated } of rows) {
      shell.run(`read_verilog $data/netlists/${name}.v; link_design ${name.split("_")[0]}`);
      shell.run(`characterize_leakage -voltage ${voltage} -temperature ${celsius}`);
      const { total, unloaded } = shell.json(`report_leakage -model device -loading -vector {${vector}}`);
      expect(Math.abs(unloaded / isolated - 1)).toBeLessThan(1e-5);
      expect(Math.abs(total / loaded - 1)).toBeLessThan(0.005);
      expect(Math.abs((total - unloaded) / (loaded - isolated) - 1)).toBeLessThan(0.1);
    }
  });
}
