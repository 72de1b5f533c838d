import type { Value } from "./values.ts";

export interface Location {
  readonly file: string;
  readonly line: number;
}

/** One piece of text that was parsed. Bodies written inside it share it, and its line numbers. */
export interface Source {
  readonly file?: string;
}

/** A command as it was written. */
export interface Site {
  readonly source: Source;
  readonly line: number;
  readonly text: string;
}

export const TOO_DEEP = "too many nested evaluations (infinite loop?)";
const LONGEST_QUOTED_COMMAND = 150;

export function shortened(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most)}...` : text;
}

/** An error that `catch` can trap. It gathers its Tcl stack on the way out. */
export class TclError extends Error {
  /** The innermost failing command that came from a file. */
  where?: Location;
  /** The file locations of the failing command and those around it, innermost first. */
  readonly frames: Location[] = [];
  errorInfo: string;
  /** Options given to `return` beyond the standard ones. */
  options?: ReadonlyMap<string, Value>;
  private hasStack = false;
  private quoted?: Site;
  private skipsNextCommand = false;

  constructor(
    message: string,
    public errorCode: Value = "NONE",
  ) {
    // Scripts catch errors in hot loops, and the JavaScript stack, which is slow to capture, is never shown.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(message);
    Error.stackTraceLimit = stackTraceLimit;
    this.name = "TclError";
    this.errorInfo = message;
  }

  /** Starts the stack from a script's own text, which may stand in for the command that raised the error. */
  startStack(info: string, replacesCommand: boolean): void {
    this.errorInfo = info;
    this.hasStack = true;
    this.skipsNextCommand = replacesCommand;
  }

  /** Records a command that the error passed through. Like tclsh, quotes only the innermost one of each body. */
  leaveCommand(site: Site): this {
    const { file } = site.source;
    const last = this.frames.at(-1);
    if (file !== undefined && (last?.file !== file || last.line !== site.line)) {
      this.frames.push({ file, line: site.line });
      this.where ??= this.frames[0];
    }
    if (this.quoted?.source === site.source) return this;
    if (!this.skipsNextCommand) {
      const verb = this.hasStack ? "invoked from within" : "while executing";
      this.errorInfo += `\n    ${verb}\n"${shortened(site.text, LONGEST_QUOTED_COMMAND)}"`;
    }
    this.skipsNextCommand = false;
    this.hasStack = true;
    this.quoted = site;
    return this;
  }

  /** Records the end of a body that began on `firstLine`, with a label such as `procedure "f"`. */
  leaveBody(firstLine: number, label?: string): this {
    if (label) this.errorInfo += `\n    (${label} line ${this.lineIn(firstLine)})`;
    this.quoted = undefined;
    return this;
  }

  /** The line of the failing command within a body that began on `firstLine`. */
  lineIn(firstLine: number): number {
    return this.quoted ? this.quoted.line - firstLine + 1 : 1;
  }
}

/** Thrown by `exit`. No script can trap it. */
export class TclExit extends Error {
  constructor(readonly code: number) {
    super(`exit ${code}`);
    this.name = "TclExit";
  }
}

/** Thrown when the host asks to stop. No script can trap it, but `finally` bodies run. */
export class TclInterrupt extends Error {
  constructor() {
    super("interrupted");
    this.name = "TclInterrupt";
  }
}

/** Whatever a command threw, as a Tcl error. An exit, an interrupt or a signal is thrown on. */
export function toTclError(thrown: unknown): TclError {
  if (thrown instanceof TclError) return thrown;
  if (thrown instanceof TclExit || thrown instanceof TclInterrupt || !(thrown instanceof Error)) throw thrown;
  if (thrown.message.includes("call stack size") || thrown.message.endsWith("Stack overflow")) {
    return new TclError(TOO_DEEP, "TCL LIMIT STACK");
  }
  const tooLarge = thrown instanceof RangeError && /^Invalid (string|array) length|BigInt size/.test(thrown.message);
  const error = new TclError(tooLarge ? "result exceeds max size for a Tcl value" : thrown.message);
  error.cause = thrown;
  return error;
}

export function wrongArguments(usage: string): TclError {
  return new TclError(`wrong # args: should be "${usage}"`, "TCL WRONGARGS");
}

export function unsupported(what: string): TclError {
  return new TclError(`${what} is not supported by this Tcl interpreter`, "TCL UNSUPPORTED");
}
