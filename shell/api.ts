import { resolve } from "node:path";
import { createShell, type ScriptShell } from "./create-shell.ts";
import { quoteWord } from "./tcl/index.ts";

// What this file exports is the package's API, and is promised for good.

/** One argument of a command. An array is a Tcl list. */
export type Word = string | number | readonly Word[];

export interface SessionOptions {
  /** Given each note or warning, and whatever a script prints. By default they go to standard error. */
  onMessage?(text: string): void;
}

/** One instance. Slack is in seconds, and `null` if unconstrained; leakage is in watts. */
export interface CellRow {
  readonly name: string;
  readonly cell: string;
  readonly vt: string | null;
  readonly slack: number | null;
  readonly leakage: number;
}

export interface LeakageOptions {
  /** A bit for each input. Without it, leakage is the mean over states. */
  readonly vector?: Readonly<Record<string, 0 | 1>>;
  readonly loading?: boolean;
}

export interface OptimizeOptions extends LeakageOptions {
  /** Seconds to search for. Without it, the work is fixed and the result repeatable. */
  readonly timeLimit?: number;
  readonly seed?: number;
}

/** Leakage in watts, and the worst setup slack after it in seconds. */
export interface OptimizeResult {
  readonly before: number;
  readonly after: number;
  readonly worstSlack: number;
}

const tclOf = (word: Word): string => (typeof word === "object" ? word.map(tclOf).map(quoteWord).join(" ") : `${word}`);

function optionWords(options: Readonly<Record<string, Word | boolean | undefined>>): Word[] {
  return Object.entries(options).flatMap(([name, value]) => {
    if (value === undefined || value === false) return [];
    return value === true ? [`-${name}`] : [`-${name}`, value];
  });
}

function leakageWords({ vector, loading }: LeakageOptions): Word[] {
  return optionWords({ vector: vector && Object.entries(vector).flat(), loading });
}

/** Libraries, a design and its constraints. Every call is synchronous, and throws an `Error` that names the cause. */
export class Session {
  readonly #shell: ScriptShell;

  constructor({ onMessage = (text): void => void process.stderr.write(text) }: SessionOptions = {}) {
    const ignore = (): undefined => undefined;
    this.#shell = createShell({
      stdout: (text) => onMessage(text),
      stderr: (text) => onMessage(text),
      progress: ignore,
      readLine: ignore,
      interrupted: () => false,
    });
    this.#shell.start({ splash: false, init: false, demo: false, scriptArguments: [] });
  }

  readLiberty(path: string): void {
    this.run("read_liberty", resolve(path));
  }

  readVerilog(path: string): void {
    this.run("read_verilog", resolve(path));
  }

  /** By default, the one module that no other uses. */
  linkDesign(top?: string): void {
    this.run("link_design", ...(top === undefined ? [] : [top]));
  }

  readSdc(path: string): void {
    this.run("read_sdc", resolve(path));
  }

  /** For setup, in seconds. It is infinite if no path is constrained. */
  worstSlack(): number {
    return (this.report("report_worst_slack") as { worst_slack: number | null }).worst_slack ?? Infinity;
  }

  /** Of the whole design, in watts. */
  leakage(options: LeakageOptions = {}): number {
    return (this.report("report_leakage", ...leakageWords(options)) as { total: number }).total;
  }

  cells(): CellRow[] {
    return (this.report("report_cells") as { cells: CellRow[] }).cells;
  }

  /** `cells` are names or patterns. */
  setVt(vt: string, cells: readonly string[]): void {
    this.run("set_vt", vt, cells);
  }

  optimizeLeakage({ timeLimit, seed, ...leakage }: OptimizeOptions = {}): OptimizeResult {
    const words = [...optionWords({ time_limit: timeLimit, seed }), ...leakageWords(leakage)];
    const result = this.report("optimize_leakage", ...words) as Record<"before" | "after" | "worst_slack", number>;
    return { before: result.before, after: result.after, worstSlack: result.worst_slack };
  }

  writeVerilog(path: string): void {
    this.run("write_verilog", resolve(path));
  }

  /** Runs any command, and gives its Tcl result. Nothing in a word is substituted. Numbers are in library units. */
  run(command: string, ...words: Word[]): string {
    return this.#shell.call([command, ...words].map(tclOf));
  }

  /** Runs a command that takes `-format json`, and gives that. */
  report(command: string, ...words: Word[]): unknown {
    let output = "";
    const deliver = (text: string): void => {
      output = text;
    };
    this.#shell.context.host.divert({ tee: false, deliver }, () => this.run(command, ...words, "-format", "json"));
    return JSON.parse(output);
  }
}
