import { Context } from "../../shell/context.ts";
import { divertible } from "../../shell/divert-output.ts";
import { installCommands } from "../../shell/install-commands.ts";
import { Interp, quoteWord } from "../../shell/tcl/index.ts";
import { readText } from "../../src/formats/files.ts";
import type { Search } from "../../src/optimize/method.ts";
import { type Goal, Problem } from "../../src/optimize/problem.ts";
import { data, root } from "../support/needs.ts";

export const QUIET_SEARCH: Search = { seed: 1, deadline: undefined, tick: () => {}, offer: () => {} };

/** Runs `use` on the design that a script loads. The script can use `$root` and `$data`. */
export function withProblem<T>(script: string, use: (problem: Problem) => T, goal: Partial<Goal> = {}) {
  const ignore = () => undefined;
  const host = divertible({
    stdout: ignore,
    stderr: ignore,
    progress: ignore,
    interrupted: () => false,
    readLine: ignore,
  });
  const interp = new Interp({ ...host, readScript: readText });
  const context = new Context(host, interp);
  installCommands(context);
  interp.evaluate(`set root ${quoteWord(root)}; set data ${quoteWord(data)}; ${script}`);
  const { workspace } = context;
  const usual = {
    margin: 0,
    mostFast: 1,
    clockTrees: false,
    thresholds: workspace.libraries.thresholds.order,
    wattsAs: workspace.corners[0].leakage.variantLeakage({}),
  };
  return workspace.linked.editor.explore((swap) => use(new Problem(workspace, { ...usual, ...goal }, swap)));
}

/** A row of vt-assignment.tsv, as a script. */
export function referenceCase(name: string, period: number) {
  const flavours = name.endsWith("gt2n") ? "svt hvt lvt ulvt elvt" : "RVT LVT SLVT";
  return `set flavours {${flavours}}; source $data/cases/${name}.tcl
    create_clock -name clk -period ${period}; constrain_ports clk 10 ${name.endsWith("gt2n") ? 0.001 : 1}`;
}
