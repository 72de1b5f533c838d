import { spawn } from "node:child_process";
import { availableParallelism, tmpdir } from "node:os";
import { InputError } from "../../errors.ts";

/** ngspice exits with 0 after many failures inside a control block, so its messages decide too. */
const FAILURE = /^\s*(fatal|error)\b|simulation\(s\) aborted|simulation interrupted/im;
const MOST_QUOTED_LINES = 6;

let running = 0;
const waiting: (() => void)[] = [];

async function takeCore(): Promise<void> {
  if (running < availableParallelism()) running++;
  else await new Promise<void>((resolve) => waiting.push(resolve));
}

function releaseCore(): void {
  const next = waiting.shift();
  if (next) next();
  else running--;
}

function complaint(messages: string): string {
  const lines = messages.split(/[\r\n]+/).map((line) => line.trim());
  const start = lines.findIndex((line) => FAILURE.test(line) || line.startsWith("doAnalyses"));
  const shown = new Set(lines.slice(Math.max(start, 0)).filter(Boolean));
  return [...shown].slice(0, MOST_QUOTED_LINES).join("\n  ");
}

function startFailure(error: NodeJS.ErrnoException): InputError {
  if (error.code !== "ENOENT") return new InputError(`cannot start ngspice: ${error.message}`);
  return new InputError("ngspice is not on the PATH. Install it (on Debian: apt install ngspice) and try again.");
}

function simulate(deck: string): Promise<string> {
  return new Promise((resolve, reject) => {
    // -n leaves out the user's .spiceinit. BSIM4 drops a log in the working folder when it dislikes a card.
    const child = spawn("ngspice", ["-b", "-n"], { cwd: tmpdir(), env: { ...process.env, OMP_THREAD_LIMIT: "1" } });
    const output: Buffer[] = [];
    const errors: Buffer[] = [];
    child.on("error", (error) => reject(startFailure(error)));
    child.stdout.on("data", (chunk: Buffer) => output.push(chunk));
    child.stderr.on("data", (chunk: Buffer) => errors.push(chunk));
    child.on("close", (status, signal) => {
      const messages = Buffer.concat(errors).toString();
      if (status === 0 && !FAILURE.test(messages)) return resolve(Buffer.concat(output).toString());
      reject(
        new InputError(`ngspice failed: ${complaint(messages) || `it ended with ${signal ?? `status ${status}`}`}`),
      );
    });
    // A process that dies before reading its deck is reported on close.
    child.stdin.on("error", () => {});
    child.stdin.end(deck);
  });
}

/**
 * Runs one deck in batch mode and gives its standard output. Calls queue for one process per core.
 * Paths in the deck must be absolute, and a `.control` block must end with `quit`.
 */
export async function runNgspice(deck: string): Promise<string> {
  await takeCore();
  try {
    return await simulate(deck);
  } finally {
    releaseCore();
  }
}
