import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { TOPICS } from "../../shell/commands/topics.ts";
import { commandReference } from "../../tools/command-reference.ts";
import { root } from "../support/needs.ts";
import { scratchFolder } from "../support/scratch.ts";
import { bundled, openShell } from "../support/shell.ts";

const commands = TOPICS.flatMap((topic) => topic.commands);

test("docs/commands.md is what `npm run docs` writes", () => {
  expect(readFileSync(join(root, "docs/commands.md"), "utf8")).toBe(commandReference());
});

test("every command's example runs on the bundled multiplier, and its help shows it", () => {
  const folder = scratchFolder();
  const shell = openShell(bundled("multiplier"));
  // Examples that need the user's own files or an empty shell, or take seconds, are run by the tests of those commands.
  for (const { name, example } of commands.filter(
    ({ name }) =>
      !/^(browse|characterize_leakage|gdspom|define_corners|set_wire_load_model|read_(spef|vcd|saif|power))/.test(name),
  )) {
    expect(shell.output(`${name} -help`)).toContain(example);
    shell.run("link_design multiplier; read_sdc $root/designs/multiplier.sdc");
    shell.run(
      example
        .replace(/ (liberty|designs)\//, " $root/$1/")
        .replace(/ (\w+\.(v|tcl|sdc|html|json|sp|txt))\b/, ` ${folder}/$1`),
    );
    if (name !== "read_liberty") expect(shell.printed.stderr, name).not.toContain("matches");
  }
});

test("every report writes JSON, and to a file", () => {
  const out = join(scratchFolder(), "out");
  const shell = openShell(bundled("c17"));
  for (const name of [
    "report_checks",
    "report_timing",
    "report_wns",
    "report_tns",
    "report_worst_slack",
    "report_leakage",
    "report_cells",
    "report_vt_families",
    "report_check_types",
    "report_clock_min_period",
  ]) {
    expect(shell.json(name), name).toBeTypeOf("object");
    const text = shell.output(`${name} -digits 3`);
    expect(text, name).toMatch(/\d\.\d{3}\b[\s\S]*(ps|nW)|(ps|nW)[\s\S]*\d\.\d{3}\b/);
    expect(shell.output(`${name} -digits 3 > ${out}; ${name} -digits 3 >>${out}`)).toBe("");
    expect(readFileSync(out, "utf8")).toBe(text + text);
  }
});

test("JSON and CSV are in watts and seconds, and properties in library units", () => {
  const shell = openShell(bundled("c17"));
  const [worst] = shell.json("report_cells -sort slack -top 1").cells;
  expect(worst.slack * 1e12).toBeCloseTo(shell.number("worst_slack"), 6);
  expect(worst.leakage * 1e9).toBeCloseTo(shell.number(`get_property ${worst.name} leakage`), 6);
  expect(shell.output("report_cells -sort slack -top 1 -format csv")).toBe(
    `${Object.keys(worst)}\n${Object.values(worst)}\n`,
  );
});

test.each([
  ["report_leakge", 'invalid command name "report_leakge". Did you mean report_leakage?'],
  ["report_", "could be report_"],
  ["report_checks -formt end", "there is no option -formt. Did you mean -format?"],
  ["report_checks -slack 0", '"-slack" could be -slack_max, -slack_min'],
  ["report_cells -top", "-top needs a value"],
  ["report_cells -top many", 'report_cells: -top: expected integer but got "many"'],
  ["report_cells -sort area", '"area" is not one of slack, leakage'],
  ["report_wns now", '"now" is one word too many'],
  ["create_clock -name c", "-period is missing"],
  ["create_clock -name c -period -1", "greater than zero"],
  ["set_input_delay 1 -clock ckl N1", "Did you mean clk?"],
  ["set_input_delay 1 -clock clk N22", "N22: not an input port"],
  ["set_load 1 [get_cells g10]", "g10 is a cell, but a port or net is needed"],
  ["set_units -time ns", "run set_cmd_units -time ns"],
  ["set_data_check 1", "set_data_check is not supported"],
  ["report_wns > /no/such/folder/out", "cannot write /no/such/folder/out"],
])("%s gets one clear message", (script, message) => {
  expect(openShell(bundled("c17")).error(script)).toContain(message);
});

test("commands and options may be shortened, and a bus subscript needs no quotes", () => {
  const shell = openShell(bundled("multiplier"));
  expect(shell.run("llength [get_timing_path -max 3 -nw 2]")).toBe("3");
  expect(shell.run("list [get_full_name [get_ports a[3]]] [llength [get_ports a[*]]]")).toBe("{a[3]} 16");
});

test("a file of constraints that fails applies none of them", () => {
  const folder = scratchFolder({
    "bad.sdc": "create_clock -name clk -period 9\nset_load 50 [all_outputs]\nset_lod 1 N22\n",
  });
  const shell = openShell(bundled("c17"));
  const slack = shell.run("worst_slack");
  expect(shell.error(`read_sdc ${folder}/bad.sdc`)).toMatch(/bad\.sdc:3: invalid command name "set_lod"/);
  expect(shell.run("worst_slack")).toBe(slack);
});
