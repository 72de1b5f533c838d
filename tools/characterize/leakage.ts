import { readSpice } from "../../src/formats/spice/read-spice.ts";
import { characterizeLeakage } from "../../src/power/device/characterize.ts";
import type { CellInterface, LeakageModel } from "../../src/power/device/model.ts";
import { CELLS, type Cell, cellName, evaluate } from "./cells.ts";
import { CELLS_PATH, MODELS_PATH, TEMPERATURE, THRESHOLDS, type Threshold, VOLTAGE } from "./process.ts";

function interfaceOf(cell: Cell, threshold: Threshold): CellInterface {
  const pins = { name: cellName(cell, threshold), inputs: cell.inputs, outputs: [cell.output] };
  if (cell.storage) return { ...pins, sequential: true };
  const valuesOf = (bits: number): Record<string, boolean> =>
    Object.fromEntries(cell.inputs.map((pin, bit) => [pin, Boolean((bits >> bit) & 1)]));
  const truth = Array.from({ length: 2 ** cell.inputs.length }, (_, bits) => Number(evaluate(cell, valuesOf(bits))));
  return { ...pins, sequential: false, truth };
}

/** The device-level model of every cell, from the netlists as they are written in liberty/. */
export function measureLeakage(): Promise<LeakageModel> {
  const cells = THRESHOLDS.flatMap((threshold) => CELLS.map((cell) => interfaceOf(cell, threshold)));
  return characterizeLeakage(readSpice([MODELS_PATH, CELLS_PATH]), cells, {
    voltage: VOLTAGE,
    temperature: TEMPERATURE,
  });
}
