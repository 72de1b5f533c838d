import { scratchFolder } from "./scratch.ts";
import { openShell } from "./shell.ts";

const HEADER = `time_unit : "1ns"; capacitive_load_unit (1, ff); leakage_power_unit : "1nW";`;

export function library(name: string, body: string, header = HEADER) {
  return `library (${name}) {\n${header}\n${body}\n}\n`;
}

export interface GateOptions {
  inputs?: string[];
  function?: string;
  delay?: number;
  /** One value, or one for each state, with the first input as the highest bit. */
  leakage?: number | number[];
  capacitance?: number;
  extra?: string;
}

/** A gate with output Y and one fixed delay. */
export function gate(name: string, options: GateOptions = {}) {
  const { inputs = ["A", "B"], delay = 1, leakage = 1, capacitance = 1, extra = "" } = options;
  const when = (state: number) =>
    inputs.map((pin, at) => ((state >> (inputs.length - 1 - at)) & 1 ? pin : `!${pin}`)).join(" & ");
  const states = [leakage]
    .flat()
    .map((value, state) => `leakage_power () { when : "${when(state)}"; value : ${value}; }`);
  const tables = ["cell_rise", "cell_fall"].map((type) => `${type} (scalar) { values ("${delay}"); }`).join(" ");
  return `cell (${name}) { area : 1; ${extra}
    ${typeof leakage === "number" ? `cell_leakage_power : ${leakage};` : states.join(" ")}
    ${inputs.map((pin) => `pin (${pin}) { direction : input; capacitance : ${capacitance}; }`).join(" ")}
    pin (Y) { direction : output; function : "${options.function ?? `!(${inputs.join(" & ")})`}";
      timing () { related_pin : "${inputs.join(" ")}"; ${tables} } } }`;
}

/** A shell that has read these files in order, by their endings. `$dir` is their folder. */
export function shellWith(files: Record<string, string>, setUp = "") {
  const readers = Object.keys(files).flatMap((name) => {
    const reader = name.endsWith(".lib") ? "read_liberty" : name.endsWith(".v") ? "read_verilog" : undefined;
    return reader ? [`${reader} $dir/${name}`] : [];
  });
  return openShell(`set dir ${scratchFolder(files)}; ${readers.join(";")}; ${setUp}`);
}

/** Links the design, and has every input arrive and every output due at the edge of a virtual clock. */
export function constrained(period: number) {
  return `link_design; create_clock -name clk -period ${period}
    set_input_delay 0 -clock clk [all_inputs]; set_output_delay 0 -clock clk [all_outputs]`;
}

/** c17 as the methods' notes write it, on a cell named NAND. */
export const C17 = `module c17 (input a, b, c, d, e, output out1, out2);
  NAND i1 (.A(c), .B(a), .Y(n1)); NAND i2 (.A(d), .B(c), .Y(n2));
  NAND i3 (.A(b), .B(n2), .Y(n3)); NAND i4 (.A(e), .B(n2), .Y(n4));
  NAND o1 (.A(n3), .B(n1), .Y(out1)); NAND o2 (.A(n3), .B(n4), .Y(out2));
endmodule`;

/** The worked example of GDSPOM. */
export const FIVE_GATES = {
  "h.lib": library("h", gate("G_HVT", { delay: 0.11, leakage: 3.06 })),
  "s.lib": library("s", gate("G_SVT", { delay: 0.08, leakage: 14.84 })),
  "t.v": `module t (input a, b, output y, z);
    G_SVT U1 (.A(a), .Y(n1)); G_SVT U2 (.A(b), .Y(n2)); G_SVT U3 (.A(n1), .B(n2), .Y(n3));
    G_SVT U4 (.A(n3), .Y(y)); G_SVT U5 (.A(n3), .Y(z));
  endmodule`,
};
