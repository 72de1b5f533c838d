import { readSync, writeSync } from "node:fs";
import { StringDecoder } from "node:string_decoder";
import { hasControls } from "./control-characters.ts";
import { createShell, type ScriptShell } from "./create-shell.ts";
import { progressLines } from "./progress-lines.ts";
import type { Outcome, ShellHost, Startup } from "./shell-api.ts";
import { isComplete } from "./tcl/index.ts";
import { forTerminal, isTerminal, terminalTraits } from "./terminal-traits.ts";

const STDIN = 0;
const STDOUT = 1;
const STDERR = 2;

/** Standard streams may be non-blocking, and the interpreter cannot yield, so it waits here. */
function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

function write(stream: number, text: string): void {
  const bytes = Buffer.from(text);
  try {
    for (let sent = 0; sent < bytes.length; ) sent += whenReady(() => writeSync(stream, bytes, sent));
  } catch (error) {
    // The reader has had enough, as with `| head`. This is the status that a shell gives for SIGPIPE.
    if ((error as NodeJS.ErrnoException).code === "EPIPE") process.exit(141);
    throw error;
  }
}

function lineReader(): () => string | undefined {
  const decoder = new StringDecoder("utf8");
  const chunk = Buffer.alloc(1 << 16);
  let pending = "";
  return () => {
    while (!pending.includes("\n")) {
      const size = whenReady(() => readSync(STDIN, chunk));
      if (size === 0 && pending === "") return undefined;
      pending += size === 0 ? "\n" : decoder.write(chunk.subarray(0, size));
    }
    const line = pending.slice(0, pending.indexOf("\n"));
    pending = pending.slice(line.length + 1);
    return line.replace(/^\uFEFF|\r$/g, "");
  };
}

/** What a script prints into a file or a pipe is its data, and stays as it is. */
function writeSafely(stream: number, text: string, isPainted = false): void {
  write(stream, !isPainted && hasControls(text) && isTerminal(stream) ? forTerminal(text) : text);
}

function batchHost(): ShellHost {
  return {
    stdout: (text, isPainted) => writeSafely(STDOUT, text, isPainted),
    stderr: (text) => writeSafely(STDERR, text),
    interrupted: () => false,
    readLine: lineReader(),
    progress: progressLines((line) => write(STDERR, line)),
    terminal: () => (isTerminal(STDOUT) ? terminalTraits() : undefined),
  };
}

/** Runs each command as soon as it is complete, so that another program can drive the shell through pipes. */
function runStandardInput(shell: ScriptShell, host: ShellHost): Outcome {
  for (let line = 1; ; ) {
    const firstLine = line;
    let script = "";
    let text: string | undefined;
    do {
      text = host.readLine();
      script += `${text ?? ""}\n`;
      line++;
    } while (text !== undefined && !isComplete(script));
    const outcome = shell.runLines(script, "stdin", firstLine);
    if (outcome.kind !== "done" || text === undefined) return outcome;
  }
}

/** Returns the exit code. */
export function runBatch(startup: Startup, readsInput: boolean): number {
  const host = batchHost();
  const shell = createShell(host, startup.log);
  let outcome = shell.start(startup);
  if (outcome.kind === "done" && readsInput) outcome = runStandardInput(shell, host);
  const failure = [outcome, shell.close()].find(({ kind }) => kind === "error");
  if (failure?.kind === "error") host.stderr(`${failure.message}\n`);
  return failure ? 1 : outcome.kind === "exit" ? outcome.code : 0;
}
