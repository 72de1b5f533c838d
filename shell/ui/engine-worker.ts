import { type MessagePort, parentPort, receiveMessageOnPort, workerData } from "node:worker_threads";
import { createShell } from "../create-shell.ts";
import type { Outcome, TerminalTraits } from "../shell-api.ts";
import { TclInterrupt } from "../tcl/index.ts";
import { forTerminal, isDumb, wantsColour } from "../terminal-traits.ts";
import { complete } from "./assist/complete.ts";
import { Status } from "./assist/status.ts";
import {
  ANSWERED,
  type Answer,
  BACKLOG,
  BACKLOG_LIMIT,
  COLUMNS,
  INTERRUPTED,
  type Question,
  type Request,
  ROWS,
  type WorkerMessage,
  type WorkerSetup,
  weightOf,
} from "./engine-protocol.ts";
import { browse } from "./full-screen/browser.ts";
import type { Display } from "./full-screen/display.ts";
import { isTall, mayBePaged, pageAndKeep } from "./full-screen/paging.ts";

const { startup, shared, answers } = workerData as WorkerSetup;
const prompt = parentPort as MessagePort;
const colour = wantsColour();
let mayPage = false;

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

const display: Display = {
  get size() {
    return { columns: Atomics.load(shared, COLUMNS), rows: Atomics.load(shared, ROWS) };
  },
  colour,
  draw: (rows) => send({ kind: "full-screen", rows }),
  readKey() {
    const { key } = ask({ kind: "read-key" });
    if (!key) throw new TclInterrupt();
    return key;
  },
  close: () => send({ kind: "full-screen", rows: undefined }),
};

const terminal = (): TerminalTraits => ({ columns: display.size.columns, colour });

function stdout(given: string, isPainted = false): void {
  const text = isPainted ? given : forTerminal(given);
  // A pager would take the rest of a pasted script for its keys.
  const isPaged = mayPage && isTall(text, display) && ask({ kind: "is-watching" }).isWatching;
  send({ kind: "stdout", text: isPaged ? pageAndKeep(text, display) : text });
}

const shell = createShell(
  {
    stdout,
    stderr: (text) => send({ kind: "stderr", text: forTerminal(text) }),
    progress: (text, done) => send({ kind: "progress", text: text && forTerminal(text), done }),
    interrupted,
    terminal,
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
    browse: isDumb() ? undefined : () => browse(context, display, (command) => context.host.stdout(`${command}\n`)),
  },
  startup.log,
);
const { context } = shell;
const status = new Status(context, terminal, (items) =>
  send({ kind: "status", items, commands: context.interp.commandNames() }),
);

function finish(outcome: Outcome): void {
  mayPage = false;
  const shown = outcome.kind === "done" ? { ...outcome, result: forTerminal(outcome.result) } : outcome;
  send({ kind: "finished", outcome: shown });
}

function serve(request: Request): void {
  if (request.kind === "run") {
    status.stop();
    mayPage = !isDumb() && mayBePaged(request.script, context);
    finish(shell.run(request.script));
  } else if (request.kind === "complete") {
    send({ kind: "completion", before: request.before, completion: complete(request.before, context) });
  } else status.update();
}

finish(shell.start(startup));
prompt.on("message", serve);
