import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../support/needs.ts";
import { scratchFolder } from "../support/scratch.ts";

/** A copy of the built package, and a way to run commands in it. */
function installedCopy() {
  const folder = scratchFolder();
  cpSync(join(root, "dist"), join(folder, "dist"), { recursive: true });
  for (const name of ["package.json", "shell", "liberty"]) symlinkSync(join(root, name), join(folder, name));
  const run = (commands: string) =>
    execFileSync(process.execPath, [join(folder, "dist/slackwater.js"), "-no_init", "-c", commands], {
      encoding: "utf8",
    });
  return { program: join(folder, "dist/program.js"), run };
}

test("the filter grammar, which is built apart, loads when first needed", () => {
  const query = "get_lib_cells -filter {name == INV_X1_SVT || name == none} *";
  const { run } = installedCopy();
  expect(run(`read_liberty $slackwater_root/liberty/sw45_svt.lib; puts [llength [${query}]]`)).toBe("1\n");
});

test("bytecode of another build is not run, though the source has the same length", () => {
  const { program, run } = installedCopy();
  const source = readFileSync(program, "utf8").replace('"slackwater_root"', '"slackwater_home"');
  writeFileSync(program, source.replace(/\w{16}\n$/, `${"0".repeat(16)}\n`));
  expect(run("puts [info exists slackwater_home]")).toBe("1\n");
});
