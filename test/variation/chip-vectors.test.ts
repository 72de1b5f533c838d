import { expect, test } from "vitest";
import { chooseRepresentatives } from "../../src/variation/representatives.ts";
import { bundled } from "../support/shell.ts";
import { C17, gate, library, shellWith } from "../support/tiny-library.ts";

const WEIGHTS = [1, 8, 7, 10];
const VECTORS = Array.from({ length: 32 }, (_, at) => [...at.toString(2).padStart(5, "0")].map(Number));

/** c17's nanowatts, with a scale for each of i1 to i4, o1 and o2. */
function c17Leakage([a, b, c, d, e]: number[], scales = [1, 1, 1, 1, 1, 1]) {
  let [sum, at] = [0, 0];
  const nand = (first: number, second: number) => {
    sum += scales[at++] * WEIGHTS[2 * first + second];
    return 1 - first * second;
  };
  const [n1, n2] = [nand(c, a), nand(d, c)];
  const [n3, n4] = [nand(b, n2), nand(e, n2)];
  nand(n3, n1);
  nand(n3, n4);
  return sum;
}

const csvOf = (scales?: number[]) =>
  ["a,b,c,d,e,leakage (nW)", ...VECTORS.map((bits) => `${bits},${c17Leakage(bits, scales)}`), ""].join("\n");
const c17With = (chip: string, leakage: number | number[] = WEIGHTS) =>
  shellWith(
    { "cells.lib": library("cells", gate("NAND", { leakage })), "c17.v": C17, "chip.csv": chip },
    "link_design",
  );
const FIND = "find_chip_vector $dir/chip.csv";
const digits = (vector: object) => Object.values(vector).join("");

test("with i3 ten times as leaky, c17's own vector gives 48 where the nominal one gives 121", () => {
  const result = c17With(csvOf([1, 1, 10, 1, 1, 1])).json(FIND);
  expect(["00110", "10110"]).toContain(digits(result.vector));
  expect(digits(result.nominal_vector)).toBe("01001");
  expect(result.leakage * 1e9).toBeCloseTo(48, 6);
  expect(result.nominal_leakage * 1e9).toBeCloseTo(121, 6);
  expect(result.gain).toBeCloseTo(1 - 48 / 121, 6);
  expect(result.scales.map(({ scale }) => Number(scale.toFixed(6)))).toEqual([1, 1, 10, 1, 1, 1]);
});

test("a chip with no variation keeps the nominal vector, and the mean is that of all vectors", () => {
  const result = c17With(csvOf()).json(FIND);
  expect(result).toMatchObject({
    gain: 0,
    leakage: expect.closeTo(31e-9, 15),
    mean_leakage: expect.closeTo(44.125e-9, 15),
  });
});

test.each([
  { scaled: "B", readings: [2370, 1227], best: 1 },
  { scaled: "A", readings: [1227, 2370], best: 0 },
])("of two inverters, with $scaled scaled by ten the best input is $best", ({ readings, best }) => {
  const shell = shellWith(
    {
      "cells.lib": library("cells", gate("INV", { inputs: ["A"], leakage: [100, 227] })),
      "top.v": "module top (input a, output y); INV A (.A(a), .Y(n)); INV B (.A(n), .Y(y)); endmodule",
      "chip.csv": `a,leakage_nW\n${`0,${readings[0]}\n1,${readings[1]}\n`.repeat(5)}`,
    },
    "link_design",
  );
  const { vector, leakage, scales } = shell.json(FIND);
  expect(vector).toEqual({ a: best });
  expect(leakage * 1e9).toBeCloseTo(1227, 6);
  expect(scales[best].scale).toBeCloseTo(10, 6);
});

test("five vectors in a row need two representatives at one bit, and the middle one at two", () => {
  const vectors = ["00000", "00001", "00011", "00111", "01111"].map((bits) => Uint8Array.from(bits, Number));
  expect(chooseRepresentatives(vectors, 1, () => {})).toHaveLength(2);
  expect(chooseRepresentatives(vectors, 2, () => {})).toEqual([{ bits: vectors[2], covers: 5 }]);
});

test("the mean gain on c17 is what trying every vector on chips drawn apart gives", () => {
  let state = 1;
  const uniform = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const gains = Array.from({ length: 5000 }, () => {
    const scales = Array.from({ length: 6 }, () =>
      Math.exp(Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform())),
    );
    return 1 - Math.min(...VECTORS.map((bits) => c17Leakage(bits, scales))) / c17Leakage([0, 1, 0, 0, 1], scales);
  });
  const result = c17With("").json("report_chip_vectors -sigma 1 -chips 1000 -distance 0");
  // Gains spread by 0.23, so the two means differ by 0.008 at one sigma.
  expect(Math.abs(result.gain - gains.reduce((a, b) => a + b) / gains.length)).toBeLessThan(0.025);
  expect(result.chips.every((chip) => chip.leakage <= chip.nominal_leakage)).toBe(true);
});

