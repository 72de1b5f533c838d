import type { WriteStream } from "node:tty";
import { expect, vi } from "vitest";
import { drawView } from "../../shell/ui/prompt-view.tsx";
import { Screen } from "../../shell/ui/screen.ts";
import { testWith } from "../support/needs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { openTerminal } from "./tmux.ts";

/** The rows that a real terminal shows after output and progress, with a frame drawn after every step. */
async function rowsAfter(steps: (string | { progress?: string })[]) {
  let written = "";
  const output = { columns: 60, rows: 12, on() {}, write: (text: string) => (written += text) };
  const screen = new Screen(output as unknown as WriteStream, false);
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  for (const step of steps) {
    if (typeof step === "string") screen.print(step);
    else {
      const text = step.progress;
      screen.show(text ? { draw: (size) => drawView({ kind: "busy", text }, size), beside: false } : undefined);
    }
    vi.runAllTimers();
  }
  vi.useRealTimers();
  const home = scratchFolder({ written });
  const terminal = openTerminal({ home, args: ["-c", "puts [read [open written]]; exit"] });
  await terminal.shows("left with 0, terminal restored");
  return terminal.transcript().slice(0, -1);
}

testWith("tmux")("progress keeps to one line below the output, and leaves unfinished lines whole", async () => {
  const steps = ["first\n", { progress: "1%" }, "日本\t", { progress: "2%" }, "half", " done\nnext"];
  expect(await rowsAfter([...steps, { progress: `3%\n${"x".repeat(99)}` }])).toEqual([
    "first",
    "日本    half done",
    "next",
    `3% ${"x".repeat(56)}…`,
  ]);
  expect(await rowsAfter([...steps, {}, " line"])).toEqual(["first", "日本    half done", "next line"]);
});
