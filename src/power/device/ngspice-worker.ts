import { serveWorker } from "../../blocking-call.ts";
import { InputError } from "../../errors.ts";
import { characterizeCell } from "./characterize.ts";
import { runNgspice, stopNgspice } from "./ngspice.ts";
import { type Batch, type Job, type Outcome, STOP, STOPPED } from "./ngspice-jobs.ts";

const WATCH_MILLISECONDS = 20;

async function outcomeOf(job: Job): Promise<Outcome> {
  try {
    if (typeof job === "string") return { text: await runNgspice(job) };
    return { text: JSON.stringify(await characterizeCell(job.circuit, job.conditions)) };
  } catch (error) {
    if (error instanceof InputError) return { failure: error.message };
    await stopNgspice();
    throw error;
  }
}

serveWorker<Batch, void, [number, Outcome]>(async ({ jobs, threads, control }, answer) => {
  let started = 0;
  const watch = setInterval(async () => {
    if (Atomics.load(control, 0) !== STOP) return;
    clearInterval(watch);
    started = jobs.length;
    await stopNgspice();
    Atomics.store(control, 0, STOPPED);
    Atomics.notify(control, 0);
  }, WATCH_MILLISECONDS);
  const work = async (): Promise<void> => {
    while (started < jobs.length) {
      const index = started++;
      answer([index, await outcomeOf(jobs[index])]);
    }
  };
  await Promise.all(Array.from({ length: Math.min(threads, jobs.length) }, work));
});
