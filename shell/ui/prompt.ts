import { withoutControls } from "../control-characters.ts";
import { asLines, type Outcome } from "../shell-api.ts";
import { isComplete } from "../tcl/is-complete.ts";
import { Activity } from "./activity.ts";
import { submits } from "./editor.ts";
import type { Engine, EngineListener } from "./engine.ts";
import type { Completion, StatusItems } from "./engine-protocol.ts";
import { Entry } from "./entry.ts";
import { drawPlainly, echoEntry, entryView } from "./entry-view.ts";
import { History } from "./history.ts";
import type { Size } from "./input-layout.ts";
import { KeyQueue } from "./key-queue.ts";
import type { Key } from "./keyboard.ts";
import type { View } from "./prompt-view.tsx";
import type { Frame, Screen } from "./screen.ts";
import type { Terminal } from "./terminal.ts";

export interface PromptSetup {
  readonly engine: Engine;
  readonly terminal: Terminal;
  readonly historyPath: string;
  leave(code: number): void;
}

/**
 * `answering` is a command waiting in `gets stdin`, and `viewing` one on the full screen waiting for a key.
 * `leaving` is the `exit` that Ctrl-D runs.
 */
type Phase = "editing" | "completing" | "running" | "answering" | "viewing" | "leaving" | "ended";

/** Passes keys to the entry, entries to the engine, and what the engine says to the screen. */
export class Prompt implements EngineListener {
  private readonly engine: Engine;
  private readonly screen: Screen;
  private readonly history: History;
  private readonly keys = new KeyQueue();
  private readonly activity = new Activity(() => this.refresh());
  private phase: Phase = "running";
  private entry = new Entry([], "");
  private commands: readonly string[] = [];
  /** `due` until it is asked for, which waits until nothing is typed ahead. */
  private statusItems: StatusItems | "due" = "due";
  private drawView: (view: View, size: Size) => Frame | undefined = drawPlainly;
  private page: readonly string[] | undefined;

  constructor(private readonly setup: PromptSetup) {
    this.engine = setup.engine;
    this.screen = setup.terminal.screen;
    this.history = new History(setup.historyPath, (message) => this.stderr(`Warning: ${message}\n`));
    this.activity.start();
  }

  drawWith(drawView: (view: View, size: Size) => Frame): void {
    this.drawView = drawView;
    this.refresh();
  }

