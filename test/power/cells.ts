import { expect } from "vitest";
import { gate, library, shellWith } from "../support/tiny-library.ts";

const HEADER = `time_unit : "1ns"; capacitive_load_unit (1, ff); leakage_power_unit : "1nW"; nom_voltage : 2;
  voltage_map (HIGH, 3);
  power_lut_template (both) { variable_1 : total_output_net_capacitance; variable_2 : input_transition_time;
    index_1 ("0, 1"); index_2 ("0, 1"); }`;

const scalars = (types: string[], values: number[]) =>
  types.map((type, at) => `${type} (scalar) { values ("${values[at]}"); }`).join(" ");
const energy = (rise: number, fall: number, more = "") =>
  `internal_power () { ${more} ${scalars(["rise_power", "fall_power"], [rise, fall])} }`;
const arc = (from: string, more = "") =>
  `timing () { related_pin : "${from}"; ${more} ${scalars(["cell_rise", "cell_fall", "rise_transition", "fall_transition"], [1, 1, 0.25, 0.25])} }`;
const input = (name: string, more = "") => `pin (${name}) { direction : input; capacitance : 1; ${more} }`;
const output = (name: string, logic: string, more: string) =>
  `pin (${name}) { direction : output; function : "${logic}"; ${more} }`;
const leaks = (states: Record<string, number>) =>
  Object.entries(states)
    .map(([when, value]) => `leakage_power () { when : "${when}"; value : ${value}; }`)
    .join(" ");
const LAUNCH = arc("CK", "timing_type : rising_edge;");

/** Every input is 1 fF and the supply is 2 V, so a toggle takes 2 fJ for each fF of load. Energies are in fJ. */
export const CELLS = library(
  "worked",
  `cell (NAND) { ${leaks({ "!A & !B": 1, "!A & B": 2, "A & !B": 4, "A & B": 8 })}
    ${input("A", energy(0.5, 1.5, 'when : "!B & Y";'))} ${input("B")}
    ${output("Y", "!(A & B)", `${arc("A B")} ${energy(2, 4, 'related_pin : "A";')} ${energy(6, 8, 'related_pin : "B";')}`)} }
  cell (XOR) { ${input("A", energy(1, 1, 'when : "B";') + energy(9, 9))} ${input("B")}
    ${output("Y", "A ^ B", `${arc("A B")} ${energy(10, 10, 'related_pin : "A"; when : "B";')} ${energy(20, 20, 'related_pin : "A"; when : "!B";')}`)} }
  cell (INV) { ${input("A")} pg_pin (VDD) { pg_type : primary_power; voltage_name : HIGH; }
    ${output("Y", "!A", `${arc("A")} internal_power () { related_pin : "A"; rise_power (both) { values ("0, 100", "10, 110"); } }`)} }
  cell (DFF) { ff (IQ, IQN) { clocked_on : "CK"; next_state : "D"; } ${leaks({ Q: 10, "!Q": 30 })}
    ${input("CK", energy(4, 6))} ${input("D")}
    ${output("Q", "IQ", `${LAUNCH} ${energy(10, 10, 'related_pin : "CK";')}`)} ${output("QN", "IQN", LAUNCH)} }
  ${gate("AND", { function: "A & B", leakage: 0 })}
  ${gate("RAM", { extra: "is_macro_cell : true;", leakage: 5 })}
  ${gate("PAD", { extra: "pad_cell : true;", leakage: 7 })}`,
  HEADER,
);

export const ONE_GATE = "module top (input a, b, output y); NAND g (.A(a), .B(b), .Y(y)); endmodule";

/** A linked design with a 10 ns clock, on port `clk` if it has one, and 1 fF on each output. `files` are in `$dir`. */
export function design(verilog: string, setUp = "", files: Record<string, string> = {}) {
  return shellWith(
    { "cells.lib": CELLS, "top.v": verilog, ...files },
    `link_design top; create_clock -name clk -period 10 ${/\bclk\b/.test(verilog) ? "clk" : ""}
    set_load 1 [all_outputs]; ${setUp}`,
  );
}

export type Shell = ReturnType<typeof design>;

/** In microwatts, which are fJ per ns, but leakage in nanowatts. */
export function powerOf(shell: Shell, instance: string) {
  const [{ internal, switching, leakage }] = shell.json(`report_power -instances {${instance}}`);
  return { internal: internal * 1e6, switching: switching * 1e6, leakage: leakage * 1e9 };
}

/** The toggles per ns of an instance that drives 1 fF from 2 V. */
export const togglesOf = (shell: Shell, instance: string) => powerOf(shell, instance).switching / 2;

export const near = (value: number) => expect.closeTo(value, 9);

/** A dump of `a`, `b` and `y` in scope `top`, with those names as codes, in ns. Its changes start at line 8. */
export function dump(changes: string) {
  const variables = ["a", "b", "y"].map((name) => `$var wire 1 ${name} ${name} $end\n`).join("");
  return `$timescale 1ns $end\n$scope module top $end\n${variables}$upscope $end\n$enddefinitions $end\n${changes}\n`;
}
