// Writes the netlists and constraints in designs/.
import { fileURLToPath } from "node:url";
import { writeTextAtomically } from "../../src/formats/files.ts";
import { designFiles } from "./design-files.ts";

for (const [file, text] of designFiles()) {
  writeTextAtomically(fileURLToPath(new URL(`../../designs/${file}`, import.meta.url)), text);
}
