import { readdirSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { bundledPath } from "../../tools/characterize/process.ts";
import { designFiles } from "../../tools/designs/design-files.ts";
import { range } from "../../tools/designs/module-builder.ts";
import { testWith } from "../support/needs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { aigerSimulator } from "./aiger.ts";
import { designPath, libraryPath, netlistAt, openSta, reading, textOf, yosys } from "./tools.ts";

const load = (design: string) => [
  `read_liberty "${design.endsWith("_ox") ? bundledPath("sw45ox_lvt.lib") : libraryPath("SVT")}"`,
  `read_verilog "${designPath(`${design}.v`)}"`,
];

test("the committed designs are what the generator writes", () => {
  const generated = readdirSync(designPath(".")).filter((file) => /\.(v|sdc)$/.test(file));
  const committed = generated.map((file) => [file, textOf(designPath(file))]);
  expect(Object.fromEntries(committed)).toEqual(Object.fromEntries(designFiles()));
});

testWith("yosys")("the multiplier gives each product two clock edges later", () => {
  const circuit = join(scratchFolder(), "multiplier.aag");
  yosys([
    ...load("multiplier"),
    "hierarchy -check -top multiplier; flatten; check -assert; aigmap; opt_clean",
    `write_aiger -ascii -symbols ${circuit}`,
  ]);
  // Runs of ones make the long carries that random operands almost never do.
  const runs = range(17).flatMap((top) => range(top).map((bottom) => (1n << BigInt(top)) - (1n << BigInt(bottom))));
  const corners = [0n, ...runs].flatMap((a) => [0n, ...runs].map((b) => [a, b]));
  const operand = fc.noBias(fc.bigInt(0n, 0xffffn));
  const random = fc.sample(fc.tuple(operand, operand), { numRuns: corners.length, seed: 1 });

  const cycle = aigerSimulator(textOf(circuit), corners.length);
  const [, , first, second] = [corners, random, random, corners].map((pairs) =>
    cycle({ a: pairs.map(([a]) => a), b: pairs.map(([, b]) => b) }, "p"),
  );
  expect(corners.find(([a, b], lane) => first[lane] !== a * b)).toBeUndefined();
  expect(random.find(([a, b], lane) => second[lane] !== a * b)).toBeUndefined();
});

const BEHAVIOUR = {
  c17: `(input N1, N2, N3, N6, N7, output N22, N23);
    assign N22 = N1 & N3 | N2 & ~(N3 & N6);
    assign N23 = (N2 | N7) & ~(N3 & N6);`,
  alu8: `(input [7:0] a, b, input [2:0] op, output reg [7:0] y, output zero);
    always @* case (op)
      0: y = a + b;  1: y = a - b;  2: y = a & b;  3: y = a | b;
      4: y = a ^ b;  5: y = a << b[2:0];  6: y = a >> b[2:0];  7: y = a < b;
    endcase
    assign zero = y == 0;`,
  accumulator: `(input clk, clear, enable, input [7:0] addend, output reg [7:0] total, output reg overflow);
    wire [8:0] sum = total + addend;
    always @(posedge clk) begin
      total <= clear ? 0 : enable ? sum[7:0] : total;
      overflow <= enable & sum[8];
    end`,
};

for (const [design, behaviour] of Object.entries({ ...BEHAVIOUR, c17_ox: BEHAVIOUR.c17, alu8_ox: BEHAVIOUR.alu8 })) {
  testWith("yosys")(`${design} is provably equivalent to its description`, () => {
    const output = yosys(
      [
        ...load(design),
        "read_verilog described.v; proc",
        `miter -equiv -make_assert -flatten described ${design} miter`,
        "hierarchy -check -top miter; flatten; check -assert",
        "sat -verify -prove-asserts -tempinduct -set-init-zero -maxsteps 4",
      ],
      { "described.v": `module described ${behaviour}\nendmodule\n` },
    );
    expect(output).toContain("Induction step proven: SUCCESS!");
  });
}

function timeAt(design: string, threshold: string) {
  const output = openSta(netlistAt(design, threshold), design, [
    `source {${designPath(`${design}.sdc`)}}`,
    "check_setup -unconstrained_endpoints -no_clock -loops",
    'puts "period = [get_property [get_clocks clk] period]\nsetup = [worst_slack -max]\nhold = [worst_slack -min]"',
    "report_check_types -max_transition -all_violators",
  ]);
  expect(output).not.toContain("VIOLATED");
  const [period, setup, hold] = ["period", "setup", "hold"].map((name) => reading(output, name));
  return { period, delay: period - setup, hold };
}

for (const design of ["multiplier", "alu8", "accumulator", "c17"]) {
  testWith("sta", "shared")(`${design} just meets its period with LVT cells, and only with them`, () => {
    const [slow, standard, fast] = ["HVT", "SVT", "LVT"].map((threshold) => timeAt(design, threshold));
    expect(fast.delay).toBeLessThan(fast.period);
    expect(fast.delay).toBeGreaterThan(0.9 * fast.period);
    expect(standard.delay).toBeGreaterThan(standard.period);
    expect(slow.delay).toBeGreaterThan(standard.delay);
    expect(Math.min(slow.hold, standard.hold, fast.hold)).toBeGreaterThan(0);
  });
}

testWith("sta", "shared")("the multiplier is about 1.6 times as slow with HVT cells as with LVT", () => {
  expect(timeAt("multiplier", "HVT").delay / timeAt("multiplier", "LVT").delay).toBeCloseTo(1.6, 1);
});
