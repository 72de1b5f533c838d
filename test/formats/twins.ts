import { expect } from "vitest";
import type { TestShell } from "../support/shell.ts";

/** `text` with one piece replaced. A piece that is not there would make a twin of no use. */
export function changed(text: string, from: string | RegExp, to: string) {
  const result = typeof from === "string" ? text.replaceAll(from, to) : text.replace(from, to);
  expect(result).not.toBe(text);
  return result;
}

/** What a linked design comes to: its connections, each cell's slack and leakage, and the slack of every path. */
export function figuresOf(shell: TestShell) {
  const rounded = (value: unknown) => (typeof value === "number" ? value.toPrecision(10) : value);
  const { cells } = shell.json("report_cells");
  return {
    cells: cells.map((cell: object) => Object.values(cell).map(rounded).join(" ")).sort(),
    paths:
      shell.run(`lsort [lmap path [find_timing_paths -path_delay min_max -group_path_count 999 -endpoint_path_count 999] {
      list [get_property $path startpoint] [get_property $path pin] [format %.6f [get_property $path slack]] }]`),
    nets: shell.run(`lsort [lmap pin [get_pins -hierarchical *] {
      list [get_full_name $pin] [lsort [lmap net [get_nets -quiet -of_objects $pin] { get_full_name $net }]] }]`),
  };
}
