import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../support/needs.ts";
import { scratchFolder } from "../support/scratch.ts";

function slackwater(args: string[], { input = "", files = {} } = {}) {
  const cwd = scratchFolder(files);
  const env = { ...process.env, HOME: cwd };
  const { status, stdout, stderr } = spawnSync(join(root, "dist/slackwater.js"), args, {
    input,
    cwd,
    env,
    encoding: "utf8",
  });
  return { status, stdout, stderr };
}

test("a script gets its arguments, even those that look like ours", () => {
  const files = { "s.tcl": "puts [list $argc $argv]; exit 3" };
  expect(slackwater(["-no_splash", "-threads", "2", "-exit", "s.tcl", "-exit", "b c"], { files })).toEqual({
    status: 3,
    stdout: "2 {-exit {b c}}\n",
    stderr: "",
  });
});

test("the start-up file runs first, unless -no_init is given", () => {
  const files = { ".slackwaterrc": "set greeting hello" };
  expect(slackwater(["-c", "puts [info exists greeting]"], { files }).stdout).toBe("1\n");
  expect(slackwater(["-no_init", "-c", "puts [info exists greeting]"], { files }).stdout).toBe("0\n");
});

test("with no script it runs standard input, and stops at an error", () => {
  const { status, stdout, stderr } = slackwater([], { input: "if 1 {\n  puts one\n}\nreport_wns\nputs two\n" });
  expect([status, stdout]).toEqual([1, "one\n"]);
  expect(stderr).toMatch(/^Error: stdin:4: report_wns: no design is linked/);
});

test("an error gives its file, line and Tcl stack, and no JavaScript stack", () => {
  const { status, stderr } = slackwater(["s.tcl"], {
    files: { "s.tcl": "proc load {} {\n  read_liberty absent.lib\n}\nload\n" },
  });
  expect(status).toBe(1);
  expect(stderr).toMatch(
    /^Error: s\.tcl:2: read_liberty: cannot read absent\.lib: no such file or directory\n[\s\S]*procedure "load"/,
  );
  expect(stderr).not.toMatch(/\.js\b/);
});

test("it answers --help and --version, and refuses what it does not know", () => {
  expect(slackwater(["--help"]).stdout).toContain("  -no_init");
  expect(slackwater(["--version"]).stdout.trim()).toBe(
    JSON.parse(readFileSync(join(root, "package.json"), "utf8")).version,
  );
  for (const args of [["-frobnicate"], ["-threads", "0"], ["absent.tcl"]])
    expect(slackwater(args)).toMatchObject({ status: 1, stdout: "" });
});

test("the demo meets the all-fastest period each way, and each leaks less than the last", () => {
  const { status, stdout } = slackwater(["--demo"]);
  expect(status).toBe(0);
  const rows = ["all-fastest", "dual", "triple", "optimized", "all-slowest"].map((name) => {
    const [delay, slack, , leakage, loaded] = new RegExp(`^${name} +(.*)`, "m").exec(stdout)[1].split(/ +/).map(Number);
    return { delay, slack, leakage, loaded };
  });
  rows.slice(0, -1).forEach(({ slack, delay, leakage, loaded }, at) => {
    expect([slack >= 0, delay <= rows[0].delay, loaded > leakage]).toEqual([true, true, true]);
    expect(rows[at + 1].leakage).toBeLessThan(leakage);
  });
});

test.each(readdirSync(join(root, "examples")).filter((name) => name.endsWith(".tcl") && name !== "demo.tcl"))(
  "the example %s runs",
  (name) => {
    const { status, stdout, stderr } = slackwater([join(root, "examples", name)]);
    expect(stderr).not.toMatch(/Warning|Error/);
    expect([status, stdout.length > 0]).toEqual([0, true]);
  },
);
