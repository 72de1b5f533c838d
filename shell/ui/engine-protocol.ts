import type { MessagePort } from "node:worker_threads";
import type { Outcome, Startup } from "../shell-api.ts";

/** Slots of the integers that both threads share, since a running command cannot receive messages. */
export const INTERRUPTED = 0;
export const BACKLOG = 1;
export const ANSWERED = 2;
export const SLOT_COUNT = 3;

/** The worker waits while it is this far ahead of the terminal, which bounds memory and the delay of Ctrl-C. */
export const BACKLOG_LIMIT = 1 << 17;
const MESSAGE_OVERHEAD = 64;

export interface WorkerSetup {
  readonly startup: Startup;
  readonly shared: Int32Array;
  readonly answers: MessagePort;
}

/** The worker blocks until one of these is answered. */
export type Question = { readonly kind: "read-line" } | { readonly kind: "change-directory"; readonly path: string };

export interface Answer {
  readonly line?: string;
  /** Plain fields, because cloning an Error drops its code. */
  readonly failure?: Pick<NodeJS.ErrnoException, "message" | "code" | "errno" | "syscall">;
}

export type WorkerMessage =
  | Question
  | { readonly kind: "stdout" | "stderr"; readonly text: string }
  | { readonly kind: "progress"; readonly text: string | undefined }
  | { readonly kind: "finished"; readonly outcome: Outcome };

/** What a message adds to the backlog until it is received. */
export function weightOf(message: WorkerMessage): number {
  return MESSAGE_OVERHEAD + (("text" in message && message.text?.length) || 0);
}
