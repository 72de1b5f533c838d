import { expect, test } from "vitest";
import { sumOfLeast } from "../../src/standby/dual-bound.ts";
import { improve } from "../../src/standby/local-search.ts";
import { VECTOR_METHODS } from "../../src/standby/search.ts";
import { VectorSpace } from "../../src/standby/vector-space.ts";
import { Walker } from "../../src/standby/walker.ts";
import { Workspace } from "../../src/workspace.ts";
import { scratchFolder } from "../support/scratch.ts";
import { C17, constrained, gate, library, shellWith } from "../support/tiny-library.ts";
import { AT_TWO_VOLTS } from "./support.ts";

const NAND = gate("NAND", { leakage: [1, 8, 7, 10] });
const inverter = (name: string, leakage: number | number[]) => gate(name, { inputs: ["A"], leakage });
const nano = (watts: number) => Number((watts * 1e9).toFixed(6));
const digits = ({ vector }: { vector: object }) => Object.values(vector).join("");
const shellOf = (cells: string, netlist: string, setUp = "link_design") =>
  shellWith({ "cells.lib": library("cells", cells, AT_TWO_VOLTS), "top.v": netlist }, setUp);

test.each(VECTOR_METHODS)("%s finds c17's 31 at 01001, and its 51", (method) => {
  const shell = shellOf(NAND, C17);
  const least = shell.json(`find_leakage_vector -min -method ${method}`);
  const most = shell.json(`find_leakage_vector -max -method ${method}`);
  expect([nano(least.leakage), digits(least), nano(most.leakage), nano(least.mean)]).toEqual([31, "01001", 51, 44.125]);
  const proves = !["random", "local"].includes(method);
  expect([least.proved, nano(least.bound), nano(most.bound)]).toEqual(proves ? [true, 31, 51] : [false, 6, 60]);
});

function c17Circuit() {
  const folder = scratchFolder({ "cells.lib": library("cells", NAND), "top.v": C17 });
  const workspace = new Workspace(() => {});
  workspace.libraries.read(`${folder}/cells.lib`);
  workspace.readVerilog(`${folder}/top.v`);
  workspace.link({});
  const space = new VectorSpace(workspace.linked, false, () => {});
  return { circuit: space.circuit, costs: space.circuit.costsOf(space.watts(workspace.linked.leakage.stateTable())) };
}

test.each([
  ["00000", 1, "01001", 31],
  ["11111", 1, "10110", 39],
  ["11111", 2, "10110", 39],
  ["11111", 3, "01001", 31],
])("local search from %s with scope %i ends at %s", (start, scope, end, watts) => {
  const { circuit, costs } = c17Circuit();
  const walker = new Walker(circuit, costs, Uint8Array.from(start, Number));
  improve(walker, scope);
  expect([walker.bits.join(""), nano(walker.cost), nano(sumOfLeast(circuit, costs))]).toEqual([end, watts, 6]);
});

test("fifty gates held in their states sum to 275", () => {
  const states = [20, 15, 5, 10].flatMap((count, state) => Array(count).fill(state));
  const gates = states.map(
    (state, at) => `NAND g${at} (.A(${state & 2 ? "hi" : "lo"}), .B(${state & 1 ? "hi" : "lo"}));`,
  );
  const shell = shellOf(NAND, `module top (input lo, hi); ${gates.join("\n")} endmodule`);
  const found = shell.json("set_case_analysis 0 lo; set_case_analysis 1 hi; find_leakage_vector -min");
  expect([nano(found.leakage), found.proved, found.vector]).toEqual([275, true, { lo: 0, hi: 1 }]);
});

test("two gates into a third leak 26 at most, at 0101", () => {
  const netlist = `module top (input a, b, c, d, output y);
    NAND g1 (.A(a), .B(b), .Y(p)); NAND g2 (.A(c), .B(d), .Y(q)); NAND g3 (.A(p), .B(q), .Y(y)); endmodule`;
  const found = shellOf(NAND, netlist).json("find_leakage_vector -max -method branch_and_bound");
  expect([nano(found.leakage), found.proved]).toEqual([26, true]);
  expect(["0101", "1101", "0111"]).toContain(digits(found));
});

