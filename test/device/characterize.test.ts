import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readSpice } from "../../src/formats/spice/read-spice.ts";
import { characterizeLeakage } from "../../src/power/device/characterize.ts";
import type { CellInterface, DeviceCell, LeakageComponents } from "../../src/power/device/model.ts";
import { testWith } from "../support/needs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { simulateWholeCircuit } from "../support/whole-circuit.ts";
import { bundledFiles, compareWithNgspice, gate } from "./circuits.ts";
import { nangateCells, nangateFiles } from "./nangate.ts";

const room = { voltage: 1, temperature: 25 };
const cards = readFileSync(bundledFiles[0], "utf8");
const inverter = `.subckt INV A Y VDD VSS
mn Y A VSS VSS nmos_lvt w=300n l=45n m=2
mp Y A VDD VDD pmos_lvt w=450n l=45n
.ends
`;
const spiceFile = (text: string, models = cards) => [join(scratchFolder({ "a.sp": text + models }), "a.sp")];

async function characterize(files: string[], cell: CellInterface, conditions = room) {
  return (await characterizeLeakage(readSpice(files), [cell], conditions)).cells.get(cell.name) as DeviceCell;
}

testWith("ngspice")("a nested cell's power and output offset are those of its own netlist", async () => {
  const buffer = (last: string) =>
    spiceFile(`${inverter}.subckt BUF A Y VDD VSS\nx1 A n VDD VSS INV\n${last}\n.ends\n`);
  const cell = { ...gate("BUF", "A"), truth: [0, 1] };
  const { states } = await characterize(buffer("x2 n Y VDD VSS INV m=3"), cell);
  // The copies are spelt out for ngspice 39, which lets an instance's m replace its transistors' own.
  const files = buffer([2, 3, 4].map((copy) => `x${copy} n Y VDD VSS INV`).join("\n"));
  expect(states.map(({ pins }) => pins)).toEqual([0b00, 0b11]);
  for (const a of [0, 1]) {
    const instances = [{ subcircuit: "BUF", pins: { A: "a", Y: "y" } }];
    const { power, volts } = simulateWholeCircuit({ ...room, files, instances, inputs: { a } });
    expect(states[a].power / power).toBeCloseTo(1, 5);
    expect(states[a].outputOffsets[0] / Math.abs((volts.get("y") as number) - a)).toBeCloseTo(1, 2);
  }
});

testWith("ngspice")("each component is the power lost when its mechanism is switched off", async () => {
  const slow = inverter.replaceAll("lvt", "hvt");
  const noGate = cards.replaceAll("igcmod=1 igbmod=1", "igcmod=0 igbmod=0");
  const channelOnly = noGate.replace(/\b(js[sd]|jtsswg[sd])=\S+/g, "$1=0");
  const instances = [{ subcircuit: "INV", pins: { A: "a" } }];
  const { states } = await characterize(spiceFile(slow), gate("INV", "A"));
  for (const { pins, components } of states) {
    const [all, withoutGate, channel] = [cards, noGate, channelOnly].map(
      (models) =>
        simulateWholeCircuit({ ...room, files: spiceFile(slow, models), instances, inputs: { a: pins & 1 } }).power,
    );
    const { subthreshold, gate, junction } = components as LeakageComponents;
    expect(subthreshold / channel).toBeCloseTo(1, 2);
    expect(gate / (all - withoutGate)).toBeCloseTo(1, 2);
    expect(junction / (withoutGate - channel)).toBeCloseTo(1, 2);
  }
});

testWith("ngspice")("a model other than BSIM4 gives power without components", async () => {
  const bsim3 = ["nmos", "pmos"].map((type) => `.model ${type}_lvt ${type} level=8 version=3.3.0\n`).join("");
  const files = spiceFile(inverter.replaceAll("l=45n", "l=500n"), bsim3);
  const conditions = { voltage: 2.5, temperature: 125 };
  const [high] = (await characterize(files, gate("INV", "A"), conditions)).states;
  const instances = [{ subcircuit: "INV", pins: { A: "a" } }];
  expect(high.power / simulateWholeCircuit({ ...conditions, files, instances, inputs: { a: 1 } }).power).toBeCloseTo(
    1,
    3,
  );
  expect(high.components).toBeUndefined();
});

testWith("ngspice")("a hot flip-flop has a state for every CK, D and Q", async () => {
  const { states } = await characterize(bundledFiles, gate("DFF_X1_HVT", "CK D", "Q", true), {
    voltage: 1.2,
    temperature: 125,
  });
  expect(states.map(({ pins }) => pins)).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
});

