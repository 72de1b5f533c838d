import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { located } from "../src/errors.ts";
import { readText } from "../src/formats/files.ts";
import { Context } from "./context.ts";
import { withoutControls } from "./control-characters.ts";
import { divertible } from "./divert-output.ts";
import { installCommands } from "./install-commands.ts";
import { flowsFolder, packageRoot, packageVersion } from "./package-files.ts";
import type { Outcome, Shell, ShellHost, Startup } from "./shell-api.ts";
import {
  asString,
  Interp,
  makeInteger,
  makeList,
  quoteWord,
  TclError,
  TclExit,
  TclInterrupt,
  type Value,
} from "./tcl/index.ts";
import { Transcript } from "./transcript.ts";

const LONGEST_RESULT_SHOWN = 4000;

/** The user's line is the innermost that is not in one of our flows. The Tcl stack is shown where it adds to that. */
function describe(error: unknown): string {
  if (error instanceof TclInterrupt) return "Interrupted.";
  if (!(error instanceof TclError)) return `Error: ${error instanceof Error ? error.message : String(error)}`;
  const frames = error.frames.filter(({ file }) => !file.startsWith(flowsFolder));
  const headline = `Error: ${located(error.message, frames[0])}`;
  return frames.length > 0 && error.errorInfo.startsWith(error.message)
    ? headline + error.errorInfo.slice(error.message.length)
    : headline;
}

function shortened(result: string): string {
  if (result.length <= LONGEST_RESULT_SHOWN) return result;
  return `${result.slice(0, LONGEST_RESULT_SHOWN)}... (${result.length} characters; puts shows them all)`;
}

export interface ScriptShell extends Shell {
  readonly context: Context;
  /** Runs commands that came from `file`, starting at `line`. */
  runLines(script: string, file: string, line: number): Outcome;
  /** Runs one command for a program, and gives its whole result. It throws. */
  call(words: readonly string[]): string;
  /** Flushes the files that scripts left open. */
  close(): Outcome;
}

export function createShell(outside: ShellHost, log?: number): ScriptShell {
  const transcript = new Transcript(outside, log);
  const host = divertible(transcript.host);
  const interp = new Interp({ ...host, readScript: readText });
  const context = new Context(host, interp);
  installCommands(context);

  function attempt(work: () => Value | undefined): Outcome {
    try {
      return { kind: "done", result: shortened(asString(work() ?? "")) };
    } catch (error) {
      if (!(error instanceof TclExit)) return { kind: "error", message: withoutControls(describe(error)) };
      const closed = close();
      return closed.kind === "error" ? closed : { kind: "exit", code: error.code };
    } finally {
      host.progress(undefined);
    }
  }

  function enter(entry: string, work: () => Value | undefined): Outcome {
    context.hintWork = 0;
    transcript.entry(entry);
    return transcript.outcome(attempt(work));
  }

  const close = (): Outcome => attempt(() => void interp.close());

  function start({ splash, init, demo, threads, commands, script, scriptArguments }: Startup): undefined {
    if (threads !== undefined) context.workspace.ngspice.threads = threads;
    interp.setVariable("argv0", script ?? "slackwater");
    interp.setVariable("argv", makeList([...scriptArguments]));
    interp.setVariable("argc", makeInteger(scriptArguments.length));
    interp.setVariable("slackwater_root", packageRoot);
    if (splash) host.stdout(`Slackwater ${packageVersion()}. Type help for the commands, exit to leave.\n`);
    const initFile = join(homedir(), ".slackwaterrc");
    if (init && existsSync(initFile)) interp.sourceFile(initFile);
    if (demo) interp.sourceFile(join(packageRoot, "examples", "demo.tcl"));
    if (commands !== undefined) {
      transcript.entry(commands);
      interp.evaluate(commands, { file: "-c", line: 1 });
    }
    if (script !== undefined) {
      transcript.entry(`source ${quoteWord(script)}`);
      interp.sourceFile(script);
    }
  }

  return {
    context,
    start: (startup) => enter("", () => start(startup)),
    run: (script) => enter(script, () => interp.evaluate(script)),
    runLines: (script, file, line) => enter(script, () => void interp.evaluate(script, { file, line })),
    call(words) {
      try {
        return asString(interp.evaluate(words.map(quoteWord).join(" ")));
      } catch (error) {
        if (error instanceof TclExit) throw new Error(`the script exited with status ${error.code}`);
        throw new Error(describe(error).replace(/^Error: /, ""));
      }
    },
    close,
  };
}
