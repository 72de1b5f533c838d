import type { SpawnSyncReturns } from "node:child_process";
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { TclError, unsupported } from "../errors.ts";
import type { Interp } from "../interp.ts";
import { List } from "../values.ts";
import type { Channel } from "./channel.ts";
import { environment, nativePath } from "./paths.ts";
import { posixError, system } from "./posix.ts";

const REDIRECTION = /^(<<|<@|<|2>@|2>>|2>|>>&|>>|>&@|>&|>@|>)(.*)$/s;
const SIGNAL_NAMES: Record<string, string> = {
  SIGHUP: "hangup",
  SIGINT: "interrupt",
  SIGKILL: "kill signal",
  SIGPIPE: "write on pipe with no readers",
  SIGSEGV: "segmentation violation",
  SIGTERM: "software termination signal",
};

export interface Finished {
  readonly output: Buffer;
  /** What the programs wrote to standard error, unless that was redirected. */
  readonly errors: string;
  /** How the last program that failed ended. */
  readonly failure?: { readonly message: string; readonly code: List };
}

function failureOf({ pid, status, signal }: SpawnSyncReturns<Buffer>): Finished["failure"] {
  if (signal) {
    const cause = SIGNAL_NAMES[signal] ?? signal;
    return { message: `child killed: ${cause}`, code: new List(["CHILDKILLED", pid, signal, cause]) };
  }
  return status
    ? { message: "child process exited abnormally", code: new List(["CHILDSTATUS", pid, status]) }
    : undefined;
}

/** The programs and redirections of `exec`. The programs run one after another, joined by temporary files. */
export class Pipeline {
  private readonly stages = [{ words: [] as string[], pipesErrors: false }];
  private readonly redirections: [operator: string, target: string][] = [];
  private readonly descriptors: number[] = [];
  private folder = "";

  constructor(
    private readonly interp: Interp,
    words: readonly string[],
  ) {
    if (words.at(-1) === "&") throw unsupported('running a program in the background with "&"');
    for (let at = 0; at < words.length; at++) {
      const word = words[at];
      const stage = this.stages[this.stages.length - 1];
      const redirection = REDIRECTION.exec(word);
      if (word === "|" || word === "|&") {
        stage.pipesErrors = word === "|&";
        this.stages.push({ words: [], pipesErrors: false });
      } else if (redirection) {
        const target = redirection[2] || words[++at];
        if (target === undefined) throw new TclError(`can't specify "${word}" as last word in command`);
        this.redirections.push([redirection[1], target]);
      } else stage.words.push(word);
    }
    if (this.stages.some((stage) => stage.words.length === 0)) throw new TclError("illegal use of | or |& in command");
  }

  run(input?: Buffer): Finished {
    this.folder = system("couldn't create temporary files", () => mkdtempSync(join(tmpdir(), "tcl-exec-")));
    try {
      return this.runStages(input);
    } finally {
      for (const descriptor of this.descriptors.splice(0)) closeSync(descriptor);
      rmSync(this.folder, { recursive: true, force: true });
    }
  }

  private open(path: string, flags: "r" | "w" | "a"): number {
    const prefix = `couldn't ${flags === "r" ? "read" : "write"} file "${path}"`;
    const descriptor = system(prefix, () => openSync(nativePath(this.interp, path), flags));
    this.descriptors.push(descriptor);
    return descriptor;
  }

  private scratch(name: string, flags: "r" | "w", content?: string | Buffer): number {
    if (content !== undefined) writeFileSync(join(this.folder, name), content);
    return this.open(join(this.folder, name), flags);
  }

  private inputFor(operator: string, target: string): number {
    if (operator === "<") return this.open(target, "r");
    const text = operator === "<<" ? target : this.interp.channels.get(target, "read").read(Number.POSITIVE_INFINITY);
    return this.scratch("input", "r", text);
  }

  private runStages(given: Buffer | undefined): Finished {
    // Loaded on first use, to keep start-up short.
    const { spawnSync }: typeof import("node:child_process") = createRequire(import.meta.url)("node:child_process");
    const channels = new Set<Channel>();
    let input: number | "ignore" = given ? this.scratch("input", "r", given) : "ignore";
    let output = this.scratch("output", "w");
    let errors: number | undefined = this.scratch("errors", "w");
    for (const [operator, target] of this.redirections) {
      if (operator[0] === "<") input = this.inputFor(operator, target);
      else if (operator === "2>@" && target === "1") errors = undefined;
      else {
        const channel = operator.endsWith("@") ? this.interp.channels.get(target, "write") : undefined;
        if (channel) channels.add(channel);
        const sink = this.open(
          channel ? join(this.folder, channel.name) : target,
          channel || operator.includes(">>") ? "a" : "w",
        );
        if (operator[0] === ">") output = sink;
        if (operator[0] === "2" || operator.includes("&")) errors = sink;
      }
    }
    let failure: Finished["failure"];
    for (const [at, { words, pipesErrors }] of this.stages.entries()) {
      const isLast = at === this.stages.length - 1;
      const sink = isLast ? output : this.scratch(`pipe${at}`, "w");
      const stdio = [input, sink, pipesErrors ? sink : (errors ?? output)];
      const ended = spawnSync(nativePath(this.interp, words[0]), words.slice(1), {
        stdio,
        env: environment(this.interp),
      });
      if (ended.error)
        throw posixError(`couldn't execute "${words[0]}"`, (ended.error as NodeJS.ErrnoException).code ?? "");
      this.interp.checkInterrupt();
      failure = failureOf(ended) ?? failure;
      if (!isLast) input = this.scratch(`pipe${at}`, "r");
    }
    const written = (name: string): Buffer => readFileSync(join(this.folder, name));
    for (const channel of channels) channel.write(written(channel.name).toString());
    return { output: written("output"), errors: written("errors").toString(), failure };
  }
}

/** The result of `exec`: `output`, or an error if a program failed or wrote to standard error. */
export function conclude(output: string, { errors, failure }: Finished, keepNewline = false): string {
  const text = output + (errors || failure?.message || "");
  const trimmed = keepNewline ? text : text.replace(/\n$/, "");
  if (errors || failure) throw new TclError(trimmed, failure?.code);
  return trimmed;
}
