import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { History } from "../../shell/ui/history.ts";
import { scratchFolder } from "../support/scratch.ts";

const HEADER = "# slackwater history 1\n";
const NEWER = '# slackwater history 2\n"theirs"\n';

function historyFile(content?: string) {
  return join(scratchFolder(content === undefined ? {} : { history: content }), "history");
}

function open(path: string) {
  const warnings: string[] = [];
  return { history: new History(path, (warning) => warnings.push(warning)), warnings };
}

test("two prompts share one private file, without blanks or repeats", () => {
  const path = historyFile();
  const [one, other] = [open(path), open(path)];
  for (const entry of ["a", "a", " "]) one.history.add(entry);
  other.history.add("b {\n}");
  one.history.add("c");
  expect(open(path).history.entries).toEqual(["a", "b {\n}", "c"]);
  expect(statSync(path).mode & 0o777).toBe(0o600);
  expect([...one.warnings, ...other.warnings]).toEqual([]);
});

test.each([HEADER, "\0\0garbage\n"])("damaged lines are passed over and left in place, after %j", (start) => {
  const damaged = `${start}"a"\n17\n{\n"b"\n"cut sho`;
  const path = historyFile(damaged);
  open(path).history.add("c");
  expect(open(path).history.entries).toEqual(["a", "b", "c"]);
  expect(readFileSync(path, "utf8")).toBe(`${damaged}\n"c"\n`);
});

test("a newer file is left alone, even one that appears later", () => {
  const path = historyFile();
  const early = open(path);
  writeFileSync(path, NEWER);
  for (const { history, warnings } of [early, open(path)]) {
    history.add("a");
    history.add("b");
    expect(history.entries).toEqual(["a", "b"]);
    expect(warnings).toEqual([`history will not be saved in ${path}: a newer Slackwater wrote it`]);
  }
  expect(readFileSync(path, "utf8")).toBe(NEWER);
});

test("an unwritable file gets one warning, and history still works", () => {
  const path = join(scratchFolder(), "missing", "history");
  const { history, warnings } = open(path);
  history.add("a");
  history.add("b");
  expect(history.entries).toEqual(["a", "b"]);
  expect(warnings).toEqual([`history will not be saved in ${path}: no such file or directory`]);
});

test("a long file is cut to its last 1000 entries", () => {
  const lines = Array.from({ length: 2500 }, (_, entry) => `"${entry}"\n`);
  const path = historyFile(HEADER + lines.join(""));
  expect(open(path).history.entries[0]).toBe("1500");
  expect(readFileSync(path, "utf8")).toBe(HEADER + lines.slice(1500).join(""));
});
