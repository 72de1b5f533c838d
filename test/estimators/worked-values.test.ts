import { expect, test } from "vitest";
import { readSpice } from "../../src/formats/spice/read-spice.ts";
import { buildCellCircuit } from "../../src/power/device/cell-circuit.ts";
import { guessStates } from "../../src/power/device/switch-level.ts";
import { accumulate, butzen } from "../../src/power/estimators/butzen.ts";
import type { DeviceTable } from "../../src/power/estimators/device-table.ts";
import { lee } from "../../src/power/estimators/lee.ts";
import { type Estimator, RAIL, sum, TOP } from "../../src/power/estimators/network.ts";
import { rahman } from "../../src/power/estimators/rahman.ts";
import { stable } from "../../src/power/estimators/stable.ts";
import { networksOf } from "../../src/power/estimators/stages.ts";
import { CELLS_PATH, MODELS_PATH } from "../../tools/characterize/process.ts";

// The papers give currents in nA but no transistors, so each method is handed its paper's figures for one device.

const nand3 = buildCellCircuit(readSpice([MODELS_PATH, CELLS_PATH]), {
  name: "NAND3_X1_SVT",
  inputs: ["A", "B", "C"],
  outputs: ["Y"],
  sequential: false,
});

/** States 000 to 111. The first digit is A, at the top of the stack. */
function nand3Currents<Data>(estimator: Estimator<Data>, nmos: Data, pmos: Data) {
  const guesses = guessStates(nand3);
  return [0, 4, 2, 6, 1, 5, 3, 7].map((inputs) => {
    const estimates = networksOf(nand3, guesses[inputs].levels, 1).map((network) =>
      estimator.estimate({
        ...network,
        devices: network.devices.map((device) => ({ ...device, data: network.isPmos ? pmos : nmos })),
      }),
    );
    const [subthreshold, gate] = [sum(estimates, (one) => one.subthreshold), sum(estimates, (one) => one.gate)];
    return { subthreshold, gate, total: subthreshold + gate };
  });
}

/** One digit for each gate, from the output down to the rail. */
function stack<Data>(gates: string, data: Data, voltage = 1) {
  const nodes = [TOP, ...[...gates.slice(1)].map((_, at) => TOP + 1 + at), RAIL];
  const devices = [...gates].map((gate, at) => ({ ends: [nodes[at], nodes[at + 1]] as const, on: gate === "1", data }));
  return { voltage, nodeCount: nodes.length, devices };
}

function expectWithin(share: number, found: number[], published: number[]) {
  expect(found).toHaveLength(published.length);
  for (const [at, value] of published.entries()) {
    expect(Math.abs(found[at] - value), `${found[at]} for ${value}`).toBeLessThanOrEqual(share * value);
  }
}

/** A transistor that obeys Butzen's equations exactly, with n = 1.45. */
const [THERMAL, ETA, GAMMA, K_ON, K_OFF] = [0.02585, 0.1, 0.2, 3, 4];
const SLOPE = 1.45 * THERMAL;
const NO_GATE_CURRENT = 1e-9;
function textbookDevice(gateScale: number): DeviceTable {
  const tunnelling = (k: number, oxide: number) => (oxide > 0 ? gateScale * Math.exp(-k / oxide) : 0);
  const channel = (on: boolean, drain: number, source: number): number => {
    if (drain < source) return -channel(on, source, drain);
    const drive = Number(on) - source + ETA * (drain - source) - GAMMA * source;
    return Math.exp(drive / SLOPE) * -Math.expm1((source - drain) / THERMAL);
  };
  return {
    type: "nmos",
    voltage: 1,
    thermalVoltage: THERMAL,
    channel,
    gate: (on, drain, source) =>
      on ? tunnelling(K_ON, 1 - Math.min(drain, source)) : tunnelling(K_OFF, drain) + tunnelling(K_OFF, source),
    junction: () => 0,
  };
}

const RASTOGI_65_NM = {
  states: {
    "000": { gate: 0, junction: 0 },
    "010": { gate: 8.83, junction: 54.6 },
    "001": { gate: 8.83, junction: 54.6 },
    "011": { gate: 17.65, junction: 109.3 },
    "100": { gate: 25.27, junction: 0 },
    "111": { gate: 1.6e-7, junction: 109.3 },
  },
  subthreshold: (drain: number, source: number) => (31.93 * (drain - source)) / 0.8,
};

test("stable: a 1 µm NMOS in state 010 leaks 95.36 nA", () => {
  const { subthreshold, gate, junction } = stable.estimate(stack("0", RASTOGI_65_NM, 0.8));
  expect([subthreshold, gate, junction]).toEqual([expect.closeTo(31.93, 9), 8.83, 54.6]);
  expect(subthreshold + gate + junction).toBeCloseTo(95.36, 9);
});

test("stable: each device of a stack takes the row of its own state", () => {
  // From the top, states 111, 010 and 100.
  const { gate, junction } = stable.estimate(stack("101", RASTOGI_65_NM, 0.8));
  expect([gate, junction]).toEqual([expect.closeTo(8.83 + 25.27, 5), expect.closeTo(109.3 + 54.6, 5)]);
});

