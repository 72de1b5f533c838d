import { type CommandTable, choose } from "../command.ts";
import { runScript, scriptOf } from "../compile.ts";
import { asStrings, attempt, dictOf, numericOf, peekList } from "../convert.ts";
import { TclError, TclInterrupt, toTclError } from "../errors.ts";
import type { Interp } from "../interp.ts";
import { ERROR, OK, RETURN, type Result, Signal, takeEffect } from "../signal.ts";
import { asString, Dict, type Value } from "../values.ts";
import { writeVariable } from "../variables.ts";

const CODE_NAMES = ["ok", "error", "return", "break", "continue"];

type Outcome = Result | TclError;

interface Handler {
  readonly code: number;
  readonly errorPrefix: readonly string[];
  readonly names: readonly string[];
  readonly body: Value;
}

function completionCode(word: Value): number {
  const code = CODE_NAMES.includes(asString(word)) ? CODE_NAMES.indexOf(asString(word)) : numericOf(word);
  if (Number.isSafeInteger(code)) return code as number;
  throw new TclError(
    `bad completion code "${asString(word)}": must be ok, error, return, break, continue, or an integer`,
  );
}

function checkedErrorCode(code: Value): Value {
  if (attempt(() => peekList(code))) return code;
  throw new TclError(`bad -errorcode value: expected a list but got "${asString(code)}"`);
}

function readReturnOptions(words: readonly Value[], options: Map<string, Value>): Map<string, Value> {
  for (let at = 0; at + 1 < words.length; at += 2) {
    const [name, value] = [asString(words[at]), words[at + 1]];
    if (name === "-options") {
      const nested = attempt(() => dictOf(value));
      if (!nested) throw new TclError(`bad -options value: expected dictionary but got "${asString(value)}"`);
      readReturnOptions(nested.toList().peek(), options);
    } else options.set(name, name === "-errorcode" ? checkedErrorCode(value) : value);
  }
  return options;
}

/** Errors by the options that `catch` gave for them, so that one thrown again with those keeps its first place. */
const caughtErrors = new WeakMap<Dict, TclError>();

function runReturn(args: readonly Value[], interp: Interp): Result {
  const value = args.length % 2 ? args[args.length - 1] : "";
  if (args.length < 2) return new Signal(OK, value, 1, interp.site);
  const options = readReturnOptions(args, new Map());
  const code = completionCode(options.get("-code") ?? OK);
  const levelWord = options.get("-level") ?? 1;
  const level = numericOf(levelWord) as number;
  if (!Number.isSafeInteger(level) || level < 0) {
    throw new TclError(`bad -level value: expected non-negative integer but got "${asString(levelWord)}"`);
  }
  options.delete("-code");
  options.delete("-level");
  const signal =
    code === RETURN
      ? new Signal(OK, value, level + 1, interp.site, options)
      : new Signal(code, value, level, interp.site, options);
  try {
    return signal.level === 0 ? takeEffect(signal, true) : signal;
  } catch (thrown) {
    const error = toTclError(thrown);
    const original = args[1] instanceof Dict ? caughtErrors.get(args[1]) : undefined;
    error.where = original?.where;
    error.frames.push(...(original?.frames ?? []));
    throw error;
  }
}

function trap(interp: Interp, body: Value): Outcome {
  try {
    return runScript(interp, scriptOf(body));
  } catch (thrown) {
    const error = toTclError(thrown);
    interp.recordError(error);
    return error;
  }
}

function codeOf(outcome: Outcome): number {
  return outcome instanceof TclError ? ERROR : outcome instanceof Signal ? outcome.visibleCode : OK;
}

function optionsOf(outcome: Outcome, body: Value): Dict {
  if (!(outcome instanceof TclError || outcome instanceof Signal)) return Dict.of(["-code", OK, "-level", 0]);
  const given = [...(outcome.options ?? [])].flat();
  if (outcome instanceof Signal) {
    const defaults = outcome.code === ERROR && !outcome.options?.has("-errorcode") ? ["-errorcode", "NONE"] : [];
    return Dict.of([...given, "-code", outcome.code, "-level", outcome.level, ...defaults]);
  }
  const { errorCode, errorInfo } = outcome;
  const standard = [
    "-code",
    ERROR,
    "-level",
    0,
    "-errorcode",
    errorCode,
    "-errorinfo",
    errorInfo,
    "-errorline",
    outcome.lineIn(scriptOf(body).firstLine),
  ];
  const options = Dict.of([...given, ...standard]);
  caughtErrors.set(options, outcome);
  return options;
}