test("a study repeats with its seed, gains nothing without variation, and labels what it assumes", () => {
  const shell = c17With("");
  expect(shell.json("report_chip_vectors -seed 2")).toEqual(shell.json("report_chip_vectors -seed 2"));
  expect(shell.json("report_chip_vectors -sigma 0")).toMatchObject({
    gain: 0,
    assumed: [],
    representatives: [{ covers: 100 }],
  });
  expect(shell.output("report_chip_vectors")).toContain("0.35 (ASSUMED)");
});

test("representatives written as CSV serve both the chip's search and report_leakage", () => {
  const shell = c17With(csvOf([1, 1, 10, 1, 1, 1]));
  shell.run("report_chip_vectors -sigma 1 -format csv > $dir/starts.csv; report_leakage -vectors $dir/starts.csv");
  expect(shell.json(`${FIND} -representatives $dir/starts.csv`).leakage * 1e9).toBeCloseTo(48, 6);
});

test("with fewer readings than cells the fit still predicts, and it does not fit pure noise", () => {
  const shell = shellWith({}, bundled("alu8"));
  const fitted = (options: string) =>
    shell.json(`write_chip_measurements -readings 200 ${options} $dir/chip.csv; ${FIND}`);
  const { fit_error, uniform_error, scales } = fitted("-sigma 0.7");
  expect(fit_error).toBeLessThan(uniform_error / 2);
  expect(Math.min(...scales.map(({ scale }) => scale))).toBeGreaterThanOrEqual(0);
  expect(fitted("-sigma 0 -noise 5").gain).toBeLessThan(0.002);
  expect(shell.printed.stderr).toContain("next to nothing");
});

test("with -registers, a chip without variation leaks as report_leakage says under its vector", () => {
  const shell = shellWith({}, bundled("accumulator"));
  const { vector, leakage } = shell.json(
    `write_chip_measurements -registers -sigma 0 -readings 20 $dir/chip.csv; ${FIND} -registers`,
  );
  const pairs = Object.entries(vector).map(([name, bit]) => `{${name}} ${bit}`);
  expect(shell.json(`report_leakage -vector {${pairs.join(" ")}}`).total / leakage).toBeCloseTo(1, 9);
  expect(shell.error(FIND)).toContain("-registers");
});

const GOOD = csvOf([1.5, 1, 10.25, 1, 1, 1]);

test.each([
  ["semicolons and decimal commas", GOOD.replaceAll(",", ";").replaceAll(".", ",")],
  ["tabs, a title and empty rows", `Lot 7, wafer 3\n\n${GOOD.replaceAll(",", "\t")}\t\t\n`],
  ["quotes, a byte-order mark and CRLF", `\ufeff${GOOD.replace(/[^,\n]+/g, '"$&"').replaceAll("\n", "\r\n")}`],
  ["bits in exponent form", GOOD.replace(/\b([01]),/g, "$1.000e+00,")],
  ["watts", GOOD.replace(" (nW)", "").replace(/(?<=\d)\n/g, "E-09\n")],
])("measurements with %s read the same", (_, text) => {
  expect(c17With(text).json(FIND).scales[2].scale).toBeCloseTo(10.25, 6);
});

const withRow = (row: string) => `${GOOD}${row}\n`;

test.each([
  ["", "chip.csv:1: no line names the columns"],
  ["a,b,c,d,e,leakage\n", "chip.csv:1: no reading follows"],
  [GOOD.replace("nW", "nA"), "chip.csv:1: the unit of"],
  [GOOD.replace(" (nW)", ""), "They are taken as watts"],
  [GOOD.replace("a,", "z,"), "chip.csv:2: "],
  [GOOD.replace(/^.,/gm, ""), "chip.csv:2: the vector has no value for a"],
  [withRow("0,0,0,0,31"), "chip.csv:34: this row has 5 values"],
  [withRow("0,0,2,0,0,31"), "chip.csv:34: c must be 0 or 1"],
  [withRow("0,0,0,0,0,#N/A"), "chip.csv:34: leakage must be a plain number above zero"],
  [withRow("0,0,0,0,0,-3"), "above zero"],
  [withRow('0,0,0,0,0,"1,234"'), 'not "1,234"'],
  [withRow('0,0,0,0,0,"31'), "chip.csv:34: a quote"],
  [GOOD.split("\n").slice(0, 5).join("\n"), "at least 10 readings"],
])("malformed measurements %# get a clear message", (text, message) => {
  expect(c17With(text).error(FIND)).toContain(message);
});

test("a library without per-state leakage, a loop and a vector against case analysis are refused", () => {
  for (const command of [FIND, "report_chip_vectors"])
    expect(c17With(GOOD, 5).error(command)).toContain("no per-state leakage");
  expect(c17With(GOOD).error(`set_case_analysis 1 a; ${FIND}`)).toMatch(
    /chip.csv:2: .*set_case_analysis holds it at 1/,
  );
  const loop = "module top (input a, output y); NAND g (.A(a), .B(n), .Y(y)); NAND h (.A(a), .B(y), .Y(n)); endmodule";
  const shell = shellWith(
    { "cells.lib": library("cells", gate("NAND", { leakage: WEIGHTS })), "top.v": loop },
    "link_design",
  );
  expect(shell.error("report_chip_vectors")).toContain("combinational loop");
});
