import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { DATAPATH_METHODS } from "../src/datapath/synthesize.ts";
import { cellModels, peerSlacks, simulate, type Written } from "./datapath-check.ts";
import { inScratchFolder, runScript, SHARED, SLACKWATER } from "./measure.ts";
import { printLine, printVerdict, type Rows } from "./verdict.ts";

const GRAPHS = ["fir", "iir", "diffeq", "lattice", "fft"];
const SLACK_IN_LATENCY = 1.4;
/** Picoseconds. */
const PERIODS = [250, 500, 1000];
/** Picoseconds by which OpenSTA may find a slack of zero negative: it works in single precision. */
const PEER_PRECISION = 0.005;

const bundled = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));
const LIBRARIES = {
  sw45: ["hvt", "svt", "lvt"].map((vt) => bundled(`liberty/sw45_${vt}.lib`)),
  ASAP7: ["RVT", "LVT", "SLVT"].flatMap((vt) =>
    ["SIMPLE", "INVBUF", "SEQ"].map((group) => join(SHARED, `data/asap7/${group}_${vt}.lib.gz`)),
  ),
};

interface Job {
  readonly file: string;
  readonly period: number;
  readonly options: string;
}

interface Result extends Written {
  readonly job: Job;
  readonly report: Written["report"] & Record<`${"" | "baseline_" | "optimized_baseline_"}leakage`, number>;
}

/** One process for all of them. Each may take 1.4 times the least latency, which a refusal gives. */
function synthesizeAll(libraries: readonly string[], jobs: readonly Job[], parent: string): [Result[], number] {
  const folders = jobs.map((_, at) => join(parent, String(at)));
  const scripts = jobs.map(({ file, period, options }, at) => {
    mkdirSync(folders[at]);
    const command = `synthesize_datapath {${file}} -period ${period} ${options}`;
    return `catch {${command} -latency 0} refusal; regexp {feasible latency is (\\d+)} $refusal -> least
      ${command} -latency [expr {int(${SLACK_IN_LATENCY} * $least + 1e-9)}] -format json > {${folders[at]}/out.json}
      write_verilog {${folders[at]}/out.v}; write_sdc {${folders[at]}/out.sdc}`;
  });
  const { seconds } = runScript(
    SLACKWATER,
    [...libraries.map((path) => `read_liberty {${path}}`), ...scripts].join("\n"),
  );
  const results = folders.map((folder, at) => {
    return { folder, job: jobs[at], report: JSON.parse(readFileSync(join(folder, "out.json"), "utf8")) };
  });
  return [results, seconds];
}

/** Every result must compute its graph in Icarus Verilog, and meet timing in OpenSTA. */
function confirmed(libraries: readonly string[], jobs: readonly Job[]): Result[] {
  return inScratchFolder((parent) => {
    const [results] = synthesizeAll(libraries, jobs, parent);
    const [models, slacks] = [cellModels(libraries, parent), peerSlacks(results, libraries)];
    results.forEach((result, at) => {
      const { right, wrong } = simulate(result, readFileSync(result.job.file, "utf8"), models);
      const slack = Math.min(slacks[at].setup, slacks[at].hold);
      if (right > 0 && wrong === 0 && slack >= -PEER_PRECISION) return;
      throw new Error(`${Object.values(result.job).join(" ")}: ${wrong} wrong cycles, and a slack of ${slack} ps`);
    });
    return results;
  });
}

const jobsOf = (period: number, options: string): Job[] =>
  GRAPHS.map((graph) => ({ file: bundled(`designs/${graph}.dfg`), period, options }));

function percentSaved(results: readonly Result[], against: "baseline_leakage" | "optimized_baseline_leakage"): number {
  return results.reduce((sum, { report }) => sum + 100 * (1 - report.leakage / report[against]), 0) / results.length;
}

export const DATAPATH_ROWS: Rows = {
  datapath() {
    for (const [name, libraries] of Object.entries(LIBRARIES)) {
      const results = confirmed(
        libraries,
        PERIODS.flatMap((period) => jobsOf(period, "")),
      );
      printLine(`${name}, % saved`, [...GRAPHS, "mean"]);
      for (const period of PERIODS) {
        const own = results.filter(({ job }) => job.period === period);
        const saved = [...own.map((one) => [one]), own].map((some) => percentSaved(some, "optimized_baseline_leakage"));
        printLine(
          `${period} ps`,
          saved.map((percent) => percent.toFixed(1)),
        );
      }
      printVerdict("% below the baseline", percentSaved(results, "baseline_leakage"), "at least", 70);
      printVerdict(
        "% below the optimised baseline",
        percentSaved(results, "optimized_baseline_leakage"),
        "at least",
        20,
      );
    }
  },
  datapath_methods() {
    const choices = [...DATAPATH_METHODS.map((method) => `-method ${method}`), "-method tabu -idle force"];
    for (const [name, libraries] of Object.entries(LIBRARIES)) {
      const results = confirmed(
        libraries,
        choices.flatMap((options) => jobsOf(PERIODS[1], options)),
      );
      console.log(`  ${name}: all ${results.length} netlists are confirmed. Mean % below the baseline:`);
      for (const options of choices) {
        const saved = percentSaved(
          results.filter(({ job }) => job.options === options),
          "baseline_leakage",
        );
        printLine(options.replace(/-\w+ /g, ""), [saved.toFixed(1)]);
      }
    }
  },
  /** Two filters of thirteen taps on the same samples. */
  datapath50() {
    const taps = [...Array(13).keys()];
    const filter = (name: string): string =>
      `output ${name} = ${taps.map((at) => `${name}${at} * x${at}`).join(" + ")}`;
    const inputs = taps.map((at) => `input x${at}, y${at}, z${at}`);
    for (const [name, libraries] of Object.entries(LIBRARIES)) {
      inScratchFolder((folder) => {
        const file = join(folder, "filters.dfg");
        writeFileSync(file, ["width 8", ...inputs, filter("y"), filter("z")].join("\n"));
        const [, seconds] = synthesizeAll(libraries, [{ file, period: PERIODS[1], options: "" }], folder);
        printVerdict(`${name}: seconds for 50 operations`, seconds, "at most", 10);
      });
    }
  },
};
