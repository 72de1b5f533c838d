// Makes everything in liberty/ from the model cards and the cell topologies. See docs/bundled-library.md.
import { Argument, Command } from "commander";
import { InputError } from "../../src/errors.ts";
import { writeTextAtomically } from "../../src/formats/files.ts";
import type { LeakageModel } from "../../src/power/device/model.ts";
import { writeLeakageModel } from "../../src/power/device/model-file.ts";
import { sensitivityFileFor, writeSensitivities } from "../../src/variation/sensitivity-file.ts";
import { CELLS, FLIP_FLOP } from "./cells.ts";
import { measureLeakage, measureVariation } from "./leakage.ts";
import type { MeasuredCell } from "./liberty-cell.ts";
import { libertyLibrary } from "./liberty-library.ts";
import { OXIDE_CELLS_PATH, OXIDE_LEAKAGE_FILE, OXIDE_LIBRARIES, OXIDE_PROCESS } from "./oxide-variants.ts";
import { bundledPath, CELLS_PATH, LEAKAGE_FILE, libraryName, THRESHOLDS } from "./process.ts";
import { measureChecks } from "./setup-hold.ts";
import { type Device, netlistFile, sw45Device } from "./transistors.ts";
import { measureTransitions } from "./transitions.ts";

interface Process {
  readonly libraries: ReadonlyMap<string, readonly Device[]>;
  readonly cellsPath: string;
  readonly leakageFile: string;
}

const PROCESSES: Readonly<Record<string, Process>> = {
  sw45: {
    libraries: new Map(THRESHOLDS.map((vt) => [libraryName(vt), CELLS.map((cell) => sw45Device(cell, vt))])),
    cellsPath: CELLS_PATH,
    leakageFile: LEAKAGE_FILE,
  },
  [OXIDE_PROCESS]: {
    libraries: OXIDE_LIBRARIES,
    cellsPath: OXIDE_CELLS_PATH,
    leakageFile: OXIDE_LEAKAGE_FILE,
  },
};

async function measureCells(devices: readonly Device[], model: LeakageModel): Promise<MeasuredCell[]> {
  const measured: MeasuredCell[] = [];
  for (const device of devices) {
    console.error(device.name);
    const leakage = model.cells.get(device.name);
    if (!leakage) throw new Error(`the leakage model lacks ${device.name}`);
    const transitions = await measureTransitions(device);
    const checks = device.cell === FLIP_FLOP ? await measureChecks(device) : [];
    measured.push({ ...device, leakage, transitions, checks });
  }
  return measured;
}

async function characterize(name: string, leakageOnly: boolean): Promise<void> {
  const { libraries, cellsPath, leakageFile } = PROCESSES[name];
  const all = [...libraries.values()].flat();
  writeTextAtomically(cellsPath, netlistFile(name, all));
  console.error(leakageFile);
  const model = await measureLeakage(all, cellsPath);
  const sensitivities = await measureVariation(all, cellsPath);
  const texts = new Map<string, string>();
  for (const [library, devices] of leakageOnly ? [] : libraries) {
    texts.set(`${library}.lib`, libertyLibrary(library, leakageFile, await measureCells(devices, model)));
  }
  // Nothing measured is written until all of it is, so that a failed run leaves a set that belongs together.
  writeLeakageModel(bundledPath(leakageFile), model);
  writeSensitivities(bundledPath(sensitivityFileFor(leakageFile)), sensitivities);
  for (const [file, text] of texts) writeTextAtomically(bundledPath(file), text);
}

const program = new Command("characterize")
  .addArgument(new Argument("[process]", "only this one").choices(Object.keys(PROCESSES)))
  .option("--leakage-only", "write the leakage model and the sensitivities, but not the Liberty files")
  .action(async (only: string | undefined, { leakageOnly = false }: { leakageOnly?: boolean }) => {
    for (const name of only ? [only] : Object.keys(PROCESSES)) await characterize(name, leakageOnly);
  });
await program.parseAsync().catch((error: unknown) => {
  if (!(error instanceof InputError)) throw error;
  program.error(error.message);
});
