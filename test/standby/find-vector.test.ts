import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { data, testWith } from "../support/needs.ts";
import { bundled, openShell } from "../support/shell.ts";
import { C17, gate, library, shellWith } from "../support/tiny-library.ts";
import { everyVector, leakageUnder, netlistOf } from "./support.ts";

testWith("shared")("the search finds and proves the listed extremes", () => {
  const lines = readFileSync(join(data, "reference/extreme-vectors.tsv"), "utf8").trim().split("\n");
  const rows = lines.map((line) => line.split("\t")).filter(([name]) => /^c(17|432)_asap7/.test(name));
  expect(rows).toHaveLength(4);
  for (const name of new Set(rows.map(([name]) => name))) {
    const shell = openShell(`source $data/cases/${name}.tcl`);
    for (const [, goal, watts, , mean] of rows.filter((row) => row[0] === name)) {
      const found = shell.json(`find_leakage_vector -${goal}`);
      expect(found.leakage / Number(watts), `${name} ${goal}`).toBeCloseTo(1, 5);
      expect(found.proved).toBe(true);
      expect(leakageUnder(shell, found.vector)).toBe(found.leakage);
      expect(found.mean / Number(mean)).toBeCloseTo(1, 2);
    }
  }
});

testWith("shared")("a search that is cut short keeps its bound beyond the true extreme", () => {
  const shell = openShell("source $data/cases/c499_asap7.tcl");
  for (const method of ["combined", "random", "local", "branch_and_bound", "exact"]) {
    const found = shell.json(`find_leakage_vector -max -method ${method} -time_limit 0.1`);
    expect([found.proved, found.bound > 2.581842e-8, found.leakage < 2.581843e-8], method).toEqual([false, true, true]);
  }
});

const SEQUENTIAL = `module top (input clk, clear, a, b, output y);
  DFF_X1_SVT piped (.CK(clk), .D(a), .Q(p));
  XOR2_X1_SVT flip (.A(q), .B(p), .Y(next)); NOR2_X1_SVT keep (.A(next), .B(clear), .Y(d));
  DFF_X1_SVT looped (.CK(clk), .D(d), .Q(q));
  AOI21_X1_LVT out (.A(q), .B(p), .C(b), .Y(y));
endmodule`;

function sequential() {
  const libraries = "foreach vt {svt lvt} { read_liberty $root/liberty/sw45_$vt.lib }";
  return shellWith({ "top.v": SEQUENTIAL }, `${libraries}; link_design; create_clock -period 500 clk`);
}

test.each(["min", "max"] as const)("with -registers, -%s is the extreme of every state", (goal) => {
  const shell = sequential();
  const all = everyVector(["clk", "clear", "a", "b", "piped/Q", "looped/Q"]).map((one) => leakageUnder(shell, one));
  const found = shell.json(`find_leakage_vector -${goal} -registers`);
  expect([found.leakage, found.proved]).toEqual([Math[goal](...all), true]);
});

test("without it the vector names only ports, and brings a loop of registers to rest", () => {
  const shell = sequential();
  const found = shell.json("find_leakage_vector -min");
  expect(shell.printed.stderr).toBe("");
  const cleared = everyVector(["clk", "a", "b"]).map((one) => leakageUnder(shell, { ...one, clear: 1 }));
  expect(Object.keys(found.vector)).toEqual(["clk", "clear", "a", "b"]);
  expect(found.leakage).toBe(Math.min(...cleared));
  expect(found.bound).toBeLessThanOrEqual(shell.json("find_leakage_vector -min -registers").leakage * (1 + 1e-12));
});

test("registers that nothing brings to rest are averaged, with a warning and no proof", () => {
  const shell = sequential();
  const found = shell.json("set_case_analysis 0 clear; find_leakage_vector -min");
  expect(shell.printed.stderr).toContain("looped do not settle");
  expect([found.vector.clear, found.proved, found.leakage]).toEqual([0, false, leakageUnder(shell, found.vector)]);
});

test("a component's extreme is that of all vectors in the device-level model", () => {
  const shell = openShell(bundled("c17"));
  const gateLeakage = (vector: object) =>
    shell.json(`report_leakage -model device -vector {${Object.entries(vector).flat().join(" ")}}`).components.gate;
  const most = Math.max(...everyVector(["N1", "N2", "N3", "N6", "N7"]).map(gateLeakage));
  expect(shell.json("find_leakage_vector -max -component gate").leakage / most).toBeCloseTo(1, 12);
});

test("the printed vector can be pasted, and -apply makes it the state without touching timing", () => {
  const shell = openShell(bundled("alu8"));
  const slack = shell.run("worst_slack");
  const [option] = /-vector \{[^}]*\}/.exec(shell.output("find_leakage_vector -max -method random -apply")) ?? [];
  expect(shell.json("report_leakage").total).toBe(shell.json(`report_leakage ${option}`).total);
  expect(shell.run("worst_slack")).toBe(slack);
});

test("without a time limit, a seed gives one result", () => {
  const shell = openShell(bundled("alu8"));
  const [first, again, other] = [1, 1, 2].map((seed) =>
    shell.json(`find_leakage_vector -max -method random -seed ${seed}`),
  );
  expect(again).toEqual(first);
  expect(other.vector).not.toEqual(first.vector);
});

const LOOP = "module top (input a, output y); NAND g1 (.A(a), .B(y), .Y(n)); NAND g2 (.A(a), .B(n), .Y(y)); endmodule";

test.each(["find_leakage_vector -min", "reorder_pins", "insert_control_points", "optimize_standby"])(
  "%s refuses a library without states, and a loop",
  (command) => {
    for (const [leakage, netlist, message] of [
      [1, C17, "no per-state leakage"],
      [[1, 8, 7, 10], LOOP, "a combinational loop through g"],
    ] as [number | number[], string, string][]) {
      const shell = shellWith(
        { "cells.lib": library("cells", gate("NAND", { leakage })), "top.v": netlist },
        "link_design",
      );
      const before = netlistOf(shell);
      expect(shell.error(command)).toContain(message);
      expect([netlistOf(shell), shell.error("undo")]).toEqual([before, expect.stringContaining("nothing to undo")]);
    }
  },
);
