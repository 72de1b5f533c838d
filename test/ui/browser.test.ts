import fc from "fast-check";
import stringWidth from "string-width";
import { expect, test } from "vitest";
import { browse } from "../../shell/ui/full-screen/browser.ts";
import { page } from "../../shell/ui/full-screen/pager.ts";
import { mayBePaged } from "../../shell/ui/full-screen/paging.ts";
import { scratchFolder } from "../support/scratch.ts";
import { bundled } from "../support/shell.ts";
import { AWKWARD_NETLIST, loadAwkward, openContext, scriptedDisplay } from "./support.ts";

function browsed({ context }: ReturnType<typeof openContext>, keys: string[], size?) {
  const { display, frames } = scriptedDisplay([...keys, "ctrl-g", "escape", "q"], size);
  const log: string[] = [];
  browse(context, display, (command) => log.push(command));
  const last = frames[keys.length];
  const chosen =
    last
      .find((row) => row.startsWith(">"))
      ?.trimEnd()
      .split(/[>* ]+/) ?? [];
  return { log, frames, screen: last.join("\n"), chosen: chosen.slice(1) };
}

const awkward = () => loadAwkward(scratchFolder({ "awkward.v": AWKWARD_NETLIST }));

test("the lists agree with the reports, in each order and under a search", () => {
  const shell = openContext(bundled("multiplier"));
  const { cells } = JSON.parse(shell.run("report_cells -top 9999 -format json"));
  const rowOf = (cell) => [
    cell.name,
    cell.cell,
    cell.vt,
    (cell.slack * 1e12).toFixed(2),
    (cell.leakage * 1e9).toFixed(2),
  ];
  const by = (key: string) => cells.toSorted((a, b) => (a[key] < b[key] ? -1 : 1));
  const first = browsed(shell, []).chosen;
  expect(first).toEqual(rowOf(cells.find(({ name }) => name === first[0])));
  expect(first[3]).toBe(Number(shell.run("worst_slack")).toFixed(2));
  expect(browsed(shell, ["s"]).chosen[4]).toBe(rowOf(by("leakage").at(-1))[4]);
  expect(browsed(shell, ["s", "r"]).chosen[4]).toBe(rowOf(by("leakage")[0])[4]);
  expect(browsed(shell, ["s", "s", "end", "up"]).chosen[0]).toBe(by("name").at(-2).name);
  expect(browsed(shell, [..."/dff", "enter"]).screen).toContain(
    `of ${shell.run("llength [all_registers]")} that match`,
  );
  const [path] = JSON.parse(shell.run("report_checks -format json")).paths;
  expect(browsed(shell, ["tab"]).chosen[0]).toBe(path.endpoint);
  expect(browsed(shell, ["tab", "enter", "end"]).chosen[0]).toBe(path.endpoint);
  expect(browsed(shell, ["tab", "enter"]).chosen[0]).toBe(path.startpoint);
});

test("a variant gives what its preview said, and the states add up to the cell's leakage", () => {
  const shell = openContext(bundled("multiplier"));
  const toCell = ["tab", "enter", "down", "down", "enter"];
  const { chosen, screen } = browsed(shell, [...toCell, "down"]);
  expect(shell.run("write_changes")).toBe("");
  const [, name, cell] = browsed(shell, [...toCell, "down", "enter"]).log[0].split(" ");
  const figures = ["slack", "hold_slack", "leakage"].map((property) => `get_property ${name} ${property}`);
  const real = [...figures, "worst_slack", "total_negative_slack"].map((query) => Number(shell.run(query)).toFixed(2));
  expect(chosen).toEqual([cell, "LVT", ...real]);
  const states = [...screen.matchAll(/^ {2}[01] +(\S+) +\S+ +\S+ +(\S+)$/gm)];
  expect(states).toHaveLength(2);
  expect(
    states.reduce((sum, [, chance, leakage]) => sum + (Number(chance) / 100) * Number(leakage), 0) / Number(real[2]),
  ).toBeCloseTo(1, 2);
});

test("protected cells, barred variants and earlier edits are left alone", () => {
  const shell = openContext(`${awkward()}; set_vt HVT last; set_dont_use NAND2_X1_SVT; set_dont_touch core`);
  expect(browsed(shell, ["u"])).toMatchObject({ log: [], screen: expect.stringContaining("no swap made here") });
  expect(browsed(shell, [..."/first", "enter", "+"])).toMatchObject({
    log: [],
    screen: expect.stringContaining("dont_touch"),
  });
  expect(browsed(shell, [..."/last", "enter", "enter", "down", "enter"]).screen).toContain("dont_use");
  expect(browsed(shell, [..."/last", "enter", "-", "+", "+"]).log).toEqual(["replace_cell last NAND2_X1_LVT"]);
});

test("whatever the keys and size, frames fit, hold no control character, and the log repeats the changes", () => {
  const setUp = awkward();
  const [shell, replay] = [openContext(setUp), openContext(setUp)];
  const keys = fc.constantFrom(
    ..."+-+-usrp/e ",
    "down",
    "down",
    "up",
    "enter",
    "enter",
    "left",
    "tab",
    "end",
    "escape",
  );
  const size = fc.record({ columns: fc.integer({ min: 5, max: 130 }), rows: fc.integer({ min: 2, max: 40 }) });
  let changes = 0;
  fc.assert(
    fc.property(fc.array(keys, { minLength: 20, maxLength: 40 }), size, (pressed, { columns, rows }) => {
      const { log, frames } = browsed(shell, pressed, { columns, rows });
      expect(Math.max(...frames.map(({ length }) => length))).toBeLessThanOrEqual(rows);
      expect([...new Set(frames.flat())].filter((row) => stringWidth(row) > columns || /\p{Cc}/u.test(row))).toEqual(
        [],
      );
      replay.run(log.join("\n"));
      expect(replay.run("write_changes")).toBe(shell.run("write_changes"));
      changes += log.length;
    }),
    { seed: 1, numRuns: 40 },
  );
  expect(changes).toBeGreaterThan(40);
});

test("the pager scrolls, searches and leaves at the end", () => {
  const lines = Array.from({ length: 20 }, (_, line) => `line ${line} ${"-".repeat(40)} end`);
  const steps = [
    [" ", 4],
    ["up", 3],
    ["G", 16],
    ["g", 0],
    ["/", 0],
    ["7", 0],
    ["enter", 7],
    ["n", 16],
    ["N", 7],
    ["G", 16],
  ];
  const keys = [...steps.map(([key]) => key as string), "right", " "];
  const { display, frames, waiting } = scriptedDisplay(keys, { columns: 40, rows: 5 });
  page(lines, display);
  expect(frames.slice(1, -1).map(([top]) => Number(top.split(" ")[1]))).toEqual(steps.map(([, top]) => top));
  expect([frames.at(-1)[0], waiting]).toEqual([lines[16].slice(-40), []]);
});

test("only a report or help that is the whole entry is paged, unless that is turned off", () => {
  const { context, run } = openContext("");
  const paged = ["report_checks -to [get_ports {a b}]", "report_wn", "help", "set_vt -help"];
  const unpaged = ["report_wns; report_tns", "foreach x {1} report_wns", "source a.tcl", "puts x", ""];
  expect([...paged, ...unpaged].filter((entry) => mayBePaged(entry, context))).toEqual(paged);
  run("set sh_enable_page_mode false");
  expect(mayBePaged("help", context)).toBe(false);
});
