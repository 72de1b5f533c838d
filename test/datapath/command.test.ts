import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { measureSettling, settlingEnergy } from "../../src/datapath/idle/settling.ts";
import { readSpice } from "../../src/formats/spice/read-spice.ts";
import type { LibCell } from "../../src/library/library.ts";
import { Workspace } from "../../src/workspace.ts";
import { root, testWith } from "../support/needs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { BUNDLED_LIBRARIES, bundled, openShell } from "../support/shell.ts";
import { gate, library } from "../support/tiny-library.ts";
import { graphFile, SMALL } from "./support.ts";

const ONE_THRESHOLD = "read_liberty $root/liberty/sw45_lvt.lib";
const small = (options: string) => `synthesize_datapath ${graphFile(SMALL)} ${options}`;
const nearOne = (ratio: number, tolerance: number) => expect(Math.abs(ratio - 1)).toBeLessThan(tolerance);

test("the result is linked and constrained, and beats baselines that can be rebuilt by hand", () => {
  const shell = openShell(BUNDLED_LIBRARIES);
  const result = shell.json(small("-period 250 -latency 8"));
  expect(shell.run("list [current_design] [get_property [get_clocks clk] period]")).toMatch(/^g 250/);
  expect(shell.number("worst_slack")).toBeCloseTo(result.worst_slack * 1e12, 6);
  nearOne(shell.json("report_leakage").total / result.leakage, 0.05);
  nearOne(result.predicted_area / result.area, 0.1);
  nearOne(result.parts.reduce((sum, { leakage }) => sum + leakage, 0) / result.leakage, 1e-9);
  expect(result.leakage).toBeLessThan(0.8 * result.optimized_baseline_leakage);

  const baseline = shell.json(small("-period 250 -latency 8 -method baseline"));
  expect(baseline.leakage).toBe(result.baseline_leakage);
  expect(shell.run("llength [get_cells -filter {vt != LVT}]")).toBe("0");
  const { before, after } = shell.json("optimize_leakage");
  nearOne(before / result.baseline_leakage, 0.05);
  nearOne(after / result.optimized_baseline_leakage, 0.05);
});

test("what cannot be met gets the least value that can, and the loaded design stays", () => {
  const shell = openShell(`${bundled("c17")}; set_vt HVT g10`);
  const file = graphFile("width 4\ninput a, b\noutput y = a * b + a");
  const tiny = (options: string) => `synthesize_datapath ${file} ${options}`;
  const state = () => shell.output("puts [current_design]; report_cells; report_checks");
  const before = state();
  const least = (options: string, what: string) =>
    Number(new RegExp(`least feasible ${what} is ([\\d.]+)`).exec(shell.error(tiny(options)))?.[1]);
  const period = least("-period 1", "period");
  expect(least(`-period ${period - 1}`, "period")).toBe(period);
  const latency = least(`-period ${period} -latency 1`, "latency");
  expect(least(`-period ${period} -latency ${latency - 1}`, "latency")).toBe(latency);
  const diffeq = "synthesize_datapath $root/designs/diffeq.dfg -period 240";
  expect(shell.error(`${diffeq} -interval 1`)).toContain("least feasible interval is 2");
  expect(shell.error(`synthesize_datapath ${graphFile(`${SMALL}output w = q`)} -period 500`)).toContain(
    "g.dfg:7: q is",
  );
  expect(shell.error(tiny("-period 500 -idle gate"))).toContain("-off_ratio");
  expect(state()).toBe(before);
  shell.run("undo");
  expect(shell.json(tiny(`-period ${period} -latency ${latency} -method baseline`)).latency).toBe(latency);
  expect(openShell(ONE_THRESHOLD).json(`${diffeq} -interval 2 -method baseline`).interval).toBe(2);
});

test("Ctrl-C leaves the loaded design too", () => {
  let polls = -Infinity;
  const shell = openShell(bundled("c17"), () => ++polls > 60);
  polls = 0;
  expect(() => shell.run(small("-period 300"))).toThrow();
  polls = -Infinity;
  expect(shell.run("current_design")).toBe("c17");
});

test("a library with no flip-flop is named as the cause", () => {
  const folder = scratchFolder({ "t.lib": library("t", gate("NAND")) });
  expect(openShell(`read_liberty ${folder}/t.lib`).error(small("-period 500"))).toContain("rising-edge flip-flop");
});

test("timing is met at the slowest corner", () => {
  const lvt = join(root, "liberty/sw45_lvt.lib");
  const folder = scratchFolder({ "slow.lib": readFileSync(lvt, "utf8").replace('"1ps"', '"2ps"') });
  const shell = openShell(
    `define_corners a b; read_liberty -corner a ${lvt}; read_liberty -corner b ${folder}/slow.lib`,
  );
  const [both, fast] = [shell, openShell(ONE_THRESHOLD)].map((one) => one.json(small("-period 350")));
  expect(both.latency).toBeGreaterThan(fast.latency);
  expect(shell.number("worst_slack")).toBeGreaterThanOrEqual(0);
});

