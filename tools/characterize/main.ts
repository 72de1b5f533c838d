// Makes everything in liberty/ from the model cards and the cell topologies. See docs/bundled-library.md.
import { Command } from "commander";
import { InputError } from "../../src/errors.ts";
import { writeTextAtomically } from "../../src/formats/files.ts";
import type { LeakageModel } from "../../src/power/device/model.ts";
import { writeLeakageModel } from "../../src/power/device/model-file.ts";
import { CELLS, cellName, FLIP_FLOP } from "./cells.ts";
import { measureLeakage } from "./leakage.ts";
import type { MeasuredCell } from "./liberty-cell.ts";
import { libertyLibrary } from "./liberty-library.ts";
import { bundledPath, CELLS_PATH, LEAKAGE_FILE, libraryName, THRESHOLDS, type Threshold } from "./process.ts";
import { measureChecks } from "./setup-hold.ts";
import { transistorNetlists } from "./transistors.ts";
import { measureTransitions } from "./transitions.ts";

async function measureLibrary(threshold: Threshold, model: LeakageModel): Promise<string> {
  const measured: MeasuredCell[] = [];
  for (const cell of CELLS) {
    const name = cellName(cell, threshold);
    console.error(name);
    const leakage = model.cells.get(name);
    if (!leakage) throw new Error(`the leakage model lacks ${name}`);
    const device = { cell, threshold };
    const transitions = await measureTransitions(device);
    measured.push({ ...device, leakage, transitions, checks: cell === FLIP_FLOP ? await measureChecks(device) : [] });
  }
  return libertyLibrary(threshold, measured);
}

async function characterize({ leakageOnly }: { leakageOnly?: boolean }): Promise<void> {
  writeTextAtomically(CELLS_PATH, transistorNetlists());
  console.error("leakage model");
  const model = await measureLeakage();
  const libraries = new Map<string, string>();
  for (const threshold of leakageOnly ? [] : THRESHOLDS) {
    libraries.set(`${libraryName(threshold)}.lib`, await measureLibrary(threshold, model));
  }
  // Nothing measured is written until all of it is, so that a failed run leaves a set that belongs together.
  writeLeakageModel(bundledPath(LEAKAGE_FILE), model);
  for (const [file, text] of libraries) writeTextAtomically(bundledPath(file), text);
}

const program = new Command("characterize")
  .option("--leakage-only", `write ${LEAKAGE_FILE} but not the Liberty files`)
  .action(characterize);
await program.parseAsync().catch((error: unknown) => {
  if (!(error instanceof InputError)) throw error;
  program.error(error.message);
});
