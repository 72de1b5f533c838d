import { mkdirSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { complete } from "../../shell/ui/assist/complete.ts";
import { Entry } from "../../shell/ui/entry.ts";
import { readSyntax } from "../../shell/ui/syntax.ts";
import { scratchFolder } from "../support/scratch.ts";
import { AWKWARD_NETLIST, loadAwkward, openContext } from "./support.ts";

function openAwkward() {
  const folder = scratchFolder({ "awkward.v": AWKWARD_NETLIST, "two words.sdc": "", ".hidden": "" });
  mkdirSync(join(folder, "inside"));
  const shell = openContext(`${loadAwkward(folder)}; set here ${folder}; set table(row) 1; proc mine {} {}`);
  /** The entry after Tab, with the menu's choices after a bar. */
  const tab = (text: string) => {
    const entry = new Entry([], "");
    entry.press({ name: "text", text });
    entry.complete(complete(text, shell.context));
    return (
      entry.editor.text + (entry.menu ? `|${entry.menu.completion.choices.map(({ name }) => name).join(" ")}` : "")
    );
  };
  return { ...shell, tab };
}

test("Tab completes by context", () => {
  const { tab } = openAwkward();
  const cases = [
    ["report_wn", "s "],
    ["min", "e "],
    ["puts [llength [get_por", "ts "],
    ["foreach x {1} {\n  report_tn", "s "],
    ['puts "is [worst_sl', "ack "],
    ["group_changes {set_vt H", "VT "],
    ["help report_tn", "s "],
    ["report_cells -so", "rt "],
    ["report_cells -sort le", "akage "],
    ["report_cells -top 3 -to", ""],
    ["report_cells -top 3 la", "st "],
    ["report_wns -format ", "|json text"],
    ["gdspom -vt {HVT L", "VT "],
    ["link_design h", "alf "],
    ["set_input_delay 1 -clock ", "clk "],
    ["get_cells c", "ore/"],
    ["get_cells core/", "|first second"],
    ["get_cells {last core/f", "irst "],
    ["get_cells fl", "at/"],
    ["get_cells flat/", "inner "],
    ["get_pins la", "st/"],
    ["get_pins last/", "|A B Y"],
    ["get_pins flat/inner/Y", " "],
    ["get_pins core/", "|first i o second"],
    ["get_nets core/m", "id "],
    ["get_ports b", "us[|bus[0] bus[1] bus[2] bus[3] bus[4] bus[5] bus[6] bus[7] bus[8] bus[9] bus[10] bus[11]"],
    ["get_ports bus[1", "|bus[1] bus[10] bus[11]"],
    ["report_checks -to [get_ports o", "ut "],
    ["report_checks -through n3", " "],
    ["get_cells -filter {slack < 0 && hold_", "slack "],
    ["get_property last leak", "age "],
    ["replace_cell last NAND2_X1_L", "VT "],
    ["get_lib_pins sw45_hvt/INV_X1_HVT/", "|A Y"],
    ["report_leakage -vector {bus[0] 1 ou", "t "],
    ["puts $her", "e"],
    ["puts $tab", "le("],
    ["puts $table(", "row)"],
    ["unset her", "e "],
    ["source $here/", "|awkward.v inside/ two words.sdc"],
    ["read_sdc $here/t", "wo\\ words.sdc "],
    ["read_sdc $here/two\\ w", "ords.sdc "],
    ["report_wns > $here/i", "nside/"],
    ["source $here/.", "hidden "],
    ["source /no/such/", ""],
    ["# report_wn", ""],
  ];
  expect(cases.map(([typed]) => tab(typed))).toEqual(cases.map(([typed, rest]) => typed + rest));
  expect(tab("set_vt h")).toBe("set_vt HVT ");
});

test("a completed name is that name to Tcl, and nothing in it runs", () => {
  const { tab, run } = openAwkward();
  expect(run(`get_full_name [${tab("get_cells tr")}]`)).toBe("trap[exit]$x");
  expect(run(`get_full_name [${tab("get_cells {tr")}}]`)).toBe("trap[exit]$x");
  expect(tab("get_cells es")).not.toMatch(/\p{Cc}/u);
  expect(run(`get_full_name [${tab("get_cells es")}]`)).toBe("esc\x9b31m\x7fred");
});

test("completion follows edits, and never runs what has been typed", () => {
  const { tab, run } = openAwkward();
  run("make_instance spare INV_X1_HVT; delete_instance last");
  expect([tab("get_cells sp"), tab("get_cells la")]).toEqual(["get_cells spare ", "get_cells la"]);
  tab("source [set ran 1]/");
  expect(run("info exists ran")).toBe("0");
});

test("each part of an entry has its colour", () => {
  const text = 'puts -nonewline "a $b [nope a[3]]"; if {x} {puts}; pu # no\n# yes';
  const roles = readSyntax(text, ["puts", "if"]).roles.map((role) => (role === "comment" ? "#" : role[0]));
  expect(roles.join("").replaceAll("p", " ")).toBe("cccc oooooooooo sssvvs uuuu      s  cc      cccc           #####");
});

test("any text can be coloured", () => {
  const pieces = fc.constantFrom(...'{}[]"$\\;#\n\r a-(3', "{".repeat(99), "[a".repeat(99));
  fc.assert(
    fc.property(fc.array(pieces, { maxLength: 40 }), (parts) => {
      expect(readSyntax(parts.join("")).roles).toHaveLength(parts.join("").length);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test.each([
  ["'rep' right", "report_tns -digits 3"],
  ["'rep' alt-f", "report_tns"],
  ["'rep' left right", "rep"],
  ["ctrl-r 'WNS'", "report_wns"],
  ["ctrl-r 'rep' ctrl-r", "report_wns"],
  ["ctrl-r 'rep' ctrl-r ctrl-r ctrl-s", "report_tns -digits 3"],
  ["ctrl-r 'rep' 'ort_w' backspace", "report_tns -digits 3"],
  ["'draft' ctrl-r 'rep' ctrl-g", "draft"],
  ["'draft' ctrl-r 'tns' down down", "draft"],
  ["ctrl-r 'wns' ctrl-k", "report_"],
  ["'a' 'b' ctrl-w 'c' ctrl-_ ctrl-_", "ab"],
  ["'cat~' alt-.", "cat~last"],
])("with history, %s gives %s", (keys, expected) => {
  const entry = new Entry(["report_wns", "report_tns -digits 3", "puts last"], "");
  for (const name of keys.split(" ")) {
    const key = name.startsWith("'") ? { name: "text" as const, text: name.slice(1, -1) } : { name };
    if (!entry.intercept(key)) entry.press(key);
  }
  expect(entry.editor.text).toBe(expected);
});
