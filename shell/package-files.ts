import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** This file is one folder below the root, both as source and as built. */
export const packageRoot = dirname(dirname(fileURLToPath(import.meta.url)));
export const flowsFolder = join(packageRoot, "shell", "flows");

export function packageVersion(): string {
  return (JSON.parse(readFileSync(join(packageRoot, "package.json"), "utf8")) as { version: string }).version;
}
