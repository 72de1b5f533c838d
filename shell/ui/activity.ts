const SPINNER = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏";
const TICK_MILLISECONDS = 125;
/** A command that is quicker than this shows nothing unless it reports progress. */
const QUIET_MILLISECONDS = 500;
const PATIENCE_MILLISECONDS = 300;

export interface Progress {
  readonly spinner: string;
  readonly elapsed: string;
  readonly text: string;
  /** From 0 to 1. */
  readonly done: number | undefined;
  readonly advice: string;
}

function elapsedText(milliseconds: number): string {
  const seconds = Math.floor(milliseconds / 1000);
  return seconds < 60 ? `${seconds} s` : `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
}

/** How the running command is doing. `changed` is called as time passes. */
export class Activity {
  /** Whether Ctrl-C has been pressed for it. */
  isStopping = false;
  private isSlowToStop = false;
  private report: Pick<Progress, "text" | "done"> | undefined;
  private since = 0;
  private ticker?: NodeJS.Timeout;
  private patience?: NodeJS.Timeout;

  constructor(private readonly changed: () => void) {}

  /** Also when it goes on after waiting for the user. */
  start(): void {
    this.since = performance.now();
    this.ticker ??= setInterval(this.changed, TICK_MILLISECONDS);
  }

  pause(): void {
    clearInterval(this.ticker);
    this.ticker = undefined;
  }

  end(): void {
    this.pause();
    clearTimeout(this.patience);
    this.report = undefined;
    this.isStopping = this.isSlowToStop = false;
  }

  update(text: string | undefined, done: number | undefined): void {
    this.report = text === undefined ? undefined : { text, done };
  }

  /** `insist` is called if it has not ended soon. */
  stop(insist: () => void): void {
    this.isStopping = true;
    clearTimeout(this.patience);
    this.patience = setTimeout(() => {
      insist();
      this.isSlowToStop = true;
      this.changed();
    }, PATIENCE_MILLISECONDS);
  }

  get progress(): Progress | undefined {
    const elapsed = performance.now() - this.since;
    if (!this.ticker || (!this.report && !this.isSlowToStop && elapsed < QUIET_MILLISECONDS)) return undefined;
    return {
      spinner: SPINNER[Math.floor(elapsed / TICK_MILLISECONDS) % SPINNER.length],
      elapsed: elapsedText(elapsed),
      text: this.report?.text ?? "",
      done: this.report?.done,
      advice: this.isSlowToStop ? "Stopping... Ctrl-\\ quits at once." : "Ctrl-C stops it",
    };
  }
}
