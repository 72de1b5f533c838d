import { spawnSync } from "node:child_process";
import { MessageChannel, Worker } from "node:worker_threads";
import type { Outcome, Startup } from "../shell-api.ts";
import {
  ANSWERED,
  type Answer,
  BACKLOG,
  BACKLOG_LIMIT,
  COLUMNS,
  type Completion,
  INTERRUPTED,
  type Request,
  ROWS,
  SLOT_COUNT,
  type StatusItems,
  type WorkerMessage,
  type WorkerSetup,
  weightOf,
} from "./engine-protocol.ts";

export interface EngineListener {
  stdout(text: string): void;
  stderr(text: string): void;
  progress(text: string | undefined, done: number | undefined): void;
  /** The command waits for `Engine.answer`. */
  lineWanted(): void;
  status(items: StatusItems, commands: readonly string[]): void;
  // A dumb terminal has no use for these four.
  keyWanted?(): void;
  isWatching?(): boolean;
  fullScreen?(rows: readonly string[] | undefined): void;
  completed?(before: string, completion: Completion): void;
  finished(outcome: Outcome): void;
  died(cause: string): void;
}

function causeOfDeath({ code, message }: NodeJS.ErrnoException): string {
  if (code !== "ERR_WORKER_OUT_OF_MEMORY") return `stopped unexpectedly: ${message}`;
  return "ran out of memory. To allow more, set NODE_OPTIONS=--max-old-space-size=MEGABYTES";
}

function changeDirectory(path: string): Answer {
  try {
    process.chdir(path);
    return {};
  } catch (error) {
    const { message, code, errno, syscall } = error as NodeJS.ErrnoException;
    return { failure: { message, code, errno, syscall } };
  }
}

/** The shell in its worker thread, as the prompt sees it. It begins by running `startup`. */
export class Engine {
  private readonly shared = new Int32Array(new SharedArrayBuffer(SLOT_COUNT * Int32Array.BYTES_PER_ELEMENT));
  private readonly answers = new MessageChannel();
  private readonly early: WorkerMessage[] = [];
  private readonly worker: Worker;
  private readonly death: Promise<string>;

  constructor(startup: Startup) {
    this.shareSize();
    process.stdout.on("resize", () => this.shareSize());
    const workerData: WorkerSetup = { startup, shared: this.shared, answers: this.answers.port2 };
    this.worker = new Worker(new URL("./engine-worker.js", import.meta.url), {
      workerData,
      transferList: [workerData.answers],
      // No less stack than the --stack-size in launch.ts gives a batch run. The heap limit is the main thread's.
      resourceLimits: { stackSizeMb: 16 },
    });
    this.worker.on("message", (message: WorkerMessage) => this.early.push(message));
    this.death = new Promise((resolve) => {
      let cause = "stopped unexpectedly";
      this.worker.on("error", (error: Error) => {
        cause = causeOfDeath(error);
      });
      // Unlike "error", this comes after the worker's last output.
      this.worker.on("exit", () => resolve(cause));
    });
  }

  /** Messages wait until this is called. */
  listen(listener: EngineListener): void {
    const receive = (message: WorkerMessage): void => {
      this.deliver(message, listener);
      this.acknowledge(weightOf(message));
    };
    this.worker.removeAllListeners("message").on("message", receive);
    for (const message of this.early.splice(0)) receive(message);
    void this.death.then((cause) => listener.died(cause));
  }

  request(request: Request): void {
    Atomics.store(this.shared, INTERRUPTED, 0);
    this.worker.postMessage(request);
  }

  answer(answer: Answer): void {
    this.answers.port1.postMessage(answer);
    Atomics.store(this.shared, ANSWERED, 1);
    Atomics.notify(this.shared, ANSWERED);
  }

  interrupt(): void {
    Atomics.store(this.shared, INTERRUPTED, 1);
  }

  /** A raw terminal sends no SIGINT, so programs started by `exec` need theirs from us. */
  interruptChildren(): void {
    const { stdout } = spawnSync("pgrep", ["-P", String(process.pid)], { encoding: "utf8" });
    for (const child of stdout?.match(/\d+/g) ?? []) {
      try {
        process.kill(Number(child), "SIGINT");
      } catch {
        // It has ended meanwhile.
      }
    }
  }

  async stop(): Promise<void> {
    await this.worker.terminate();
  }

  private deliver(message: WorkerMessage, listener: EngineListener): void {
    if (message.kind === "finished") listener.finished(message.outcome);
    else if (message.kind === "progress") listener.progress(message.text, message.done);
    else if (message.kind === "read-line") listener.lineWanted();
    else if (message.kind === "change-directory") this.answer(changeDirectory(message.path));
    else if (message.kind === "read-key") listener.keyWanted?.();
    else if (message.kind === "is-watching") this.answer({ isWatching: listener.isWatching?.() });
    else if (message.kind === "full-screen") listener.fullScreen?.(message.rows);
    else if (message.kind === "completion") listener.completed?.(message.before, message.completion);
    else if (message.kind === "status") listener.status(message.items, message.commands);
    else if ("text" in message) listener[message.kind](message.text);
  }

  private acknowledge(weight: number): void {
    const before = Atomics.sub(this.shared, BACKLOG, weight);
    // Waking the worker at half the limit lets it send a batch, not one message per wake.
    const resumeAt = BACKLOG_LIMIT / 2;
    if (before > resumeAt && before - weight <= resumeAt) Atomics.notify(this.shared, BACKLOG);
  }

  private shareSize(): void {
    Atomics.store(this.shared, COLUMNS, process.stdout.columns || 80);
    Atomics.store(this.shared, ROWS, process.stdout.rows || 24);
  }
}
