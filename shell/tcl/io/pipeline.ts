import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { TclError, unsupported } from "../errors.ts";
import type { Interp } from "../interp.ts";
import type { Channel } from "./channel.ts";
import { environment, nativePath } from "./paths.ts";
import { system } from "./posix.ts";
import { type Failure, runPrograms, type Stage } from "./programs.ts";

const REDIRECTION = /^(<<|<@|<|2>@|2>>|2>|>>&|>>|>&@|>&|>@|>)(.*)$/s;
export interface Finished {
  readonly output: Buffer;
  /** What the programs wrote to standard error, unless that was redirected. */
  readonly errors: string;
  /** How the last program that failed ended. */
  readonly failure?: Failure;
}

/** The programs and redirections of `exec`. What they print is gathered in temporary files. */
export class Pipeline {
  private readonly stages: Stage[] = [{ words: [], pipesErrors: false }];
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
      } else stage.words.push(stage.words.length ? word : nativePath(interp, word));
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
    const failure = runPrograms(this.stages, [input, output, errors ?? output], environment(this.interp), this.folder);
    this.interp.checkInterrupt();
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
