import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Workspace } from "../../src/workspace.ts";
import { data, root, testWith } from "../support/needs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { BUNDLED_LIBRARIES, openShell } from "../support/shell.ts";
import { gate, library, shellWith } from "../support/tiny-library.ts";
import { SVT, yosysProvesEqual } from "./equivalence.ts";
import { benchSimulator, designSimulator } from "./simulators.ts";
import { changed, figuresOf } from "./twins.ts";

const ISCAS = join(data, "iscas");
const COUNTER = readFileSync(join(root, "designs/counter.bench"), "utf8");

function expectSameAsSource(libraries: string[], benches: string[]) {
  const workspace = new Workspace(() => {});
  for (const file of libraries) workspace.libraries.read(file);
  let seed = 1;
  const randomWord = () => {
    for (const shift of [13, -17, 5]) seed ^= shift > 0 ? seed << shift : seed >>> -shift;
    return seed;
  };
  for (const file of benches) {
    workspace.readBench(file);
    workspace.link({ top: /(\w+)\.bench$/.exec(file)?.[1] });
    const [source, mapped] = [benchSimulator(readFileSync(file, "utf8")), designSimulator(workspace.linked.design)];
    for (let cycle = 0; cycle < 8; cycle++) {
      const inputs = new Map(source.inputs.map((name) => [name, randomWord()]));
      expect(mapped(inputs), `${file}, cycle ${cycle}`).toEqual(source.cycle(inputs));
    }
  }
}

test("a counter simulates as its source does", () => expectSameAsSource([SVT], [join(root, "designs/counter.bench")]));

testWith("shared")("every ISCAS circuit simulates as its source does", () => {
  const benches = readdirSync(ISCAS).filter((name) => name.endsWith(".bench"));
  expect(benches).toHaveLength(16);
  expectSameAsSource(
    [SVT],
    benches.map((name) => join(ISCAS, name)),
  );
});

for (const files of [
  ["INVBUF", "SIMPLE", "SEQ"].map((part) => `asap7/${part}_RVT`),
  ["gt2n/svt"],
  ["nangate45/nangate45_typ"],
  ["sky130/sky130hd_tt"],
]) {
  testWith("shared")(`wide gates and flip-flops map onto ${files[0]}`, () =>
    expectSameAsSource(
      files.map((name) => join(data, `${name}.lib.gz`)),
      ["c432", "s1196"].map((name) => join(ISCAS, `${name}.bench`)),
    ),
  );
}

testWith("shared", "yosys")(
  "Yosys proves the ISCAS circuits in gate primitives equal to what they are mapped to",
  () => {
    for (const name of ["c17", "c432"]) {
      const out = join(scratchFolder(), "out.v");
      openShell(`read_verilog ${ISCAS}/${name}.v; read_liberty ${SVT}; link_design; write_verilog ${out}`);
      expect(yosysProvesEqual(join(ISCAS, `${name}.v`), out, name)).toBe(true);
    }
  },
);

const EQUATIONS = `# Every spelling
INORDER = a b c
  d[0];
OUTORDER = t u v w x y z;
[1] = a b' + !(c*d[0]);
t = [1] ^ a & b | ~c;  u = !(a*b + c);
v = 1; w = a; x = (a + b + c + d[0] + [1] + t + u)';
y = a*!a + 0; z = !w;`;
const AS_VERILOG = `module e (input a, b, c, \\d[0] , output t, u, v, w, x, y, z);
  wire n = a & ~b | ~(c & \\d[0] );
  assign t = n ^ a & b | ~c, u = ~(a & b | c), v = 1, w = a, x = ~(a | b | c | \\d[0] | n | t | u), y = 0, z = ~w;
endmodule`;

testWith("yosys")("Yosys proves equations equal to what they are mapped to", () => {
  const folder = scratchFolder({ "e.eqn": EQUATIONS, "e.v": AS_VERILOG });
  const shell = openShell(
    `read_liberty ${SVT}; read_eqn ${folder}/e.eqn; link_design e; write_verilog ${folder}/out.v`,
  );
  expect(yosysProvesEqual(`${folder}/e.v`, `${folder}/out.v`, "e")).toBe(true);
  expect(shell.run("get_property u_u ref_name")).toBe("AOI21_X1_SVT");
});

test("LEE's c17 has the probability that its paper gives", () => {
  const c17 = `INORDER = a b c d e; OUTORDER = out1 out2;
    i1 = !(c*a); i2 = !(d*c); i3 = !(b*i2); i4 = !(e*i2); out1 = !(i3*i1); out2 = !(i3*i4);`;
  // It leaks 1 nW while its output is high.
  const files = { "a.lib": library("a", gate("NAND", { leakage: [1, 1, 1, 0] })), "c17.eqn": c17 };
  const { total } = shellWith(files, "read_eqn $dir/c17.eqn; link_design").json("report_leakage -method propagation");
  expect(total * 1e9).toBeCloseTo(2 * 0.75 + 2 * 0.625 + 0.53125 + 0.609375, 9);
});

