import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { accessSync, constants, statSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { delimiter, resolve as resolvePath } from "node:path";
import { InputError } from "../../errors.ts";

/** ngspice exits with 0 after many failures inside a control block, so its messages decide too. */
const FAILURE = /^\s*(fatal|error)\b|simulation\(s\) aborted|simulation interrupted/im;
const MOST_QUOTED_LINES = 6;

const PROGRAM = process.platform === "win32" ? "ngspice.exe" : "ngspice";

let running = 0;
let stopped = false;
const children = new Set<ChildProcess>();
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

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function findNgspice(): string {
  const candidates = (process.env.PATH ?? "").split(delimiter).map((folder) => resolvePath(folder, PROGRAM));
  const found = candidates.find(isProgram);
  if (found) return found;
  throw new InputError("ngspice is not on the PATH. Install it (on Debian: apt install ngspice) and try again.");
}

/** Changes when another ngspice is installed. */
export function ngspiceIdentity(): string {
  const { size, mtimeMs } = statSync(findNgspice());
  return `${size} ${mtimeMs}`;
}

/** Kills every simulation, and lets no more start in this thread. */
export async function stopNgspice(): Promise<void> {
  stopped = true;
  await Promise.allSettled([...children].map((child) => child.kill("SIGKILL") && once(child, "exit")));
}

function simulate(deck: string): Promise<string> {
  return new Promise((resolve, reject) => {
    // -n leaves out the user's .spiceinit. BSIM4 drops a log in the working folder when it dislikes a card.
    // Version 39 crashes if HOME is not set.
    const env = { HOME: tmpdir(), ...process.env, OMP_THREAD_LIMIT: "1" };
    const child = spawn(findNgspice(), ["-b", "-n"], { cwd: tmpdir(), env });
    children.add(child);
    child.on("exit", () => children.delete(child));
    const output: Buffer[] = [];
    const errors: Buffer[] = [];
    child.on("error", (error) => reject(new InputError(`cannot start ngspice: ${error.message}`)));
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
    if (stopped) throw new InputError("ngspice was stopped");
    return await simulate(deck);
  } finally {
    releaseCore();
  }
}
