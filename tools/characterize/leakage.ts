import { readSpice } from "../../src/formats/spice/read-spice.ts";
import { characterizeLeakage } from "../../src/power/device/characterize.ts";
import type { CellInterface, LeakageModel } from "../../src/power/device/model.ts";
import { evaluate } from "./cells.ts";
import { TEMPERATURE, VOLTAGE } from "./process.ts";
import type { Device } from "./transistors.ts";

function interfaceOf({ cell, name }: Device): CellInterface {
  const pins = { name, inputs: cell.inputs, outputs: [cell.output] };
  if (cell.storage) return { ...pins, sequential: true };
  const valuesOf = (bits: number): Record<string, boolean> =>
    Object.fromEntries(cell.inputs.map((pin, bit) => [pin, Boolean((bits >> bit) & 1)]));
  const truth = Array.from({ length: 2 ** cell.inputs.length }, (_, bits) => Number(evaluate(cell, valuesOf(bits))));
  return { ...pins, sequential: false, truth };
}

/** The device-level model of one process's cells, from the netlists as they are written in liberty/. */
export function measureLeakage(devices: readonly Device[], cellsPath: string): Promise<LeakageModel> {
  return characterizeLeakage(readSpice([devices[0].modelsPath, cellsPath]), devices.map(interfaceOf), {
    voltage: VOLTAGE,
    temperature: TEMPERATURE,
  });
}
