import { join } from "node:path";
import { expect, test } from "vitest";
import { parseFunction } from "../../src/formats/liberty/parse-function.ts";
import { CellFinder } from "../../src/library/cell-finder.ts";
import { type Expression, evaluate } from "../../src/library/expression.ts";
import { GateBuilder } from "../../src/library/gate-builder.ts";
import type { LibCell } from "../../src/library/library.ts";
import { LibrarySet } from "../../src/library/library-set.ts";
import { root } from "../support/needs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { gate, library } from "../support/tiny-library.ts";

function load(...files: string[]) {
  const libraries = new LibrarySet(() => {});
  for (const file of files) libraries.read(file);
  return libraries;
}

const tiny = (cells: string) => load(join(scratchFolder({ "t.lib": library("t", cells) }), "t.lib"));
const bundled = load(...["hvt", "svt", "lvt"].map((vt) => join(root, `liberty/sw45_${vt}.lib`)));

/** A net is a box for its value, which each cell fills in as it is placed. */
function simulating(libraries: LibrarySet, vt?: string) {
  const used: LibCell[] = [];
  const builder = new GateBuilder(new CellFinder(libraries, vt), {
    newNet: () => ({ value: -1 }),
    constant: (value): { value: number } => ({ value }),
    addCell(cell, connections) {
      used.push(cell);
      const [name, net] = [...connections][connections.size - 1];
      const logic = cell.pins.find((pin) => pin.name === name)?.function as Expression;
      net.value = evaluate(logic, (pin) => connections.get(pin)?.value ?? 0) & 1;
    },
  });
  return { builder, used };
}

const bitsOf = (row: number, width: number) => Array.from({ length: width }, (_, at) => ({ value: (row >> at) & 1 }));

test.each([
  ["the bundled library", () => bundled],
  ["one NAND gate", () => tiny(gate("NAND"))],
  ["one NOR gate", () => tiny(gate("NOR", { function: "!(A|B)" }))],
  ["AND and NOT", () => tiny(gate("AND", { function: "A B" }) + gate("INV", { inputs: ["A"] }))],
])("every gate of up to 7 inputs is built right from %s", (_, libraries) => {
  const { builder } = simulating(libraries());
  const wrong = [];
  for (let width = 1; width <= 7; width++) {
    for (let row = 0; row < 1 << width; row++) {
      const inputs = bitsOf(row, width);
      const high = inputs.filter(({ value }) => value).length;
      const expected = { and: high === width, or: high > 0, xor: high % 2 === 1 };
      for (const operator of ["and", "or", "xor"] as const) {
        for (const inverted of [false, true]) {
          const { value } = builder.gate(operator, inverted, inputs);
          if (value !== Number(expected[operator] !== inverted)) wrong.push([operator, inverted, width, row]);
        }
      }
    }
  }
  expect(wrong).toEqual([]);
});

test("a function takes one cell where there is one, whatever the order of its inputs", () => {
  for (let row = 0; row < 8; row++) {
    const { builder, used } = simulating(bundled, "LVT");
    const [a, b, c] = bitsOf(row, 3);
    const built = builder.expression(parseFunction("!(c + a*b)") as Expression, (name) => ({ a, b })[name] ?? c);
    expect(built.value).toBe(1 - (c.value | (a.value & b.value)));
    expect(used.map(({ name }) => name)).toEqual(["AOI21_X1_LVT"]);
  }
});

test("the smallest cell wins, then the least leaky; special and forbidden cells never do", () => {
  const libraries = tiny(
    gate("BIG", { extra: "area : 2;", leakage: 0 }) +
      gate("LEAKY", { leakage: 3 }) +
      gate("RIGHT", { leakage: 2 }) +
      gate("FORBIDDEN", { extra: "dont_use : true;" }) +
      gate("ISOLATION", { extra: "is_isolation_cell : true;" }),
  );
  expect(new CellFinder(libraries).gate(Uint8Array.of(1, 1, 1, 0))?.cell.name).toBe("RIGHT");
});

test("a flip-flop's other pins are tied out of the way", () => {
  const inputs = ["CK", "D", "RN", "SE", "SI"].map((pin) => `pin (${pin}) { direction : input; }`).join(" ");
  const cell = `cell (FF) { ${inputs} pin (QN) { direction : output; function : IQN; }
    ff (IQ, IQN) { clocked_on : CK; next_state : "D&!SE | SI&SE"; clear : "!RN"; } }`;
  const found = new CellFinder(tiny(cell)).flipFlop();
  expect(found).toMatchObject({ inputs: ["D", "CK"], output: "QN", inverts: true });
  expect(Object.fromEntries(found?.ties ?? [])).toEqual({ RN: 1, SE: 0, SI: 0 });
});

test("what cannot be built is named", () => {
  const { builder } = simulating(tiny(gate("INV", { inputs: ["A"] })));
  expect(() => builder.gate("xor", false, bitsOf(0, 3))).toThrow(/no usable cell that is a NAND, NOR, AND or OR/);
  expect(() => builder.flipFlop({ value: 0 }, { value: 0 })).toThrow(/rising-edge flip-flop/);
  expect(() => new CellFinder(bundled, "ULVT")).toThrow(/no threshold is named ULVT/);
});
