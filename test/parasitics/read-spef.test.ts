import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { InputError } from "../../src/errors.ts";
import { MAX, MIN } from "../../src/library/library.ts";
import { FORK_NET, FORK_PINS, HEADER, openDesign, spefNet } from "./support.ts";

const FORK_SUMMARY = { total: 10, "p/A": 1500, "q/A": 2100 };

const MAPPED = `${HEADER.replace("1 FF", "0.5 PF").replace("1 OHM", "1 KOHM")}// A comment
*NAME_MAP
*1 n
*2 d
*900000000 p
*4 A
*POWER_NETS VDD
*PORTS
a I *C 1.5 2 *L 0.1
*D_NET *1 0.02 *V 10
*CONN
*I *2:Y O *C 0 0 *D INV_X2_SVT
*I *900000000:*4 I *L 0.5 *S 1 1 /* another
comment */ *I q:A I
*N *1:1 *C 3 4
*CAP
1 d:Y 2e-3
2 n:1 +.004
3 p:A 0.6E-2
4 q:A 0.008
*RES
1 *1:1 *2:Y 0.1
2 *1:1 p:A 0.2
3 q:A *1:1 0.3
*END
`;

test.each([
  ["plain", HEADER + FORK_NET],
  ["gzipped", gzipSync(HEADER + FORK_NET)],
  ["with Windows line ends", (HEADER + FORK_NET).replaceAll("\n", "\r\n")],
  ["with another delimiter", (HEADER + FORK_NET).replaceAll(":", "|")],
  ["after a physical net", `${HEADER}*D_PNET VDD 1\n*CAP\n1 VDD:1 1\n*END\n${FORK_NET}`],
  ["with a name map, other units, comments and attributes", MAPPED],
])("a net has its worked Elmore delays: %s", (_, spef) => {
  const { read, summary, messages } = openDesign();
  read(spef);
  expect(summary("d/Y")).toEqual(FORK_SUMMARY);
  expect(messages).toEqual([]);
});

test("dividers, bus delimiters and escapes are translated", () => {
  const { read, summary, messages } = openDesign(`
    module inner (i); input i; wire [1:0] w; INV_X1_SVT \\d.x$[0] (.A(i), .Y(w[1])); INV_X1_SVT \\p:q (.A(w[1])); endmodule
    module top (a); input a; inner u (.i(a)); endmodule`);
  const [from, to] = ["u.d\\.x\\$\\[0\\]:Y", "u.p\\:q:A"];
  const net = spefNet("u.w<1>", `*I ${from} O, *I ${to} I`, `${to} 2`, `${from} ${to} 50`);
  read(HEADER.replace("*DIVIDER /", "*DIVIDER .").replace("[ ]", "<>") + net);
  expect(summary("u/d.x$[0]/Y")).toEqual({ total: 2, "u/p:q/A": 100 });
  expect(messages).toEqual([]);
});

test("setup takes a triplet's last value and hold its first", () => {
  const { read, summary, messages } = openDesign();
  read(HEADER + FORK_NET.replace("q:A 4", "q:A 4:5:6").replace("p:A 200", "p:A 200:300:400"));
  expect(summary("d/Y", MIN)).toEqual(FORK_SUMMARY);
  expect(summary("d/Y", MAX)).toEqual({ total: 12, "p/A": 2300, "q/A": 2900 });
  expect(messages).toEqual([expect.stringMatching(/top.spef:24: setup takes the last/)]);
});

test("a coupling capacitor is grounded at this net's end, whichever is written first", () => {
  const { read, summary } = openDesign();
  read(HEADER + FORK_NET.replace("n:1 2", "y:7 n:1 4").replace("p:A 3", "p:A p:Y 6"), { couplingFactor: 0.5 });
  expect(summary("d/Y")).toEqual(FORK_SUMMARY);
});

test("a loop is opened at its largest resistor, with a warning", () => {
  const { read, summary, messages } = openDesign();
  read(HEADER + FORK_NET.replace("*RES", "*RES\n9 p:A q:A 5000"));
  expect(summary("d/Y")).toEqual(FORK_SUMMARY);
  expect(messages).toEqual([expect.stringMatching(/top.spef:15: nets with resistor loops.*: 1 \(n\)/)]);
});

test("nets with no resistors, or only a total, are lumped", () => {
  const { read, summary, messages } = openDesign();
  read(`${HEADER}${FORK_NET.replace(/\*RES[^*]*/, "")}*D_NET y 7\n*END\n`);
  expect(summary("d/Y")).toEqual({ total: 10, "p/A": 0, "q/A": 0 });
  expect(summary("p/Y")).toEqual({ total: 7, y: 0 });
  expect(messages).toEqual([]);
});

test("each driver of a net sees it from its own end", () => {
  const { read, summary } = openDesign(`module top (a); input a; wire n;
    INV_X1_SVT d (.A(a), .Y(n)); INV_X1_SVT p (.A(a), .Y(n)); INV_X1_SVT q (.A(n)); endmodule`);
  read(HEADER + FORK_NET.replaceAll("p:A", "p:Y"));
  expect(summary("d/Y")).toEqual({ total: 10, "q/A": 2100 });
  expect(summary("p/Y")).toEqual({ total: 10, "q/A": 200 * 7 + 300 * 4 });
});

test("pins add their capacitance, unless the file includes it or lacks them", () => {
  const { read, wire, design, pinNamed } = openDesign();
  const pin = design.libPinOf(pinNamed("p/A")).capacitance[0] * 1e15;
  read(HEADER + FORK_NET);
  expect(wire("d/Y").totalLoad * 1e15).toBeCloseTo(10 + 2 * pin, 5);
  read(HEADER + FORK_NET, { includesPins: true });
  expect(wire("d/Y").totalLoad * 1e15).toBeCloseTo(10, 5);
  read(HEADER + spefNet("n", "*I d:Y O, *I p:A I", "p:A 10", "d:Y p:A 1"));
  expect(wire("d/Y").totalLoad * 1e15).toBeCloseTo(10 + pin, 5);
});

