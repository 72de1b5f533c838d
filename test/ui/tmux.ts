import { execFileSync, spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { root } from "../support/needs.ts";
import { scratchFolder } from "../support/scratch.ts";

export const POLLING = { interval: 40, timeout: 60_000 };

/** Records the process id, and afterwards the exit code and whether the terminal's modes are as they were. */
const WRAPPER = `
trap : INT
modes=$(stty -g)
sh -c 'echo $$ > pid; exec "$@"' sh "$@"
code=$?
[ "$(stty -g)" = "$modes" ] && echo "left with $code, terminal restored" || echo "left with $code, terminal spoilt"
exec cat -v
`;

const withoutFooter = (rows: string[]) => rows.slice(0, rows.findLastIndex((row) => !/^[│⠀-⣿]/.test(row)) + 1);

interface Options {
  args?: string[];
  env?: Record<string, string>;
  home?: string;
  size?: [columns: number, rows: number];
}

/** The built program in a terminal, by default of 60 columns and 12 rows. */
export function openTerminal({ args = [], env = {}, home = scratchFolder(), size = [60, 12] }: Options = {}) {
  const server = ["-u", "-f", "/dev/null", "-S", join(scratchFolder(), "socket")];
  const environment = { PATH: process.env.PATH, HOME: home, LANG: "C.UTF-8", ...env };
  const tmux = (...words: string[]) =>
    execFileSync("tmux", [...server, ...words], { encoding: "utf8", env: environment, maxBuffer: 1 << 26 });
  // tmux sets TERM itself.
  const term = env.TERM ? ["env", `TERM=${env.TERM}`] : [];
  const program = [...term, process.execPath, join(root, "dist/slackwater.js"), "-no_splash", ...args];
  tmux(
    ...["set", "-g", "history-limit", "110000", ";"],
    ...["new-session", "-d", "-x", `${size[0]}`, "-y", `${size[1]}`, "-c", home, "sh", "-c", WRAPPER, "sh", ...program],
  );
  onTestFinished(() => void spawnSync("tmux", [...server, "kill-server"]));

  const capture = (...flags: string[]) =>
    tmux("capture-pane", "-p", ...flags)
      .trimEnd()
      .split("\n")
      .map((row) => row.trimEnd());
  return {
    home,
    tmux,
    capture,
    /** Key names or text, sent in one chunk. */
    keys: (...keys: string[]) => void tmux("send-keys", ...keys),
    paste(text: string) {
      writeFileSync(join(home, "pasted"), text);
      tmux("load-buffer", join(home, "pasted"), ";", "paste-buffer", "-p");
    },
    /** Everything in the scrollback and on the screen, with wrapped lines joined. */
    transcript: () => withoutFooter(capture("-J", "-S", "-")),
    /** Waits until the screen ends with these rows, but for the status line or spinner. */
    shows: (...rows: unknown[]) =>
      expect.poll(() => withoutFooter(capture()).slice(-rows.length), POLLING).toEqual(rows),
    /** Waits until this is anywhere on the screen, and gives the screen. */
    async holds(wanted: string | RegExp) {
      let screen = "";
      await expect.poll(() => (screen = capture().join("\n")), POLLING).toMatch(wanted);
      return screen;
    },
    hasCursorAt: (column: number, row: number) =>
      expect
        .poll(() => tmux("display", "-p", "#{cursor_x} #{cursor_y} #{cursor_flag}").trim(), POLLING)
        .toBe(`${column} ${row} 1`),
  };
}

export async function openPrompt(options?: Options) {
  const terminal = openTerminal(options);
  await terminal.shows("slackwater>");
  return terminal;
}
