import { expect, test } from "vitest";
import { design, dump, near, ONE_GATE, powerOf, togglesOf } from "./cells.ts";

const SAIF = `(SAIFILE (SAIFVERSION "2.0") (DIRECTION "backward") (DESIGN ) (VENDOR "one (two")
(DIVIDER . ) (TIMESCALE 100 ps) // 40 ns in all
(DURATION 400) /* a comment
of two lines */
(INSTANCE "top" tb.dut
  (PORT (a (T0 150) (T1 50) (TX 200) (TC 4) (IG 0)))
  (NET (b (T1 300) (TC 16)))
  (INSTANCE g (PORT (Y (T0 100) (T1 300) (TC 8) (COND (A * B) (RISE) (IOPATH A 3 B 5))) (VDD (T0 0) (T1 400) (TC 0))))
))
`;

const READ = "read_saif -scope tb/dut $dir/run.saif";

test("counts give toggle rates, and duties give leakage", () => {
  const shell = design(ONE_GATE, READ, { "run.saif": SAIF });
  // a is high a quarter of the time that it is known, and b three quarters.
  expect(powerOf(shell, "g")).toEqual({
    switching: near(2 * 0.2),
    internal: near((0.2 * (0.075 * 3 + 0.1 * 7)) / 0.175 + 0.025),
    leakage: near((3 * 1 + 9 * 2 + 1 * 4 + 3 * 8) / 16),
  });
  expect(shell.output("report_leakage")).toContain("mean from recorded duties");
  expect(shell.output("report_activity_annotation")).toBe("saif            6\nunannotated     0\n");
});

test("a later file replaces only the nets that it has", () => {
  const files = {
    "run.vcd": dump("#0\n0a\n0b\n1y\n#30\n1a\n1b\n0y\n#40"),
    "run.saif": SAIF.replace(/ {2}\((PORT|INSTANCE g).*\n/g, ""),
  };
  const shell = design(ONE_GATE, `read_vcd $dir/run.vcd; ${READ}`, files);
  expect(shell.json("report_activity_annotation")).toMatchObject({ vcd: 4, saif: 2 });
  expect(powerOf(shell, "g")).toMatchObject({ switching: near(2 / 40), leakage: near(49 / 16) });
});

test("escaped names, bits of buses and paths find their nets", () => {
  const nets = ["w\\[1\\]", "w[0]", "x\\/y\\(z\\)", "u/n", "absent"].map(
    (name, at) => `(${name} (T0 1) (T1 0) (TC ${at + 1}))`,
  );
  const shell = design(
    `module sub (input a, output n); AND g (.A(a), .B(a), .Y(n)); endmodule
    module top (input a, output [1:0] w, output \\x/y(z) , o); sub u (a, o);
    AND g0 (.A(a), .B(a), .Y(w[1])); AND g1 (.A(a), .B(a), .Y(w[0])); AND g2 (.A(a), .B(a), .Y(\\x/y(z) )); endmodule`,
    "",
    { "run.saif": `(SAIFILE (TIMESCALE 1ns) (DURATION 1) (INSTANCE top (NET ${nets.join(" ")})))` },
  );
  shell.run("read_saif $dir/run.saif");
  expect(shell.printed.stderr).toContain("1 of 5 names");
  expect(["g0", "g1", "g2", "u"].map((cell) => togglesOf(shell, cell))).toEqual([1, 2, 3, 4].map(near));
});

test("a file cut anywhere is refused with a line, and the last good one stays", () => {
  const cuts = Array.from(SAIF.trimEnd(), (_, at) => [`${at}.saif`, SAIF.slice(0, at).replace("TC 8", "TC 9")]);
  const shell = design(ONE_GATE, READ, { "run.saif": SAIF, ...Object.fromEntries(cuts) });
  for (const [name] of cuts) expect(shell.error(`read_saif -scope tb/dut $dir/${name}`)).toMatch(/\.saif:\d+: /);
  expect(togglesOf(shell, "g")).toEqual(near(0.2));
});

test.each([
  ["(TC 16)", "(TC many)", ':7: TC must be a number from zero up, not "many"'],
  ["(TC 16)", "", ":7: b needs a toggle count"],
  ["(T1 300) (TC 16)", "(T1 900) (TC 16)", ":7: the times of b add up to more than the DURATION"],
  ["(TIMESCALE 100 ps)", "", ":6: no TIMESCALE"],
  ["(DURATION 400)", "(DURATION 0)", ":6: no DURATION"],
  ["backward", "forward", ":1: only a backward SAIF file"],
  ["(NET", "(NETS", ':7: expected NET, PORT or INSTANCE, found "NETS"'],
  ["\n))", "\n)))", ":9: there is more after the end"],
  ["tb.dut", "tb.other", "has no scope tb/dut. It has tb, tb/other."],
  ["(SAIFILE", "$date", ':1: expected (SAIFILE, found "$date"'],
])("%s written as %s is refused", (from, to, message) => {
  expect(design(ONE_GATE, "", { "run.saif": SAIF.replace(from, to) }).error(READ)).toContain(message);
});
