import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readLeakageModel } from "../../src/power/device/model-file.ts";
import { readSensitivities, sensitivityFileFor } from "../../src/variation/sensitivity-file.ts";
import { bundledPath, CELLS_PATH, MODELS_PATH } from "../../tools/characterize/process.ts";
import { testWith } from "../support/needs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { BUNDLED_LIBRARIES } from "../support/shell.ts";
import { constrained, shellWith } from "../support/tiny-library.ts";
import { simulateWholeCircuit } from "../support/whole-circuit.ts";

const oneGate = (cell: string) =>
  shellWith(
    { "top.txt": `module top (input a, b, output y); ${cell} g (.A(a), .B(b), .Y(y)); endmodule` },
    `${BUNDLED_LIBRARIES}; read_verilog $dir/top.txt; ${constrained(50)}`,
  );

/** The bundled cards and cells with their text changed. */
function shiftedFiles({ length = 0, threshold = 0, oxide = 0 }) {
  const models = readFileSync(MODELS_PATH, "utf8")
    .replace(/vth0=(-?)(\S+)/g, (_, sign, volts) => `vth0=${sign}${Number(volts) + threshold}`)
    .replace(/(tox[ep])=(\S+)/g, (_, name, metres) => `${name}=${Number(metres) + 1.6e-9 * oxide}`);
  const cells = readFileSync(CELLS_PATH, "utf8").replaceAll("L=45n", `L=${45 * (1 + length)}n`);
  const folder = scratchFolder({ "models.sp": models, "cells.sp": cells });
  return ["models.sp", "cells.sp"].map((name) => join(folder, name));
}

testWith("ngspice")("the shipped slopes are those of a deck written apart, with the cards edited as text", () => {
  const cell = "NAND2_X1_HVT";
  const instances = ["l l", "l h", "h l", "h h"].map((nets) => ({
    subcircuit: cell,
    pins: { A: nets[0], B: nets[2] },
  }));
  const power = (shift: object) =>
    simulateWholeCircuit({ files: shiftedFiles(shift), voltage: 1, temperature: 25, instances, inputs: { l: 0, h: 1 } })
      .power;
  const [ours] = oneGate(cell).json("report_yield").sensitivities;
  for (const name of ["length", "threshold", "oxide"]) {
    const slope = Math.log(power({ [name]: 0.002 }) / power({ [name]: -0.002 })) / 0.004;
    // Ours is a chord across three sigma each way, and this is a tangent.
    expect(Math.abs(ours[name] / slope - 1), name).toBeLessThan(0.05);
  }
});

testWith("ngspice")("the shipped delay slope is within 10% of a ring oscillator's, whose fan-out is less", () => {
  const period = (length: number) => {
    const ring = [0, 1, 2, 3, 4].map((at) => `x${at} n${at} n${(at + 1) % 5} vdd 0 INV_X1_SVT`);
    const input = [
      "ring",
      ...shiftedFiles({ length }).map((file) => `.include "${file}"`),
      ...ring,
      "vdd vdd 0 1\n.ic v(n0)=0\n.tran 0.5p 400p",
      ".meas tran cycle trig v(n0) val=0.5 rise=2 targ v(n0) val=0.5 rise=3\n.end\n",
    ].join("\n");
    const env = { ...process.env, OMP_THREAD_LIMIT: "1" };
    const output = execFileSync("ngspice", ["-b", "-n"], { input, env, cwd: scratchFolder(), stdio: "pipe" });
    return Number(/^cycle\s*=\s*(\S+)/m.exec(output.toString())?.[1]);
  };
  const { slow } = oneGate("NAND2_X1_SVT").json("report_yield").delay_sensitivity;
  expect(Math.abs(slow / (Math.log(period(0.05) / period(-0.05)) / 0.1) - 1)).toBeLessThan(0.1);
});

testWith("ngspice")("sweeps give the shipped figures again, and follow the temperature", () => {
  const shell = oneGate("NOR2_X1_LVT");
  const [shipped] = shell.json("report_yield").sensitivities;
  const sweptAt = (degrees: number) =>
    shell.json(`characterize_leakage -voltage 1 -temperature ${degrees}; report_yield`).sensitivities[0];
  const [same, hot] = [sweptAt(25), sweptAt(125)];
  expect([shipped.origin, same.origin]).toEqual(["library", "ngspice"]);
  for (const name of ["length", "curvature", "threshold", "oxide"])
    expect(same[name] / shipped[name]).toBeCloseTo(1, 2);
  // The subthreshold swing is in proportion to absolute temperature.
  expect(hot.threshold / same.threshold).toBeCloseTo(298 / 398, 1);
});

test.each(["sw45_leakage.json", "sw45ox_leakage.json"])("every cell of %s has sensitivities", (name) => {
  const path = bundledPath(name);
  expect([...readSensitivities(sensitivityFileFor(path)).keys()].sort()).toEqual(
    [...readLeakageModel(path).cells.keys()].sort(),
  );
});

test.each([
  ['{"format":"slackwater-sensitivities","version":2,"cells":{}}', "has format version 2"],
  ['{"format":"slackwater-sensitivities","version":1,"cells":{"INV":{"gate":{}}}}', "INV lacks a number"],
  ['{"format":"slackwater-sens', "is damaged"],
  ["null", "is not a file of sensitivities"],
])("the file %s is refused", (text, message) => {
  expect(() => readSensitivities(join(scratchFolder({ "s.json": text }), "s.json"))).toThrow(message);
});
