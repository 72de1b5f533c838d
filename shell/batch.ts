import { readSync, writeSync } from "node:fs";
import { StringDecoder } from "node:string_decoder";
import { createShell, type ScriptShell } from "./create-shell.ts";
import type { Outcome, ShellHost, Startup } from "./shell-api.ts";
import { isComplete } from "./tcl/index.ts";

const STDIN = 0;
const STDOUT = 1;
const STDERR = 2;
const MILLISECONDS_BETWEEN_PROGRESS = 2000;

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

function batchHost(): ShellHost {
  let lastProgress = Date.now();
  return {
    stdout: (text) => write(STDOUT, text),
    stderr: (text) => write(STDERR, text),
    interrupted: () => false,
    readLine: lineReader(),
    progress(text) {
      if (text !== undefined && Date.now() - lastProgress < MILLISECONDS_BETWEEN_PROGRESS) return;
      if (text !== undefined) write(STDERR, `${text}\n`);
      // The first line of each long command shows at once.
      lastProgress = text === undefined ? 0 : Date.now();
    },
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
  const shell = createShell(host);
  host.progress(undefined);
  let outcome = shell.start(startup);
  if (outcome.kind === "done" && readsInput) outcome = runStandardInput(shell, host);
  const failure = [outcome, shell.close()].find(({ kind }) => kind === "error");
  if (failure?.kind === "error") host.stderr(`${failure.message}\n`);
  return failure ? 1 : outcome.kind === "exit" ? outcome.code : 0;
}
