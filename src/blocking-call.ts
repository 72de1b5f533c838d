import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker, workerData } from "node:worker_threads";
import { InputError } from "./errors.ts";

const POLL_MILLISECONDS = 50;
/** A worker that cannot load says so only through the event loop, which is blocked. */
const START_MILLISECONDS = 120_000;

interface Setup<Input> {
  readonly input: Input;
  readonly port: MessagePort;
  /** Counts the messages sent, so that the caller can sleep until there is one. */
  readonly sent: Int32Array;
}

type Message<Output, Step> =
  | { readonly kind: "started" }
  | { readonly kind: "progress"; readonly step: Step }
  | { readonly kind: "done"; readonly output: Output }
  | { readonly kind: "failed"; readonly message: string; readonly isInputError: boolean };

/** `source` is the worker's TypeScript file. The build leaves it as JavaScript beside the bundle. */
function start<Input>(source: URL, setup: Setup<Input>): Worker {
  const built = new URL(source.href.replace(/\.ts$/, ".js"));
  const options = { workerData: setup, transferList: [setup.port] };
  if (existsSync(fileURLToPath(built))) return new Worker(built, options);
  const loader = `import("tsx/esm/api").then((tsx) => { tsx.register(); return import(${JSON.stringify(source.href)}); })`;
  return new Worker(loader, { ...options, eval: true });
}

/** Runs asynchronous work for the synchronous interpreter. `poll` is called meanwhile, and may throw to stop it. */
export function runInWorker<Input, Output, Step = never>(
  source: URL,
  input: Input,
  poll: () => void,
  onProgress: (step: Step) => void = () => {},
): Output {
  const { port1, port2 } = new MessageChannel();
  const sent = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const worker = start(source, { input, port: port2, sent });
  worker.on("error", () => {}).unref();
  const began = performance.now();
  try {
    for (let received = 0; ; ) {
      Atomics.wait(sent, 0, received, POLL_MILLISECONDS);
      poll();
      if (received === 0 && performance.now() - began > START_MILLISECONDS)
        throw new InputError(`${fileURLToPath(source)} did not start. Is the installation whole?`);
      const message = receiveMessageOnPort(port1)?.message as Message<Output, Step> | undefined;
      if (!message) continue;
      received++;
      if (message.kind === "done") return message.output;
      if (message.kind === "failed") throw new (message.isInputError ? InputError : Error)(message.message);
      if (message.kind === "progress") onProgress(message.step);
    }
  } finally {
    port1.close();
    void worker.terminate();
  }
}

/** The worker's side of `runInWorker`. Its input and output are copied, so they hold no functions. */
export function serveWorker<Input, Output, Step = never>(
  job: (input: Input, progress: (step: Step) => void) => Promise<Output>,
): void {
  const { input, port, sent } = workerData as Setup<Input>;
  const send = (message: Message<Output, Step>): void => {
    port.postMessage(message);
    Atomics.add(sent, 0, 1);
    Atomics.notify(sent, 0);
  };
  send({ kind: "started" });
  Promise.resolve()
    .then(() => job(input, (step) => send({ kind: "progress", step })))
    .then((output) => send({ kind: "done", output }))
    .catch((error: Error) =>
      send({ kind: "failed", message: error.message, isInputError: error instanceof InputError }),
    );
}
