import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import type { DeviceState } from "../../src/power/device/model.ts";
import { readLeakageModel } from "../../src/power/device/model-file.ts";
import { CELLS, FLIP_FLOP } from "../../tools/characterize/cells.ts";
import { measureLeakage } from "../../tools/characterize/leakage.ts";
import { bundledPath, CELLS_PATH } from "../../tools/characterize/process.ts";
import { netlistFile, sw45Device } from "../../tools/characterize/transistors.ts";
import { measureTransitions, switchesOutput } from "../../tools/characterize/transitions.ts";
import { testWith } from "../support/needs.ts";
import { libraryPath, netlistAt, THRESHOLDS, textOf, yosys } from "./tools.ts";

const model = readLeakageModel(bundledPath("sw45_leakage.json"));
const devices = (["HVT", "SVT", "LVT"] as const).flatMap((vt) => CELLS.map((cell) => sw45Device(cell, vt)));
const cellTexts = new Map(
  THRESHOLDS.flatMap((threshold) =>
    textOf(libraryPath(threshold))
      .split(/^ {2}cell \(/m)
      .slice(1),
  ).map((text) => [text.slice(0, text.indexOf(")")), text]),
);

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

/** Every device state, with a way to evaluate a Liberty expression in it. Ours are also valid JavaScript. */
function statesOf(name: string) {
  const { inputs, outputs, states } = model.cells.get(name) ?? expect.unreachable(`${name} has no leakage model`);
  return states.map((state) => {
    const pins = Object.fromEntries([...inputs, ...outputs].map((pin, bit) => [pin, (state.pins >> bit) & 1]));
    return { ...state, values: pins, holds: (expression: string) => Boolean(runInNewContext(expression, pins)) };
  });
}

/** Watts, with each cell's states equally likely. */
function multiplierLeakage(threshold: string, part = (state: DeviceState) => state.power) {
  const instances = netlistAt("multiplier", threshold).match(/\w+_[HSL]VT\b/g) ?? [];
  const meanOf = ({ states }: { states: readonly DeviceState[] }) => sum(states.map(part)) / states.length;
  return sum(instances.map((name) => meanOf(model.cells.get(name) ?? expect.unreachable(name))));
}

test("the committed transistor netlists are what the generator writes", () => {
  expect(textOf(CELLS_PATH)).toBe(netlistFile("sw45", devices));
});

test("the libraries and the leakage model hold the same 28 cells at three thresholds", () => {
  expect([...cellTexts.keys()].sort()).toEqual([...model.cells.keys()].sort());
  expect(cellTexts.size).toBe(3 * 28);
});

test("each Liberty function gives the output that ngspice found in every state", () => {
  for (const [name, text] of cellTexts) {
    if (name.startsWith("DFF")) continue;
    const logic = text.match(/function : "(.*)"/)?.[1] ?? expect.unreachable(name);
    for (const { values, holds } of statesOf(name)) expect(holds(logic), name).toBe(values.Y === 1);
  }
});

test("each state has one Liberty leakage value, which is the leakage model's", () => {
  for (const [name, text] of cellTexts) {
    const groups = [...text.matchAll(/leakage_power \(\) \{\s+(?:when : "(.*)";\s+)?value : (.*);/g)];
    const states = statesOf(name);
    expect(groups, name).toHaveLength(states.length);
    for (const { power, holds } of states) {
      const matching = groups.filter(([, when = "1"]) => holds(when)).map(([, , value]) => Number(value));
      expect(matching, name).toEqual([expect.closeTo(power * 1e9, 8)]);
    }
    const mean = (sum(states.map(({ power }) => power)) / states.length) * 1e9;
    expect(Number(text.match(/cell_leakage_power : (.*);/)?.[1]), name).toBeCloseTo(mean, 7);
  }
});

test("LVT leaks over 100 times as much as HVT, with SVT near their geometric mean", () => {
  const [high, standard, low] = THRESHOLDS.map((threshold) => multiplierLeakage(threshold));
  expect(low / high).toBeGreaterThan(100);
  expect(Math.abs(Math.log(standard / Math.sqrt(low * high)))).toBeLessThan(Math.log(1.3));
});

test("gate tunnelling is under 1% of LVT leakage and over a third of HVT leakage", () => {
  const gateShare = (threshold: string) =>
    multiplierLeakage(threshold, ({ components }) => components?.gate ?? Number.NaN) / multiplierLeakage(threshold);
  expect(gateShare("LVT")).toBeLessThan(0.01);
  expect(gateShare("HVT")).toBeGreaterThan(1 / 3);
});

testWith("ngspice")("the committed leakage is what the cards give", async () => {
  for (const [name, { states }] of (await measureLeakage(devices, CELLS_PATH)).cells) {
    const ratios = statesOf(name).map(({ power }, index) => power / states[index].power);
    expect(ratios, name).toEqual(states.map(() => expect.closeTo(1, 3)));
  }
});

testWith("ngspice")("the committed delay tables are what the cards give", async () => {
  for (const device of [sw45Device(CELLS[0], "HVT"), sw45Device(FLIP_FLOP, "LVT")]) {
    const { name } = device;
    const switching = (await measureTransitions(device)).filter(switchesOutput);
    const tables = [...(cellTexts.get(name) ?? "").matchAll(/cell_(?:rise|fall) \(\w+\) \{([^}]*)\}/g)];
    const committed = tables.flatMap(([, values]) => values.match(/-?[\d.]+/g) ?? []).map(Number);
    const measured = switching.flatMap(({ responses }) => responses.flat().map(({ delay }) => delay));
    expect(committed, name).toEqual(measured.map((delay) => expect.closeTo(delay, 0.5)));
  }
});

for (const threshold of THRESHOLDS) {
  testWith("yosys")(`Yosys maps a counter to the ${threshold} library without complaint`, () => {
    const library = `"${libraryPath(threshold)}"`;
    const output = yosys(
      [
        `read_liberty -lib ${library}; read_verilog counter.v; synth -top counter`,
        `dfflibmap -liberty ${library}; abc -liberty ${library}; opt_clean`,
        `select -assert-count 6 t:DFF_X1_${threshold}; select -assert-none t:$*`,
      ],
      { "counter.v": "module counter (input c, output reg [5:0] n); always @(posedge c) n <= n + 1; endmodule" },
    );
    // ABC says this of any logic that Yosys hands it.
    expect(output.replaceAll("Warning: The network is combinational", "")).not.toMatch(/warning/i);
  });
}
