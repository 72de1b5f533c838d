import { availableParallelism } from "node:os";
import { runInWorker } from "../../blocking-call.ts";
import type { Notify } from "../../errors.ts";
import { type Batch, type Job, type Outcome, STOP } from "./ngspice-jobs.ts";
import { ResultCache } from "./result-cache.ts";

/** Raise it when characterisation would measure a cell differently, so that what is cached no longer counts. */
const METHOD_REVISION = 1;
const STOP_MILLISECONDS = 5000;

export type Progress = (done: number, total: number) => void;

/** Everything that decides a job's outcome, and not where it was read from. */
export function contentOf(job: Job): string {
  if (typeof job === "string") return job;
  const plain = (key: string, value: unknown): unknown =>
    key === "where" || key === "nodeNames" ? undefined : value instanceof Map ? [...value] : value;
  const models = [...new Set(job.circuit.devices.map(({ model }) => model))];
  const devices = job.circuit.devices.map((device) => ({ ...device, model: models.indexOf(device.model) }));
  const { voltage, temperature } = job.conditions;
  return JSON.stringify([METHOD_REVISION, voltage, temperature, models, { ...job.circuit, devices }], plain);
}

/** Runs ngspice on several cores for synchronous callers, and keeps its answers on disk. */
export class NgspicePool {
  threads = availableParallelism();

  constructor(
    private readonly notify: Notify,
    private readonly poll: () => void,
  ) {}

  /** Gives `take` each outcome as it comes. If that or `poll` throws, no ngspice is left running. */
  run(jobs: readonly Job[], take: (index: number, outcome: Outcome, wasCached: boolean) => void): void {
    const cache = new ResultCache(this.notify);
    const contents = jobs.map(contentOf);
    const missing = [...jobs.keys()].filter((index) => {
      this.poll();
      const text = cache.get(contents[index]);
      if (text !== undefined) take(index, { text }, true);
      return text === undefined;
    });
    this.runAfresh(
      missing.map((index) => jobs[index]),
      (at, outcome) => {
        if ("text" in outcome) cache.set(contents[missing[at]], outcome.text);
        take(missing[at], outcome, false);
      },
    );
  }

  runAfresh(jobs: readonly Job[], take: (index: number, outcome: Outcome) => void): void {
    if (jobs.length === 0) return;
    const control = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    // Ending a worker does not end the processes that it started.
    const orStop = (work: () => void): void => {
      try {
        work();
      } catch (error) {
        Atomics.store(control, 0, STOP);
        Atomics.wait(control, 0, STOP, STOP_MILLISECONDS);
        throw error;
      }
    };
    runInWorker<Batch, void, [number, Outcome]>(
      new URL("./ngspice-worker.ts", import.meta.url),
      { jobs, threads: this.threads, control },
      () => orStop(this.poll),
      (answer) => orStop(() => take(...answer)),
    );
  }
}
