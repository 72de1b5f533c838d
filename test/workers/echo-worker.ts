import { serveWorker } from "../../src/blocking-call.ts";
import { InputError } from "../../src/errors.ts";

serveWorker(async (input: string, progress: (step: number) => void) => {
  if (input === "bad") throw new InputError("that is bad");
  if (input === "endless") await new Promise(() => setInterval(() => {}, 1000));
  for (const step of [1, 2]) progress(step);
  return input.toUpperCase();
});
