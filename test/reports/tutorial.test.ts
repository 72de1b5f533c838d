import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../support/needs.ts";
import { scratchFolder } from "../support/scratch.ts";

const tutorial = readFileSync(join(root, "docs/tutorial.md"), "utf8");
const END_OF_STEP = "end-of-step";

test("the tutorial's commands run in the built program, and give what it says", () => {
  const steps = [...tutorial.matchAll(/```tcl\n(.*?)```(?:\n\n```text\n(.*?)```)?/gs)];
  const claims = 'puts "[worst_slack] [dict get [get_design_summary] leakage] [dict get $by_hand leakage]"';
  const cwd = scratchFolder();
  const printed = execFileSync(join(root, "dist/slackwater.js"), ["-no_init"], {
    input: `${steps.map(([, commands]) => `${commands}puts ${END_OF_STEP}\n`).join("")}${claims}\n`,
    cwd,
    encoding: "utf8",
    stdio: "pipe",
  }).split(`${END_OF_STEP}\n`);
  const shown = steps.flatMap(([, , text], at) => (text ? [[text.trimEnd(), printed[at].trimEnd()]] : []));
  expect(shown.length).toBeGreaterThan(3);
  for (const [text, output] of shown) expect(text).toBe(output);
  const [slack, optimised, byHand] = printed[steps.length].split(" ").map(Number);
  expect(slack).toBeGreaterThanOrEqual(0);
  expect(optimised).toBeLessThan(byHand / 2);
  expect(readdirSync(cwd).sort()).toEqual(["alu8.html", "alu8_cells.csv", "alu8_low_leakage.v", "alu8_swaps.tcl"]);
});

test("every example that the tutorial lists exists", () => {
  const listed = tutorial.match(/(?<=^\| `)[\w-]+\.tcl/gm);
  expect(readdirSync(join(root, "examples"))).toEqual(expect.arrayContaining(listed));
});