test.each([
  [2, 14, "00000", 4],
  [4, 22, "00000", 4],
  [8, 31, "01001", 0],
])("with added gates that leak %i, c17's cuts leave %i", (leakage, watts, vector, cuts) => {
  const gates = gate("BLOCK", { function: "A & !B", leakage }) + gate("OR", { function: "A | B", leakage });
  const result = shellOf(NAND + gates, C17).json("insert_control_points -held_inputs -style gate");
  expect([nano(result.after), digits(result)]).toEqual([watts, vector]);
  expect(result.points.map(({ level }: { level: number }) => level)).toEqual(Array(cuts).fill(0));
});

test("a control point that takes its gate from 20.73 to 2.63, and the next from 22.76 to 37.18, saves 3.68", () => {
  const cells = [
    gate("NAND", { leakage: 20.73 }),
    gate("NAND3", { inputs: ["A", "B", "C"], leakage: 2.63 }),
    gate("LOAD", { inputs: ["A"], function: "A", leakage: [22.76, 37.18] }),
    inverter("INV", 0),
  ];
  const netlist = "module top (input a, b, output y); NAND g4 (.A(a), .B(b), .Y(n)); LOAD g6 (.A(n), .Y(y)); endmodule";
  const result = shellOf(cells.join(""), netlist).json("insert_control_points -held_inputs -vector {a 1 b 1}");
  expect(result.points).toMatchObject([{ instance: "g4", style: "widen", cell: "NAND3", level: 1 }]);
  expect([nano(result.points[0].saving), nano(result.before - result.after)]).toEqual([3.68, 3.68]);
});

const NAND3 = gate("NAND3", {
  inputs: ["A", "B", "C"],
  leakage: [0.382, 7.048, 1.275, 18.303, 0.676, 10.143, 3.804, 47.288],
});
const STACK = "module top (input a, b, c, output y); NAND3 g (.A(a), .B(b), .C(c), .Y(y)); endmodule";
const netsOnStack = "lmap pin {A B C} { get_full_name [get_nets -of_objects g/$pin] }";

test("moving the off transistor of a stack to its foot cuts 18.303 to 3.804", () => {
  const shell = shellOf(NAND3, STACK);
  const result = shell.json("reorder_pins -vector {a 0 b 1 c 1}");
  expect([nano(result.before), nano(result.after), shell.run(netsOnStack).at(-1)]).toEqual([18.303, 3.804, "a"]);
});

test("for running, the input most likely to be high goes on top", () => {
  const shell = shellOf(NAND3, STACK);
  shell.run(
    "foreach {port duty} {a 0.1 b 0.5 c 0.9} { set_power_activity -input_ports $port -duty $duty }; reorder_pins",
  );
  expect(shell.run(netsOnStack)).toBe("c b a");
});

test.each(["alternating", "heuristic1", "heuristic2", "exact"])(
  "%s raises one group of a NAND's transistors",
  (method) => {
    // States 00, 01, 10, 11. A group that does not block a state leaves its all-low leakage.
    const variants = {
      LOW: [1, [286.7, 1054, 922.6, 357.2]],
      G1: [1.1, [286.7, 1054, 922.6, 14.2]],
      G2: [1.1, [24.9, 26.6, 922.6, 357.2]],
      G3: [1.1, [9.8, 1054, 25.7, 357.2]],
      HIGH: [1.2, [7.2, 26.6, 24.4, 14.2]],
    } satisfies Record<string, [number, number[]]>;
    const cells = Object.entries(variants).map(([vt, [delay, leakage]]) =>
      gate(`NAND_${vt}`, { delay, leakage, extra: `threshold_voltage_group : ${vt};` }),
    );
    const netlist = "module top (input a, b, output y); NAND_LOW g (.A(a), .B(b), .Y(y)); endmodule";
    const shell = shellOf(cells.join(""), netlist, constrained(1));
    const at = (point: number) => {
      const result = shell.json(`optimize_standby -method ${method} -delay_point ${point}`);
      return [nano(result.after), digits(result), shell.run("set vt [get_property g vt]; undo; set vt")];
    };
    expect([at(0), at(60), at(100)]).toEqual([
      [286.7, "00", "LOW"],
      [9.8, "00", "G3"],
      [7.2, "00", "HIGH"],
    ]);
  },
);