test("one mode can be read alone, and an edited net is forgotten in both", () => {
  const { read, wire, parasitics, design, pinNamed } = openDesign();
  read(HEADER + FORK_NET, { modes: [MIN] });
  expect([wire("d/Y", MAX), parasitics.isEmpty]).toEqual([undefined, false]);
  read(HEADER + FORK_NET, { modes: [MAX] });
  const { version } = parasitics;
  parasitics.forget(design.pinNet[pinNamed("d/Y")]);
  expect([wire("d/Y", MAX), wire("d/Y", MIN), parasitics.isEmpty]).toEqual([undefined, undefined, true]);
  expect(parasitics.version).toBeGreaterThan(version);
});

const NESTED = `module pair (i); input i; INV_X1_SVT p (.A(i)); INV_X1_SVT q (.A(i)); endmodule
  module top (a); input a; wire n; INV_X2_SVT d (.A(a), .Y(n)); pair u (.i(n)); endmodule`;
const OUTER = HEADER + spefNet("n", "*I d:Y O, *I u:i I", "d:Y 1, u:i 1", "d:Y u:i 100");
const INNER = HEADER + spefNet("i", "*P i I, *I p:A I, *I q:A I", "i 1, p:A 3, q:A 4", "i p:A 200, i q:A 300");

test("files for two levels join at the port between them, however often each is read", () => {
  const { read, summary, messages } = openDesign(NESTED);
  read(INNER, { path: "u" });
  for (const [spef, path] of [
    [OUTER, ""],
    [INNER, "u"],
    [OUTER, ""],
  ]) {
    read(spef, { path });
    expect(summary("d/Y")).toEqual({ total: 10, "u/p/A": 1500, "u/q/A": 2100 });
  }
  expect(messages).toEqual([]);
  expect(() => read(OUTER, { includesPins: true })).toThrow("net n spans files with and without pin capacitance");
});

test("pins on a level that no file describes still load the net", () => {
  const { read, wire, design, pinNamed } = openDesign(NESTED);
  read(OUTER);
  expect(wire("d/Y").totalLoad * 1e15).toBeCloseTo(2 + 2e15 * design.libPinOf(pinNamed("u/p/A")).capacitance[0], 5);
});

test("names that match nothing are counted", () => {
  const { read, messages } = openDesign();
  const strays = ["m1", "m2", "m3", "m4"].map((name) => `*D_NET ${name} 1\n*END\n`).join("");
  read(
    HEADER +
      strays +
      FORK_NET.replace("*CAP", "*I gone:A I\n*I p:Y O\n*CAP").replace("*RES", "*RES\n7 gone:A n:1 1\n8 p:Y n:1 1"),
  );
  expect(messages).toEqual([
    expect.stringMatching(/top.spef:15: nets that match nothing in the design: 4 \(m1, m2, m3, \.\.\.\)$/),
    expect.stringMatching(/top.spef:28: pins that the design does not have on their net: 2 \(gone\/A, p\/Y\)$/),
  ]);
});

const DOUBLED = HEADER + spefNet("n", FORK_PINS, "p:A 20", "d:Y p:A 1, d:Y q:A 1");

test.each([
  ["module top;", ":1: expected *SPEF"],
  [HEADER.replace("1 FF", "1 XF") + FORK_NET, ':12: "XF" is not one of FF, PF'],
  [HEADER.replace("*R_UNIT 1 OHM", "") + FORK_NET, ":15: no *R_UNIT"],
  [`${HEADER}*VARIATION_PARAMETERS\n${FORK_NET}`, ":15: *VARIATION_PARAMETERS is not supported"],
  [`${HEADER}*D_NET other 1\n*END\n`, ":15: nets that match nothing in the design: 1 (other). No net matches"],
  [`${DOUBLED}*R_NET y 1\n*END\n`, ":26: *R_NET is not supported"],
  [`${DOUBLED}*D_NET *7 1\n*END\n`, ":26: *7 is not in the name map"],
  [`${DOUBLED}*D_NET y 1..2\n*END\n`, `:26: expected the net's total capacitance, found "1..2"`],
  [`${DOUBLED}*D_NET y 1\n*CAP\n1 a:1 z:1 3\n*END\n`, ":28: neither end of this capacitor is on net y"],
  [`${DOUBLED}*D_NET y 1\n*RES\n1 y:1 y:2 -3\n*END\n`, ":28: a resistance cannot be negative"],
  [`${DOUBLED}*D_NET y 1\n*CAP\n1 y:1 -3\n*END\n`, ":26: the capacitors of net y add up to less than zero"],
  [`${DOUBLED}*D_NET y 1\n*D_NET z 1\n*END\n`, ':27: expected *END of net y, found "*D_NET"'],
])("bad file %# is refused at its line, and earlier parasitics stay", (spef, message) => {
  const { read, summary } = openDesign();
  read(HEADER + FORK_NET);
  expect(() => read(spef)).toThrow(`top.spef${message}`);
  expect(summary("d/Y")).toEqual(FORK_SUMMARY);
});

test("a file cut at any byte is refused with a line", () => {
  const { read, parasitics } = openDesign();
  for (let length = 0; length < MAPPED.trimEnd().length; length++) {
    expect(() => read(MAPPED.slice(0, length))).toThrow(/top\.spef:\d+: /);
  }
  expect(() => read(gzipSync(MAPPED).subarray(0, 200))).toThrow(InputError);
  expect(parasitics.isEmpty).toBe(true);
});
