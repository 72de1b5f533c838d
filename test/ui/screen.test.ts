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
      const progress = { spinner: "*", elapsed: "1 s", advice: "", done: 0.25, text };
      screen.show(text ? { draw: (size) => drawView({ kind: "busy", progress }, size), beside: false } : undefined);
    }
    vi.runAllTimers();
  }
  vi.useRealTimers();
  // The cursor is left at the top of the live area.
  const home = scratchFolder({ written: `${written}\x1b[9H` });
  const terminal = openTerminal({ home, args: ["-c", "exec cat written > /dev/tty; puts {}"] });
  await terminal.shows("left with 0, terminal restored");
  return terminal.transcript().slice(0, -1).filter(Boolean);
}

testWith("tmux")("progress keeps below the output, and leaves unfinished lines whole", async () => {
  const steps = ["first\n", { progress: "1%" }, "日本\t", { progress: "2%" }, "half", " done\nnext"];
  expect(await rowsAfter([...steps, { progress: `3%\n${"x".repeat(50)} ${"y".repeat(20)}` }])).toEqual([
    "first",
    "日本    half done",
    "next",
    `* ${"█".repeat(5)}${"░".repeat(15)} 25%  1 s`,
    `  3% ${"x".repeat(50)}`,
    `  ${"y".repeat(20)}`,
  ]);
  expect(await rowsAfter([...steps, {}, " line"])).toEqual(["first", "日本    half done", "next line"]);
});
