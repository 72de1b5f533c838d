import type { MessagePort } from "node:worker_threads";
import type { Outcome, Startup } from "../shell-api.ts";
import type { Key } from "./keyboard.ts";

/** Slots of the integers that both threads share, since a running command cannot receive messages. */
export const INTERRUPTED = 0;
export const BACKLOG = 1;
export const ANSWERED = 2;
export const COLUMNS = 3;
export const ROWS = 4;
export const SLOT_COUNT = 5;

/** The worker waits while it is this far ahead of the terminal, which bounds memory and the delay of Ctrl-C. */
export const BACKLOG_LIMIT = 1 << 17;
const MESSAGE_OVERHEAD = 64;

export interface WorkerSetup {
  readonly startup: Startup;
  readonly shared: Int32Array;
  readonly answers: MessagePort;
}

/** What the prompt asks of a worker that runs no command. `before` is the entry up to the cursor. */
export type Request =
  | { readonly kind: "run"; readonly script: string }
  | { readonly kind: "complete"; readonly before: string }
  | { readonly kind: "status" };

export interface Choice {
  readonly name: string;
  /** The name as Tcl needs it. */
  readonly text: string;
  /** What follows it if it is the only one. */
  readonly ending: string;
  readonly note: string | undefined;
}

/** What could replace the text from `start` to the cursor. */
export interface Completion {
  readonly start: number;
  /** How all of them begin, even those left out. */
  readonly common: string;
  readonly choices: readonly Choice[];
  readonly hasMore: boolean;
}

/** Groups of short items, which may be coloured. A group is best kept on one row. */
export type StatusItems = readonly (readonly string[])[];

/** The worker blocks until one of these is answered. */
export type Question =
  | { readonly kind: "read-line" | "read-key" | "is-watching" }
  | { readonly kind: "change-directory"; readonly path: string };

export interface Answer {
  readonly line?: string;
  readonly key?: Key;
  /** Whether nothing has been typed or pasted ahead. */
  readonly isWatching?: boolean;
  /** Plain fields, because cloning an Error drops its code. */
  readonly failure?: Pick<NodeJS.ErrnoException, "message" | "code" | "errno" | "syscall">;
}

/** The only control characters in any text here are our own colours. */
export type WorkerMessage =
  | Question
  | { readonly kind: "stdout" | "stderr"; readonly text: string }
  | { readonly kind: "progress"; readonly text: string | undefined; readonly done: number | undefined }
  | { readonly kind: "full-screen"; readonly rows: readonly string[] | undefined }
  | { readonly kind: "finished"; readonly outcome: Outcome }
  | { readonly kind: "completion"; readonly before: string; readonly completion: Completion }
  | { readonly kind: "status"; readonly items: StatusItems; readonly commands: readonly string[] };

/** What a message adds to the backlog until it is received. */
export function weightOf(message: WorkerMessage): number {
  return MESSAGE_OVERHEAD + (("text" in message && message.text?.length) || 0);
}
