import { expect } from "vitest";
import { runNgspice } from "../../src/power/device/ngspice.ts";
import { CELLS_PATH, MODELS_PATH } from "../../tools/characterize/process.ts";
import { testWith } from "../support/needs.ts";
import { libraryPath, openSta, reading, THRESHOLDS, textOf } from "./tools.ts";

// These decks share nothing with the characteriser's: fixed small steps, and states reached by clocking.
function simulate(lines: string[], picoseconds: number) {
  const setUp = [`.include "${MODELS_PATH}"`, `.include "${CELLS_PATH}"`, ".temp 25", "vdd vdd 0 1"];
  return runNgspice(["check", ...setUp, ...lines, `.tran 0.25p ${picoseconds}p`, ".end"].join("\n"));
}

/** A source that starts at `level` and passes half the supply at each of `times`, with a 20-80% time of `slew`. */
function source(net: string, level: number, slew: number, times: number[]) {
  const half = slew / 1.2;
  const ramps = times.map(
    (at, index) => `${at - half}p ${(level + index) % 2} ${at + half}p ${(level + index + 1) % 2}`,
  );
  return `v${net} ${net} 0 pwl(0 ${level} ${ramps.join(" ")})`;
}

/** Each cell's inputs: "in" is the chain and the others are held. Every net also has 1.5 fF of wire. */
const CHAIN = {
  BUF_X2: { A: "in" },
  NAND2_X1: { A: "in", B: 1 },
  XOR2_X1: { A: 1, B: "in" },
  NOR3_X1: { A: 0, B: "in", C: 0 },
  AOI21_X1: { A: 1, B: 0, C: "in" },
  INV_X4: { A: "in" },
  MUX2_X1: { A: 0, B: 1, S: "in" },
  OAI22_X1: { A: "in", B: 0, C: 0, D: 1 },
  AND2_X1: { A: 1, B: "in" },
};
const STAGES = Object.entries(CHAIN).map(([cell, pins], index) => ({
  cell,
  index,
  nets: [
    ...Object.entries(pins).map(([pin, to]) => [pin, to === "in" ? `n${index}` : `held${to}`]),
    ["Y", `n${index + 1}`],
  ],
}));
const END = `n${STAGES.length}`;

function chainInOpenSta(threshold: string) {
  const instances = STAGES.map(
    ({ cell, index, nets }) => `${cell}_${threshold} u${index} (${nets.map(([pin, net]) => `.${pin}(${net})`)});`,
  );
  const ports = `module chain (n0, held0, held1, ${END}); input n0, held0, held1; output ${END};`;
  const output = openSta([ports, ...instances, "endmodule"].join("\n"), "chain", [
    "create_clock -name clk -period 1000; set_input_delay -clock clk 0 n0; set_input_transition 20 n0",
    `set_output_delay -clock clk 0 ${END}; set_case_analysis 0 held0; set_case_analysis 1 held1`,
    ...STAGES.map(({ index }) => `set_load 1.5 [get_nets n${index + 1}]`),
    ...["rise", "fall"].map((edge) => `report_checks -${edge}_from n0 -digits 3`),
  ]);
  return [...output.matchAll(/^ +([\d.]+) +data arrival time/gm)].map(([, arrival]) => Number(arrival));
}

for (const threshold of THRESHOLDS) {
  testWith(
    "ngspice",
    "sta",
    "shared",
  )(`a chain of ${threshold} cells has its simulated delay within 2%`, async () => {
    const output = await simulate(
      [
        source("n0", 0, 20, [50, 550]),
        "vheld0 held0 0 0\nvheld1 held1 0 1",
        ...STAGES.map(
          ({ cell, index, nets }) => `x${index} ${nets.map(([, net]) => net).join(" ")} vdd 0 ${cell}_${threshold}`,
        ),
        ...STAGES.map(({ index }) => `c${index} n${index + 1} 0 1.5f`),
        ...[1, 2].map((n) => `.meas tran delay${n} trig v(n0) val=0.5 cross=${n} targ v(${END}) val=0.5 cross=${n}`),
      ],
      1000,
    );
    const timed = chainInOpenSta(threshold);
    const errors = [1, 2].map((n) => timed[n - 1] / (reading(output, `delay${n}`) * 1e12) - 1);
    for (const error of errors) expect(Math.abs(error)).toBeLessThan(0.02);
  });
}

/** One entry of the first such table after `heading` in an SVT cell. */
function entry(cell: string, heading: string, table: string, row: number, column: number) {
  const pattern = new RegExp(`cell \\(${cell}_SVT\\)[^]*?${heading}[^]*?${table} \\(\\w+\\) \\{([^}]*)\\}`);
  const rows = textOf(libraryPath("SVT")).match(pattern)?.[1].match(/".*"/g) ?? [];
  return Number(rows[row].slice(1, -1).split(",")[column]);
}

testWith("ngspice")("a buffer's energy tables add up to what a cycle draws from the supply", async () => {
  const output = await simulate(
    [
      source("a", 0, 40, [100, 400]),
      "x1 a y vdd 0 BUF_X1_SVT\nc1 y 0 5f",
      ".meas tran charge integ i(vdd) from=0 to=700p",
    ],
    700,
  );
  const drawn = -reading(output, "charge") * 1e15;
  const internal = ["rise_power", "fall_power"].map((table) => entry("BUF_X1", "internal_power", table, 3, 3));
  expect(Math.abs((internal[0] + internal[1]) / (drawn - 5) - 1)).toBeLessThan(0.03);
});

/** Whether a flip-flop that was clocked to 0 holds 1 after the next edge, at 600 ps, when D switches at `times`. */
async function captures(times: number[]) {
  const output = await simulate(
    [
      source("ck", 0, 40, [100, 250, 600]),
      source("d", 0, 2, times),
      "x1 ck d q vdd 0 DFF_X1_SVT\nc1 q 0 2.5f",
      ".meas tran stored find v(q) at=850p",
    ],
    900,
  );
  return reading(output, "stored") > 0.5;
}

testWith("ngspice")("the flip-flop captures at its setup and hold times, and not 4 ps inside them", async () => {
  const setup = entry("DFF_X1", "setup_rising", "rise_constraint", 1, 0);
  const hold = entry("DFF_X1", "hold_rising", "fall_constraint", 1, 0);
  const cases = [[600 - setup], [600 - setup + 4], [400, 600 + hold], [400, 600 + hold - 4]];
  expect(await Promise.all(cases.map(captures))).toEqual([true, false, true, false]);
});
