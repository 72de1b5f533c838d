import { type Site, TclError } from "./errors.ts";
import type { Namespace } from "./namespaces.ts";
import { asString, type Value } from "./values.ts";

export const OK = 0;
export const ERROR = 1;
export const RETURN = 2;
export const BREAK = 3;
export const CONTINUE = 4;

/**
 * A `return`, `break` or `continue` on its way out. It travels as a result, because throwing is far slower, and is
 * thrown only where a plain value is needed; the nearest script then makes it a result again.
 */
export class Signal {
  constructor(
    readonly code: number,
    readonly value: Value,
    /** How many procedures it leaves before `code` takes effect. */
    readonly level: number,
    readonly site: Site | undefined,
    readonly options?: ReadonlyMap<string, Value>,
    /** For `tailcall`: what to run once the procedure has ended. */
    readonly tail?: { readonly words: readonly Value[]; readonly from: Namespace },
  ) {}

  /** The code that `catch` sees. */
  get visibleCode(): number {
    return this.level > 0 ? RETURN : this.code;
  }
}

export type Result = Value | Signal;

export function valueOrThrow(result: Result): Value {
  if (result instanceof Signal) throw result;
  return result;
}

/** Gives effect to a signal that has no level left to leave. */
export function takeEffect({ code, value, site, options }: Signal, inReturnCommand: boolean): Result {
  if (code === OK) return value;
  if (code !== ERROR) return new Signal(code, value, code === RETURN ? 1 : 0, site, options);
  const error = new TclError(asString(value), options?.get("-errorcode"));
  const info = asString(options?.get("-errorinfo") ?? "");
  if (info) error.startStack(info, inReturnCommand);
  error.options = options;
  throw error;
}

/** What a `return` becomes on leaving one procedure or file. */
export function leaveLevel(signal: Signal): Result {
  const { code, value, level, site, options } = signal;
  if (level === 0) return signal;
  return level === 1 ? takeEffect(signal, false) : new Signal(code, value, level - 1, site, options);
}

export function strayError({ visibleCode: code, site }: Signal): TclError {
  const name = code === BREAK ? "break" : code === CONTINUE ? "continue" : undefined;
  const message = name ? `invoked "${name}" outside of a loop` : `command returned bad code: ${code}`;
  const error = new TclError(message, "TCL RESULT UNEXPECTED");
  return site ? error.leaveCommand(site) : error;
}
