import { withoutControls } from "./control-characters.ts";
import type { ShellHost } from "./shell-api.ts";

const MILLISECONDS_BETWEEN_LINES = 2000;

/** Progress where nothing can be redrawn: the first line of each long command at once, then one now and then. */
export function progressLines(write: (line: string) => void): ShellHost["progress"] {
  let lastLine = 0;
  return (text, done) => {
    if (text === undefined) lastLine = 0;
    else if (Date.now() - lastLine >= MILLISECONDS_BETWEEN_LINES) {
      lastLine = Date.now();
      write(`${withoutControls(text)}${done ? ` (${Math.floor(Math.min(done, 1) * 100)}% done)` : ""}\n`);
    }
  };
}
