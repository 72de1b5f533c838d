import { expect, test } from "vitest";
import { testWith } from "../support/needs.ts";
import { runOpenSta } from "../support/opensta.ts";
import { bundled, openShell } from "../support/shell.ts";

const TIGHT = `${bundled("c17")}; create_clock -name clk -period 40`;

test("a preview is what the swap then gives, and leaves no trace", () => {
  const shell = openShell(TIGHT);
  const before = shell.json("report_cells");
  const { variants } = shell.json("what_if g11");
  expect(variants.map(({ vt, status }) => `${vt} ${status}`)).toEqual(["HVT allowed", "SVT current", "LVT allowed"]);
  expect(shell.json("report_cells")).toEqual(before);
  expect(shell.output("write_changes")).toBe("");
  expect(shell.error("undo")).toContain("nothing to undo");
  for (const { cell, vt, slack, hold_slack, leakage } of variants) {
    const [swapped] = openShell(`${TIGHT}; replace_cell g11 ${cell}`).json("report_cells g11").cells;
    expect(swapped).toEqual({ name: "g11", cell, vt, slack, hold_slack, leakage });
  }
});

testWith("shared", "sta")("the design's slacks in a preview are OpenSTA's after the swap", () => {
  const { variants } = openShell(TIGHT).json("what_if g11 {NAND2_X1_LVT NAND2_X2_HVT}");
  const swaps = variants.map(
    ({ cell }) => `replace_cell g11 ${cell}; puts "[worst_slack -max] [total_negative_slack]"`,
  );
  const theirs = runOpenSta([TIGHT, ...swaps].join("\n"))
    .trim()
    .split(/\s+/)
    .map(Number);
  const ours = variants.flatMap(({ worst_slack, tns }) => [worst_slack * 1e12, tns * 1e12]);
  expect(ours).toEqual(theirs.map((value) => expect.closeTo(value, 2)));
  expect(new Set(ours).size).toBeGreaterThan(3);
});

test("it previews protected swaps, and marks them", () => {
  const shell = openShell(`${TIGHT}; set_dont_use NAND2_X1_LVT`);
  expect(shell.output("what_if g11")).toMatch(/^! +NAND2_X1_LVT [\s\S]*! dont_use/m);
  shell.run("set_dont_touch g11");
  expect(shell.json("what_if g11").variants.map(({ status }) => status)).toEqual([
    "dont_touch",
    "current",
    "dont_touch",
  ]);
});

test("it refuses what cannot be swapped, and changes nothing", () => {
  const shell = openShell(TIGHT);
  expect(shell.error("what_if g11 {NAND2_X1_LVT INV_X1_SVT}")).toContain("cannot replace g11");
  expect(shell.run("get_property g11 ref_name")).toBe("NAND2_X1_SVT");
  expect(shell.error("what_if g1*")).toContain("one cell is needed");
  expect(openShell(bundled("accumulator")).error("what_if slice_0")).toContain("slice_0 is hierarchical");
  shell.run("what_if g11 NOR2_X1_SVT");
  expect(shell.printed.stderr).toContain("NOR2_X1_SVT has another function");
});
