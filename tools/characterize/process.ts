import { fileURLToPath } from "node:url";

export const THRESHOLDS = ["HVT", "SVT", "LVT"] as const;
export type Threshold = (typeof THRESHOLDS)[number];

export const VOLTAGE = 1;
export const TEMPERATURE = 25;
/** Slews are measured between these fractions of the supply, and delays at one half. */
export const SLEW_LOW = 0.2;
export const SLEW_HIGH = 0.8;

export const LEAKAGE_FILE = "sw45_leakage.json";

export function bundledPath(file: string): string {
  return fileURLToPath(new URL(`../../liberty/${file}`, import.meta.url));
}

export const MODELS_PATH = bundledPath("sw45_models.sp");
export const CELLS_PATH = bundledPath("sw45_cells.sp");

export function libraryName(threshold: Threshold): string {
  return `sw45_${threshold.toLowerCase()}`;
}
