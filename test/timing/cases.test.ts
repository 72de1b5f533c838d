import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { data, testWith } from "../support/needs.ts";
import { disagreements, endpointSlacks, REPORT_ENDPOINTS } from "../support/opensta.ts";
import { openShell } from "../support/shell.ts";

const ISCAS = "c17 c432 c499 c880 c1355 c1908 c2670 c3540 c5315 c6288 c7552".split(" ");
const named = (designs: string[], library: string) => designs.map((design) => `${design}_${library}`);

/** Tolerances are in each library's time unit: 0.05 ps, or the last digit of a file in ns. */
const CASES: [names: string[], tolerance: number][] = [
  [named([...ISCAS, "aes", "jpeg", "riscv32i", "tied", "twoclk", "exceptions"], "asap7"), 0.05],
  [named(["c6288", "c7552"], "gt2n"), 0.05],
  [[...named(["c432", "c880", "c1908", "c7552", "corners"], "nangate45"), "gcd_sky130"], 0.0001],
  [["latches_asap7"], 1.1],
  [["wireload_nangate45"], 0.005],
  [["gcd_spef_sky130"], 0.01],
];

for (const [names, tolerance] of CASES) {
  for (const name of names) {
    testWith("shared")(`${name} has OpenSTA's slack at every endpoint`, () => {
      const rows = readFileSync(join(data, "cases", `${name}.slack`), "utf8")
        .trim()
        .split("\n");
      const expected = new Map(
        rows.map((row) => row.split(" ")).map(([mode, pin, slack]) => [`${mode} ${pin}`, Number(slack)]),
      );
      const ours = endpointSlacks(openShell(`source $data/cases/${name}.tcl`).output(REPORT_ENDPOINTS));
      expect(disagreements(ours, expected, tolerance)).toEqual([]);
    });
  }
}

testWith("shared")("a thousand swaps on aes end at OpenSTA's worst slack", () => {
  expect(openShell().output("source $data/cases/swaps_aes.tcl")).toMatch(/^worst slack 18\.35,/);
});
