import { fstatSync } from "node:fs";
import { isatty } from "node:tty";
import { withoutControls } from "./control-characters.ts";
import type { TerminalTraits } from "./shell-api.ts";

/** The first test spares a piped run from loading Node's terminal and network code. */
export function isTerminal(stream: number): boolean {
  return fstatSync(stream).isCharacterDevice() && isatty(stream);
}

export function isDumb(): boolean {
  return process.env.TERM === "dumb";
}

export function wantsColour(): boolean {
  return !process.env.NO_COLOR && !isDumb();
}

/** Of standard output, which must be a terminal. */
export function terminalTraits(): TerminalTraits {
  return { columns: process.stdout.columns || 80, colour: wantsColour() };
}

/** Text that a terminal only shows. Lines from Windows keep their look. */
export function forTerminal(text: string): string {
  return withoutControls(text.replaceAll("\r\n", "\n"));
}