testWith("ngspice", "shared")("a latch and a flip-flop with reset have only their stable states", async () => {
  const files = nangateFiles("NMOS_VTL.inc PMOS_VTL.inc");
  const [latch, flipFlop] = await Promise.all(
    nangateCells(["DLH_X1", "DFFR_X1"], true).map((cell) => characterize(files, cell)),
  );
  // From the right: D G Q, and D RN CK Q QN.
  const listed = ({ states }: DeviceCell) => states.map(({ pins }) => pins);
  expect(listed(latch)).toEqual([0b000, 0b001, 0b010, 0b100, 0b101, 0b111]);
  expect(listed(flipFlop)).toEqual([
    0b01010,
    0b01011,
    0b01110,
    0b01111,
    ...[0, 1, 2, 3, 4, 5, 6, 7].map((n) => 0b10000 + n),
  ]);
});

testWith("ngspice")("load and offset pass through a cell made of transmission gates", async () => {
  const files = spiceFile(`${inverter}.subckt MUX A B S Y VDD VSS
x1 S sn VDD VSS INV
m1 A sn Y VSS nmos_lvt w=300n l=45n
m2 A S Y VDD pmos_lvt w=450n l=45n
m3 B S Y VSS nmos_lvt w=300n l=45n
m4 B sn Y VDD pmos_lvt w=450n l=45n
.ends
`);
  const progress: number[][] = [];
  const cells = [gate("INV", "A"), gate("MUX", "A B S")];
  const model = await characterizeLeakage(readSpice(files), cells, room, (...counts) => progress.push(counts));
  expect(progress.flat()).toEqual([1, 2, 2, 2]);
  const instances = [
    { subcircuit: "INV", pins: { A: "a", Y: "b" } },
    { subcircuit: "INV", pins: { A: "b", Y: "c" } },
    { subcircuit: "MUX", pins: { A: "b", B: "c", S: "s", Y: "d" } },
    { subcircuit: "MUX", pins: { A: "d", B: "a", S: "VSS", Y: "e" } },
    ...Array.from({ length: 20 }, () => ({ subcircuit: "INV", pins: { A: "e" } })),
  ];
  for (const s of [0, 1]) {
    const { changeError, offsetError } = compareWithNgspice(files, model, { instances, inputs: { a: 1, s } });
    expect(changeError).toBeLessThan(0.1);
    expect(offsetError).toBeLessThan(0.02);
  }
});

testWith("ngspice")("refuses a cell with the wrong function, or whose output floats", async () => {
  const buffer = { ...gate("INV", "A"), truth: [0, 1] };
  await expect(characterize(spiceFile(inverter), buffer)).rejects.toThrow(
    "a.sp:1: with A=0, subcircuit INV gives Y=1, but the cell's function gives Y=0",
  );
  const openDrain = spiceFile(inverter.replace("mp Y A", "mp Y VDD"));
  await expect(characterize(openDrain, gate("INV", "A"))).rejects.toThrow("with A=0, subcircuit INV does not drive Y");
});

testWith("ngspice")("names that mean something to ngspice never reach it", async () => {
  const odd = spiceFile(inverter.replaceAll(" Y ", " `y`>(0) ").replace("mn ", "m`n`&> "));
  const plain = await characterize(spiceFile(inverter), gate("INV", "A"));
  expect((await characterize(odd, gate("INV", "A", "`y`>(0)"))).states).toEqual(plain.states);
});

test.each([
  [inverter, gate("INW", "A"), "cell INW has no subcircuit in the SPICE files read. Did you mean inv?"],
  [inverter, gate("INV", "I"), "a.sp:1: subcircuit INV has no port for pin I"],
  [inverter.replaceAll("VDD", "BIAS"), gate("INV", "A"), "node bias of INV is neither a pin of the cell nor a rail"],
  [inverter.replace("Y VDD VSS", "Y"), gate("INV", "A"), "INV is not connected to both supply and ground"],
  [
    `${inverter.replace("pmos_lvt", "fin")}.model fin pmos level=72\n`,
    gate("INV", "A"),
    "a.sp:5: model fin has level 72",
  ],
  [inverter.replace("mn Y A", "mn Y store"), gate("INV", "A", "Y", true), "INV holds no static state with A=0"],
])("refuses a netlist that does not fit its cell (%#)", async (text, cell, message) => {
  await expect(characterize(spiceFile(text), cell)).rejects.toThrow(message);
});

test("refuses impossible conditions", async () => {
  const run = (change: object) => characterize(bundledFiles, gate("INV_X1_HVT", "A"), { ...room, ...change });
  await expect(run({ voltage: 0 })).rejects.toThrow("the voltage must be above 0");
  await expect(run({ temperature: -300 })).rejects.toThrow("the temperature must be above -273.15");
});
