import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { CellInterface } from "../../src/power/device/model.ts";
import { data } from "../support/needs.ts";

const cdl = join(data, "nangate45/NangateOpenCellLibrary.cdl");

export function nangateFiles(models: string) {
  return [cdl, ...models.split(" ").map((file) => join(data, "freepdk45", file))];
}

/** Pin directions come from the CDL's PININFO comments. */
export function nangateCells(names: Iterable<string>, sequential = false): CellInterface[] {
  const text = readFileSync(cdl, "utf8");
  return [...new Set(names)].map((name) => {
    const info = text.match(new RegExp(`SUBCKT ${name} .*\\s+\\*\\.PININFO(.*)`))?.[1] ?? "";
    const pins = (direction: string) => info.match(new RegExp(`\\w+(?=:${direction})`, "g")) ?? [];
    return { name, inputs: pins("I"), outputs: pins("O"), sequential };
  });
}

/** Tcl that reads the library, its transistors and these cards. */
export function readNangate(models = "NMOS_VTL.inc PMOS_VTL.inc") {
  const spice = nangateFiles(models).map((file) => `read_spice {${file}}`);
  return ["read_liberty $data/nangate45/nangate45_typ.lib.gz", ...spice].join("; ");
}

export function referenceRows() {
  const [, ...lines] = readFileSync(join(data, "reference/spice-leakage.tsv"), "utf8").trim().split("\n");
  return lines.map((line) => {
    const [name, models, volts, celsius, loaded, isolated, vector] = line.split("\t");
    return { name, models, voltage: +volts, temperature: +celsius, loaded: +loaded, isolated: +isolated, vector };
  });
}
