import { spawnSync } from "node:child_process";
import { readdirSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect } from "vitest";
import { root, testWith } from "../support/needs.ts";
import { scratchFolder } from "../support/scratch.ts";

function sweep(folder: string, periods: string, jobs: number) {
  const env = {
    ...process.env,
    PATH: folder + delimiter + process.env.PATH,
    SLACKWATER_CACHE: folder,
    PARALLEL: `--jobs ${jobs}`,
    PARALLEL_HOME: folder,
  };
  return spawnSync(join(root, "examples/sweep/run.sh"), ["c17", periods, "85"], { env, encoding: "utf8" });
}

function folderWithProgram() {
  const folder = scratchFolder();
  symlinkSync(join(root, "dist/slackwater.js"), join(folder, "slackwater"));
  return folder;
}

testWith("parallel", "ngspice")("runs that race to fill one cache give what a lone run gives", () => {
  const [shared, lone] = [folderWithProgram(), folderWithProgram()];
  const together = sweep(shared, "200 55 52", 3);
  expect(together.stderr).not.toMatch(/Warning|Error/);
  const points = JSON.parse(together.stdout);
  expect(points.map((point) => point.period_ps)).toEqual([52, 55, 200]);
  expect(points[2].leakage.total).toBeLessThan(points[0].leakage.total);
  expect(JSON.parse(sweep(lone, "55", 1).stdout)[0].leakage).toEqual(points[1].leakage);
  expect(readdirSync(join(shared, "ngspice"))).toEqual(readdirSync(join(lone, "ngspice")));
});

testWith("parallel")("a run that fails stops the sweep, with no result", () => {
  const { status, stdout, stderr } = sweep(folderWithProgram(), "-1", 1);
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr).toContain("greater than zero");
});
