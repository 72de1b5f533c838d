import { type MessagePort, parentPort, receiveMessageOnPort, workerData } from "node:worker_threads";
import { createShell } from "../create-shell.ts";
import { TclInterrupt } from "../tcl/index.ts";
import {
  ANSWERED,
  type Answer,
  BACKLOG,
  BACKLOG_LIMIT,
  INTERRUPTED,
  type Question,
  type WorkerMessage,
  type WorkerSetup,
  weightOf,
} from "./engine-protocol.ts";

const { startup, shared, answers } = workerData as WorkerSetup;
const prompt = parentPort as MessagePort;

function send(message: WorkerMessage): void {
  for (let backlog = Atomics.load(shared, BACKLOG); backlog > BACKLOG_LIMIT; backlog = Atomics.load(shared, BACKLOG)) {
    Atomics.wait(shared, BACKLOG, backlog);
  }
  Atomics.add(shared, BACKLOG, weightOf(message));
  prompt.postMessage(message);
}

function ask(question: Question): Answer {
  Atomics.store(shared, ANSWERED, 0);
  send(question);
  while (Atomics.load(shared, ANSWERED) === 0) Atomics.wait(shared, ANSWERED, 0);
  return receiveMessageOnPort(answers)?.message;
}

function interrupted(): boolean {
  return Atomics.load(shared, INTERRUPTED) !== 0;
}

const shell = createShell({
  stdout: (text) => send({ kind: "stdout", text }),
  stderr: (text) => send({ kind: "stderr", text }),
  progress: (text) => send({ kind: "progress", text }),
  interrupted,
  readLine(): string | undefined {
    const { line } = ask({ kind: "read-line" });
    // A script must not take Ctrl-C for the end of its input and carry on.
    if (line === undefined && interrupted()) throw new TclInterrupt();
    return line;
  },
  changeDirectory(path: string): void {
    const { failure } = ask({ kind: "change-directory", path });
    if (failure) throw Object.assign(new Error(), failure);
  },
});

send({ kind: "finished", outcome: shell.start(startup) });
prompt.on("message", (script: string) => send({ kind: "finished", outcome: shell.run(script) }));
