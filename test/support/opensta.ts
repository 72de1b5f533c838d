import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { quoteWord } from "../../shell/tcl/index.ts";
import { data, root, shared } from "./needs.ts";
import { scratchFolder } from "./scratch.ts";

/** What OpenSTA prints for a script, which can use `$root` and `$data`. */
export function runOpenSta(script: string) {
  const folder = scratchFolder({ "run.tcl": `set root ${quoteWord(root)}; set data ${quoteWord(data)}\n${script}\n` });
  return execFileSync(join(shared, "tools/opensta"), [join(folder, "run.tcl")], {
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
}

/** Runs in both timers. */
export const REPORT_ENDPOINTS = "report_checks -path_delay min_max -format end -group_path_count 1000000 -digits 4";

/** Each endpoint's worst slack in the text of `REPORT_ENDPOINTS`, by "max NAME" or "min NAME". */
export function endpointSlacks(report: string) {
  const slacks = new Map<string, number>();
  let mode = "";
  for (const line of report.split("\n")) {
    mode = /^(max|min)_delay/.exec(line)?.[1] ?? mode;
    const row = /^(\S+) \(.*\s(-?[\d.]+)\s+\((MET|VIOLATED)\)$/.exec(line);
    if (row) slacks.set(`${mode} ${row[1]}`, Math.min(Number(row[2]), slacks.get(`${mode} ${row[1]}`) ?? Infinity));
  }
  return slacks;
}

/** The endpoints that only one side has, or whose slacks are further apart than `tolerance`. */
export function disagreements(ours: Map<string, number>, theirs: Map<string, number>, tolerance: number) {
  return [...new Set([...ours.keys(), ...theirs.keys()])]
    .filter(
      (key) => !(Math.abs((ours.get(key) ?? Number.NaN) - (theirs.get(key) ?? Number.NaN)) <= tolerance * 1.000001),
    )
    .map((key) => `${key}: ${ours.get(key)}, not ${theirs.get(key)}`);
}
