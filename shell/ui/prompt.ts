import type { Outcome } from "../shell-api.ts";
import { isComplete } from "../tcl/is-complete.ts";
import { withoutControls } from "./characters.ts";
import { type Editor, edit, emptyEditor, submits } from "./editor.ts";
import type { Engine, EngineListener } from "./engine.ts";
import { History } from "./history.ts";
import type { Input, Size } from "./input-layout.ts";
import { KeyQueue } from "./key-queue.ts";
import type { Key } from "./keyboard.ts";
import type { View } from "./prompt-view.tsx";
import type { Frame, Screen } from "./screen.ts";
import type { Terminal } from "./terminal.ts";

const COMMAND_PROMPTS = { prompt: "slackwater> ", continuation: "       ...> " };
const NO_PROMPTS = { prompt: "", continuation: "" };
const PATIENCE_MILLISECONDS = 300;
const STILL_STOPPING = "Stopping... Ctrl-\\ quits Slackwater at once.";

export interface PromptSetup {
  readonly engine: Engine;
  readonly terminal: Terminal;
  readonly historyPath: string;
  drawView(view: View, size: Size): Frame;
  leave(code: number): void;
}

/** `answering` is a command waiting in `gets stdin`; `leaving` is the `exit` that Ctrl-D runs. */
type Phase = "editing" | "running" | "answering" | "leaving" | "ended";

function asLines(text: string): string {
  return text === "" || text.endsWith("\n") ? text : `${text}\n`;
}

/** Passes keys to the editor, entries to the engine, and what the engine says to the screen. */
export class Prompt implements EngineListener {
  private readonly engine: Engine;
  private readonly screen: Screen;
  private readonly history: History;
  private readonly keys = new KeyQueue();
  private phase: Phase = "running";
  private editor: Editor = emptyEditor();
  private progressText?: string;
  private patience?: NodeJS.Timeout;
  private isSlowToStop = false;

  constructor(private readonly setup: PromptSetup) {
    this.engine = setup.engine;
    this.screen = setup.terminal.screen;
    this.history = new History(setup.historyPath, (message) => this.stderr(`Warning: ${message}\n`));
  }

  press(key: Key): void {
    if (key.name === "ctrl-\\" && !this.isTyping) this.setup.terminal.die("SIGTERM");
    else if (key.name === "ctrl-z") this.setup.terminal.suspend();
    else if (key.name === "ctrl-c") this.cancel();
    else this.keys.add(key);
    // Text waits for the rest of its chunk, to be inserted in one piece.
    if (key.text === undefined) this.proceed();
    else queueMicrotask(() => this.proceed());
  }

  stdout(text: string): void {
    this.screen.print(text);
  }

  stderr(text: string, style: "warning" | "error" = "warning"): void {
    this.screen.print(text, style);
    if (!process.stderr.isTTY) process.stderr.write(text);
  }

  progress(text: string | undefined): void {
    this.progressText = text;
    this.refresh();
  }

  lineWanted(): void {
    this.phase = "answering";
    this.editor = emptyEditor([], this.editor.cut);
    // Ctrl-C may have crossed the question on its way here.
    if (this.patience) this.answer(undefined);
    this.proceed();
  }

  finished(outcome: Outcome): void {
    this.screen.endLine();
    if (outcome.kind === "error") this.stderr(asLines(outcome.message), "error");
    if (outcome.kind === "done") this.stdout(asLines(outcome.result));
    if (outcome.kind === "exit") this.end(outcome.code);
    else if (this.phase === "leaving") this.end(outcome.kind === "error" ? 1 : 0);
    else this.startEntry();
    this.proceed();
  }

  died(cause: string): void {
    if (this.phase === "ended") return;
    this.screen.endLine();
    this.stderr(`Error: Slackwater ${cause}.\n`, "error");
    this.end(1);
  }

  private get isTyping(): boolean {
    return this.phase === "editing" || this.phase === "answering";
  }

  private get input(): Input {
    const { text, cursor } = this.editor;
    return { text, cursor, ...(this.phase === "editing" ? COMMAND_PROMPTS : NO_PROMPTS) };
  }

  /** Handles the waiting keys, up to one that starts a command. */
  private proceed(): void {
    while (this.isTyping) {
      const key = this.keys.take();
      if (!key) break;
      if (key.name === "ctrl-l") this.screen.clear();
      else if (key.name === "ctrl-d" && this.editor.text === "") this.endInput();
      else if (submits(this.editor, key, this.phase === "editing" ? isComplete : () => true)) this.submit();
      else this.editor = edit(this.editor, key);
    }
    this.refresh();
  }

  private submit(): void {
    const { text } = this.editor;
    this.echo();
    if (this.phase === "answering") this.answer(text);
    else if (text.trim() === "") this.startEntry();
    else {
      this.history.add(text);
      this.run(text, "running");
    }
  }

  private run(script: string, phase: Phase): void {
    this.phase = phase;
    this.engine.run(script);
  }

  private answer(line: string | undefined): void {
    this.phase = "running";
    this.engine.giveLine(line);
  }

  private endInput(): void {
    this.echo();
    if (this.phase === "answering") this.answer(undefined);
    // Through the shell, so that files a script left open are written out.
    else this.run("exit", "leaving");
  }

  /** Like a terminal's own Ctrl-C, this drops what was typed ahead. */
  private cancel(): void {
    this.proceed();
    this.keys.clear();
    if (this.isTyping) this.echo("^C");
    if (this.phase === "editing") this.startEntry();
    else if (this.phase !== "ended") this.interrupt();
  }

  private interrupt(): void {
    this.engine.interrupt();
    if (this.phase === "answering") this.answer(undefined);
    clearTimeout(this.patience);
    this.patience = setTimeout(() => {
      this.engine.interruptChildren();
      this.isSlowToStop = true;
      this.refresh();
    }, PATIENCE_MILLISECONDS);
  }

  private startEntry(): void {
    clearTimeout(this.patience);
    this.patience = undefined;
    this.isSlowToStop = false;
    this.progressText = undefined;
    this.phase = "editing";
    this.editor = emptyEditor(this.history.entries, this.editor.cut);
  }

  /** Moves the entry from the live area to the scrollback, where the terminal does the wrapping. */
  private echo(ending = ""): void {
    const { text, prompt, continuation } = this.input;
    this.screen.show(undefined);
    for (const [index, line] of withoutControls(text + ending)
      .split("\n")
      .entries()) {
      this.screen.print(index === 0 ? prompt : continuation, "prompt");
      this.screen.print(`${line}\n`);
    }
  }

  private view(): View | undefined {
    if (this.isTyping) return { kind: "input", input: this.input };
    const text = this.isSlowToStop ? STILL_STOPPING : this.progressText;
    return text ? { kind: "busy", text } : undefined;
  }

  private refresh(): void {
    if (this.phase === "ended") return;
    const view = this.view();
    this.screen.show(view && { draw: (size) => this.setup.drawView(view, size), beside: this.phase === "answering" });
  }

  private end(code: number): void {
    clearTimeout(this.patience);
    this.phase = "ended";
    this.setup.leave(code);
  }
}
