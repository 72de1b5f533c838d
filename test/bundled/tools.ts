import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { root, shared } from "../support/needs.ts";
import { scratchFolder } from "../support/scratch.ts";

export const THRESHOLDS = ["HVT", "SVT", "LVT"];

export const libraryPath = (threshold: string) => join(root, `liberty/sw45_${threshold.toLowerCase()}.lib`);
export const designPath = (file: string) => join(root, "designs", file);
export const textOf = (path: string) => readFileSync(path, "utf8");

/** A bundled netlist with every cell at one threshold. */
export const netlistAt = (design: string, threshold: string) =>
  textOf(designPath(`${design}.v`)).replaceAll("_SVT ", `_${threshold} `);

/** Runs a program among `files`, and returns all that it printed. */
function run(program: string, args: string[], files: Record<string, string>) {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd: scratchFolder(files), encoding: "utf8" });
  expect(status, stderr + stdout.slice(-2000)).toBe(0);
  return stdout + stderr;
}

export function yosys(commands: string[], files: Record<string, string> = {}) {
  return run("yosys", ["script.ys"], { ...files, "script.ys": commands.join("\n") });
}

const READ_SW45 = THRESHOLDS.map((threshold) => `read_liberty {${libraryPath(threshold)}}`);

/** Runs `commands` on a linked netlist. Any warning fails the test. */
export function openSta(netlist: string, top: string, commands: string[], libraries = READ_SW45) {
  const script = [...libraries, "read_verilog netlist.v", `link_design ${top}`, ...commands].join("\n");
  const output = run(join(shared, "tools/opensta"), ["script.tcl"], { "netlist.v": netlist, "script.tcl": script });
  expect(output).not.toMatch(/warning|error/i);
  return output;
}

/** The number after `name =` at the start of a line. */
export function reading(output: string, name: string) {
  const value = Number(output.match(new RegExp(`^${name}\\s*=\\s*(\\S+)`, "m"))?.[1]);
  expect(value, `${name} in ${output}`).not.toBeNaN();
  return value;
}
