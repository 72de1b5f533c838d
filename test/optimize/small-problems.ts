import { join } from "node:path";
import type { Problem } from "../../src/optimize/problem.ts";
import { chooser, randomDesign, TWO_CLOCKS } from "../support/random-design.ts";
import { scratchFolder } from "../support/scratch.ts";
import { withProblem } from "./support.ts";

const GATES = {
  INVx1: ["!A", "negative"],
  INVx2: ["!A", "negative"],
  BUFx2: ["A", "positive"],
  NAND2xp5: ["!(A*B)", "negative"],
  NOR2xp33: ["!(A+B)", "negative"],
  XOR2xp5: ["A^B", "positive", "negative"],
  AND3x1: ["A*B*C", "positive"],
  MAJIxp5: ["!(A*B+A*C+B*C)", "negative", "negative"],
};
const SLEWS = [8, 14, 20, 30];
const LOADS = [0.7, 1.2, 2, 4];

/** The cells of `randomDesign` at three thresholds. `bump` is the noise on each table entry, so tables rise and fall. */
function randomLibrary(seed: number, bump: number) {
  const { below } = chooser(seed);
  const noise = () => 1 + (bump * (below(201) - 100)) / 100;
  const cells = ["R", "L", "SL"].flatMap((vt, rank) => {
    const table = (name: string, base = 8) => {
      const row = (slew: number) => LOADS.map((load) => (base + slew / 5 + 3 * load) * (1 - rank / 6) * noise());
      return `${name} (arc) { values (${SLEWS.map((slew) => `"${row(slew)}"`)}); }`;
    };
    const arc = (from: string, kind: string) => `timing () { related_pin : "${from}"; ${kind};
      ${["cell_rise", "cell_fall", "rise_transition", "fall_transition"].map((name) => table(name)).join("\n")} }`;
    const check = (type: string) => {
      const values = () =>
        `(check) { values (${SLEWS.map(() => `"${SLEWS.map((slew) => (6 - rank + slew / 4) * noise())}"`)}); }`;
      return `timing () { related_pin : "CLK"; timing_type : ${type}; rise_constraint ${values()} fall_constraint ${values()} }`;
    };
    const input = (name: string, body = "") =>
      `pin (${name}) { direction : input; capacitance : ${(0.5 + rank / 20) * noise()}; ${body} }`;
    const output = (name: string, logic: string, body: string) =>
      `pin (${name}) { direction : output; function : "${logic}"; ${body} }`;
    const cell = (name: string, ...parts: string[]) =>
      `cell (${name}_ASAP7_75t_${vt}) { area : 1; cell_leakage_power : ${4 ** rank * (10 + below(20))}; ${parts.join("\n")} }`;
    const flop = (name: string, clock: string, edge: string, ...more: string[]) =>
      cell(
        name,
        `ff (IQ, IQN) { clocked_on : "${clock}"; next_state : "D"; ${more.length > 0 ? 'clear : "!RESETN"; preset : "!SETN";' : ""} }`,
        input("CLK"),
        input("D", check(`setup_${edge}`)),
        output("QN", "IQN", arc("CLK", `timing_type : ${edge}_edge`)),
        ...more,
      );
    const latch = (name: string, enable: string, opens: string, closes: string) =>
      cell(
        name,
        `latch (IQ, IQN) { enable : "${enable}"; data_in : "D"; }`,
        input("CLK"),
        input("D", check(`setup_${closes}`)),
        output("Q", "IQ", arc("CLK", `timing_type : ${opens}_edge`) + arc("D", "timing_sense : positive_unate")),
      );
    return [
      ...Object.entries(GATES).map(([name, [logic, ...senses]]) => {
        const pins = [...new Set(logic.match(/[A-C]/g))];
        const arcs = pins.flatMap((pin) => senses.map((sense) => arc(pin, `timing_sense : ${sense}_unate`)));
        return cell(name, ...pins.map((pin) => input(pin)), output("Y", logic, arcs.join("\n")));
      }),
      cell("TIEHIx1", output("H", "1", "")),
      flop("DFFHQNx1", "CLK", "rising"),
      flop("DFFLQNx1", "!CLK", "falling"),
      flop("DFFASRHQNx1", "CLK", "rising", input("RESETN", check("recovery_rising")), input("SETN")),
      latch("DHLx1", "CLK", "rising", "falling"),
      latch("DLLx1", "!CLK", "falling", "rising"),
    ];
  });
  return `library (random${seed}) { time_unit : "1ps"; capacitive_load_unit (1, ff); leakage_power_unit : "1pW";
    pulling_resistance_unit : "1kohm";
    wire_load (resistive) { resistance : 0.4; capacitance : 0.2; slope : 1; fanout_length (1, 1); }
    lu_table_template (arc) { variable_1 : input_net_transition; variable_2 : total_output_net_capacitance;
      index_1 ("${SLEWS}"); index_2 ("${LOADS}"); }
    lu_table_template (check) { variable_1 : related_pin_transition; variable_2 : constrained_pin_transition;
      index_1 ("${SLEWS}"); index_2 ("${SLEWS}"); }
    ${cells.join("\n")} }`;
}

