import type { Topic } from "../declare/command.ts";
import { findChipVectorCommand, reportChipVectors, writeChipMeasurements } from "./chip-vectors.ts";
import { reportYield } from "./yield.ts";

export const variation: Topic = {
  title: "Process variation",
  commands: [reportYield, reportChipVectors, writeChipMeasurements, findChipVectorCommand],
};
