import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { CellInterface } from "../../src/power/device/model.ts";
import { data } from "../support/needs.ts";
import type { Bits } from "./circuits.ts";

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

export function flatNetlist(name: string) {
  const text = readFileSync(join(data, "netlists", `${name}.v`), "utf8");
  return [...text.matchAll(/(\w+_X\d+) \w+ \(([^;]*)\);/g)].map(([, subcircuit, connections]) => ({
    subcircuit,
    pins: Object.fromEntries([...connections.matchAll(/\.(\w+)\((\w+)\)/g)].map(([, pin, net]) => [pin, net])),
  }));
}

export function referenceRows() {
  const [, ...lines] = readFileSync(join(data, "reference/spice-leakage.tsv"), "utf8").trim().split("\n");
  return lines.map((line) => {
    const [name, models, volts, celsius, loaded, isolated, vector] = line.split("\t");
    const inputs: Bits = Object.fromEntries([...vector.matchAll(/(\w+) ([01])/g)].map(([, port, bit]) => [port, +bit]));
    return { name, models, voltage: +volts, temperature: +celsius, loaded: +loaded, isolated: +isolated, inputs };
  });
}
