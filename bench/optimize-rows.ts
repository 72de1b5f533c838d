import { readFileSync } from "node:fs";
import { join } from "node:path";
import { figure, inScratchFolder, OPENSTA, type Run, runScript, SHARED, SLACKWATER } from "./measure.ts";
import { printLine, printVerdict, type Rows } from "./verdict.ts";

/** Picoseconds by which OpenSTA may find a slack of zero negative: it works in single precision. */
const PEER_PRECISION = 0.005;
const PERIOD_OVER_FASTEST = 1.05;
const MICRO = 1e6;

/** Tcl that runs in both timers. */
interface Job {
  readonly load: string;
  readonly constrain: string;
}

interface Result extends Run {
  readonly after: number;
  readonly bound: number;
}

function jobOf(name: string, period: number, clockPort = ""): Job {
  const [flavours, load] = name.endsWith("gt2n") ? ["svt hvt lvt ulvt elvt", 0.001] : ["RVT LVT SLVT", 1];
  return {
    load: `set flavours {${flavours}}; source {${join(SHARED, "data/cases", `${name}.tcl`)}}`,
    constrain: `create_clock -name clk -period ${period} ${clockPort}; constrain_ports clk 10 ${load}`,
  };
}

/** One whole process, whose written netlist must meet timing in OpenSTA. */
function optimize({ load, constrain }: Job, options: string): Result {
  return inScratchFolder((folder) => {
    const netlist = join(folder, "out.v");
    const ours = runScript(
      SLACKWATER,
      `${load}; ${constrain}; optimize_leakage ${options} -format json; write_verilog {${netlist}}`,
    );
    const top = /^module (\S+)/m.exec(readFileSync(netlist, "utf8"))?.[1];
    const check = `${load}; read_verilog {${netlist}}; link_design ${top}; ${constrain}; puts "slack [worst_slack -max]"`;
    const slack = figure(runScript(OPENSTA, check).output, /^slack (\S+)$/m);
    if (slack < -PEER_PRECISION) throw new Error(`OpenSTA finds a slack of ${slack} ps after: ${load}; ${options}`);
    const { after, bound } = JSON.parse(ours.output) as Result;
    return { ...ours, after, bound };
  });
}

function referenceRows(): { name: string; job: Job; greedy: number; best: number }[] {
  const lines = readFileSync(join(SHARED, "data/reference/vt-assignment.tsv"), "utf8").trim().split("\n");
  return lines.slice(1).map((line) => {
    const [name, period, , , greedy, best] = line.split("\t");
    return { name, job: jobOf(name, Number(period)), greedy: Number(greedy), best: Number(best) };
  });
}

const geometricMean = (values: readonly number[]): number =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

function againstReference(options: string, mostOverBest: number): Result[] {
  printLine("", ["/ best known", "/ greedy", "seconds"]);
  const rows = referenceRows().map(({ name, job, greedy, best }) => {
    const result = optimize(job, options);
    const [overBest, overGreedy] = [result.after / best, result.after / greedy];
    printLine(name, [overBest.toFixed(3), overGreedy.toFixed(3), result.seconds.toFixed(2)]);
    return { result, overBest, overGreedy };
  });
  printVerdict("most against greedy", Math.max(...rows.map(({ overGreedy }) => overGreedy)), "at most", 1);
  printVerdict("mean against best known", geometricMean(rows.map(({ overBest }) => overBest)), "at most", mostOverBest);
  return rows.map(({ result }) => result);
}

function againstOwnGreedy(name: string, mostSeconds: number): Result {
  const { load, constrain } = jobOf(name, 1000, "[get_ports clk]");
  const timed = runScript(SLACKWATER, `${load}; ${constrain}; set_vt SL *; puts "slack [worst_slack]"`);
  const period = Math.round(PERIOD_OVER_FASTEST * (1000 - figure(timed.output, /^slack (\S+)$/m)));
  const job = jobOf(name, period, "[get_ports clk]");
  const [ours, greedy] = ["", "-method greedy"].map((options) => optimize(job, options));
  printLine(`${period} ps`, ["leakage, uW", "seconds", "peak MB"]);
  for (const [label, { after, seconds, megabytes }] of Object.entries({ default: ours, greedy }))
    printLine(label, [(after * MICRO).toFixed(2), seconds.toFixed(1), megabytes.toFixed(0)]);
  printVerdict("leakage against greedy's", ours.after / greedy.after, "at most", 0.95);
  printVerdict("seconds", ours.seconds, "at most", mostSeconds);
  return ours;
}

const MULTIPLIER = `foreach vt {hvt svt lvt} { read_liberty $slackwater_root/liberty/sw45_$vt.lib }
  read_verilog $slackwater_root/designs/multiplier.v; link_design; read_sdc $slackwater_root/designs/multiplier.sdc
  set_vt LVT *; create_clock -name clk -period [expr {${PERIOD_OVER_FASTEST} * [dict get [get_design_summary] delay]}] clk`;

export const OPTIMIZE_ROWS: Rows = {
  optimize() {
    const slowest = Math.max(...againstReference("", 1.1).map(({ seconds }) => seconds));
    printVerdict("most seconds", slowest, "at most", 3);
  },
  optimize_long() {
    againstReference("-time_limit 10", 1.03);
  },
  optimize_aes() {
    againstOwnGreedy("aes_asap7", 20);
  },
  optimize_jpeg() {
    printVerdict("peak MB", againstOwnGreedy("jpeg_asap7", 120).megabytes, "at most", 2000);
  },
  bound() {
    const shares = referenceRows().map(({ name, job, best }) => {
      const share = optimize(job, "-bound").bound / best;
      printLine(name, [share.toFixed(2)]);
      return share;
    });
    printVerdict("least share of best known", Math.min(...shares), "at least", 0.5);
  },
  methods() {
    const compare = (script: string): { method: string; leakage: number }[] =>
      JSON.parse(runScript(SLACKWATER, `${script}; compare_methods -format json`).output).methods;
    const cases = referenceRows().map(({ name, job }) => [name, `${job.load}; ${job.constrain}`]);
    [...cases, ["multiplier", MULTIPLIER]].forEach(([name, script], at) => {
      const methods = compare(script);
      if (at === 0)
        printLine(
          "leakage, nW",
          methods.map(({ method }) => method),
        );
      printLine(
        name,
        methods.map(({ leakage }) => (leakage * 1e9).toFixed(1)),
      );
    });
  },
};
