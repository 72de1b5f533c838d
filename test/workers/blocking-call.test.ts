import { expect, test } from "vitest";
import { runInWorker } from "../../src/blocking-call.ts";
import { InputError } from "../../src/errors.ts";

const ECHO = new URL("./echo-worker.ts", import.meta.url);

test("gives a worker's progress and result", () => {
  const steps: unknown[] = [];
  expect(
    runInWorker(
      ECHO,
      "abc",
      () => {},
      (step) => steps.push(step),
    ),
  ).toBe("ABC");
  expect(steps).toEqual([1, 2]);
});

test("passes on bad input as bad input", () => {
  expect(() => runInWorker(ECHO, "bad", () => {})).toThrow(new InputError("that is bad"));
});

test("stops when the poll throws", () => {
  let polls = 0;
  const poll = () => {
    if (++polls === 5) throw new Error("stopped");
  };
  expect(() => runInWorker(ECHO, "endless", poll)).toThrow("stopped");
});
