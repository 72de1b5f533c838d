import { expect, test } from "vitest";
import { scratchFolder } from "../support/scratch.ts";
import { openShell } from "../support/shell.ts";
import { gate, library, shellWith } from "../support/tiny-library.ts";
import { changed, figuresOf } from "./twins.ts";

const delays = (delay: number) =>
  `cell_rise (scalar) { values ("${delay}"); } cell_fall (scalar) { values ("${delay + 1}"); }`;
const BY_LOAD = `cell_rise (grid) { values ("1, 5", "1, 5"); }`;
const arcFrom = (pin: string) =>
  `timing () { related_pin : "${pin}"; ${BY_LOAD} cell_fall (scalar) { values ("2"); } }`;

const GATE = `cell (G) {
  area : 3; cell_leakage_power : 9;
  pg_pin (VDD) { pg_type : primary_power; }
  leakage_power () { when : "!A | B"; value : 2; related_pg_pin : VDD; }
  pin (A) { direction : input; capacitance : 1.5; }
  pin (B) { direction : input; capacitance : 1.5; }
  pin (Y) { direction : output; function : "!A | B"; ${arcFrom("A")} ${arcFrom("B")} }
}`;
const FLOP = `cell (FF) {
  ff (IQ, IQN) { clocked_on : "CK"; next_state : "D"; }
  leakage_power () { when : "Q"; value : 11; }
  pin (CK) { direction : input; }
  pin (D) { direction : input; capacitance : 2;
    timing () { related_pin : "CK"; timing_type : setup_rising; rise_constraint (scalar) { values ("1"); } } }
  pin (Q) { direction : output; function : "IQ"; timing () { related_pin : "CK"; timing_type : rising_edge; ${delays(4)} } }
}`;
const TEMPLATES = `lu_table_template (grid) { variable_1 : input_net_transition; variable_2 : total_output_net_capacitance;
  index_1 ("0, 1"); index_2 ("0, 4"); }
lu_table_template (line) { variable_1 : total_output_net_capacitance; index_1 ("0, 4"); }`;
const CLEAN = library("forms", `${TEMPLATES}\n${GATE}\n${FLOP}`);
const NETLIST = `module t (input clk, a, b, output y);
  G g1 (.A(a), .B(b), .Y(n)); G g2 (.A(n), .B(a), .Y(d)); FF f (.CK(clk), .D(d), .Q(q)); G g3 (.A(q), .B(d), .Y(y));
endmodule`;
const CONSTRAIN = `link_design; create_clock -name clk -period 50 clk; set_power_activity -input -duty 0.3
  set_input_delay 0 -clock clk [all_inputs -no_clocks]; set_output_delay 0 -clock clk [all_outputs]`;

const figures = (files: Record<string, string>, netlist = NETLIST) =>
  figuresOf(shellWith({ ...files, "t.v": netlist }, CONSTRAIN));

