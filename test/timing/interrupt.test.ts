import { expect, test } from "vitest";
import { scratchFolder } from "../support/scratch.ts";
import { BUNDLED_LIBRARIES, openShell } from "../support/shell.ts";

const COUNT = 40_000;
const gates = Array.from({ length: COUNT }, (_, at) => `INV_X1_SVT g${at} (.A(n${at}), .Y(n${at + 1}));`);
const CHAIN = `module chain (input n0, output n${COUNT});\n${gates.join("\n")}\nendmodule`;
const CONSTRAIN = `link_design chain; create_clock -name clk -period 100
  set_input_delay 0 -clock clk n0; set_output_delay 0 -clock clk n${COUNT}`;

/** A shell whose `stopped` interrupts a command at its third poll, which is past any of the interpreter's own. */
function interruptible() {
  let pollsLeft = Infinity;
  const shell = openShell(BUNDLED_LIBRARIES, () => --pollsLeft <= 0);
  const stopped = (command: string) => {
    pollsLeft = 3;
    const message = shell.error(command);
    pollsLeft = Infinity;
    return message;
  };
  return { shell, stopped, read: `read_verilog ${scratchFolder({ "chain.v": CHAIN })}/chain.v` };
}

test("a netlist that is interrupted is not loaded", () => {
  const { shell, stopped, read } = interruptible();
  expect(stopped(read)).toBe("Interrupted.");
  expect(shell.error("link_design chain")).toMatch(/read_verilog/);
});

test("timing that is interrupted twice ends with the slack of one whole pass", () => {
  const { shell, stopped, read } = interruptible();
  const whole = shell.number(`${read}; ${CONSTRAIN}; worst_slack`);
  expect(whole).toBeLessThan(-COUNT);
  shell.run(CONSTRAIN);
  for (let turn = 0; turn < 2; turn++) expect(stopped("worst_slack")).toBe("Interrupted.");
  expect(shell.number("worst_slack")).toBe(whole);
});
