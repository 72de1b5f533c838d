import { didYouMean, InputError } from "../../src/errors.ts";
import type { Context } from "../context.ts";
import { asString, TclError, type Value } from "../tcl/index.ts";
import type { Arguments, Parameter, Parameters, Redirection, Signature } from "./command.ts";
import { usage } from "./describe.ts";
import { byPrefix, file } from "./value-types.ts";

/** A command's words, sorted by parameter but not yet interpreted. */
export interface SortedWords {
  readonly given: ReadonlyMap<string, readonly Value[]>;
  /** Where each option's values stood. */
  readonly positions: ReadonlyMap<string, readonly number[]>;
  readonly redirection: Redirection | undefined;
  readonly wantsHelp: boolean;
}

function optionNamed(word: string, { options = {} }: Signature): string {
  const names = Object.keys(options).map((name) => `-${name}`);
  const name = byPrefix(word, names) ?? byPrefix(word, ["-help"]);
  if (name) return name.slice(1);
  const hint =
    didYouMean(word, names) || (names.length > 0 ? ` It takes ${names.join(", ")}.` : " It takes no options.");
  throw new InputError(`there is no option ${word}.${hint}`);
}

export function sortWords(signature: Signature, words: readonly Value[], context: Context): SortedWords {
  const { options = {}, operands = {} } = signature;
  const given = new Map<string, Value[]>();
  const positions = new Map<string, number[]>();
  const loose: Value[] = [];
  let redirection: Redirection | undefined;
  for (let at = 0; at < words.length; at++) {
    // Only a plain string can be an option; turning a list of objects into one would be slow.
    const word = typeof words[at] === "string" ? (words[at] as string) : "";
    const next = (): Value => {
      if (at + 1 === words.length) throw new InputError(`${word} needs a value after it`);
      return words[++at];
    };
    const arrow = signature.redirects ? /^(>>?)(.*)$/s.exec(word) : null;
    if (arrow) redirection = { append: arrow[1] === ">>", path: file.parse(arrow[2] || next(), context) };
    else if (/^-[A-Za-z]\w*$/.test(word)) {
      const name = optionNamed(word, signature);
      if (name === "help") return { given, positions, redirection, wantsHelp: true };
      const { type, repeats } = options[name];
      if (type && !repeats && given.has(name)) throw new InputError(`-${name} is given twice`);
      positions.set(name, [...(positions.get(name) ?? []), at]);
      given.set(name, [...(given.get(name) ?? []), type ? next() : "1"]);
    } else loose.push(words[at]);
  }
  for (const [name, { required }] of Object.entries(options)) {
    if (required && !given.has(name)) throw new InputError(`-${name} is missing. Usage: ${usage(signature)}`);
  }
  for (const [name, { required, repeats }] of Object.entries(operands)) {
    if (required && loose.length === 0) throw new InputError(`${name} is missing. Usage: ${usage(signature)}`);
    given.set(name, loose.splice(0, repeats ? loose.length : 1));
  }
  if (loose.length > 0)
    throw new InputError(`"${asString(loose[0]).slice(0, 60)}" is one word too many. Usage: ${usage(signature)}`);
  return { given, positions, redirection, wantsHelp: false };
}

export function interpretWords(
  signature: Signature,
  { given, positions }: SortedWords,
  context: Context,
): Arguments<Parameters> {
  const args: Record<string, unknown> = {};
  const read = (name: string, { type, combine }: Parameter<unknown>, shown: string): void => {
    try {
      args[name] = combine(
        (given.get(name) ?? []).map((word, at) => type?.parse(word, context, positions.get(name)?.[at])),
      );
    } catch (error) {
      if (!shown || !(error instanceof InputError || error instanceof TclError)) throw error;
      throw new InputError(`${shown}: ${error.message}`);
    }
  };
  for (const [name, option] of Object.entries(signature.options ?? {})) read(name, option, `-${name}`);
  for (const [name, operand] of Object.entries(signature.operands ?? {})) read(name, operand, "");
  return args;
}
