import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Session } from "../../shell/api.ts";
import { scratchFolder } from "../support/scratch.ts";
import { gate, library } from "../support/tiny-library.ts";

function twoGates(messages: string[] = []) {
  const folder = scratchFolder({
    "h [x] $y.lib": library("h", gate("G_HVT", { delay: 3, leakage: [1, 2, 3, 4] })),
    "l.lib": library("l", gate("G_LVT", { delay: 1, leakage: [10, 20, 30, 40] })),
    "t.v": "module t (input a, b, output y); G_LVT u1 (.A(a), .B(b), .Y(n)); G_LVT u2 (.A(n), .B(b), .Y(y)); endmodule",
    "t.sdc": "create_clock -name c -period 5; set_input_delay 0 -clock c {a b}; set_output_delay 0 -clock c y",
    "bad.sdc": "\nset_lod 1 y",
  });
  const session = new Session({ onMessage: (text) => messages.push(text) });
  for (const name of ["h [x] $y.lib", "l.lib"]) session.readLiberty(join(folder, name));
  session.readVerilog(join(folder, "t.v"));
  session.linkDesign();
  return { session, folder };
}

test("a session gives slacks in seconds and leakage in watts", () => {
  const { session, folder } = twoGates();
  expect(session.worstSlack()).toBe(Infinity);
  expect(session.cells()[0]).toMatchObject({ name: "u1", cell: "G_LVT", vt: "LVT", slack: null });
  session.readSdc(join(folder, "t.sdc"));
  expect(session.worstSlack() * 1e9).toBeCloseTo(3, 9);
  const vector = { a: 1, b: 1 } as const;
  expect(session.leakage({ vector }) * 1e9).toBeCloseTo(40 + 20, 9);
  const { before, after, worstSlack } = session.optimizeLeakage({ vector, seed: 2 });
  expect([before, after, worstSlack].map((value) => value * 1e9)).toEqual(
    [60, 24, 1].map((one) => expect.closeTo(one, 9)),
  );
  session.setVt("HVT", ["u*"]);
  session.writeVerilog(join(folder, "out.v"));
  expect(readFileSync(join(folder, "out.v"), "utf8").match(/G_HVT/g)).toHaveLength(2);
  expect(session.report("report_tns")).toMatchObject({ tns: expect.closeTo(-1e-9, 18) });
});

test("words are not substituted, and results are whole", () => {
  const { session } = twoGates();
  expect(session.run("lindex", ["a b", ["[exit]", "$x {"]], 1, 1)).toBe("$x {");
  expect(session.run("string", "repeat", "x", 10_000)).toHaveLength(10_000);
});

test("errors are thrown with their place, and warnings are passed on", () => {
  const messages: string[] = [];
  const { session, folder } = twoGates(messages);
  expect(() => session.readSdc(join(folder, "bad.sdc"))).toThrow(/bad\.sdc:2: invalid command name "set_lod"/);
  expect(() => session.run("exit", 3)).toThrow("exited with status 3");
  expect(session.run("get_cells", "none")).toBe("");
  expect(messages.join("")).toMatch(/^Warning: .*none/);
  expect(() => new Session().cells()).toThrow("no design is linked");
});
