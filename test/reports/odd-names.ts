import { scratchFolder } from "../support/scratch.ts";
import { BUNDLED_LIBRARIES, openShell } from "../support/shell.ts";

/** Each means something to Tcl, a pattern, a spreadsheet, a page or a terminal, and is a legal escaped identifier. */
export const ODD_NAMES = [
  "[ran]",
  "$ran",
  "a;ran",
  "}[ran]{",
  '"[ran]"',
  "{braced}",
  "braced",
  "{open",
  "back\\",
  "#hash",
  "-help",
  "b*",
  "bra?ed",
  "=1+1",
  "@SUM(1,2)",
  "+x;=2",
  "</script><script>window.ran=1</script>",
  "<img/src=x/onerror=window.ran=1>",
  "<!--<script>",
  "&lt;",
  "__proto__",
  "csi\u009b31m\u007f",
  "größe",
];

export const ODD_TOP = "</title><b>&amp;";

/** Tcl that links an inverter for each name, whose input port has that name with `_in` after it. */
function oddDesign(names, top) {
  const ports = names.map((name, at) => `input \\${name}_in , output y${at}`);
  const gates = names.map((name, at) => `INV_X1_SVT \\${name} (.A(\\${name}_in ), .Y(y${at}));`);
  const folder = scratchFolder({
    "odd.v": `module \\${top} (${ports.join(", ")});\n${gates.join("\n")}\nendmodule`,
  });
  return { folder, load: `${BUNDLED_LIBRARIES}; read_verilog ${folder}/odd.v; link_design {${top}}` };
}

/** The design, constrained. A name that runs as Tcl fails, since neither `ran` nor `$ran` exists. */
export function oddShell(names = ODD_NAMES, top = ODD_TOP) {
  const { folder, load } = oddDesign(names, top);
  const constraints = `create_clock -name clk -period 100
    set_input_delay 0 -clock clk [all_inputs]; set_output_delay 0 -clock clk [all_outputs]`;
  return { folder, load, shell: openShell(`${load}; ${constraints}`) };
}
