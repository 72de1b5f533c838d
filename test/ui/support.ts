import { createShell } from "../../shell/create-shell.ts";
import { quoteWord } from "../../shell/tcl/index.ts";
import { root } from "../support/needs.ts";
import { BUNDLED_LIBRARIES } from "../support/shell.ts";

/** Levels, a bus, a flattened name, and names that Tcl or a terminal would obey. */
export const AWKWARD_NETLIST = `
module half(input i, output o); wire mid; INV_X1_SVT first(.A(i), .Y(mid)); INV_X1_SVT second(.A(mid), .Y(o)); endmodule
module awkward(input [11:0] bus, output out);
  wire n1, n2, n3, n4;
  half core(.i(bus[0]), .o(n1));
  INV_X1_SVT \\flat/inner (.A(n1), .Y(n2));
  INV_X1_SVT \\trap[exit]$x (.A(n2), .Y(n3));
  INV_X1_SVT \\esc\x9b31m\x7fred (.A(n3), .Y(n4));
  NAND2_X1_SVT last(.A(n4), .B(bus[1]), .Y(out));
endmodule
`;

export function loadAwkward(folder: string) {
  return `set root ${quoteWord(root)}; ${BUNDLED_LIBRARIES}; read_verilog ${folder}/awkward.v; link_design awkward
    create_clock -name clk -period 60; set_input_delay 0 -clock clk [all_inputs]; set_output_delay 0 -clock clk out`;
}

/** A shell in this process, with the context that the prompt's worker sees. */
export function openContext(setUp: string) {
  let printed = "";
  const print = (text: string) => (printed += text);
  const shell = createShell({
    stdout: print,
    stderr: print,
    progress() {},
    interrupted: () => false,
    readLine: () => "",
  });
  const run = (script: string) => {
    printed = "";
    const outcome = shell.run(script);
    if (outcome.kind !== "done") throw new Error(JSON.stringify(outcome));
    return printed + outcome.result;
  };
  run(`set root ${quoteWord(root)}; set data $root/../shared/data; ${setUp}`);
  return { context: shell.context, run };
}

/** A screen that is given these keys in turn. Single characters are typed text. */
export function scriptedDisplay(keys: string[], size = { columns: 80, rows: 24 }) {
  const frames: string[][] = [];
  const waiting = [...keys];
  const display = {
    size,
    colour: false,
    draw: (rows: readonly string[]) => void frames.push([...rows]),
    readKey() {
      const name = waiting.shift();
      if (name === undefined) throw new Error(`out of keys at:\n${frames.at(-1).join("\n")}`);
      return name.length === 1 ? { name: "text" as const, text: name } : { name };
    },
    close() {},
  };
  return { display, frames, waiting };
}
