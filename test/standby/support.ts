import { readFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "../support/scratch.ts";
import type { TestShell } from "../support/shell.ts";

export const AT_TWO_VOLTS =
  'time_unit : "1ns"; capacitive_load_unit (1, ff); leakage_power_unit : "1nW"; nom_voltage : 2;';

export const OXIDE_LIBRARIES = "foreach vt {lvt hvt} { read_liberty $root/liberty/sw45ox_$vt.lib }";

export const vectorOption = (vector: object) => `-vector {${Object.entries(vector).flat().join(" ")}}`;

export function netlistOf(shell: TestShell) {
  const path = join(scratchFolder(), "out.v");
  shell.run(`write_verilog ${path}`);
  return readFileSync(path, "utf8");
}

export const leakageUnder = (shell: TestShell, vector: object, options = ""): number =>
  shell.json(`report_leakage ${vectorOption(vector)} ${options}`).total;

export function everyVector(names: string[]) {
  return Array.from({ length: 2 ** names.length }, (_, count) =>
    Object.fromEntries(names.map((name, at) => [name, (count >> at) & 1])),
  );
}
