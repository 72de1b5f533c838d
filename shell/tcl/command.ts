import { TclError, unsupported, wrongArguments } from "./errors.ts";
import type { Interp } from "./interp.ts";
import { quoteWord } from "./list-syntax.ts";
import type { Result } from "./signal.ts";
import { asString, type Value } from "./values.ts";

export type Run = (args: readonly Value[], interp: Interp, self: Callable) => Result;

export interface Callable {
  readonly run: Run;
  readonly usage: string;
  readonly fewest: number;
  readonly most: number;
}

/** Commands by their usage line, such as `"lindex list ?index ...?"`, which also sets how many arguments they take. */
export type CommandTable = Readonly<Record<string, Run>>;

export function unchecked(run: Run): Callable {
  return { run, usage: "", fewest: 0, most: Number.POSITIVE_INFINITY };
}

export function misuse(command: Callable): TclError {
  return wrongArguments(command.usage);
}

export function call(interp: Interp, command: Callable, name: string, args: readonly Value[]): Result {
  if (args.length < command.fewest || args.length > command.most) throw misuse(command);
  interp.calledAs = name;
  return command.run(args, interp, command);
}

export function callables(table: CommandTable, prefix = ""): Map<string, Callable> {
  const made = new Map<string, Callable>();
  for (const usage in table) {
    const [name, ...words] = usage.replace(/\{.*?\}/, "list").split(" ");
    let optional = 0;
    let fewest = 0;
    for (const word of words) {
      if (word.startsWith("?")) optional++;
      if (optional === 0 && word !== "...") fewest++;
      for (let end = word.length - 1; word[end] === "?"; end--) optional--;
    }
    const most = usage.includes("...") ? Number.POSITIVE_INFINITY : words.length;
    made.set(name, { run: table[usage], usage: prefix + usage, fewest, most });
  }
  return made;
}

export function alternatives(names: readonly string[], commaInPair = false): string {
  if (names.length < (commaInPair ? 2 : 3)) return names.join(" or ");
  return `${names.slice(0, -1).join(", ")}, or ${names.at(-1)}`;
}

/** The one of `names` that `word` is, or is a unique prefix of. */
export function choose<Name extends string>(word: Value, names: readonly Name[], kind = "option"): Name {
  const text = asString(word);
  if (names.includes(text as Name)) return text as Name;
  const matches = names.filter((name) => name.startsWith(text));
  if (matches.length === 1 && text) return matches[0];
  const message = `${matches.length > 1 ? "ambiguous" : "bad"} ${kind} "${text}": must be ${alternatives(names)}`;
  throw new TclError(message, `TCL LOOKUP INDEX ${quoteWord(kind)} ${quoteWord(text)}`);
}

export function chooseSubcommand(text: string, names: readonly string[], byPrefix = true): string {
  if (names.includes(text)) return text;
  const matches = byPrefix ? names.filter((name) => name.startsWith(text)) : [];
  if (matches.length === 1) return matches[0];
  const fault = byPrefix ? "unknown or ambiguous" : "unknown";
  const message = `${fault} subcommand "${text}": must be ${alternatives(names.toSorted(), true)}`;
  throw new TclError(message, `TCL LOOKUP SUBCOMMAND ${quoteWord(text)}`);
}

/** A command made of subcommands. `missing` are those that tclsh has and we do not. */
export function ensemble(name: string, table: CommandTable, missing: readonly string[] = []): CommandTable {
  let subcommands: Map<string, Callable> | undefined;
  return {
    [`${name} subcommand ?arg ...?`]: (args, interp) => {
      subcommands ??= callables(table, `${name} `);
      let word = asString(args[0]);
      let subcommand = subcommands.get(word);
      if (!subcommand) {
        word = chooseSubcommand(word, [...subcommands.keys(), ...missing]);
        subcommand = subcommands.get(word);
        if (!subcommand) throw unsupported(`"${name} ${word}"`);
      }
      return call(interp, subcommand, word, args.slice(1));
    },
  };
}

/** Reads leading switches up to `--`. Those in `valued` take the next word. Returns them, and the words that remain. */
export function readSwitches<Name extends string>(
  args: readonly Value[],
  names: readonly Name[],
  valued: readonly Name[] = [],
): [Map<Name, Value>, readonly Value[]] {
  const given = new Map<Name, Value>();
  let at = 0;
  while (at < args.length && asString(args[at]).startsWith("-")) {
    const name = choose(args[at++], names);
    if (name === "--") break;
    if (valued.includes(name) && at === args.length) throw new TclError(`missing argument to "${name}"`);
    given.set(name, valued.includes(name) ? args[at++] : 1);
  }
  return [given, args.slice(at)];
}
