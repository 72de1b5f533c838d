import { execFileSync } from "node:child_process";
import { readFileSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { root, testWith } from "../support/needs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { openPrompt, openTerminal } from "./tmux.ts";

const test = testWith("tmux");
const INTERRUPTED = expect.stringMatching(/interrupted/i);

test("shows all output, unaltered, before it leaves with the code given", async () => {
  const { keys, paste, shows, transcript } = await openPrompt();
  const entry = "for {set i 0} {$i < 100000} {incr i} {puts $i}; puts -nonewline [string repeat {ab } 50]|; exit 3";
  keys(entry, "Enter");
  await shows("left with 3, terminal restored");
  const numbers = Array.from({ length: 100_000 }, (_, line) => String(line));
  expect(transcript().slice(1, -1).join("\n")).toBe([...numbers, `${"ab ".repeat(50)}|`].join("\n"));
  // Pastes are no longer marked.
  paste("after");
  await shows("after");
});

test("stops a running command at Ctrl-C, and only that one", async () => {
  const { keys, shows } = await openPrompt();
  for (const endless of ["while 1 {}", "while 1 {puts go}", "exec sleep 1000", "gets stdin; puts no"]) {
    keys(`puts go; ${endless}`, "Enter");
    await shows("go");
    keys("dropped", "C-c", "foreach x {1 2} {set y $x}; set y", "Enter");
    await shows(INTERRUPTED, "slackwater> foreach x {1 2} {set y $x}; set y", "2", "slackwater>");
  }
});

test("reads standard input beside an unfinished line", async () => {
  const { keys, shows, hasCursorAt } = await openPrompt();
  keys('puts -nonewline "Name: "; list [gets stdin] [gets stdin x]', "Enter", "a{c", "Left");
  await shows("Name: a{c");
  await hasCursorAt(8, 2);
  keys("BSpace", "b", "Enter", "C-d");
  await shows("Name: abc", "", "abc -1", "slackwater>");
});

test("changes directory, and writes out open files at Ctrl-D", async () => {
  const { keys, shows } = await openPrompt();
  const folder = realpathSync(scratchFolder());
  keys("cd /nowhere", "Enter", "catch {cd /nowhere}; lindex $errorCode 1", "Enter");
  await shows("ENOENT", "slackwater>");
  keys(`cd ${folder}; puts [open left-open w] [pwd]`, "Enter", "C-d");
  await shows("left with 0, terminal restored");
  expect(readFileSync(join(folder, "left-open"), "utf8")).toBe(`${folder}\n`);
});

test("gives a prompt after an error at start-up, and none after exit", async () => {
  const home = scratchFolder({ "fails.tcl": "set kept 5; error oops", "exits.tcl": "puts bye; exit 4" });
  const failed = await openPrompt({ home, args: ["fails.tcl"] });
  expect(failed.transcript().join("\n")).toContain("oops");
  failed.keys("set kept", "Enter");
  await failed.shows("5", "slackwater>");
  await openTerminal({ home, args: ["exits.tcl"] }).shows("bye", "left with 4, terminal restored");
});

test("colours warnings and errors, unless NO_COLOR is set", async () => {
  async function screenWith(env: Record<string, string>) {
    const { keys, shows, capture } = await openPrompt({ env });
    keys("puts stderr careful; error oops", "Enter", "array names env *_COLOR", "Enter", "set a end", "Enter");
    await shows("end", "slackwater>");
    return capture("-e").join("\n");
  }
  const coloured = await screenWith({});
  expect(coloured).toContain("\x1b[38;5;136mcareful");
  expect(coloured.split("\x1b[38;5;160m")[1]).toMatch(/^.*oops/);
  expect(coloured).not.toContain("FORCE_COLOR");
  expect(await screenWith({ NO_COLOR: "1" })).not.toContain("\x1b");
});

test("recurses at least as deep as a batch run", async () => {
  const script = "interp recursionlimit {} 1000000; proc dive {} {incr ::depth; dive}; catch dive";
  const program = join(root, "dist/slackwater.js");
  const nodeFlags = readFileSync(program, "utf8").split("\n")[0].match(/--\S+/g) ?? [];
  const inBatch = execFileSync(process.execPath, [...nodeFlags, program, "-no_init", "-c", `${script}; puts $depth`]);
  const { keys, shows } = await openPrompt();
  keys(`${script}; expr {$depth >= ${Number(inBatch)} ? "deep" : $depth}`, "Enter");
  await shows("deep", "slackwater>");
});

test("says so plainly when memory runs out", async () => {
  const { keys, shows, transcript } = await openPrompt({ env: { NODE_OPTIONS: "--max-old-space-size=64" } });
  keys("while 1 {set a([incr i]) [list $i $i $i $i]}", "Enter");
  await shows("left with 1, terminal restored");
  expect(transcript().slice(1, -1)).toEqual([expect.stringMatching(/^Error: Slackwater ran out of memory/)]);
});

test("restores the terminal when it is killed, or made to quit a command that cannot stop", async () => {
  const killed = await openPrompt();
  process.kill(Number(readFileSync(join(killed.home, "pid"), "utf8")), "SIGTERM");
  await killed.shows("left with 143, terminal restored");

  const { keys, shows, holds } = await openPrompt();
  keys("try {} finally {puts stuck; while 1 {}}", "Enter");
  await shows("stuck");
  keys("C-c");
  await holds("Ctrl-\\ quits");
  keys("C-\\");
  await shows("left with 143, terminal restored");
});
