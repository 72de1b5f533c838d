import { readSpice } from "../../src/formats/spice/read-spice.ts";
import { buildCellCircuit } from "../../src/power/device/cell-circuit.ts";
import { characterizeLeakage } from "../../src/power/device/characterize.ts";
import type { CellInterface, LeakageModel } from "../../src/power/device/model.ts";
import { runNgspice } from "../../src/power/device/ngspice.ts";
import { type CellSensitivities, sweepOf } from "../../src/variation/measure-sensitivities.ts";
import { evaluate } from "./cells.ts";
import { TEMPERATURE, VOLTAGE } from "./process.ts";
import type { Device } from "./transistors.ts";

const CONDITIONS = { voltage: VOLTAGE, temperature: TEMPERATURE };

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
  return characterizeLeakage(readSpice([devices[0].modelsPath, cellsPath]), devices.map(interfaceOf), CONDITIONS);
}

/** How each cell's leakage and delay follow the process, for `report_yield`. */
export async function measureVariation(
  devices: readonly Device[],
  cellsPath: string,
): Promise<Map<string, CellSensitivities>> {
  const spice = readSpice([devices[0].modelsPath, cellsPath]);
  const outputs = new Map<string, string>();
  const measured = new Map<string, CellSensitivities>();
  for (const device of devices) {
    const sweep = sweepOf(buildCellCircuit(spice, interfaceOf(device)), CONDITIONS);
    const missing = sweep.decks.filter((deck) => !outputs.has(deck));
    await Promise.all(missing.map(async (deck) => outputs.set(deck, await runNgspice(deck))));
    measured.set(
      device.name,
      sweep.read((deck) => outputs.get(deck) as string),
    );
  }
  return measured;
}
