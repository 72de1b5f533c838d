import type { StdioOptions } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { constants } from "node:os";
import { delimiter, join } from "node:path";
import { List } from "../values.ts";
import { probe } from "./paths.ts";
import { posixError } from "./posix.ts";

export interface Stage {
  readonly words: string[];
  /** Whether standard error goes down the pipe too. */
  pipesErrors: boolean;
}

export interface Failure {
  readonly message: string;
  readonly code: List;
}

const SIGNAL_CAUSES: Record<string, string> = {
  SIGHUP: "hangup",
  SIGINT: "interrupt",
  SIGKILL: "kill signal",
  SIGPIPE: "write on pipe with no readers",
  SIGSEGV: "segmentation violation",
  SIGTERM: "software termination signal",
};

function failureOf(pid: number, status: number | null, signal?: string | null): Failure | undefined {
  if (signal) {
    const cause = SIGNAL_CAUSES[signal] ?? signal;
    return { message: `child killed: ${cause}`, code: new List(["CHILDKILLED", pid, signal, cause]) };
  }
  return status
    ? { message: "child process exited abnormally", code: new List(["CHILDSTATUS", pid, status]) }
    : undefined;
}

function shellQuote(word: string): string {
  return `'${word.replaceAll("'", "'\\''")}'`;
}

/** Node cannot join programs by pipes and wait for them, so `sh` does it, noting each one's status in a file. */
function throughShell(stages: readonly Stage[], searchPath: string, statusFile: (at: number) => string): string[] {
  const commands = stages.map(({ words, pipesErrors }, at) => {
    const candidates = words[0].includes("/")
      ? [words[0]]
      : searchPath.split(delimiter).map((folder) => join(folder, words[0]));
    if (!candidates.some((path) => probe(path))) throw posixError(`couldn't execute "${words[0]}"`, "ENOENT");
    return `{ (exec ${words.map(shellQuote).join(" ")})${pipesErrors ? " 2>&1" : ""}; echo $? >${shellQuote(statusFile(at))}; }`;
  });
  return ["/bin/sh", "-c", commands.join(" | ")];
}

/** Runs a pipeline to its end, and says how the last program that failed ended. `folder` is for temporary files. */
export function runPrograms(
  stages: readonly Stage[],
  stdio: StdioOptions,
  env: Record<string, string>,
  folder: string,
): Failure | undefined {
  // Loaded on first use, to keep start-up short.
  const { spawnSync }: typeof import("node:child_process") = createRequire(import.meta.url)("node:child_process");
  const statusFile = (at: number): string => join(folder, `status${at}`);
  const [program, ...args] =
    stages.length === 1 ? stages[0].words : throughShell(stages, env.PATH ?? "/bin:/usr/bin", statusFile);
  const { pid, status, signal, error } = spawnSync(program, args, { stdio, env });
  if (error) throw posixError(`couldn't execute "${program}"`, (error as NodeJS.ErrnoException).code ?? "");
  if (stages.length === 1 || signal) return failureOf(pid, status, signal);
  const last = stages.map((_, at) => Number(readFileSync(statusFile(at), "utf8"))).findLast((code) => code !== 0) ?? 0;
  return failureOf(pid, last, Object.entries(constants.signals).find(([, number]) => number + 128 === last)?.[0]);
}
