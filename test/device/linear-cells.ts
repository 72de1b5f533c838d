import type { DeviceCell, LeakageModel } from "../../src/power/device/model.ts";

const sweepOffsets = [0.001, 0.05, 0.15];
const line = (slope: number) => sweepOffsets.map((volts) => slope * volts);

/**
 * An inverter simple enough to solve on paper. Its output is 10 kΩ to the rail, and rests 0.1 mV from it.
 * Its input pulls away from the rail with 1 µA, less 1 µA for each volt. It leaks 1 µW, plus 10 µW for each volt of
 * input offset. `gain` is how much of the input's offset reaches the output.
 */
export function linearInverter(name: string, gain = 0): DeviceCell {
  const states = [1, 2].map((pins) => {
    const sign = pins & 1 ? -1 : 1;
    const sweeps = [
      { power: line(1e-5), currents: [line(sign * 1e-6), gain ? line(sign * gain * 1e-4) : []] },
      { power: [0, 0, 0], currents: [[], line(-sign * 1e-4)] },
    ];
    return { pins, power: 1e-6, inputCurrents: [-sign * 1e-6], outputOffsets: [1e-4], sweeps };
  });
  return { name, inputs: ["A"], outputs: ["Y"], sweepOffsets, states };
}

export function modelOf(...cells: DeviceCell[]): LeakageModel {
  return { voltage: 1, temperature: 25, cells: new Map(cells.map((cell) => [cell.name, cell])) };
}
