import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { evaluateDataflow } from "../../src/formats/dataflow/dataflow.ts";
import { readDataflow } from "../../src/formats/dataflow/read-dataflow.ts";
import { graphFile, graphOf, SMALL } from "./support.ts";

function outputs(text: string | Uint8Array, ...inputs: number[]) {
  const graph = graphOf(text);
  const values = evaluateDataflow(graph, inputs.map(BigInt));
  return graph.outputs.map(({ value }) => Number(values[value]));
}

test("precedence, order, signs and wrapping", () => {
  const text = `version 1
    output y = t - 3 * a  # t comes later
    output z = a - b - -(c - 0x10) * 300
    t = a * b + c
    input a, b, c
    width 8`;
  expect(outputs(text, 200, 7, 9)).toEqual([(200 * 7 + 9 - 600) & 255, (200 - 7 + (9 - 16) * 300) & 255]);
});

test("constants are folded, repeats are shared, and what no output needs is dropped with a warning", () => {
  const warnings: string[] = [];
  const text = "width 8\ninput a, b, c\nspare = a - b\noutput y = (2 * 3 - 5) * a * b + b * a + 0 * a + (b - b)";
  const graph = readDataflow(graphFile(text), (_, message) => warnings.push(message));
  expect(graph.operations.map(({ operator }) => operator)).toEqual(["*", "+"]);
  expect(warnings).toEqual([expect.stringMatching(/g\.dfg:2: nothing uses c, spare/)]);
});

test.each([
  ["fir.dfg", "fir"],
  ["3-tap filter.v2.txt", "_3_tap_filter_v2"],
  ["fir.dfg.gz", "fir"],
  ["fir.gz", "fir"],
  ["fir", "fir"],
])("the module of %s is %s", (file, name) => {
  expect(readDataflow(graphFile(SMALL, file), () => {}).name).toBe(name);
});

test("Windows line ends, byte-order marks, UTF-16, Latin-1 comments and gzip make no difference", () => {
  const windows = `\ufeff${SMALL.replaceAll("\n", " \r\n")}`;
  const forms = [windows, Buffer.from(windows, "utf16le"), Buffer.from(`# é\n${SMALL}`, "latin1"), gzipSync(SMALL)];
  for (const form of forms) expect(outputs(form, 1, 2, 3, 4)).toEqual([(5 * 10 - 3) & 15, 9]);
});

test.each([
  ["output y = alpah + 1", ":3: alpah is not defined. Did you mean alpha?"],
  ["t = y + 1\noutput y = t * b", /:[34]: there is a cycle: . depends on itself, through . at line [34]/],
  ["\noutput y = y + b", ":4: there is a cycle: y depends on itself."],
  ["output b = 1", ":3: b is already defined at line 2"],
  ["output done = b", ":3: done is a port of the controller"],
  ["output y = b / 2", ':3: "/" has no meaning here'],
  ["output y = 0.5 * b", ':3: "." has no meaning here'],
  ["output y = b +\nt = b", ':3: expected a name, a number or "(", but found the end of the line'],
  ["output y = (b + 1", ':3: expected ")", but found the end of the line'],
  ["output y = 3b", ':3: expected the end of the line, but found "b"'],
  ["inputs c", ':3: expected "width N", "input NAMES"'],
  ["width 9\noutput y = b", ":3: the width is stated twice"],
  ["version 2", ":3: this is version 2"],
  ["t = b", ":1: there is no output"],
  [`output y = ${"(".repeat(101)}b`, ":3: parentheses are nested more than 100 deep"],
  [`output y = b${" + alpha".repeat(2001)}`, ":3: there are more than 2000 operations"],
])("bad graph %# is refused with its line", (rest, message) => {
  expect(() => graphOf(`width 8\ninput alpha, b\n${rest}`)).toThrow(message);
});

test.each(["", "width 0", "width 65"])("a width is needed, and %j is none", (line) => {
  expect(() => graphOf(`${line}\noutput y = 1`)).toThrow(/:1: (no width|the width must be from 1 to 64)/);
});
