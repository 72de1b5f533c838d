import { type CommandTable, choose, misuse } from "../command.ts";
import { runScript, scriptOf } from "../compile.ts";
import { TclError, wrongArguments } from "../errors.ts";
import type { Interp } from "../interp.ts";
import { compilePattern } from "../regex/pattern.ts";
import { asString, List, type Value } from "../values.ts";
import { writeVariable } from "../variables.ts";
import { locatedList } from "./located-list.ts";
import { type MatchMode, matcher } from "./matching.ts";
import { groupValues } from "./regexp.ts";

const OPTIONS = ["-exact", "-glob", "-indexvar", "-matchvar", "-nocase", "-regexp", "--"] as const;

interface Options {
  mode?: MatchMode;
  ignoreCase: boolean;
  /** Each variable to set, after the option that named it. */
  captures: [string, string][];
  count: number;
}

function readOptions(args: readonly Value[]): Options {
  const options: Options = { ignoreCase: false, captures: [], count: 0 };
  while (options.count < args.length - 2 && asString(args[options.count]).startsWith("-")) {
    const option = choose(args[options.count++], OPTIONS);
    if (option === "--") break;
    if (option === "-nocase") options.ignoreCase = true;
    else if (option === "-indexvar" || option === "-matchvar") {
      if (options.count >= args.length - 2) throw new TclError(`missing variable name argument to ${option} option`);
      options.captures.push([option, asString(args[options.count++])]);
    } else if (options.mode) throw new TclError(`bad option "${option}": ${options.mode} option already found`);
    else options.mode = option;
  }
  if (options.captures.length && options.mode !== "-regexp") {
    throw new TclError(`${options.captures[0][0]} option requires -regexp option`);
  }
  return options;
}

function checkArms(arms: readonly Value[], braced: boolean): void {
  if (arms.length === 0) throw wrongArguments("switch ?-option ...? string {?pattern body ...? ?default body?}");
  if (arms.length % 2) {
    const comment = braced && arms.some((arm, at) => at % 2 === 0 && asString(arm).startsWith("#"));
    const hint =
      ', this may be due to a comment incorrectly placed outside of a switch body - see the "switch" documentation';
    throw new TclError(`extra switch pattern with no body${comment ? hint : ""}`);
  }
  if (asString(arms[arms.length - 1]) === "-") {
    throw new TclError(`no body specified for pattern "${asString(arms[arms.length - 2])}"`);
  }
}

function capture(interp: Interp, { captures, ignoreCase }: Options, text: string, pattern?: Value): void {
  for (const [option, name] of captures) {
    const match =
      pattern === undefined ? undefined : compilePattern(asString(pattern), ignoreCase ? "di" : "d").search(text);
    writeVariable(interp, name, new List(match ? groupValues(match, option === "-indexvar") : []));
  }
}

export const switchCommand: CommandTable = {
  "switch ?-option ...? string ?pattern body ...? ?default body?": (args, interp, self) => {
    const options = readOptions(args);
    if (args.length - options.count < 2) throw misuse(self);
    const text = asString(args[options.count]);
    const braced = args.length - options.count === 2;
    const arms = braced ? locatedList(args[args.length - 1]) : args.slice(options.count + 1);
    checkArms(arms, braced);
    for (let at = 0; at < arms.length; at += 2) {
      const isDefault = at === arms.length - 2 && asString(arms[at]) === "default";
      if (!isDefault && !matcher(options.mode ?? "-exact", arms[at], options.ignoreCase)(text)) continue;
      capture(interp, options, text, isDefault ? undefined : arms[at]);
      while (asString(arms[at + 1]) === "-") at += 2;
      return runScript(interp, scriptOf(arms[at + 1]));
    }
    return "";
  },
};
