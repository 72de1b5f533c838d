import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { root, testWith } from "../support/needs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { bundled } from "../support/shell.ts";
import { AWKWARD_NETLIST, loadAwkward } from "./support.ts";
import { openPrompt, openTerminal, POLLING } from "./tmux.ts";

const test = testWith("tmux");
const PLAIN_SCREEN = "alternate 0, cursor 1, wrap 1";
const modesOf = ({ tmux }) =>
  tmux("display", "-p", "alternate #{alternate_on}, cursor #{cursor_flag}, wrap #{wrap_flag}").trim();

function withMultiplier(args: string[] = []) {
  const home = scratchFolder({ ".slackwaterrc": `set root {${root}}; ${bundled("multiplier")}` });
  return openPrompt({ home, args, size: [80, 24] });
}

/** Every byte that the program sends to the terminal from now on. */
function recorded({ tmux, home }) {
  writeFileSync(join(home, "bytes"), "");
  tmux("pipe-pane", `cat >> ${home}/bytes`);
  return async (last: string) => {
    await expect.poll(() => readFileSync(join(home, "bytes"), "utf8"), POLLING).toContain(last);
    return readFileSync(join(home, "bytes"), "utf8");
  };
}

test("completes, suggests, searches history, and shows what a command changed", async () => {
  const { keys, shows, holds, capture, hasCursorAt } = await withMultiplier();
  await holds(/│ multiplier +WNS -\d/);
  keys("set_vt ", "Tab");
  await shows("slackwater> set_vt", "  HVT  LVT  SVT");
  keys("Tab", "Tab");
  await shows("slackwater> set_vt LVT", "  HVT> LVT  SVT");
  keys("Enter", "a_buf_1", "Tab", "BTab", "Enter", "Enter");
  await shows("slackwater> set_vt LVT a_buf_15", "slackwater>");
  await holds(/leakage \S+ uW \(\+[\d.]+%\).*LVT <1% \(\+1\)/);
  keys("expr 6*7", "Enter", "set_v");
  await shows("slackwater> set_vt LVT a_buf_15");
  await hasCursorAt(17, 3);
  expect(capture("-e")[3]).toContain("\x1b[38;5;244mt LVT a_buf_15");
  keys("C-u", "C-r", "6*");
  await holds("slackwater> expr 6*7\n│ search history: 6*_");
  keys("Enter");
  await shows("42", "slackwater> expr 6*7", "42", "slackwater>");
});

test("browses through a resize, and logs each change as Tcl", async () => {
  const terminal = await withMultiplier(["-log", "run.log"]);
  const { keys, shows, holds, tmux, paste, home } = terminal;
  // What is pasted after it waits for the prompt, though it holds keys that swap.
  paste("browse\nexpr {7 - 2 + 1}\n");
  await holds("q quit");
  keys("Tab", "Enter", "jj", "Enter");
  await holds("› b_buf_1");
  keys("Down", "Enter");
  await holds("replace_cell b_buf_1 BUF_X4_LVT");
  tmux("resize-window", "-x", "100", "-y", "30");
  expect((await holds(/(.*\n){29}.*q quit$/)).split("\n")[0]).toContain("[Endpoints]");
  keys("-", "u", "Escape");
  await holds("↵ cell");
  keys("q");
  const changes = ["replace_cell b_buf_1 BUF_X4_LVT", "replace_cell b_buf_1 BUF_X4_SVT", "undo"];
  const session = ["slackwater> browse", ...changes, "slackwater> expr {7 - 2 + 1}", "6"];
  await shows(...session, "slackwater>");
  expect(readFileSync(join(home, "run.log"), "utf8")).toBe(`${session.join("\n")}\n`);

  keys("browse", "Enter");
  await holds("q quit");
  keys("C-c");
  await shows("Interrupted.", "slackwater>");
  expect(modesOf(terminal)).toBe(PLAIN_SCREEN);
  keys("browse", "Enter");
  await holds("q quit");
  process.kill(Number(readFileSync(join(home, "pid"), "utf8")), "SIGTERM");
  await shows("left with 143, terminal restored");
  expect(modesOf(terminal)).toBe(PLAIN_SCREEN);
});

test("pages a long report unless more is typed ahead, and takes back a flow that is stopped", async () => {
  const { keys, shows, holds, paste, transcript } = await withMultiplier();
  keys("report_checks", "Enter");
  expect(await holds(" 1-23 of ")).toMatch(/^Startpoint/);
  keys("G");
  await holds("(end)");
  keys("q");
  await shows("Times are in ps.", "slackwater>");
  paste("report_checks\nset x done\n");
  await shows("done", "slackwater>");
  expect(transcript().filter((row) => row.startsWith("Startpoint"))).toHaveLength(2);
  keys('group_changes {set_vt LVT *; while 1 {show_progress "turn [incr i]"; after 20}}', "Enter");
  await holds(/Ctrl-C stops it\n {2}turn \d\d/);
  keys("C-c", "llength [get_cells -filter {vt == SVT}]", "Enter");
  await shows("1716", "slackwater>");
});

test("a name's control characters never reach the terminal", async () => {
  const home = scratchFolder({ "awkward.v": AWKWARD_NETLIST });
  writeFileSync(join(home, "load.tcl"), loadAwkward(home));
  const terminal = await openPrompt({ home, args: ["load.tcl"], size: [100, 40] });
  const { keys, holds, shows } = terminal;
  const bytes = recorded(terminal);
  await holds("│ awkward");
  keys("set n [get_full_name [get_cells esc*]]", "Enter", "puts $n; puts stderr $n; error $n", "Enter");
  // Verilog ends a name at Escape or Bell, but other sources need not.
  keys('puts "bell\\a\\033\\[31m"', "Enter");
  keys("get_cells x$n; report_cells", "Enter", "get_cells ", "Tab");
  await holds(/get_cells\n.*esc�31m�red/);
  keys("C-u", "browse", "Enter", "/esc", "Enter", "Enter", "+", "p");
  await holds(/its worst path[\s\S]*esc�31m�red\/Y/);
  keys("q", "exit", "Enter");
  await shows("left with 0, terminal restored");
  const sent = await bytes("left with");
  expect(sent).toContain("bell��[31m");
  expect(["\x07", "\x1b[31m", "\x7f", "\x9b"].filter((code) => sent.includes(code))).toEqual([]);

  const inBatch = openTerminal({ home, args: ["-c", "source load.tcl; puts [get_full_name [get_cells esc*]]"] });
  await inBatch.shows("esc�31m�red", "left with 0, terminal restored");
});

test("a dumb terminal gets a working prompt and no escape code", async () => {
  const home = scratchFolder({ "wait.tcl": "gets stdin" });
  const terminal = openTerminal({ home, args: ["wait.tcl"], env: { TERM: "dumb" }, size: [80, 24] });
  const { keys, shows, holds } = terminal;
  const bytes = recorded(terminal);
  keys("Enter");
  await holds(/Start with read_liberty.*\n.*\nslackwater>/);
  keys(`set root {${root}}; ${bundled("c17")}; if 1 {`, "Enter");
  await shows("       ...>");
  keys("report_slack_histogram; help; puts go; while 1 {}}", "Enter");
  await shows("go");
  keys("C-c");
  await holds(/Interrupted.\nc17 +WNS.*\nleakage.*\nslackwater>$/);
  keys("browse", "Enter");
  await holds(/not dumb[\s\S]*slackwater>$/);
  keys("C-d");
  await shows("left with 0, terminal restored");
  expect(await bytes("left with")).not.toContain("\x1b");
});
