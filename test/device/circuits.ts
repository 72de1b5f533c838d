import { join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { LoadingSolver } from "../../src/power/device/loading-solver.ts";
import type { CellInterface, DeviceCell, LeakageModel } from "../../src/power/device/model.ts";
import { root } from "../support/needs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { type SpiceInstance, simulateWholeCircuit } from "../support/whole-circuit.ts";

export const bundledFiles = ["sw45_models.sp", "sw45_cells.sp"].map((file) => join(root, "liberty", file));

/** Gives the current test an empty cache, and undoes any change to the environment after it. */
export function useScratchCache() {
  const folder = scratchFolder();
  vi.stubEnv("SLACKWATER_CACHE", folder);
  onTestFinished(() => void vi.unstubAllEnvs());
  return join(folder, "ngspice");
}

export type Bits = Record<string, number>;

/** A gate-level circuit with a value on each input and register output. */
export interface TestCircuit {
  instances: SpiceInstance[];
  inputs: Bits;
  stored?: Bits;
}

export function gate(name: string, inputs: string, outputs = "Y", sequential = false): CellInterface {
  return { name, inputs: inputs.split(" ").filter(Boolean), outputs: outputs.split(" "), sequential };
}

export const sum = (values: Iterable<number>) => [...values].reduce((total, value) => total + value, 0);

const pinsOf = (cell: DeviceCell) => [...cell.inputs, ...cell.outputs];

/** Logic simulation by lookup: an instance takes the one state that fits the values known so far. */
function simulate(cells: DeviceCell[], { instances, inputs, stored }: TestCircuit) {
  const values: Bits = { VDD: 1, VSS: 0, ...inputs, ...stored };
  const states = new Int32Array(instances.length).fill(-1);
  for (let pass = 0; states.includes(-1); pass++) {
    if (pass > instances.length) throw new Error("the circuit has a loop or an undriven net");
    for (const [index, cell] of cells.entries()) {
      const nets = pinsOf(cell).map((pin) => instances[index].pins[pin]);
      if (states[index] >= 0 || nets.some((net, pin) => pin < cell.inputs.length && !(net in values))) continue;
      const fits = (pins: number) => nets.every((net, pin) => !(net in values) || values[net] === ((pins >> pin) & 1));
      states[index] = cell.states.findIndex(({ pins }) => fits(pins));
      for (const [pin, net] of nets.entries()) if (net) values[net] = (cell.states[states[index]].pins >> pin) & 1;
    }
  }
  return { values, states };
}

export function solveCircuit(model: LeakageModel, circuit: TestCircuit) {
  const cells = circuit.instances.map(({ subcircuit }) => model.cells.get(subcircuit) as DeviceCell);
  const { values, states } = simulate(cells, circuit);
  const nets = Object.keys(values).filter((net) => net !== "VDD" && net !== "VSS");
  const ids = new Map(nets.map((net, id) => [net, id]));
  const firstPin = new Int32Array(cells.length + 1);
  for (const [index, cell] of cells.entries()) firstPin[index + 1] = firstPin[index] + pinsOf(cell).length;
  const pinNet = Int32Array.from(
    cells.flatMap((cell, index) => pinsOf(cell).map((pin) => ids.get(circuit.instances[index].pins[pin]) ?? -1)),
  );
  const solver = new LoadingSolver({ netCount: nets.length, cells, firstPin, pinNet, netName: (net) => nets[net] });
  const solution = solver.solve(states);
  return { solver, states, solution, nets, values, isolated: sum(solution.isolated), loaded: sum(solution.loaded) };
}

/** Our errors against ngspice on the whole circuit, as fractions. The offsets' is a share of the largest offset. */
export function compareWithNgspice(files: string[], model: LeakageModel, circuit: TestCircuit) {
  const { nets, values, solution, isolated, loaded } = solveCircuit(model, circuit);
  // The bundled flip-flop's storage nodes: the master follows D while the clock is low, and holds Q while it is high.
  const instances = circuit.instances.map((instance) => {
    const { CK, D, Q } = instance.pins;
    if (!instance.subcircuit.startsWith("DFF")) return instance;
    const [master, slave] = [values[values[CK] ? Q : D], values[Q]];
    return { ...instance, inside: { master, mastern: 1 - master, slave, slaven: 1 - slave } };
  });
  const { power, volts } = simulateWholeCircuit({
    ...model,
    files,
    instances,
    inputs: circuit.inputs,
    expected: values,
  });
  const offsets = nets.map((net) => (volts.get(net) as number) - values[net] * model.voltage);
  const largestOffset = Math.max(...offsets.map(Math.abs));
  return {
    change: power / isolated - 1,
    largestOffset,
    totalError: Math.abs(loaded / power - 1),
    changeError: Math.abs((loaded - isolated) / (power - isolated) - 1),
    offsetError: Math.max(...offsets.map((offset, net) => Math.abs(solution.offset[net] - offset))) / largestOffset,
  };
}

/** Random logic in shuffled order, with feedback through flip-flops and a few nets of high fan-out. */
export function randomCircuit(cells: readonly DeviceCell[], size: number, seed: number): TestCircuit {
  let state = seed;
  const below = (count: number) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * count);
  };
  const pick = <T>(items: readonly T[]) => items[below(items.length)];
  const randomBits = (prefix: string) => Object.fromEntries([...Array(8).keys()].map((n) => [prefix + n, below(2)]));
  const [inputs, stored] = [randomBits("in"), randomBits("q")];
  const nets = [...Object.keys(inputs), ...Object.keys(stored)];
  const busy = ["q0"];
  const source = () => (below(40) === 0 ? pick(["VDD", "VSS"]) : pick(below(4) === 0 ? busy : nets));

  const flipFlops = cells.filter(({ name }) => name.startsWith("DFF"));
  const gates = cells.filter((cell) => !flipFlops.includes(cell));
  const instances: SpiceInstance[] = [];
  const place = (cell: DeviceCell, output: string) => {
    const pins = Object.fromEntries([...cell.inputs.map((pin) => [pin, source()]), [cell.outputs[0], output]]);
    instances.splice(below(instances.length + 1), 0, { subcircuit: cell.name, pins });
  };
  for (let index = 0; index < size - 8; index++) {
    place(pick(gates), `n${index}`);
    nets.push(`n${index}`);
    if (index === 10) busy.push("n10");
  }
  for (const output of Object.keys(stored)) place(pick(flipFlops), output);
  return { instances, inputs, stored };
}
