import { InputError, located } from "../../errors.ts";
import { flattenSubcircuit } from "../../formats/spice/flatten.ts";
import { overlaid } from "../../formats/spice/read-spice.ts";
import type { SpiceLibrary, Subcircuit } from "../../formats/spice/spice-library.ts";
import type { LibCell } from "../../library/library.ts";
import { buildCellCircuit, GROUND_NAME, SUPPLY_NAME } from "./cell-circuit.ts";
import { interfaceOf } from "./cell-interface.ts";
import { functionFault } from "./check-function.ts";

export interface SubcircuitCheck {
  readonly cell: LibCell;
  /** `incomplete` needs something from a file that is yet to be read. */
  readonly verdict: "right" | "wrong" | "incomplete";
  readonly fault?: string;
}

/** Cells are often read before their cards. Until then, a transistor's bulk tells its type. */
function withStandInCards(spice: SpiceLibrary): SpiceLibrary {
  const models = new Map(spice.models);
  for (const { name, words, where } of [...spice.subcircuits.values()].flatMap(({ elements }) => elements)) {
    if (!name.startsWith("m")) continue;
    const [bulk, model] = words.slice(3);
    const type = SUPPLY_NAME.test(bulk) ? "pmos" : GROUND_NAME.test(bulk) && "nmos";
    if (type && !models.has(model)) models.set(model, { name: model, type, parameters: new Map(), where });
  }
  return { ...spice, models };
}

function check(spice: SpiceLibrary, cell: LibCell): SubcircuitCheck {
  const subcircuit = spice.subcircuits.get(cell.name.toLowerCase()) as Subcircuit;
  let isComplete = false;
  try {
    flattenSubcircuit(spice, subcircuit);
    isComplete = true;
    const fault = functionFault(cell, buildCellCircuit(spice, interfaceOf(cell)));
    return fault ? { cell, verdict: "wrong", fault: located(fault, subcircuit.where) } : { cell, verdict: "right" };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { cell, verdict: isComplete ? "wrong" : "incomplete", fault: error.message };
  }
}

/** Compares cells that have a subcircuit with it: their pins, and their function at switch level. */
export function checkSubcircuits(
  earlier: SpiceLibrary,
  read: SpiceLibrary,
  cells: readonly LibCell[],
  poll: () => void,
): SubcircuitCheck[] {
  const typed = withStandInCards(overlaid(earlier, read));
  return cells.map((cell) => {
    poll();
    return check(typed, cell);
  });
}
