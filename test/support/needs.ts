import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { test } from "vitest";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const shared = join(root, "../shared");
export const data = join(shared, "data");

type Need = "shared" | "tclsh" | "ngspice" | "yosys" | "iverilog" | "sta" | "tmux" | "chromium" | "parallel";

export function findProgram(name: string) {
  const places = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name));
  return places.find((path) => existsSync(path));
}

function isPresent(need: Need) {
  return need === "shared" ? existsSync(data) : findProgram(need) !== undefined;
}

/** `test`, for one that needs outside programs or data. Without them it is skipped by name, or fails in CI. */
export function testWith(...needs: Need[]) {
  const missing = needs.filter((need) => !isPresent(need)).join(", ");
  return (name: string, body: () => void | Promise<void>) => {
    if (!missing) return test(name, body);
    if (!process.env.CI) return test.skip(`${name} (needs ${missing})`, body);
    return test(name, () => {
      throw new Error(`CI may not skip a test: ${missing} is missing`);
    });
  };
}
