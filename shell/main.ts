import { openSync } from "node:fs";
import { Command, InvalidArgumentError } from "commander";
import { causeOf } from "../src/formats/files.ts";
import { runBatch } from "./batch.ts";
import { packageVersion } from "./package-files.ts";
import { isTerminal } from "./terminal-traits.ts";

interface Flags {
  readonly no_splash?: boolean;
  readonly no_init?: boolean;
  readonly exit?: boolean;
  readonly threads?: number;
  readonly log?: string;
  readonly c?: string;
  readonly demo?: boolean;
}

/** Timers spell long options with one dash; commander wants two. Words after the script are the script's own. */
function withDoubleDashes(words: readonly string[]): string[] {
  const spelt: string[] = [];
  let at = 0;
  for (; words[at]?.startsWith("-") && words[at] !== "--"; at++) {
    spelt.push(words[at].replace(/^-(?=\w\w)/, "--"));
    if (/^(-c|--?threads|--?log)$/.test(words[at]) && at + 1 < words.length) spelt.push(words[++at]);
  }
  return [...spelt, ...words.slice(at)];
}

const withSingleDashes = (text: string): string => text.replace(/--(no_splash|no_init|exit|threads|log)/g, "-$1");

function threadCount(text: string): number {
  if (text === "max") return Infinity;
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("It must be a whole number from 1, or max.");
  return Number(text);
}

/** It appends, so that a slip such as `-log script.tcl` destroys nothing. */
function openLog(path: string, program: Command): number {
  try {
    return openSync(path, "a");
  } catch (error) {
    return program.error(`error: cannot write the log ${path}: ${causeOf(error)}`);
  }
}

function parseCommandLine(words: readonly string[]): Command {
  return new Command("slackwater")
    .description("Timing and leakage analysis of standard-cell designs, in a Tcl shell.")
    .version(packageVersion(), "--version", "print the version")
    .helpOption("-h, --help", "print this")
    .argument("[script]", "a Tcl script to run")
    .argument("[args...]", "its arguments, as $argv")
    .option("--no_splash", "print no greeting at the prompt")
    .option("--no_init", "skip ~/.slackwaterrc")
    .option("--exit", "leave after the script instead of showing the prompt")
    .option("--threads <count>", "use at most this many threads", threadCount)
    .option("--log <file>", "add the commands and their output to this file")
    .option("-c <commands>", "run these commands before any script, and leave")
    .option("--demo", "run the whole flow on the bundled multiplier")
    .configureHelp({ optionTerm: ({ flags }) => withSingleDashes(flags) })
    .configureOutput({ outputError: (text, write) => write(withSingleDashes(text)) })
    .passThroughOptions()
    .parse(withDoubleDashes(words), { from: "user" });
}

type Prompt = typeof import("./ui/run-prompt.tsx");

/** Returns the exit code. */
export async function main(words: readonly string[], loadPrompt: () => Promise<Prompt>): Promise<number> {
  const program = parseCommandLine(words);
  const flags = program.opts<Flags>();
  const [script, ...scriptArguments] = program.args;
  const interactive = !flags.exit && flags.c === undefined && isTerminal(0) && isTerminal(1);
  const startup = {
    splash: interactive && !flags.no_splash,
    init: !flags.no_init,
    demo: flags.demo ?? false,
    threads: flags.threads,
    log: flags.log === undefined ? undefined : openLog(flags.log, program),
    commands: flags.c,
    script,
    scriptArguments,
  };
  if (interactive) return (await loadPrompt()).runPrompt(startup);
  return runBatch(startup, script === undefined && flags.c === undefined && !flags.demo);
}
