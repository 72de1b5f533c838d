import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root, testWith } from "../support/needs.ts";
import { chooser } from "../support/random-design.ts";
import { scratchFolder } from "../support/scratch.ts";
import { bundled, openShell } from "../support/shell.ts";
import { C17, gate, library, shellWith } from "../support/tiny-library.ts";
import { simulateWholeCircuit } from "../support/whole-circuit.ts";

const files = ["sw45_models.sp", "sw45_cells.sp"].map((name) => join(root, "liberty", name));

/** The instances of a flat netlist as `write_verilog` writes it. */
function instancesIn(path: string) {
  return [...readFileSync(path, "utf8").matchAll(/^ {2}(\w+_\wVT) \S+ \((.*)\);$/gm)].map(
    ([, subcircuit, connections]) => ({
      subcircuit,
      pins: Object.fromEntries([...connections.matchAll(/\.(\w+)\((.*?)\)/g)].map(([, pin, net]) => [pin, net])),
    }),
  );
}

for (const [seed, assignment] of ["set_vt HVT *", "set_vt LVT *", "gdspom"].entries()) {
  testWith("ngspice")(`the loaded ALU is within 1% of ngspice, and its change within 25%, after ${assignment}`, () => {
    const netlist = join(scratchFolder(), "alu.v");
    const shell = openShell(`${bundled("alu8")}; ${assignment}; write_verilog ${netlist}`);
    const { below } = chooser(seed);
    const inputs = Object.fromEntries(
      shell
        .run("join [all_inputs]")
        .split(" ")
        .map((port) => [port, below(2)]),
    );
    const report = shell.json(`report_leakage -loading -top 1 -vector {${Object.entries(inputs).flat().join(" ")}}`);

    const instances = instancesIn(netlist);
    expect(instances.length).toBeGreaterThan(100);
    const conditions = { files, voltage: 1, temperature: 25 };
    const { power, volts } = simulateWholeCircuit({ ...conditions, instances, inputs });
    // The same cells again, each input on an ideal source at its rail and each output open.
    const level = (net: string) => ((volts.get(net) as number) > 0.5 ? "one" : "zero");
    const apart = instances.map(({ subcircuit, pins }) => ({
      subcircuit,
      pins: Object.fromEntries(Object.entries(pins).flatMap(([pin, net]) => (pin === "Y" ? [] : [[pin, level(net)]]))),
    }));
    const isolated = simulateWholeCircuit({ ...conditions, instances: apart, inputs: { zero: 0, one: 1 } }).power;

    expect(Math.abs(report.total / power - 1)).toBeLessThan(0.01);
    expect(Math.abs((report.total - report.unloaded) / (power - isolated) - 1)).toBeLessThan(0.25);
    const [{ name, offset, rail }] = report.nets;
    expect(offset / ((volts.get(name) as number) - (rail === "high" ? 1 : 0))).toBeCloseTo(1, 1);
  });
}

test("the loaded mean is the mean of the loaded vectors", () => {
  const shell = openShell(`${bundled("c17")}; set_vt LVT *`);
  const vectors = Array.from({ length: 32 }, (_, bits) =>
    shell.json(
      `report_leakage -loading -vector {N* ${bits.toString(2).padStart(5, "0")}}`.replace("N*", "{N1 N2 N3 N6 N7}"),
    ),
  );
  const mean = shell.json("report_leakage -loading");
  expect(mean.unloaded).toBe(shell.json("report_leakage").total);
  const change = vectors.reduce((sum, { total, unloaded }) => sum + (total - unloaded) / 32, 0);
  expect((mean.total - mean.unloaded) / change).toBeCloseTo(1, 6);
});

test("without a device model, loading says what is missing and gives no figure", () => {
  const shell = shellWith({ "a.lib": library("a", gate("NAND")), "c17.v": C17 }, "link_design");
  expect(shell.error("report_leakage -loading")).toMatch(/needs a device-level model.*none for NAND/);
  expect(shell.printed.stdout).toBe("");
});