test("the chart and the CSV show the schedule, and a seed repeats it", () => {
  const shell = openShell(ONE_THRESHOLD);
  const command = `synthesize_datapath ${graphFile("width 8\ninput a, b\noutput y = a * b + a")} -period 200`;
  expect(shell.output(command)).toMatch(/Step +mul1 +add1\n-+\n +1 +y\.1 +\.\n +2 +\| +\.\n +3 +\. +y\n/);
  expect(shell.output(`${command} -format csv`)).toContain(
    "operation,operator,unit,step,cycles\ny.1,multiply,mul1,1,2\n",
  );
  const seeded = small("-period 400 -latency 7 -method tabu -seed 5");
  expect(shell.output(seeded)).toBe(shell.output(seeded));
});

test("annealing gives whole units one threshold, and spends latency on slower ones", () => {
  const shell = openShell(BUNDLED_LIBRARIES);
  const [tight, loose] = ["", "-latency 20"].map((limit) =>
    shell.json(small(`-period 320 -method annealing ${limit}`)),
  );
  expect(loose.leakage).toBeLessThan(tight.leakage);
  expect(loose.parts.map(({ vt }) => vt)).toEqual(loose.parts.map(() => "HVT"));
  expect(shell.run("llength [get_cells -filter {vt != HVT}]")).toBe("0");
});

test("forcing saves what it says within its area, and the parking sample beats a random one", () => {
  const shell = openShell(ONE_THRESHOLD);
  const graph = graphFile(SMALL.replace("width 4", "width 6"));
  const run = (options: string) =>
    shell.json(`synthesize_datapath ${graph} -period 900 -latency 20 -method clique ${options}`);
  const [plain, forced, starved] = ["", "-idle force -area_budget 4", "-idle force -area_budget 0"].map(run);
  expect(forced.forcing.saving).toBeGreaterThan(0);
  nearOne((forced.leakage + forced.forcing.saving) / plain.leakage, 1e-9);
  expect(forced.area).toBeLessThanOrEqual(1.04 * plain.area);
  expect(starved.area).toBeLessThanOrEqual(plain.area);
  expect(forced.parking.leakage).toBeLessThan(forced.parking.usual_leakage);
});

test("gating is an estimate beside the measured leakage", () => {
  const shell = openShell(ONE_THRESHOLD);
  const graph = graphFile("width 8\ninput a\noutput y = a * a");
  const command = `synthesize_datapath ${graph} -period 900 -latency 9 -idle gate -off_ratio 0.1 -area_budget 50`;
  const { leakage, parts, gating_estimate: gated } = shell.json(command);
  // The multiplier sleeps for 9 cycles of 10, and the one register never.
  expect(gated.modules).toEqual(["mul1"]);
  nearOne((leakage - gated.leakage) / (parts[0].leakage * 0.9 * (1 - 0.1)), 1e-9);
  expect(shell.output(command)).toContain("gated (estimate)");
});

testWith("ngspice")("only a cell with an inner node settles slowly, and slower clocks feel it less", () => {
  const workspace = new Workspace(() => {});
  workspace.libraries.read(join(root, "liberty/sw45_hvt.lib"));
  workspace.devices.addSpice(readSpice([join(root, "liberty/sw45_cells.sp")]));
  const [inverter, nand] = ["INV", "NAND2"].map((name) => workspace.libraries.cells.get(`${name}_X1_HVT`) as LibCell);
  const changes = [
    { cell: inverter, from: 1, to: 0 },
    { cell: nand, from: 3, to: 1 },
  ];
  const [plain, stacked] = measureSettling(workspace.devices, changes, () => {}).map((one) =>
    settlingEnergy(one, 2e-10, 1),
  );
  // The node of the stack, of under 1 fF, creeps up by some tenths of a volt from a supply of 1 V.
  expect(stacked).toBeGreaterThan(1e-17);
  expect(stacked).toBeLessThan(3e-16);
  expect(Math.abs(plain)).toBeLessThan(stacked / 20);

  const shell = openShell("read_liberty $root/liberty/sw45_hvt.lib; read_spice $root/liberty/sw45_cells.sp");
  const graph = graphFile("width 1\ninput a, b\noutput y = a * b");
  const [fast, slow] = [1e5, 1e6].map((period) =>
    shell.json(`synthesize_datapath ${graph} -period ${period} -transient`),
  );
  nearOne(fast.transient_leakage / slow.transient_leakage / 10, 1e-6);
});
