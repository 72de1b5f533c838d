import { expect, test } from "vitest";
import { Waveform } from "../../src/power/switching/waveform.ts";
import { testWith } from "../support/needs.ts";
import { bundled, openShell } from "../support/shell.ts";
import { gate, library, shellWith } from "../support/tiny-library.ts";
import { simulateSwitch } from "./transient.ts";

const C17_INPUTS = ["N1", "N2", "N3", "N6", "N7"];
const bitsOf = (digits: string) => Object.fromEntries(C17_INPUTS.map((name, at) => [name, Number(digits[at])]));
const vectorOf = (digits: string) => `{${Object.entries(bitsOf(digits)).flat().join(" ")}}`;
const switching = (from: string, to: string) => `report_switching_leakage -from ${vectorOf(from)} -to ${vectorOf(to)}`;

test("overlapping pulses add, and each slot holds its exact share", () => {
  const waveform = new Waveform();
  waveform.startingLeakage = 1;
  waveform.addPulse(0, 2, 4);
  waveform.addPulse(1, 1, 3);
  waveform.addLeakageStep(1, 0.5);
  expect(waveform.profile(2)).toMatchObject({
    start: -2,
    end: 2,
    slots: [
      { time: -1, switching: 1, leakage: 1 },
      { time: 1, switching: 2.5, leakage: 1.25 },
    ],
    peak: { time: 1, switching: 4, leakage: 1.5 },
    switchingEnergy: 7,
    leakageEnergy: 4.5,
  });
});

test.each([
  { inverterDelay: 3, edges: 3 },
  { inverterDelay: 1, edges: 1 },
])("a glitch of $inverterDelay ns into a gate of 2 ns leaves $edges edges in all", ({ inverterDelay, edges }) => {
  const cells = gate("INV", { inputs: ["A"], delay: inverterDelay }) + gate("NAND", { delay: 2 });
  const shell = shellWith(
    {
      "cells.lib": library("cells", `nom_voltage : 1; ${cells}`),
      "top.v": "module top (input a, output y); INV i (.A(a), .Y(n)); NAND g (.A(a), .B(n), .Y(y)); endmodule",
    },
    "link_design; set_load 4 y",
  );
  const result = shell.json("report_switching_leakage -from {a 0} -to {a 1}");
  expect(result.edges).toBe(edges);
  // Half of C·V for each edge: 1 fF on the inverter, and 4 fF on the gate.
  expect(result.charge.switching * 1e15).toBeCloseTo(0.5 + 2 * (edges - 1), 9);
});

test.each([
  ["c17", vectorOf("00110"), vectorOf("11101"), "library"],
  ["alu8", "{a 0 b 0 op 0}", "{a 10110101 b 01101111 op 001}", "device"],
  ["multiplier", "{a 0 b 0}", "{a 1 b 1011010111110001}", "library"],
])("%s starts and ends at the leakage of its two vectors", (design, from, to, model) => {
  const shell = openShell(bundled(design));
  const result = shell.json(`report_switching_leakage -from ${from} -to ${to} -model ${model}`);
  const atRest = (vector: string) => shell.json(`report_leakage -vector ${vector}`).total;
  expect(result.leakage_before / atRest(from)).toBeCloseTo(1, 4);
  expect(result.leakage_after / atRest(to)).toBeCloseTo(1, 4);
});

function besideNgspice(from: string, to: string) {
  const { charge, peak_current } = openShell(bundled("c17")).json(switching(from, to));
  const simulated = simulateSwitch("c17", bitsOf(from), bitsOf(to), 120);
  return { charge: charge.switching, peak: peak_current, simulated };
}

// One input and no glitch is what the library was measured with. What an edge couples through a gate that does not
// switch is in no table, but it cancels on the way back. That leaves interpolation, which is good to a few percent.
testWith("ngspice")("one input of c17, there and back, draws ngspice's charge within 5%", () => {
  const [there, back] = [besideNgspice("01100", "01110"), besideNgspice("01110", "01100")];
  const ratio = (there.charge + back.charge) / (there.simulated.charge + back.simulated.charge);
  expect(Math.abs(ratio - 1)).toBeLessThan(0.05);
  // A triangle stands for each pulse, so the peak is held to its place: within a third of the inputs' slew.
  for (const { peak, simulated } of [there, back])
    expect(Math.abs(peak.time - simulated.peak.time)).toBeLessThan(5e-12);
});

// The lightest edge in c17 draws 1.2 fC. A glitch is two edges, and to count it whole or not at all misses by more.
testWith("ngspice")("where glitches cover part of the swing, the charge is within one edge of ngspice's", () => {
  for (const [from, to] of [
    ["00000", "00111"],
    ["10010", "01110"],
    ["10101", "11111"],
  ]) {
    const { charge, simulated } = besideNgspice(from, to);
    expect(Math.abs(charge - simulated.charge), from).toBeLessThan(1.2e-15);
  }
});

test("an ideal clock edge draws its charge at the flip-flops' pace, not in an instant", () => {
  const shell = openShell(bundled("multiplier"));
  const { start, end, edges } = shell.json("report_switching_leakage -from {a 0 b 0 clk 0} -to {a 0 b 0 clk 1}");
  expect(edges).toBe(0);
  expect(end - start).toBeGreaterThan(5e-12);
});

test("the report comes as a plot, as CSV, and in words when nothing switches", () => {
  const shell = openShell(bundled("c17"));
  expect(shell.output(switching("00000", "11111"))).toMatch(
    /Time \(ps\) +Switching \(uA\).*█.*Peak +[\d.]+ uA at.*So few edges make these figures rough/s,
  );
  const [heading, ...rows] = shell
    .output(`${switching("00000", "11111")} -points 5 -format csv`)
    .trim()
    .split("\n");
  expect([heading, rows.length]).toEqual(["time,switching,leakage,total", 5]);
  expect(shell.output(switching("01010", "01010"))).toContain("Nothing switches.");
});

test("a vector that leaves the state open is refused, with the option that holds it", () => {
  expect(openShell(bundled("c17")).error(`report_switching_leakage -from ${vectorOf("00000")} -to {N1 1}`)).toContain(
    "-to: the vector has no value for N2",
  );
  const holding = "{clear 0 enable 0 addend 0}";
  expect(openShell(bundled("accumulator")).error(`report_switching_leakage -from ${holding} -to ${holding}`)).toMatch(
    /-from: registers .* do not settle/,
  );
});
