import { writeFileSync } from "node:fs";
import { stripVTControlCharacters } from "node:util";
import { causeOf } from "../src/formats/files.ts";
import { withoutControls } from "./control-characters.ts";
import { asLines, type Outcome, PROMPTS, type ShellHost } from "./shell-api.ts";

/** What `-log` keeps: each entry and all that it printed, as plain text, written as it happens. */
export class Transcript {
  /** Passes everything on to the host that it wraps. */
  readonly host: ShellHost;
  private isMidLine = false;

  constructor(
    private readonly outside: ShellHost,
    private file: number | undefined,
  ) {
    this.host = {
      ...outside,
      stdout: (text, isPainted) => {
        this.write(isPainted && this.file !== undefined ? stripVTControlCharacters(text) : text);
        outside.stdout(text, isPainted);
      },
      stderr: (text) => {
        this.write(text);
        outside.stderr(text);
      },
    };
  }

  entry(script: string): void {
    if (this.file === undefined || script.trim() === "") return;
    this.writeLines(PROMPTS.prompt + script.trimEnd().replaceAll("\n", `\n${PROMPTS.continuation}`));
  }

  outcome(outcome: Outcome): Outcome {
    if (outcome.kind !== "exit") this.writeLines(outcome.kind === "done" ? outcome.result : outcome.message);
    return outcome;
  }

  private writeLines(text: string): void {
    this.write((this.isMidLine ? "\n" : "") + asLines(text));
  }

  private write(text: string): void {
    if (this.file === undefined || text === "") return;
    this.isMidLine = !text.endsWith("\n");
    try {
      writeFileSync(this.file, withoutControls(text));
    } catch (error) {
      this.file = undefined;
      this.outside.stderr(`Warning: the log stops here, as it cannot be written: ${causeOf(error)}\n`);
    }
  }
}
