import { existsSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { type Case, compare, swapLoop, wholeProcess } from "./compare.ts";
import { DATAPATH_ROWS } from "./datapath-rows.ts";
import { DEVICE_ROWS } from "./device-rows.ts";
import { GNU_TIME, OPENSTA, PHASES, printed, type Run, run, SLACKWATER } from "./measure.ts";
import { OPTIMIZE_ROWS } from "./optimize-rows.ts";
import { PROMPT_ROWS } from "./prompt-rows.ts";
import { STANDBY_ROWS } from "./standby-rows.ts";
import { printLine, printVerdict, type Rows } from "./verdict.ts";

const C17: Case = { name: "c17_asap7", repeats: 11, time: wholeProcess };
const JPEG: Case = { name: "jpeg_asap7", repeats: 3, time: wholeProcess };
const JPEG10: Case = { name: "jpeg10_asap7", repeats: 1, time: wholeProcess, warmUp: JPEG.name };
const SWAPS: Case = { name: "swaps_aes", repeats: 3, time: swapLoop };

/** Prints the split by phase, and returns our time and memory as shares of OpenSTA's. */
function printComparison(work: Case): { time: number; memory: number } {
  const { ours, theirs } = compare(work);
  const phases = (one: Run): number[] => PHASES.map((phase) => printed(one, phase));
  const figures = (one: Run): number[] => {
    if (work === SWAPS) return [swapLoop(one), one.seconds];
    return [...phases(one), phases(one).reduce((rest, phase) => rest - phase, one.seconds), one.seconds];
  };
  printLine("seconds", [...(work === SWAPS ? ["loop"] : [...PHASES, "start, exit"]), "whole", "peak MB"]);
  for (const [tool, one] of Object.entries({ Slackwater: ours, OpenSTA: theirs })) {
    printLine(tool, [...figures(one).map((seconds) => seconds.toFixed(3)), one.megabytes.toFixed(0)]);
  }
  console.log(`  both: worst slack ${printed(ours, "wns").toFixed(2)} ps, TNS ${printed(ours, "tns").toFixed(0)} ps`);
  return { time: work.time(ours) / work.time(theirs), memory: ours.megabytes / theirs.megabytes };
}

const ROWS: Rows = {
  c17() {
    printVerdict("time against OpenSTA's", printComparison(C17).time, "at most", 2);
  },
  jpeg() {
    printVerdict("times as fast", 1 / printComparison(JPEG).time, "at least", 3);
  },
  jpeg10() {
    const { time, memory } = printComparison(JPEG10);
    printVerdict("times as fast", 1 / time, "at least", 6);
    printVerdict("memory against OpenSTA's", memory, "at most", 0.5);
  },
  scaling() {
    const [small, large] = [compare(JPEG).ours, compare(JPEG10).ours];
    printVerdict("jpeg10's time against jpeg's", large.seconds / small.seconds, "at most", 11);
    printVerdict("jpeg10's memory against jpeg's", large.megabytes / small.megabytes, "at most", 11);
  },
  swaps() {
    printVerdict("the loop, times as fast", 1 / printComparison(SWAPS).time, "at least", 5);
  },
  demo() {
    printVerdict("seconds", run([...SLACKWATER, "--demo"]).seconds, "at most", 20);
  },
  ...DEVICE_ROWS,
  ...OPTIMIZE_ROWS,
  ...STANDBY_ROWS,
  ...DATAPATH_ROWS,
  ...PROMPT_ROWS,
};

function runRows(names: readonly string[]): void {
  const unknown = names.find((name) => !Object.hasOwn(ROWS, name));
  if (unknown !== undefined) throw new Error(`no row is named ${unknown}. The rows: ${Object.keys(ROWS).join(", ")}`);
  const needed = names.every((name) => name === "demo") ? [GNU_TIME] : [GNU_TIME, ...OPENSTA];
  const missing = needed.find((path) => !existsSync(path));
  if (missing) throw new Error(`${missing} is missing. See docs/performance.md for what the benchmark needs.`);
  console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.versions.node}`);
  for (const name of names) {
    console.log(`\n${name}`);
    ROWS[name]();
  }
}

try {
  const chosen = process.argv.slice(2);
  runRows(chosen.length > 0 ? chosen : Object.keys(ROWS));
} catch (error) {
  console.error(`Error: ${(error as Error).message}`);
  process.exitCode = 1;
}