const benchFigures = (text: string) =>
  figuresOf(
    shellWith(
      { "c.bench": text },
      `read_liberty ${SVT}; read_bench $dir/c.bench; link_design c; create_clock -period 500 clk`,
    ),
  );

test.each<[string, string | RegExp, string]>([
  ["lower case", "AND", "and"],
  ["no spaces", /(?<!#.*) /g, ""],
  ["tabs and comments", /\)\n/g, " )\t# INPUT(x)\n"],
  ["a gate over two lines", /, q/g, ",\nq"],
  ["INV for NOT", "NOT", "INV"],
  ["an output that is named twice", "OUTPUT(q1)", "OUTPUT(q1)\nOUTPUT(q1)"],
  ["more lines than one piece holds", /\n(?=\w+ =)/g, `\n${"OUTPUT(q0)\n".repeat(500)}`],
])("a .bench file with %s is as its clean twin", (_, from, to) => {
  expect(benchFigures(changed(COUNTER, from, to))).toEqual(benchFigures(COUNTER));
});

test("numbers name ports in queries and vectors, and an input may be an output too", () => {
  const files = {
    "n.bench": "INPUT(1)\nINPUT(2)\nOUTPUT(10)\nOUTPUT(1)\n10 = NAND(1, 2)",
    "a.lib": library("a", gate("NAND", { leakage: [1, 2, 4, 8] })),
    "table.csv": "1,2\n1,0\n",
    "pairs.txt": "1 1 2 0\n",
  };
  const shell = shellWith(files, "read_bench $dir/n.bench; link_design");
  expect(shell.run("join [all_outputs]")).toBe("10 1_out");
  expect(shell.json("report_leakage -vector {1 1 2 0}").total).toBeCloseTo(4e-9, 15);
  for (const file of ["table.csv", "pairs.txt"])
    expect(shell.json(`report_leakage -vectors $dir/${file}`).total).toBeCloseTo(4e-9, 15);
});

test("mapping takes the least leaky threshold, and obeys set_dont_use", () => {
  const shell = openShell(`${BUNDLED_LIBRARIES}; read_bench $root/designs/counter.bench; link_design`);
  expect(shell.run("get_property u_keep ref_name")).toBe("INV_X1_HVT");
  expect(shell.run("set_dont_use [get_lib_cells *_HVT]; link_design; get_property u_keep ref_name")).toBe("INV_X1_SVT");
});

const PORTS = "INPUT(a)\nOUTPUT(y)\n";
const ORDERS = "INORDER = a;\nOUTORDER = y;\n";

test.each([
  ["bench", `${PORTS}y = MAJ(a, a, a)`, /:3: MAJ is not a gate/],
  ["bench", `${PORTS}y = NOT(a, a)`, /:3: NOT cannot have 2 inputs/],
  ["bench", `${PORTS}y = AND(a, b)`, /:3: b is neither an input nor defined/],
  ["bench", PORTS, /:2: y is neither an input nor defined/],
  ["bench", `${PORTS}y = NOT(a)\n\ny = BUFF(a)`, /:5: y is already an input or defined, at line 3/],
  ["bench", `${PORTS}y = AND(a,\n`, /:3: expected a name, but the file ends here/],
  ["bench", `${PORTS.repeat(2000)}y = AND(a a)`, /:4001: expected "\)", found "a"/],
  ["bench", `${PORTS}y = DFF(a)`, /:3: the gate on y cannot be built: .* a rising-edge flip-flop/],
  ["bench", "INORDER = a b;", /:1: .*read_eqn/],
  ["bench", "", /:1: the circuit has no output/],
  ["eqn", `${ORDERS}y = a +;`, /:3: expected .*a name.*, found ";"/],
  ["eqn", `${ORDERS}x = a\ny = x;`, /:4: expected ";", found "="/],
  ["eqn", `${ORDERS}y = a ? a;`, /:3: "\?" has no meaning here/],
])("a bad %s file is refused at its line: %#", (kind, text, message) => {
  const shell = shellWith({ "a.lib": library("a", gate("NAND")), bad: text });
  expect(shell.error(`read_${kind} $dir/bad; link_design`)).toMatch(message);
});

testWith("yosys")("the example takes RTL through Yosys to a netlist that Yosys proves equal to it", () => {
  const cwd = scratchFolder();
  const report = execFileSync(join(root, "dist/slackwater.js"), ["-no_init", join(root, "examples/from-rtl.tcl")], {
    cwd,
    encoding: "utf8",
  });
  expect(report).toMatch(/\(MET\)/);
  expect(yosysProvesEqual(join(root, "designs/rtl/compare.v"), join(cwd, "compare_swapped.v"), "compare")).toBe(true);
});