  press(key: Key): void {
    if (key.name === "ctrl-\\" && this.phase !== "editing" && this.phase !== "answering")
      this.setup.terminal.die("SIGTERM");
    else if (key.name === "ctrl-z") this.setup.terminal.suspend();
    else if (key.name === "ctrl-c") this.cancel();
    else if (key.name !== "resize" || this.page) this.keys.add(key);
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

  progress(text: string | undefined, done: number | undefined): void {
    // Drawn at the next tick, so that a command that reports often spends no time on drawing.
    this.activity.update(text, done);
  }

  lineWanted(): void {
    this.entry = new Entry([], this.entry.editor.cut);
    this.waitForUser("answering");
  }

  keyWanted(): void {
    this.waitForUser("viewing");
  }

  isWatching(): boolean {
    return this.keys.isEmpty;
  }

  fullScreen(rows: readonly string[] | undefined): void {
    // The rest of a pasted script is for the prompt. Taken as keys, it could swap cells.
    if (!this.page) this.keys.holdPasted();
    if (!rows) this.keys.releaseHeld();
    this.page = rows;
    this.refresh();
  }

  completed(before: string, completion: Completion): void {
    if (this.phase !== "completing" || before !== this.entry.beforeCursor) return;
    this.phase = "editing";
    this.entry.complete(completion);
    this.proceed();
  }

  status(items: StatusItems, commands: readonly string[]): void {
    // Otherwise a command has been sent since it was asked for.
    if (this.statusItems !== "due") this.statusItems = items;
    this.commands = commands;
    this.refresh();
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
    this.stderr(`Error: Slackwater ${withoutControls(cause)}.\n`, "error");
    this.end(1);
  }

  private get isAtPrompt(): boolean {
    return this.phase === "editing" || this.phase === "completing";
  }

  private waitForUser(phase: Phase): void {
    this.phase = phase;
    this.activity.pause();
    // Ctrl-C may have crossed the question on its way here.
    if (this.activity.isStopping) this.answer({});
    this.proceed();
  }

  /** Handles the waiting keys, up to one that needs the engine. */
  private proceed(): void {
    while (!this.keys.isEmpty) {
      if (this.phase === "viewing") this.answer({ key: this.keys.takeOne() });
      else if (this.phase === "editing" || this.phase === "answering") this.type(this.keys.take());
      else break;
    }
    if (this.phase === "editing" && this.statusItems === "due") {
      this.statusItems = [];
      this.engine.request({ kind: "status" });
    }
    this.refresh();
  }

  private type(key: Key): void {
    const { entry } = this;
    const isTcl = this.phase === "editing";
    if (entry.intercept(key)) return;
    if (key.name === "ctrl-l") this.screen.clear();
    else if (key.name === "ctrl-d" && entry.editor.text === "") this.endInput();
    else if (submits(entry.editor, key, isTcl ? isComplete : () => true)) this.submit();
    else if (isTcl && entry.completes(key)) {
      this.phase = "completing";
      this.engine.request({ kind: "complete", before: entry.beforeCursor });
    } else entry.press(key);
  }

  private submit(): void {
    const { text } = this.entry.editor;
    this.echo();
    if (this.phase === "answering") this.answer({ line: text });
    else if (text.trim() === "") this.startEntry();
    else {
      this.history.add(text);
      this.run(text, "running");
    }
  }

  private run(script: string, phase: Phase): void {
    this.phase = phase;
    this.statusItems = "due";
    this.activity.start();
    this.engine.request({ kind: "run", script });
  }

  private answer(answer: { line?: string; key?: Key }): void {
    this.phase = "running";
    this.activity.start();
    this.engine.answer(answer);
  }

  private endInput(): void {
    this.echo();
    if (this.phase === "answering") this.answer({});
    // Through the shell, so that files a script left open are written out.
    else this.run("exit", "leaving");
  }

  /** Like a terminal's own Ctrl-C, this drops what was typed ahead. */
  private cancel(): void {
    this.proceed();
    this.keys.clear();
    if (this.isAtPrompt || this.phase === "answering") this.echo("^C");
    if (this.isAtPrompt) this.startEntry();
    else if (this.phase !== "ended") {
      this.engine.interrupt();
      if (this.phase === "answering" || this.phase === "viewing") this.answer({});
      this.activity.stop(() => this.engine.interruptChildren());
    }
  }

  private startEntry(): void {
    this.activity.end();
    this.phase = "editing";
    this.entry = new Entry(this.history.entries, this.entry.editor.cut);
  }

  private echo(ending = ""): void {
    this.screen.show(undefined);
    if (this.isAtPrompt) echoEntry(this.entry.editor.text + ending, this.commands, this.screen);
    else this.screen.print(`${withoutControls(this.entry.editor.text + ending)}\n`);
  }

  private view(): View | undefined {
    const { entry, commands, statusItems } = this;
    if (this.isAtPrompt) return entryView(entry, commands, statusItems === "due" ? [] : statusItems);
    if (this.phase === "answering") return { kind: "input", input: { ...entry.editor, prompt: "", continuation: "" } };
    const { progress } = this.activity;
    return progress && { kind: "busy", progress };
  }

  private refresh(): void {
    if (this.phase === "ended") return;
    // Worked out when it is drawn, which is far less often.
    const draw = (size: Size): Frame | undefined => {
      const view = this.view();
      return view && this.drawView(view, size);
    };
    this.screen.show({ draw, beside: this.phase === "answering" }, this.page);
  }

  private end(code: number): void {
    this.activity.end();
    this.phase = "ended";
    this.setup.leave(code);
  }
}