test("stable: the node between two off devices is where their currents agree", () => {
  const { volts = [], subthreshold } = stable.estimate(
    stack("00", stable.characterize(textbookDevice(NO_GATE_CURRENT))),
  );
  const middle = volts[TOP + 1];
  // Equal currents give η·Vdd = (1 + γ + 2η)·v + n·VT·ln(1 − e^(−v/VT)).
  expect((1 + GAMMA + 2 * ETA) * middle + SLOPE * Math.log(-Math.expm1(-middle / THERMAL))).toBeCloseTo(ETA, 5);
  expect(subthreshold).toBeCloseTo(Math.exp((ETA * middle) / SLOPE) * -Math.expm1(-middle / THERMAL), 5);
});

test("butzen: the extracted constants give back the equations at biases that were not measured", () => {
  const table = textbookDevice(100);
  const device = butzen.characterize(table);
  expectWithin(
    1e-6,
    [device.size, device.subthreshold(0.07, 0.03), device.gate(true, 0.6), device.gate(false, 0.5)],
    [1, table.channel(false, 0.1, 0.07), 100 * Math.exp(-K_ON / 0.6), 100 * Math.exp(-K_OFF / 0.5)],
  );
});

test("butzen: where one path gives 120 mV and another 138 mV, the node is at 138 mV", () => {
  const offs = [2, 3].flatMap((between) => [
    { source: RAIL, drain: between },
    { source: between, drain: 4 },
  ]);
  expect(accumulate(offs, [0, 0, 0.02, 0.038, 0.1], 4)).toBeCloseTo(0.138, 9);
});

test("butzen: one pass puts three off NMOS where their equations balance, the low node at a few tens of mV", () => {
  // The paper's 30 mV is for a transistor whose constants it does not give.
  const table = textbookDevice(NO_GATE_CURRENT);
  const { volts = [], subthreshold } = butzen.estimate(stack("000", butzen.characterize(table)));
  const [high, low] = volts.slice(TOP + 1);
  expectWithin(0.5, [low], [0.03]);
  expectWithin(0.25, [table.channel(false, 1, high), table.channel(false, high, low)], [subthreshold, subthreshold]);
});

test("butzen: an off, on, off stack leaks more than Isub alone, and less than Isub and Ig taken apart", () => {
  // The paper's 19.76, 26.94 and 45.48 nA come from constants that it does not give.
  const leakage = (gateScale: number) => {
    const { subthreshold, gate } = butzen.estimate(stack("010", butzen.characterize(textbookDevice(gateScale))));
    return subthreshold + gate;
  };
  const table = textbookDevice(25);
  expect(leakage(25)).toBeGreaterThan(leakage(NO_GATE_CURRENT));
  expect(leakage(25)).toBeLessThan(leakage(NO_GATE_CURRENT) + table.gate(true, 0, 0) + table.gate(false, 1, 0));
});

test.each([
  {
    oxide: 15,
    offStacks: [5.626, 0.709, 0.382],
    belowOnDevice: [3.804, 0.676],
    gates: [6.339, 1.275],
    threePmos: 28.273,
    gate: [0, 6.339, 1.275, 12.677, 0, 6.339, 0, 19.015],
    total: [0.382, 7.048, 1.275, 18.303, 0.676, 10.143, 3.804, 47.288],
  },
  {
    oxide: 17,
    offStacks: [6.774, 0.402, 0.196],
    belowOnDevice: [3.72, 0.382],
    gates: [0.761, 0.446],
    threePmos: 31.971,
    gate: [0, 0.761, 0.446, 1.522, 0, 0.761, 0, 2.282],
    total: [0.196, 1.163, 0.446, 8.295, 0.382, 4.481, 3.72, 34.253],
  },
])("lee: the NAND3 table at $oxide Å", ({ offStacks, belowOnDevice, gates, threePmos, gate, total }) => {
  const found = nand3Currents(
    lee,
    {
      subthreshold: offStacks[0],
      stackFactor: (height, hasOnAbove) => (hasOnAbove ? belowOnDevice : offStacks)[height - 1] / offStacks[0],
      gate: (offBelow) => gates[offBelow],
    },
    { subthreshold: threePmos / 3, stackFactor: () => 1, gate: () => 0 },
  );
  expect(found.map((state) => state.gate)).toEqual(gate.map((value) => expect.closeTo(value, 2)));
  expect(found.map((state) => state.total)).toEqual(total.map((value) => expect.closeTo(value, 2)));
});

test("rahman: the NAND3 table", () => {
  // The paper gives no unit currents. These are solved from six states, so 011 and 101 are predictions.
  const found = nand3Currents(
    rahman,
    {
      subthreshold: 2.5,
      stackFactor: (height) => [1, 0.312, 0.188][height - 1],
      forward: 13.98,
      backward: (onAbove) => [5.51, 2.26, 1.6][onAbove],
    },
    { subthreshold: 3.6, stackFactor: () => 1, forward: 0.09, backward: () => 0.544 },
  );
  const column = (key: "subthreshold" | "gate" | "total") => found.map((state) => state[key]);
  expectWithin(1e-6, column("subthreshold"), [0.47, 0.78, 0.78, 2.5, 0.78, 2.5, 2.5, 10.8]);
  expectWithin(0.01, column("gate"), [5.78, 19.67, 5.69, 33.54, 2.44, 16.22, 1.69, 43.572]);
  expectWithin(0.01, column("total"), [6.25, 20.45, 6.47, 36.04, 3.22, 18.72, 4.19, 54.372]);
});
