import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readLeakageModel, writeLeakageModel } from "../../src/power/device/model-file.ts";
import { scratchFolder } from "../support/scratch.ts";
import { linearInverter, modelOf } from "./linear-cells.ts";

const cells = [linearInverter('INV "0.00010"'), linearInverter("A")];

function written(model = modelOf(...cells)) {
  const path = join(scratchFolder(), "model.json");
  writeLeakageModel(path, model);
  return { path, text: readFileSync(path, "utf8") };
}

test("reads back what it wrote, and writes the same text whatever the order of cells", () => {
  const { path, text } = written();
  expect(readLeakageModel(path)).toEqual(modelOf(...cells));
  expect(written(modelOf(...cells.toReversed())).text).toBe(text);
});

test.each([
  [/\]\}\s*$/, "", "is damaged or is not a leakage model"],
  [/.*/s, "null", "is not a leakage model"],
  ['"version":1', '"version":2', "has format version 2, and this Slackwater reads 1"],
  ['"voltage":1', '"voltage":"1"', "voltage should be a number"],
  [/"power":[^,]*/, '"power":null', "cells[0].states[0].power should be a number"],
  [/"power":\[[^,]*,/, '"power":[', "cells[0].states[0].sweeps[0].power should be a list of 3"],
  [/"currents":\[\[[^\]]*/, '"currents":[[', "sweeps[0].currents[0] should be a list of 3"],
  ['"pins":1', '"pins":4', "pins should be 2 bits"],
  ['"pins":1', '"pins":0', "a state for every input vector"],
  ['"sweepOffsets":[', '"sweepOffsets":[1,', "in ascending order"],
  [/"name":"INV.*?,/, '"name":"A",', "cells[1].name should be a name that no other cell has"],
])("refuses a file with %s changed to %j", (from, to, message) => {
  const { path, text } = written();
  writeFileSync(path, text.replace(from, to));
  expect(() => readLeakageModel(path)).toThrow(message);
});
