import { join } from "node:path";
import { expect, test } from "vitest";
import { evaluateExpression } from "../../src/formats/spice/expression.ts";
import { flattenSubcircuit } from "../../src/formats/spice/flatten.ts";
import { readSpice } from "../../src/formats/spice/read-spice.ts";
import type { Subcircuit } from "../../src/formats/spice/spice-library.ts";
import { runNgspice } from "../../src/power/device/ngspice.ts";
import { testWith } from "../support/needs.ts";
import { scratchFolder } from "../support/scratch.ts";

function devicesOfTop(text: string, others: Record<string, string> = {}) {
  const spice = readSpice([join(scratchFolder({ "a.sp": text, ...others }), "a.sp")]);
  return flattenSubcircuit(spice, spice.subcircuits.get("top") as Subcircuit).map((device) => ({
    nodes: device.nodes,
    ...Object.fromEntries(device.parameters),
    ...(device.model && { model: Object.fromEntries(device.model.parameters) }),
  }));
}

test("reads CDL: any case, comments, continuations, suffixes and the slash", () => {
  const text = `A title line
.MODEL N NMOS (LEVEL = 54
* a comment between continuations
+ VTH0=0.4 version=4.8.2)
.SUBCKT leg D G S
*.PININFO D:O
MM1 D G S S n W=0.21U $ trailing
+ L=50nm M=2 ; trailing
.ENDS leg
.subckt TOP a Y vss
XI0 y A mid / LEG m=3
C1 y vss 1f
R1 mid VSS 1.5MEG
.ends`;
  expect(devicesOfTop(text)).toEqual([
    { nodes: ["y", "a", "mid", "mid"], w: 2.1e-7, l: 5e-8, m: 6, model: { level: 54, vth0: 0.4, version: 4.8 } },
    { nodes: ["mid", "vss"], r: 1.5e6, m: 1 },
  ]);
});

test("gives each instance its own inner nodes and parameters, and shares global nodes", () => {
  const text = `.global vss
.param unit=2 double = 'unit * 2'
.subckt top a
.subckt part p params: size=1
.model local nmos vth0={size / 10}
m1 p inner vss vss local w={size * unit}
.ends
x1 a part
x2 a part size=double
.ends`;
  expect(devicesOfTop(text)).toEqual([
    { nodes: ["a", "x1 inner", "vss", "vss"], w: 2, m: 1, model: { vth0: 0.1 } },
    { nodes: ["a", "x2 inner", "vss", "vss"], w: 8, m: 1, model: { vth0: 0.4 } },
  ]);
});

const corners = ".lib slow\n.model n nmos vth0=0.5\n.endl\n.lib fast\n.include 'my cards.sp'\n.endl fast";
const top = (body: string) => `.subckt top a\n${body}\n.ends\n`;

test("follows .lib sections and .include", () => {
  const files = { "corners.lib": corners, "my cards.sp": ".model n nmos vth0=0.3" };
  const read = (corner: string) => devicesOfTop(`.lib "corners.lib" ${corner}\n${top("m1 a a a a n")}`, files)[0].model;
  expect([read("SLOW"), read("fast")]).toEqual([{ vth0: 0.5 }, { vth0: 0.3 }]);
});

test("picks a model's bin by scaled size", () => {
  const bins = ".option scale=1u\n.model n.1 nmos lmin=0.1u lmax=1u vth0=1\n.model n.2 nmos lmin=1u lmax=9u vth0=2\n";
  const devices = devicesOfTop(bins + top("m1 a a a a n l=2 w=1\nm2 a a a a n l=0.1 w=1"));
  expect(devices.map(({ model }) => model?.vth0)).toEqual([2, 1]);
  expect(() => devicesOfTop(bins + top("m1 a a a a n l=10 w=1"))).toThrow("a.sp:5: no bin of model n covers");
});

test.each([
  [".subckt top a\n", "a.sp:1: subcircuit top has no .ends"],
  ["\n.ends", "a.sp:2: .ends has no .subckt"],
  ["+ w=1", "a.sp:1: a continuation line"],
  ["module top;", "holds no SPICE subcircuit or model"],
  [".include gone.sp", /a\.sp:1: cannot read .*gone\.sp/],
  [".include a.sp", "a.sp includes itself"],
  [".lib corners.lib fats", "has no section fats. Did you mean fast?"],
  [".include corners.lib", "holds only .lib sections (slow, fast)"],
  [".lib open\n.model n nmos", "a.sp:1: section open has no .endl"],
  [".model n nmos\n.model N pmos", /a\.sp:2: model n is already defined at .*a\.sp:1/],
  [".if (1)", "a.sp:1: .if is not supported"],
  [top("m1 a a a n"), "a.sp:2: transistor m1 needs drain, gate, source, bulk and model"],
  [top("m1 a a a a n w="), "a.sp:2: parameter w has no value"],
  [top("m1 a a a a n w=wide"), "a.sp:2: cannot evaluate wide: parameter wide is not defined"],
  [`${top("m1 a a a a nhc")}.model nch nmos`, "a.sp:2: model nhc is in no SPICE file read. Did you mean nch?"],
  [top("x1 a gone"), "a.sp:2: subcircuit gone is in no SPICE file read"],
  [top("x1 a top"), "a.sp:2: subcircuit top contains itself"],
  [`${top("x1 a a one")}.subckt one p\n.ends`, "a.sp:2: x1 has 2 nodes, but one has 1"],
  [top("v1 a 0 1"), "a.sp:2: element v1 is not supported"],
  [`.param p={p+1}\n${top("r1 a 0 p")}`, "parameter p is defined in terms of itself"],
])("refuses %j", (text, message) => {
  expect(() => devicesOfTop(text, { "corners.lib": corners })).toThrow(message);
});

testWith("ngspice")("evaluates expressions as ngspice does", async () => {
  const expressions = [
    ...["2.5meg", "3m", "1e-3k", ".5p", "1+2*3-4/8", "8/4/2", "2*-3", "-2**2", "2^3^2", "(1+2)*3", "1-2-3"],
    ...["max(1,2)+sqrt(16)", "ln(10)+log(10)+log10(100)", "int(2.7)", "1<2?3:4", "(1>2)||(2>=2)", "pow(2,0.5)"],
  ];
  const sources = expressions.map((text, at) => `v${at} n${at} 0 {${text}}`);
  const output = await runNgspice(`t\n${sources.join("\n")}\n.control\nset numdgt=12\nop\nprint all\nquit\n.endc\n`);
  for (const [at, text] of expressions.entries()) {
    const expected = Number(output.match(new RegExp(`^n${at} = (\\S+)`, "m"))?.[1]);
    expect(evaluateExpression(text, () => undefined, { file: "", line: 0 }) / expected, text).toBeCloseTo(1, 9);
  }
});