export interface Small {
  seed: number;
  constraints?: string;
  /** How many cells may change. The most critical are chosen. */
  free?: number;
  bump?: number;
  latches?: boolean;
  clockTrees?: boolean;
  /** In place of reading one random library. `$a` and `$b` are the files of two. */
  libraries?: string;
}

/** A random sequential design, with a margin that all-fastest keeps and all-slowest does not. */
export function withSmallProblem<T>(small: Small, use: (problem: Problem) => T) {
  const {
    seed,
    constraints = "",
    free = 5,
    bump = 0.15,
    latches,
    clockTrees = false,
    libraries = "read_liberty $a",
  } = small;
  const folder = scratchFolder({
    "a.lib": randomLibrary(seed, bump),
    "b.lib": randomLibrary(seed + 1000, bump),
    "top.v": randomDesign(seed, { latches }),
  });
  const script = `set a ${join(folder, "a.lib")}; set b ${join(folder, "b.lib")}; ${libraries}
    read_verilog ${join(folder, "top.v")}; link_design top; ${TWO_CLOCKS}; ${constraints}`;
  const { fixed, margin } = withProblem(
    script,
    (problem) => {
      const slowest = problem.worstSlack();
      const effects = problem.cells.map((_, cell) => {
        problem.choose(cell, problem.fastest[cell]);
        const effect = Math.abs(problem.worstSlack() - slowest);
        problem.choose(cell, problem.start[cell]);
        return { cell, effect };
      });
      effects.sort((a, b) => b.effect - a.effect);
      for (const { cell } of effects.slice(0, free)) problem.choose(cell, problem.fastest[cell]);
      const { design } = problem.subject.linked;
      return {
        fixed: effects.slice(free).map(({ cell }) => design.instanceName(problem.cells[cell].instance)),
        margin: slowest + (problem.worstSlack() - slowest) * (0.4 + (seed % 4) * 0.15),
      };
    },
    { clockTrees },
  );
  const fixing = fixed.length > 0 ? `set_dont_touch [get_cells {${fixed.join(" ")}}]` : "";
  return withProblem(`${script}\n${fixing}`, use, { margin, clockTrees });
}

/** Gives the design each assignment in turn, and then the one it had. */
export function forEveryAssignment(problem: Problem, visit: () => void) {
  const before = problem.choices.slice();
  const descend = (cell: number) => {
    if (cell === problem.cells.length) return visit();
    for (const variant of problem.cells[cell].variants.keys()) {
      problem.choose(cell, variant);
      descend(cell + 1);
    }
  };
  descend(0);
  problem.adopt(before);
}

export function leastLegalWatts(problem: Problem) {
  let least = Infinity;
  forEveryAssignment(problem, () => {
    if (problem.watts() < least && problem.meetsTargets() && problem.guards.hold()) least = problem.watts();
  });
  return least;
}
