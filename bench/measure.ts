import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const SHARED = join(ROOT, "../shared");
export const GNU_TIME = "/usr/bin/time";
export const SLACKWATER = [process.execPath, join(ROOT, "dist/slackwater.js"), "-no_init"];
export const OPENSTA = [join(SHARED, "tools/opensta")];

export const PHASES = ["libraries", "netlist", "link", "constraints", "timing"] as const;

/** One whole process. */
export interface Run {
  readonly seconds: number;
  readonly megabytes: number;
  readonly output: string;
}

export function run(command: readonly string[]): Run {
  const start = performance.now();
  // A bare environment, so that no NODE_OPTIONS or the like helps or hinders.
  const { status, stdout, stderr, error } = spawnSync(GNU_TIME, ["--format=\npeak %M", ...command], {
    encoding: "utf8",
    env: { PATH: process.env.PATH },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${command.join(" ")} failed:\n${error?.message ?? stdout + stderr}`);
  return { seconds, megabytes: figure(stderr, /^peak (\d+)$/m) / 1024, output: stdout };
}

export function inScratchFolder<T>(work: (folder: string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), "slackwater-bench-"));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function runScript(tool: readonly string[], script: string): Run {
  return inScratchFolder((folder) => {
    writeFileSync(join(folder, "run.tcl"), `${script}\n`);
    return run([...tool, join(folder, "run.tcl")]);
  });
}

/** Runs one of the shared cases under `phases.tcl`. */
export function runCase(tool: readonly string[], name: string): Run {
  const phases = readFileSync(join(ROOT, "bench/phases.tcl"), "utf8");
  return runScript(tool, `set bench_case {${join(SHARED, "data/cases", `${name}.tcl`)}}\n${phases}`);
}

/** The number in the pattern's first group. */
export function figure(output: string, pattern: RegExp): number {
  const value = Number(pattern.exec(output)?.[1]);
  if (!Number.isFinite(value)) throw new Error(`nothing matches ${pattern} in:\n${output}`);
  return value;
}

/** A figure that `phases.tcl` printed. */
export function printed({ output }: Run, name: string): number {
  return figure(output, new RegExp(`^bench ${name} (\\S+)$`, "m"));
}

export function median(runs: readonly Run[], by: (run: Run) => number): Run {
  return runs.toSorted((a, b) => by(a) - by(b))[runs.length >> 1];
}
