import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { testWith } from "../support/needs.ts";
import { openPrompt, openTerminal } from "./tmux.ts";

const test = testWith("tmux");

test("edits a line with the keys a terminal sends, even where CI is set", async () => {
  const { keys, shows, hasCursorAt } = await openPrompt({ env: { CI: "true" } });
  keys("Xist a cd", "BSpace", "Left", "b ", "Home", "DC", "l", "End", " 日本😀", "Left");
  await shows("slackwater> list a b c 日本😀");
  await hasCursorAt(27, 0);
  keys("M-b", "C-k", "C-w", "C-a", "M-f", "C-f", "C-y", " ", "Enter");
  await shows("c 日本😀 a b", "slackwater>");
  keys("abandoned", "C-c");
  await shows("slackwater> abandoned^C", "slackwater>");
  keys("kept", "C-l");
  await hasCursorAt(16, 0);
  await shows("slackwater> kept");
});

test("continues open entries, and recalls them whole in the next run", async () => {
  const first = await openPrompt();
  first.keys("list {a", "Enter", "b} \\", "Enter", '"c', "Up", "Up", "End", "1", "Down", "Down", "End", '"');
  await first.shows("slackwater> list {a1", "       ...> b} \\", '       ...> "c"');
  first.keys("Enter", "C-d");
  await first.shows("{a1", "b} c", "slackwater>", "left with 0, terminal restored");
  expect(readFileSync(join(first.home, ".slackwater_history"), "utf8")).toBe(
    '# slackwater history 1\n"list {a1\\nb} \\\\\\n\\"c\\""\n',
  );

  const second = await openPrompt({ home: first.home });
  second.keys("Up", " d", "Enter");
  await second.shows('       ...> "c" d', "{a1", "b} c d", "slackwater>");
});

test("honours keys typed before the prompt is up, in order", async () => {
  const { keys, shows } = openTerminal();
  keys("after 200; set a 6", "Enter", "expr {$a * 7}", "Enter", "C-d");
  await shows("6", "slackwater> expr {$a * 7}", "42", "slackwater>", "left with 0, terminal restored");
});

test("runs a pasted script command by command, past an error", async () => {
  const { paste, keys, shows, transcript } = await openPrompt();
  paste("proc twice {x} {\n\texpr {2 * $x}\n}\n\nerror oops\ngets stdin\nan answer\ntwice 2");
  await shows("an answer", "an answer", "slackwater> twice 2");
  expect(transcript().join("\n")).toMatch(/slackwater> error oops\n.*oops/);
  keys("1", "Enter");
  await shows("42", "slackwater>");
});

test("wraps long entries, through a resize and beyond the screen's height", async () => {
  const { keys, paste, shows, holds, hasCursorAt, tmux, transcript } = await openPrompt();
  await holds("│ Start with");
  const entry = `string length ${"x".repeat(33)}日${"y".repeat(10)}`;
  keys(entry);
  await shows(`slackwater> string length ${"x".repeat(33)}`, `日${"y".repeat(10)}`);
  await hasCursorAt(12, 1);
  keys("C-u", "Enter", "Enter", "Enter", entry);
  await hasCursorAt(12, 4);
  tmux("resize-window", "-x", "40");
  // tmux folds the rows itself before it tells the program, but only the program starts a row so.
  await holds("│ Tab completes");
  await shows(`slackwater> string length ${"x".repeat(14)}`, `${"x".repeat(19)}日${"y".repeat(10)}`);
  keys("Enter");
  await shows("44", "slackwater>");
  expect(transcript()).toEqual([...Array(3).fill("slackwater>"), `slackwater> ${entry}`, "44", "slackwater>"]);

  const lines = Array.from({ length: 30 }, (_, line) => `line${line}`);
  paste(`llength {\n${lines.join("\n")}`);
  await shows("       ...> line28", "       ...> line29");
  keys("}", ...lines.map(() => "Up"));
  await shows("       ...> line9");
  keys("Enter");
  await shows("30", "slackwater>");
  expect(
    transcript()
      .join("\n")
      .match(/line\d+/g),
  ).toEqual(lines);
});
