import { readSpice } from "../../src/formats/spice/read-spice.ts";
import { characterizeLeakage } from "../../src/power/device/characterize.ts";
import type { CellInterface, LeakageModel } from "../../src/power/device/model.ts";
import { assignments, evaluate } from "./cells.ts";
import { OXIDE_CELLS_PATH, OXIDE_DEVICES, OXIDE_MODELS_PATH } from "./oxide-variants.ts";
import { TEMPERATURE, VOLTAGE } from "./process.ts";

/** The device-level model of every sw45ox cell, from the netlists as they are written in liberty/. */
export function measureOxideLeakage(): Promise<LeakageModel> {
  const cells = OXIDE_DEVICES.map(({ cell, name }): CellInterface => {
    const { inputs, output, storage } = cell;
    // A truth table has the first input as its lowest bit.
    const truth = storage ? undefined : assignments(inputs.toReversed()).map((pins) => Number(evaluate(cell, pins)));
    return { name, inputs, outputs: [output], sequential: storage !== undefined, truth };
  });
  const spice = readSpice([OXIDE_MODELS_PATH, OXIDE_CELLS_PATH]);
  return characterizeLeakage(spice, cells, { voltage: VOLTAGE, temperature: TEMPERATURE });
}
