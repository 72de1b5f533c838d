import { createInterface } from "node:readline";
import { withoutControls } from "../control-characters.ts";
import { progressLines } from "../progress-lines.ts";
import { asLines, type Outcome, PROMPTS } from "../shell-api.ts";
import { isComplete } from "../tcl/is-complete.ts";
import type { Engine, EngineListener } from "./engine.ts";
import type { StatusItems } from "./engine-protocol.ts";

type Phase = "editing" | "running" | "summing-up" | "answering" | "leaving" | "ended";

/** The prompt for a terminal that obeys no codes. The terminal edits each line, and its modes are never changed. */
export class DumbPrompt implements EngineListener {
  readonly progress = progressLines((line) => this.stderr(line));
  private readonly lines: string[] = [];
  private phase: Phase = "running";
  private entry = "";
  private hasInputEnded = false;
  private isMidLine = false;
  private lastStatus = "";

  constructor(
    private readonly engine: Engine,
    private readonly leave: (code: number) => void,
  ) {
    createInterface({ input: process.stdin, terminal: false })
      .on("line", (line) => {
        this.lines.push(line);
        this.proceed();
      })
      .on("close", () => {
        this.hasInputEnded = true;
        this.proceed();
      });
    process.on("SIGINT", () => this.cancel());
  }

  stdout(text: string): void {
    if (text !== "") this.isMidLine = !text.endsWith("\n");
    process.stdout.write(text);
  }

  stderr(text: string): void {
    process.stderr.write(text);
  }

  lineWanted(): void {
    this.phase = "answering";
    this.proceed();
  }

  finished(outcome: Outcome): void {
    if (this.isMidLine) this.stdout("\n");
    if (outcome.kind === "error") this.stderr(asLines(outcome.message));
    if (outcome.kind === "done") this.stdout(asLines(outcome.result));
    if (outcome.kind === "exit") this.end(outcome.code);
    else if (this.phase === "leaving") this.end(outcome.kind === "error" ? 1 : 0);
    else if (this.lines.length > 0) this.startEntry();
    else {
      this.phase = "summing-up";
      this.engine.request({ kind: "status" });
    }
  }

  /** Printed when it has news, as it cannot be redrawn. */
  status(items: StatusItems): void {
    if (this.phase !== "summing-up") return;
    const text = items.map((group) => `${group.join("   ")}\n`).join("");
    const figures = text.replace(/ \([-+][^)]*\)/g, "");
    if (figures !== this.lastStatus) this.stdout(text);
    this.lastStatus = figures;
    this.startEntry();
  }

  died(cause: string): void {
    if (this.phase === "ended") return;
    this.stderr(`Error: Slackwater ${withoutControls(cause)}.\n`);
    this.end(1);
  }

  private startEntry(): void {
    this.phase = "editing";
    this.entry = "";
    process.stdout.write(PROMPTS.prompt);
    this.proceed();
  }

  private proceed(): void {
    while ((this.phase === "editing" || this.phase === "answering") && (this.lines.length > 0 || this.hasInputEnded)) {
      const line = this.lines.shift();
      this.isMidLine = line === undefined;
      if (this.phase === "answering") this.answer(line);
      else if (line === undefined) this.run("exit", "leaving");
      else {
        this.entry += `${line}\n`;
        if (isComplete(this.entry)) this.run(this.entry, "running");
        else process.stdout.write(PROMPTS.continuation);
      }
    }
  }

  private run(script: string, phase: Phase): void {
    this.phase = phase;
    this.engine.request({ kind: "run", script });
  }

  private answer(line: string | undefined): void {
    this.phase = "running";
    this.engine.answer({ line });
  }

  private cancel(): void {
    this.lines.length = 0;
    this.stdout("\n");
    if (this.phase === "editing") this.startEntry();
    else this.engine.interrupt();
    if (this.phase === "answering") this.answer(undefined);
  }

  private end(code: number): void {
    this.phase = "ended";
    this.leave(code);
  }
}
