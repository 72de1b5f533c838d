export const PROMPTS = { prompt: "slackwater> ", continuation: "       ...> " };

/** With a line ending, unless it is empty. */
export function asLines(text: string): string {
  return text === "" || text.endsWith("\n") ? text : `${text}\n`;
}

/** The screen that output is going to. */
export interface TerminalTraits {
  readonly columns: number;
  readonly colour: boolean;
}

/** What a shell needs from the place it runs in: a batch process, or the worker behind the prompt. */
export interface ShellHost {
  /** A terminal is sent no control characters, unless `isPainted` says that the only ones are our own colours. */
  stdout(text: string, isPainted?: boolean): void;
  stderr(text: string): void;
  /** The state of a long command, replacing the last; `undefined` when it ends. `done` is from 0 to 1. */
  progress(text: string | undefined, done?: number): void;
  /** Polled by long loops. True stops the running command. */
  interrupted(): boolean;
  /** One line for `gets stdin`, without its ending; `undefined` at the end of input. */
  readLine(): string | undefined;
  /** Nothing when the output is piped, diverted or redirected. */
  terminal?(): TerminalTraits | undefined;
  /** Replaces `process.chdir`, which a worker thread lacks. */
  changeDirectory?(path: string): void;
  /** Returns when the user leaves the browser. Only the prompt has one. */
  browse?(): void;
}

/** What the command line asks for before any prompt. Plain data, so that it can cross to a worker. */
export interface Startup {
  readonly splash: boolean;
  readonly init: boolean;
  readonly demo: boolean;
  readonly threads?: number;
  /** The descriptor of the open log. */
  readonly log?: number;
  readonly commands?: string;
  readonly script?: string;
  readonly scriptArguments: readonly string[];
}

export type Outcome =
  | { readonly kind: "done"; readonly result: string }
  | { readonly kind: "error"; readonly message: string }
  | { readonly kind: "exit"; readonly code: number };

/** An interpreter with Slackwater's commands. Neither method throws. */
export interface Shell {
  start(startup: Startup): Outcome;
  /** Runs complete Tcl typed at the prompt. The result or message is ready to show. */
  run(script: string): Outcome;
}
