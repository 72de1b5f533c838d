import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runScript, SHARED, SLACKWATER } from "./measure.ts";
import { printLine, printVerdict, type Rows } from "./verdict.ts";

const TIME_LIMIT = 10;
/** The listed values have seven digits. */
const LISTED_PRECISION = 1e-6;
const SLOWDOWN = 0.15;
const DELAY_POINT = 5;

interface Figures extends Record<"leakage" | "bound" | "mean" | "before" | "after" | "fastest_mean", number> {
  readonly proved: boolean;
  readonly added_area: number;
  readonly seconds: number;
}

function load(name: string, flavours = "RVT"): string {
  if (/_(asap7|nangate45)$/.test(name))
    return `set flavours {${flavours}}; source {${join(SHARED, "data/cases", `${name}.tcl`)}}`;
  const libraries = name.endsWith("_ox") ? "sw45ox_lvt sw45ox_hvt" : "sw45_hvt sw45_svt sw45_lvt";
  return `foreach library {${libraries}} { read_liberty $slackwater_root/liberty/$library.lib }
    read_verilog $slackwater_root/designs/${name}.v; link_design; read_sdc $slackwater_root/designs/${name}.sdc`;
}

/** A command's JSON, and the seconds that it alone took. */
function figuresOf(setUp: string, command: string): Figures {
  const { output } = runScript(SLACKWATER, `${setUp}; puts [lindex [time {${command} -format json}] 0]`);
  const end = output.lastIndexOf("}") + 1;
  return { ...JSON.parse(output.slice(0, end)), seconds: Number(output.slice(end)) / 1e6 };
}

const percent = (share: number): string => (share * 100).toFixed(1);
const saved = ({ after, mean }: Figures): string => percent(1 - after / mean);

export const STANDBY_ROWS: Rows = {
  vectors() {
    printLine("", ["goal", "off by, %", "proved", "seconds"]);
    const lines = readFileSync(join(SHARED, "data/reference/extreme-vectors.tsv"), "utf8").trim().split("\n");
    const rows = lines.slice(1).map((line) => {
      const [name, goal, listed] = line.split("\t");
      const found = figuresOf(load(name), `find_leakage_vector -${goal} -time_limit ${TIME_LIMIT}`);
      const shortOf = (watts: number): number => (goal === "min" ? 1 : -1) * (watts / Number(listed) - 1);
      const off = Math.max(0, shortOf(found.leakage)) * 100;
      printLine(name, [goal, off.toFixed(3), String(found.proved), found.seconds.toFixed(1)]);
      return { off, crosses: shortOf(found.bound) > LISTED_PRECISION };
    });
    printVerdict("most percent off", Math.max(...rows.map(({ off }) => off)), "at most", 0.1);
    printVerdict("bounds that cross", rows.filter(({ crosses }) => crosses).length, "at most", 0);
  },
  vectors_aes() {
    const [ours, random] = [`-time_limit ${TIME_LIMIT}`, "-method random"].map((options) =>
      figuresOf(load("aes_asap7"), `find_leakage_vector -min ${options}`),
    );
    printLine("saving, %", ["default", "random", "bound"]);
    printLine(
      "",
      [ours.leakage, random.leakage, ours.bound].map((watts) => percent(1 - watts / ours.mean)),
    );
    printVerdict("leakage against the best of 10,000 random", ours.leakage / random.leakage, "at most", 1);
    printVerdict("seconds", ours.seconds, "at most", TIME_LIMIT);
  },
  standby() {
    const margin = `[expr {[worst_slack] - ${SLOWDOWN} * [dict get [get_design_summary] delay]}]`;
    printLine("saving, %", ["vector", "and pins", "running pins", "points", "slower", "area, %"]);
    for (const name of ["c432_asap7", "c880_asap7", "c1908_asap7", "c880_nangate45", "alu8", "alu8_ox"]) {
      const setUp = load(name);
      const vector = figuresOf(setUp, "find_leakage_vector -min -time_limit 2");
      const [pins, running, points, slower] = [
        "reorder_pins -search -slack_margin [worst_slack]",
        "reorder_pins -slack_margin [worst_slack]",
        "insert_control_points -held_inputs -slack_margin [worst_slack]",
        `insert_control_points -held_inputs -slack_margin ${margin}`,
      ].map((command) => figuresOf(setUp, command));
      const savings = [{ ...vector, after: vector.leakage }, pins, running, points, slower].map(saved);
      printLine(name, [...savings, percent(slower.added_area)]);
    }
  },
  optimize_standby() {
    printLine("times less", ["default", "heuristic1", "heuristic2", "seconds"]);
    for (const name of ["c432_asap7", "c880_asap7", "alu8", "alu8_ox"]) {
      const results = ["alternating", "heuristic1", "heuristic2"].map((method) =>
        figuresOf(load(name, "RVT LVT SLVT"), `optimize_standby -delay_point ${DELAY_POINT} -method ${method}`),
      );
      const factors = results.map(({ after, fastest_mean: mean }) => (mean / after).toFixed(1));
      printLine(name, [...factors, results[0].seconds.toFixed(1)]);
      printVerdict("against heuristic 2", results[0].after / results[2].after, "at most", 1);
    }
  },
};