function storeOutcome(
  interp: Interp,
  outcome: Outcome,
  body: Value,
  [resultName, optionsName]: readonly string[],
): void {
  const value = outcome instanceof TclError ? outcome.message : outcome instanceof Signal ? outcome.value : outcome;
  if (resultName !== undefined) writeVariable(interp, resultName, value);
  if (optionsName !== undefined) writeVariable(interp, optionsName, optionsOf(outcome, body));
}

function readClauses(args: readonly Value[]): [Handler[], Value | undefined] {
  const handlers: Handler[] = [];
  let cleanup: Value | undefined;
  for (let at = 1; at < args.length; at += 4) {
    const kind = choose(args[at], ["finally", "on", "trap"], "handler type");
    const form = { finally: "script", on: "code variableList script", trap: "pattern variableList script" }[kind];
    if (args.length - at < (kind === "finally" ? 2 : 4)) {
      throw new TclError(`wrong # args to ${kind} clause: must be "... ${kind} ${form}"`);
    }
    const [selector, names, body] = args.slice(at + 1);
    if (kind === "on")
      handlers.push({ code: completionCode(selector), errorPrefix: [], names: asStrings(names), body });
    else if (kind === "trap")
      handlers.push({ code: ERROR, errorPrefix: asStrings(selector), names: asStrings(names), body });
    else if (at + 2 < args.length) throw new TclError("finally clause must be last");
    else cleanup = selector;
  }
  if (handlers.at(-1)?.body === "-") throw new TclError('last non-finally clause must not have a body of "-"');
  return [handlers, cleanup];
}

function runHandled(interp: Interp, body: Value, handlers: readonly Handler[]): Outcome {
  const outcome = trap(interp, body);
  const errorCode = (outcome instanceof TclError && attempt(() => asStrings(outcome.errorCode))) || [];
  const first = handlers.findIndex(
    ({ code, errorPrefix }) => code === codeOf(outcome) && errorPrefix.every((word, at) => word === errorCode[at]),
  );
  const handler = handlers.find(({ body }, at) => first >= 0 && at >= first && asString(body) !== "-");
  if (!handler) return outcome;
  storeOutcome(interp, outcome, body, handler.names);
  return trap(interp, handler.body);
}

function runCleanup(interp: Interp, cleanup: Value | undefined): Signal | undefined {
  if (cleanup === undefined) return undefined;
  interp.cleanups++;
  try {
    const result = runScript(interp, scriptOf(cleanup));
    return result instanceof Signal ? result : undefined;
  } finally {
    interp.cleanups--;
  }
}

function runTry(args: readonly Value[], interp: Interp): Result {
  const [handlers, cleanup] = readClauses(args);
  let outcome: Outcome;
  try {
    outcome = runHandled(interp, args[0], handlers);
  } catch (thrown) {
    // A cleanup that fails must not turn an interrupt into something that `catch` can trap.
    if (thrown instanceof TclInterrupt) attempt(() => runCleanup(interp, cleanup));
    if (!(thrown instanceof TclError)) throw thrown;
    outcome = thrown;
  }
  outcome = runCleanup(interp, cleanup) ?? outcome;
  if (outcome instanceof TclError) throw outcome;
  return outcome;
}

export const exceptionCommands: CommandTable = {
  "return ?-option value ...? ?result?": runReturn,
  "try body ?handler ...? ?finally script?": runTry,
  "catch script ?resultVarName? ?optionVarName?": (args, interp) => {
    const outcome = trap(interp, args[0]);
    storeOutcome(interp, outcome, args[0], args.slice(1).map(asString));
    return codeOf(outcome);
  },
  "error message ?errorInfo? ?errorCode?": ([message, info = "", code = "NONE"]) => {
    const error = new TclError(asString(message), code);
    if (asString(info)) error.startStack(asString(info), true);
    throw error;
  },
  "throw type message": ([type, message]) => {
    if (peekList(type).length === 0) throw new TclError("type must be non-empty list");
    throw new TclError(asString(message), type);
  },
};