test.each<[string, string | RegExp, string]>([
  ["no semicolon at a line's end", /;\n/g, "\n"],
  ["no semicolon before a brace", "; }", " }"],
  ["no semicolon before the next attribute", "area : 3;", "area : 3 cell_footprint : g"],
  ["no semicolon before a complex attribute", 'time_unit : "1ns";', "time_unit : 1ns; nom_voltage : 1.1"],
  ["no semicolon before a group", "timing_type : rising_edge;", "timing_type : rising_edge"],
  ["no semicolon anywhere", ";", ""],
  ["a semicolon after each brace", "}", "};"],
  ["numbers in quotes", /: ([\d.]+);/g, ': "$1";'],
  ["a unit in quotes", "(1, ff)", '("1.0", "ff")'],
  ["tables without quotes", /\("([\d, ]+)"\)/g, "($1)"],
  ["names in quotes", /(cell|pin) \((\w+)\)/g, '$1 ("$2")'],
  ["an unquoted expression", '"!A | B"', "!A+B"],
  ["an unquoted expression with spaces", '"!A | B"', "! (A (!B))"],
  ["an unquoted name in parentheses", 'clocked_on : "CK"', "clocked_on : (CK)"],
  ["postfix inversion", '"!A | B"', `"(A B')'"`],
  ["an unquoted postfix inversion", '"!A | B"', "A' + B"],
  ["star for AND", '"!A | B"', '"!(A*!B)"'],
  ["doubled operators", '"!A | B"', '"~A && 1 || B"'],
  ["XOR", '"!A | B"', '"(A ^ B)\' + B"'],
  ["a continued string", '"!A | B"', '"!A \\\n | B"'],
  ["a continued expression", '"!A | B"', "!A + \\\n B"],
  ["continued rows", '("1, 5", "1, 5")', '( \\\n "1, \\\n 5", \\ \n "1, 5" \\\n )'],
  ["a continuation before a value", ": ", ": \\\n "],
  ["! in a supply name", "VDD", "VDD!"],
  ["a supply with ! in a condition", /VDD(.*\n.*)"!A \| B"(.*)VDD/, 'VDD!$1"VDD! & (!A | B)"$2VDD!'],
  [
    "define",
    "cell (G) {",
    'define (size, cell, float); define_group (notes, cell); cell (G) { size : 1; notes (n) { by : "me"; }',
  ],
  ["comments", /\n/g, " /* ; } */ // {\n"],
  ["a one-axis table", BY_LOAD, 'cell_rise (line) { values ("1, 5"); }'],
  ["a table with its own index", BY_LOAD, 'cell_rise (line) { index_1 ("1, 2"); values ("2, 3"); }'],
  ["templates after the cells", `${TEMPLATES}\n${GATE}`, `${GATE}\n${TEMPLATES}`],
  ["two names in a related_pin", `${arcFrom("A")} ${arcFrom("B")}`, arcFrom("A B")],
  ["a comma in a related_pin", `${arcFrom("A")} ${arcFrom("B")}`, arcFrom("A, B")],
  ["related_pin as a list", `${arcFrom("A")} ${arcFrom("B")}`, arcFrom("").replace(': ""', '("A", "B")')],
  ["two pins in one group", /pin \(A\).*\n.*pin \(B\)/, "pin (A, B)"],
  ["an empty timing group", arcFrom("A"), `timing () { } ${arcFrom("A")}`],
  ["a pulse width with no related_pin", "pin (CK) {", "pin (CK) { timing () { timing_type : min_pulse_width; }"],
  [
    "defaults named before their groups",
    TEMPLATES,
    `default_operating_conditions : typical; default_wire_load : small; ${TEMPLATES}
    operating_conditions (typical) { voltage : 1; } wire_load (small) { capacitance : 1; fanout_length (1, 1); }`,
  ],
  [
    "a default capacitance after the cells",
    /capacitance : 1.5;(.*)capacitance : 1.5;(.*)\}\n$/s,
    "$1$2 default_input_pin_cap : 1.5; }",
  ],
  ["the same cell twice", GATE, `${GATE}\n${GATE}`],
  ["the same library twice", CLEAN, CLEAN + CLEAN],
])("a library with %s is as its clean twin", (_, from, to) => {
  expect(figures({ "a.lib": changed(CLEAN, from, to) })).toEqual(figures({ "a.lib": CLEAN }));
});

test("the clean twin has the slack that its tables give", () => {
  // a falls, n rises into 1.5 fF, d rises into 3.5 fF, y rises into none or falls.
  expect(shellWith({ "a.lib": CLEAN, "t.v": NETLIST }, CONSTRAIN).number("worst_slack")).toBeCloseTo(
    50 - 2 - 4.5 - 1,
    9,
  );
});

test("a library that is read twice counts once", () => {
  expect(figures({ "a.lib": CLEAN, "b.lib": CLEAN })).toEqual(figures({ "a.lib": CLEAN }));
});

test.each(["include_file (gate.inc);", 'include_file ("gate.inc")', 'include_file : "gate.inc";'])("%s", (include) => {
  const files = {
    "a.lib": changed(CLEAN, GATE, include),
    "gate.inc": changed(GATE, "area : 3;", "include_file (area.inc);"),
  };
  expect(figures({ ...files, "area.inc": "area : 3;" })).toEqual(figures({ "a.lib": CLEAN }));
});

