import { existsSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { type Case, compare, swapLoop, wholeProcess } from "./compare.ts";
import { GNU_TIME, OPENSTA, PHASES, printed, type Run, run, SLACKWATER } from "./measure.ts";

const C17: Case = { name: "c17_asap7", repeats: 11, time: wholeProcess };
const JPEG: Case = { name: "jpeg_asap7", repeats: 3, time: wholeProcess };
const JPEG10: Case = { name: "jpeg10_asap7", repeats: 1, time: wholeProcess, warmUp: JPEG.name };
const SWAPS: Case = { name: "swaps_aes", repeats: 3, time: swapLoop };

function printLine(label: string, cells: readonly string[]): void {
  console.log(`  ${label.padEnd(12)}${cells.map((cell) => cell.padStart(12)).join("")}`);
}

function printVerdict(what: string, value: number, bound: "at least" | "at most", target: number): void {
  const met = bound === "at least" ? value >= target : value <= target;
  console.log(`  ${what}: ${value.toFixed(2)} (target: ${bound} ${target}) ${met ? "met" : "MISSED"}`);
}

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

const ROWS: Readonly<Record<string, () => void>> = {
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
