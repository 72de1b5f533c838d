import { interned } from "../cache.ts";
import { type CommandTable, misuse, type Run } from "../command.ts";
import { runScript, type Script, scriptOf } from "../compile.ts";
import { asBoolean, asInteger, asList, concatenate } from "../convert.ts";
import { TclError } from "../errors.ts";
import { evaluateExpression, expressionOf } from "../expr/expression.ts";
import type { Interp } from "../interp.ts";
import { makeDouble } from "../numbers.ts";
import { BREAK, CONTINUE, type Result, Signal } from "../signal.ts";
import { asString, List, type Value } from "../values.ts";
import { writeVariable } from "../variables.ts";

/** Runs one turn of a loop. Gives the loop's result if it must end, else `undefined`. */
export function runTurn(interp: Interp, body: Script, collect?: (value: Value) => void): Result | undefined {
  interp.checkInterrupt();
  const result = runScript(interp, body);
  if (!(result instanceof Signal)) collect?.(result);
  else if (result.visibleCode !== CONTINUE) return result.visibleCode === BREAK ? "" : result;
  return undefined;
}

/** The script that the arguments of `eval` and its kin make. A lone argument keeps its place in the file. */
export function joinScript(args: readonly Value[]): Value {
  return args.length === 1 ? args[0] : concatenate(args);
}

function incompleteIf(args: readonly Value[], what: string): TclError {
  const last = asString(args.at(-1) ?? "if");
  return new TclError(`wrong # args: no ${what} "${last}" argument`, "TCL WRONGARGS");
}

const runIf: Run = (args, interp) => {
  let chosen: Value | undefined;
  let at = 0;
  do {
    if (at >= args.length) throw incompleteIf(args, "expression after");
    const holds = chosen === undefined && asBoolean(expressionOf(args[at])(interp));
    at += args[at + 1] === "then" ? 2 : 1;
    if (at >= args.length) throw incompleteIf(args, "script following");
    if (holds) chosen = args[at];
    at += 2;
  } while (at <= args.length && asString(args[at - 1]) === "elseif");
  if (at <= args.length) {
    if (asString(args[at - 1]) === "else" && at++ === args.length) throw incompleteIf(args, "script following");
    if (at < args.length) {
      throw new TclError('wrong # args: extra words after "else" clause in "if" command', "TCL WRONGARGS");
    }
    chosen ??= args[at - 1];
  }
  return chosen === undefined ? "" : runScript(interp, scriptOf(chosen));
};

function runWhile(interp: Interp, test: Value, body: Value, next?: Value): Result {
  const condition = expressionOf(test);
  const script = scriptOf(body);
  const step = next === undefined ? undefined : scriptOf(next);
  while (asBoolean(condition(interp))) {
    const ending = runTurn(interp, script) ?? (step && runTurn(interp, step));
    if (ending !== undefined) return ending;
  }
  return "";
}

function eachLoop(name: "foreach" | "lmap"): Run {
  return (args, interp, self) => {
    if (args.length % 2 === 0) throw misuse(self);
    const sources: { names: string[]; items: readonly Value[] }[] = [];
    let turns = 0;
    for (let at = 0; at < args.length - 1; at += 2) {
      const names = asList(args[at]).map((word) => interned(asString(word)));
      if (names.length === 0) throw new TclError(`${name} varlist is empty`);
      const items = asList(args[at + 1]);
      sources.push({ names, items });
      turns = Math.max(turns, Math.ceil(items.length / names.length));
    }
    const body = scriptOf(args[args.length - 1]);
    const results: Value[] = [];
    const collect = name === "lmap" ? (value: Value): number => results.push(value) : undefined;
    for (let turn = 0; turn < turns; turn++) {
      for (const { names, items } of sources) {
        for (let at = 0; at < names.length; at++)
          writeVariable(interp, names[at], items[turn * names.length + at] ?? "");
      }
      const ending = runTurn(interp, body, collect);
      if (ending instanceof Signal) return ending;
      if (ending !== undefined) break;
    }
    return collect ? new List(results) : "";
  };
}

export const controlCommands: CommandTable = {
  "if ?arg ...?": runIf,
  "while test command": (args, interp) => runWhile(interp, args[0], args[1]),
  "for start test next command": ([start, test, next, body], interp) => {
    const started = runScript(interp, scriptOf(start));
    return started instanceof Signal ? started : runWhile(interp, test, body, next);
  },
  "foreach varList list ?varList list ...? command": eachLoop("foreach"),
  "lmap varList list ?varList list ...? command": eachLoop("lmap"),
  break: (_, interp) => new Signal(BREAK, "", 0, interp.site),
  continue: (_, interp) => new Signal(CONTINUE, "", 0, interp.site),
  "expr arg ?arg ...?": (args, interp) =>
    evaluateExpression(interp, args.length === 1 ? args[0] : args.map(asString).join(" ")),
  "eval arg ?arg ...?": (args, interp) => interp.runNested(interp.frame, joinScript(args), '"eval" body'),
  "time command ?count?": ([body, times = 1], interp) => {
    const count = asInteger(times);
    const script = scriptOf(body);
    const start = performance.now();
    for (let turn = 0; turn < count; turn++) {
      interp.checkInterrupt();
      const result = runScript(interp, script);
      if (result instanceof Signal) return result;
    }
    const elapsed = Math.round((performance.now() - start) * 1000);
    const each = count > 1 ? makeDouble(elapsed / count) : count === 1 ? elapsed : 0;
    return new List([each, "microseconds", "per", "iteration"]);
  },
};
