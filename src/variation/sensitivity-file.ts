import { InputError } from "../errors.ts";
import { readText, writeTextAtomically } from "../formats/files.ts";
import type { CellSensitivities } from "./measure-sensitivities.ts";
import { type Sensitivity, STEADY } from "./process.ts";

const FORMAT = "slackwater-sensitivities";
const VERSION = 1;
const DIGITS = 4;

interface SensitivityFile {
  readonly format?: unknown;
  readonly version?: unknown;
  readonly cells?: Readonly<Record<string, CellSensitivities | null>>;
}

/** The file that goes with a bundled leakage model. */
export function sensitivityFileFor(leakageModelFile: string): string {
  return leakageModelFile.replace(/(_leakage)?(\.json)?$/, "_sensitivities.json");
}

/** JSON with one cell on each line. */
export function writeSensitivities(path: string, cells: ReadonlyMap<string, CellSensitivities>): void {
  const rounded = (_: string, value: unknown): unknown =>
    typeof value === "number" ? Number(value.toPrecision(DIGITS)) : value;
  const lines = [...cells].map(([name, cell]) => `${JSON.stringify(name)}:${JSON.stringify(cell, rounded)}`).sort();
  writeTextAtomically(path, `{"format":"${FORMAT}","version":${VERSION},"cells":{\n${lines.join(",\n")}\n}}\n`);
}

function isWhole(cell: CellSensitivities | null): cell is CellSensitivities {
  const keys = Object.keys(STEADY) as (keyof Sensitivity)[];
  const numbers = [cell?.subthreshold, cell?.gate].flatMap((current) => keys.map((key) => current?.[key]));
  return [...numbers, cell?.delay ?? 0].every(Number.isFinite);
}

export function readSensitivities(path: string): Map<string, CellSensitivities> {
  const text = readText(path);
  let file: SensitivityFile | null;
  try {
    file = JSON.parse(text);
  } catch (error) {
    throw new InputError(`${path} is damaged: ${(error as Error).message}`);
  }
  if (file?.format !== FORMAT || !file.cells) throw new InputError(`${path} is not a file of sensitivities`);
  if (file.version !== VERSION) {
    throw new InputError(`${path} has format version ${file.version}, and this Slackwater reads ${VERSION}`);
  }
  return new Map(
    Object.entries(file.cells).map(([name, cell]) => {
      if (!isWhole(cell)) throw new InputError(`${path} is damaged: ${name} lacks a number`);
      return [name, cell];
    }),
  );
}
