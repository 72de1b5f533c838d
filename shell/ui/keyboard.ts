import { emitKeypressEvents, type Interface, type Key as Keypress } from "node:readline";
import type { Readable } from "node:stream";

/** Text to insert, or a key by name: `left`, `ctrl-a`, `alt-b`, `enter`, `pasted-enter`. */
export type Key =
  { readonly name: "text" | "pasted"; readonly text: string } | { readonly name: string; readonly text?: never };

const PRINTABLE = /^\P{Cc}+$/u;
/** Node gives these no name, or a misleading one. */
const NAMES: Record<string, string | undefined> = {
  "\x1b": "escape",
  "\x1b\x1b": "escape",
  "\x1b.": "alt-.",
  "\x1b[Z": "shift-tab",
  "\x1c": "ctrl-\\",
  "\x1f": "ctrl-_",
};
/** How long a lone Escape waits to become the start of another key. Node's half second feels like a hang. */
const ESCAPE_MILLISECONDS = 60;

function nameOf({ name, ctrl, meta, sequence = "" }: Keypress): string {
  return NAMES[sequence] ?? `${ctrl ? "ctrl-" : ""}${meta ? "alt-" : ""}${name === "return" ? "enter" : name}`;
}

/**
 * Reports every key in order. Ink's `useInput` cannot: it takes a chunk such as "ab\rcd\r" for one key,
 * and Backspace for Delete.
 */
export function readKeys(input: Readable, onKey: (key: Key) => void): void {
  let isPasting = false;
  let previous: string | undefined;
  // Linux hands over a Ctrl-D that was typed before raw mode began as a zero byte, in the first read.
  let isFirstRead = true;
  setImmediate(() =>
    setImmediate(() => {
      isFirstRead = false;
    }),
  );

  emitKeypressEvents(input, { escapeCodeTimeout: ESCAPE_MILLISECONDS } as unknown as Interface);
  input.on("keypress", (_text: string | undefined, press: Keypress) => {
    const { sequence = "" } = press;
    const endsCrLf = previous === "\r" && sequence === "\n";
    previous = sequence;
    if (endsCrLf) return;
    if (sequence === "\x1b[200~" || sequence === "\x1b[201~") isPasting = sequence === "\x1b[200~";
    else if (isPasting && (sequence === "\r" || sequence === "\n")) onKey({ name: "pasted-enter" });
    else if (PRINTABLE.test(sequence) || (isPasting && sequence === "\t"))
      onKey({ name: isPasting ? "pasted" : "text", text: sequence });
    else if (isFirstRead && sequence === "\0") onKey({ name: "ctrl-d" });
    else onKey({ name: nameOf(press) });
  });
}
