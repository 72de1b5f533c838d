import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../support/needs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { bundled, openShell } from "../support/shell.ts";
import { AWKWARD_NETLIST, loadAwkward } from "./support.ts";

/** `$sw` in the line is the program. */
function inBash(line: string, cwd = scratchFolder()) {
  const env = { PATH: process.env.PATH, HOME: cwd, sw: join(root, "dist/slackwater.js"), FORCE_COLOR: "1" };
  const { status, stdout, stderr } = spawnSync("bash", ["-c", line], { cwd, env, encoding: "utf8", timeout: 60_000 });
  return { status, stdout, stderr };
}

test("| head ends quietly", () => {
  expect(inBash(`"$sw" -c 'while 1 {puts y}' | head -1`)).toEqual({ status: 0, stdout: "y\n", stderr: "" });
});

test("piped reports, warnings, progress and errors hold no control character", () => {
  const folder = scratchFolder({ "awkward.v": AWKWARD_NETLIST });
  const script = `${loadAwkward(folder)}; set n [get_full_name [get_cells esc*]]
    report_cells; report_checks; report_slack_histogram; get_ports $n; show_progress $n; error $n`;
  const { stdout, stderr } = inBash(`"$sw" <<'END'\n${script}\nEND`, folder);
  expect(stdout).toContain("esc�31m�red");
  expect(stderr.match(/esc�31m�red/g)).toHaveLength(3);
  expect(stdout + stderr).not.toMatch(/[^\P{Cc}\n]/u);
});

test("-log adds commands, output and errors to a file, and says when it cannot", () => {
  const folder = scratchFolder({
    "run.log": "earlier\n",
    "s.tcl": "puts -nonewline out; redirect x {puts hidden}; error oops",
  });
  expect(inBash(`"$sw" -log run.log -c 'puts stderr note' s.tcl`, folder)).toMatchObject({ status: 1, stdout: "out" });
  expect(readFileSync(join(folder, "run.log"), "utf8")).toMatch(
    /^earlier\nslackwater> puts stderr note\nnote\nslackwater> source s.tcl\nout\nError: s.tcl:1: oops\n/,
  );
  expect(inBash(`"$sw" -log no/run.log -c 'puts ran'`)).toEqual({
    status: 1,
    stdout: "",
    stderr: "error: cannot write the log no/run.log: no such file or directory\n",
  });
});

test("help lists, explains and searches within 80 columns", () => {
  const { output, error } = openShell();
  expect(output("help")).toMatch(/^Timing\n {2}report_checks /m);
  expect(output("help timing")).toMatch(/^Timing\n[\s\S]*report_wns +Shows/m);
  expect(output("help gzipped netlist")).toContain("read_verilog");
  expect(output("help set_vt")).toBe(output("set_vt -help"));
  expect(output("help lindex")).toMatch(/^lindex list /);
  expect(error("help reprot_wns")).toContain("Did you mean report_wns?");
  const lines = output("help; help keys; help *").split("\n");
  expect(lines.filter((line) => line.length > 80)).toEqual([]);
});

test.each([
  ["get_cells core/frist", "core/first"],
  ["get_cells second", "core/second"],
  ["get_pins lsat/B", "last/B"],
  ["get_pins core/first/Z", "core/first/A"],
  ["get_nets core/mud", "core/mid"],
  ["get_ports bus[12]", "bus[11]"],
])("%s suggests %s", (query, name) => {
  const shell = openShell(loadAwkward(scratchFolder({ "awkward.v": AWKWARD_NETLIST })));
  shell.run(query);
  expect(shell.printed.stderr).toContain(`Did you mean ${name}?`);
});

test("browse says what it needs when there is no prompt", () => {
  expect(openShell(bundled("c17")).error("browse")).toContain("it needs the prompt");
});
