import { wantsColour } from "../terminal-traits.ts";
import { Screen } from "./screen.ts";

const MARK_PASTES = "\x1b[?2004h";
const UNMARK_PASTES = "\x1b[?2004l";
const ERASE_ROW = "\r\x1b[K";
const FATAL_SIGNALS = ["SIGTERM", "SIGHUP", "SIGQUIT"] as const;

/** The terminal's modes, from construction until `restore` or the end of the process. */
export class Terminal {
  readonly screen = new Screen(process.stdout, wantsColour());
  private isTaken = false;

  constructor() {
    process.on("exit", () => this.restore());
    for (const signal of FATAL_SIGNALS) process.on(signal, () => this.die(signal));
    // These fail only when the terminal has gone.
    for (const stream of [process.stdin, process.stdout]) stream.on("error", () => this.die("SIGHUP"));
    process.stdin.on("end", () => this.die("SIGHUP"));
    this.take();
  }

  restore(): void {
    if (!this.isTaken) return;
    this.isTaken = false;
    this.screen.release();
    process.stdout.write(UNMARK_PASTES);
    process.stdin.setRawMode(false);
    process.stdin.pause();
  }

  /** Returns when the job is continued. */
  suspend(): void {
    this.restore();
    // The whole job, as the terminal itself would: under `npm start` the user's shell waits for npm, not for us.
    process.kill(0, "SIGTSTP");
    this.take();
    process.stdin.resume();
  }

  /** Ends by a signal, because `process.exit` waits for a worker that may be stuck in a system call. */
  die(signal: NodeJS.Signals): void {
    this.restore();
    process.removeAllListeners(signal);
    process.kill(process.pid, signal);
  }

  private take(): void {
    this.isTaken = true;
    process.stdin.setRawMode(true);
    // The terminal has echoed what was typed so far, and the prompt will show it again.
    process.stdout.write(ERASE_ROW + MARK_PASTES);
  }
}
