/** A seeded source of choices. */
export function chooser(seed: number) {
  let state = Math.imul(seed + 1, 0x9e3779b1) >>> 0;
  const below = (limit: number) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  return { below, pick: <T>(items: readonly T[]) => items[below(items.length)] };
}

const GATES = [
  ["INVx1", "A"],
  ["BUFx2", "A"],
  ["NAND2xp5", "A", "B"],
  ["NOR2xp33", "A", "B"],
  ["XOR2xp5", "A", "B"],
  ["AND3x1", "A", "B", "C"],
  ["MAJIxp5", "A", "B", "C"],
];

export const ASAP7 = "source $data/cases/libraries.tcl; read_asap7";

/**
 * A sequential ASAP7 module named `top`. Clocks `ca` and `cb` each drive a tree of buffers and inverters; its inputs
 * are `rst` and `i0` to `i3`, its outputs `o0` to `o3`, its registers `r0` and up, and its gates `g0` and up.
 */
export function randomDesign(seed: number, { registers = 12, gates = 50, latches = false } = {}) {
  const { below, pick } = chooser(seed);
  const lines: string[] = [];
  const wires: string[] = [];
  const place = (cell: string, name: string, pins: Record<string, string>) =>
    lines.push(`${cell}_ASAP7_75t_R ${name} (${Object.entries(pins).map(([pin, net]) => `.${pin}(${net})`)});`);
  const clocks = ["ca", "cb"];
  for (let at = 0; at < 8; at++) {
    place(pick(["BUFx2", "BUFx2", "INVx2"]), `t${at}`, { A: pick(clocks), Y: `k${at}` });
    clocks.push(`k${at}`);
  }
  const signals = ["i0", "i1", "i2", "i3", ...Array.from({ length: registers }, (_, at) => `q${at}`)];
  for (let at = 0; at < gates; at++) {
    const [cell, ...inputs] = pick(GATES);
    const output = at >= gates - 4 ? `o${gates - 1 - at}` : `n${at}`;
    place(cell, `g${at}`, { ...Object.fromEntries(inputs.map((pin) => [pin, pick(signals)])), Y: output });
    signals.push(output);
  }
  place("TIEHIx1", "tie", { H: "high" });
  for (let at = 0; at < registers; at++) {
    const pins = { CLK: pick(clocks), D: signals[signals.length - 1 - below(gates)] };
    const cell = pick([
      "DFFHQNx1",
      "DFFHQNx1",
      "DFFLQNx1",
      "DFFASRHQNx1",
      ...(latches ? ["DHLx1", "DLLx1", "DHLx1", "DLLx1"] : []),
    ]);
    const extra = cell.includes("ASR") ? { RESETN: pick(["rst", pick(signals)]), SETN: "high" } : {};
    place(cell, `r${at}`, { ...pins, ...extra, [cell.startsWith("DFF") ? "QN" : "Q"]: `q${at}` });
  }
  wires.push("high", ...clocks.slice(2), ...signals.filter((name) => /^[nq]/.test(name)));
  return `module top (input ca, cb, rst, i0, i1, i2, i3, output o0, o1, o2, o3);\nwire ${wires};\n${lines.join("\n")}\nendmodule\n`;
}

export const TWO_CLOCKS = `
  create_clock -name ca -period 200 [get_ports ca]
  create_clock -name cb -period 300 -waveform {20 130} [get_ports cb]
  create_clock -name outside -period 400
  set_input_delay 12 -clock ca [get_ports {i0 i3 rst}]
  set_input_delay -max 30 -clock cb -clock_fall [get_ports i1]
  set_input_delay -min 5 -clock cb -clock_fall [get_ports i1]
  set_input_delay -rise 7 -clock outside [get_ports i2]
  set_input_delay -add_delay 9 -clock ca [get_ports i2]
  set_output_delay 15 -clock ca [get_ports {o0 o1}]
  set_output_delay -fall 25 -clock outside -clock_fall [get_ports o2]
  set_input_transition 14 [all_inputs]
  set_input_transition -max -fall 40 [get_ports i0]
  set_load 1.5 [all_outputs]
`;