test("a statetable stores what the ff group would", () => {
  const table = (inputs: string) => `statetable ("${inputs}", "IQ") { table : "R L/H : - : L/H, \\\n ~R - : - : N"; }`;
  const asTable = (inputs: string, map: string) =>
    changed(changed(CLEAN, /ff \(.*/, table(inputs)), 'function : "IQ";', `internal_node : "IQ"; ${map}`);
  const leakage = (content: string) =>
    shellWith({ "a.lib": content, "t.v": NETLIST }, CONSTRAIN).number("get_property f leakage");
  expect(leakage(asTable("CK D", ""))).toBeCloseTo(leakage(CLEAN), 1);
  expect(leakage(asTable("clock data", 'input_map : "CK D";'))).toBeCloseTo(leakage(CLEAN), 1);
});

const TYPE = "type (two) { base_type : array; data_type : bit; bit_width : 2; bit_from : 1; bit_to : 0; }";
const input = (name: string) => `pin (${name}) { direction : input; capacitance : 1; }`;
const output = (name: string, logic: string, timing: string) =>
  `pin (${name}) { direction : output; function : "${logic}"; timing () { ${timing} ${delays(3)} } }`;
const leaks = (first: string, second: string) =>
  `leakage_power () { when : "${first} & !${second}"; value : 5; } leakage_power () { when : "${second}"; value : 70; }`;
const EDGE = 'related_pin : "CK"; timing_type : rising_edge;';
const grouped = (kind: "bus" | "bundle", name: string, body: string) =>
  `${kind} (${name}) { ${kind === "bus" ? "bus_type : two;" : `members (${name}1, ${name}0);`} ${body} }`;

/** Two bits from D to Q, as pins of their own and as one group. */
const MULTI_BIT = {
  gate: {
    apart: [0, 1].map((bit) => output(`Q${bit}`, `!D${bit}`, `related_pin : "D${bit}";`)).join(" "),
    whole: `direction : output; function : "!D"; timing () { related_pin : "D"; ${delays(3)} }`,
    storage: "",
  },
  "flip-flop": {
    apart: [0, 1]
      .map(
        (bit) =>
          `ff (S${bit}, N${bit}) { clocked_on : CK; next_state : D${bit}; } ${output(`Q${bit}`, `N${bit}`, EDGE)}`,
      )
      .join(" "),
    whole: `direction : output; function : "N"; timing () { ${EDGE} ${delays(3)} }`,
    storage: "ff_bank (S, N, 2) { clocked_on : CK; next_state : D; }",
  },
  latch: {
    apart: [0, 1]
      .map(
        (bit) => `latch (S${bit}, N${bit}) { enable : CK; data_in : D${bit}; }
        ${output(`Q${bit}`, `S${bit}`, `related_pin : D${bit}; ${delays(1)} } timing () { ${EDGE}`)}`,
      )
      .join(" "),
    whole: `direction : output; function : "S"; timing () { related_pin : D; ${delays(1)} } timing () { ${EDGE} ${delays(3)} }`,
    storage: "latch_bank (S, N, 2) { enable : CK; data_in : D; }",
  },
};

test.each(Object.keys(MULTI_BIT).flatMap((cell) => (["bus", "bundle"] as const).map((kind) => [cell, kind] as const)))(
  "a two-bit %s on %s pins acts bit by bit",
  (cell, kind) => {
    const { apart, whole, storage } = MULTI_BIT[cell as keyof typeof MULTI_BIT];
    const measure = (body: string, connections: string) => {
      const netlist = `module t (input clk, a, b, output y, z); M m (.CK(clk), ${connections}); endmodule`;
      const files = { "a.lib": library("m", `${TYPE} cell (M) { ${input("CK")} ${body} }`), "t.v": netlist };
      const shell = shellWith(files, `${CONSTRAIN}; set_input_delay 7 -clock clk a`);
      const leakages = ["0 b 0", "0 b 1", "1 b 0", "1 b 1"].map(
        (bits) => shell.json(`report_leakage -vector {clk 1 a ${bits}}`).total,
      );
      return { leakages, slacks: shell.run("lmap port {a b y z} { get_property [get_ports $port] slack_max }") };
    };
    const named = ".D1(a), .D0(b), .Q1(y), .Q0(z)";
    const clean = measure(`${leaks("Q1", "Q0")} ${input("D1")} ${input("D0")} ${apart}`, named);
    const groups = `${storage} ${grouped(kind, "D", "direction : input; capacitance : 1;")} ${grouped(kind, "Q", whole)}`;
    expect(new Set(clean.leakages).size).toBe(3);
    expect(
      kind === "bus"
        ? measure(leaks("Q[1]", "Q[0]") + groups, ".D({a, b}), .Q({y, z})")
        : measure(leaks("Q1", "Q0") + groups, named),
    ).toEqual(clean);
  },
);

const group = (value: number, more = "") => `leakage_power () { value : ${value}; ${more} }`;
const on = (supply: string) => `related_pg_pin : ${supply};`;
const when = (condition: string) => `when : "${condition}";`;

test.each<[string, string, number[], boolean?]>([
  [
    "a total beside the supplies' shares",
    `cell_leakage_power : 5; ${group(3, on("VDD"))} ${group(2, on("VSS"))}`,
    [5, 5],
  ],
  ["a total beside parts that name no supply", `cell_leakage_power : 5; ${group(3)} ${group(2)}`, [5, 5]],
  [
    "a total beside its states",
    `cell_leakage_power : 5; ${group(3, when("A"))} ${group(2, when("!A"))} ${group(5)}`,
    [2, 3],
  ],
  [
    "states on each supply",
    group(3, when("A") + on("VDD")) + group(1, when("A") + on("VSS")) + group(7, on("VDD")),
    [7, 4],
  ],
  ["supplies as power levels", group(3, "power_level : HIGH;") + group(1, "power_level : LOW;"), [4, 4]],
  [
    "a state's total beside its shares",
    group(4, when("A")) + group(3, when("A") + on("VDD")) + group(1, when("A") + on("VSS")),
    [0, 4],
  ],
  ["a state that is not covered", `cell_leakage_power : 5; ${group(3, when("A"))}`, [5, 3]],
  [
    "a state that only the ground covers",
    `cell_leakage_power : 5; ${group(3, when("A") + on("VDD"))} ${group(0, on("VSS"))}`,
    [5, 3],
  ],
  ["an output in a condition", group(3, when("Y")) + group(2, when("A & !Y")), [3, 2]],
  ["only the library's default", "", [0.5, 0.5]],
  ["states that overlap", group(3, when("A")) + group(2, when("A | Y")), [2, 3], true],
  ["two values with no condition", group(3) + group(2), [3, 3], true],
])("leakage with %s", (form, groups, [low, high], overlaps) => {
  const cell = gate("INV", { inputs: ["A"], leakage: [], extra: groups });
  const content = library("a", `${cell} ${form.includes("default") ? "default_cell_leakage_power : 0.5;" : ""}`);
  const shell = shellWith({ "a.lib": content, "t.v": "module t (input a); INV g (.A(a)); endmodule" }, "link_design");
  expect(shell.json("report_leakage -vector {a 0}").total * 1e9).toBeCloseTo(low, 9);
  expect(/several leakage_power groups/.test(shell.printed.stderr)).toBe(overlaps === true);
  expect(shell.json("report_leakage -vector {a 1}").total * 1e9).toBeCloseTo(high, 9);
});

test.each<[string | RegExp, string, RegExp]>([
  [GATE, `${GATE}\n${GATE.replace("area : 3", "area : 4")}`, /a\.lib:14: cell G is already defined at line 6/],
  [GATE, "include_file (lost.inc);", /a\.lib:6: cannot read .*lost\.inc/],
  ['related_pin : "A";', "", /a timing group of its pin Y has no related_pin/],
  [
    "pin (A) {",
    `${TYPE} bus (X) { bus_type : two; ${input("X<0>")} } pin (A) {`,
    /a\.lib:10: pin X<0> is not a member of bus X/,
  ],
  [
    /function : "!A \| B";(.*)/,
    `function : "X";$1 ${TYPE} ${grouped("bus", "X", "direction : input;")}`,
    /a\.lib:12: .*X has 2 bits/,
  ],
])("what is ambiguous gets a message with its cause: %#", (from, to, message) => {
  const folder = scratchFolder({ "a.lib": changed(CLEAN, from, to), "t.v": NETLIST });
  const script = `read_liberty ${folder}/a.lib; read_verilog ${folder}/t.v; ${CONSTRAIN}; worst_slack`;
  expect(openShell().error(script)).toMatch(message);
});
