import { expect, test } from "vitest";
import { LoadingSolver } from "../../src/power/device/loading-solver.ts";
import { solveCircuit } from "./circuits.ts";
import { linearInverter, modelOf } from "./linear-cells.ts";

function fanOut(count: number, a: number) {
  const receivers = Array.from({ length: count }, () => ({ subcircuit: "INV", pins: { A: "y" } }));
  const instances = [...receivers, { subcircuit: "INV", pins: { A: "a", Y: "y" } }];
  return solveCircuit(modelOf(linearInverter("INV")), { instances, inputs: { a } });
}

function ringOfTwo(gain: number) {
  const cells = Array(2).fill(linearInverter("INV", gain));
  return new LoadingSolver({ netCount: 2, cells, firstPin: Int32Array.of(0, 2, 4), pinNet: Int32Array.of(0, 1, 1, 0) });
}

test.each([0, 1])("solves a worked example with input %i", (a) => {
  // (u - 0.1 mV) / 10 kΩ = 5 (1 µA - u / 1 MΩ)
  const distance = (1e-4 + 0.05) / 1.05;
  const { solution, nets } = fanOut(5, a);
  expect(solution.offset[nets.indexOf("y")]).toBeCloseTo(a ? distance : -distance, 9);
  expect(solution.offset[nets.indexOf("a")]).toBe(0);
  expect(solution.loaded[0] * 1e6).toBeCloseTo(1 + 10 * distance, 9);
  expect(solution.loaded[5]).toBe(1e-6);
  expect([...solution.isolated]).toEqual(Array(6).fill(1e-6));
});

test("solves a loop, and forgets the previous solve", () => {
  // (u - 0.1 mV - u / 5) / 10 kΩ = 1 µA - u / 1 MΩ
  const distance = (1e-4 + 0.01) / 0.81;
  const solver = ringOfTwo(0.2);
  const first = [...solver.solve(Int32Array.of(0, 1)).offset];
  expect(first[0]).toBeCloseTo(-distance, 7);
  expect([...solver.solve(Int32Array.of(1, 0)).offset]).toEqual(first.toReversed());
});

test("refuses a net beyond the measured range", () => {
  expect(() => fanOut(30, 1)).toThrow("net y is pulled more than 150 mV from its rail");
});

test("refuses states that disagree about a net", () => {
  expect(() => ringOfTwo(0).solve(Int32Array.of(0, 0))).toThrow("net 1 is both high and low");
});

test("says when it does not converge", () => {
  expect(() => ringOfTwo(-5).solve(Int32Array.of(0, 1))).toThrow("does not converge: net 1 is still moving");
});

test("solves an empty circuit", () => {
  expect(solveCircuit(modelOf(), { instances: [], inputs: {} }).loaded).toBe(0);
});
