import { TOPICS } from "../../commands/topics.ts";
import type { Context } from "../../context.ts";
import { type Command, namesOf, type Parameter } from "../../declare/command.ts";
import { firstSentence } from "../../declare/describe.ts";
import { file } from "../../declare/value-types.ts";
import { isSet } from "../../tcl/variables.ts";
import type { Offer } from "./offer.ts";
import { offerFiles, offerProperties, offerValues } from "./offer-values.ts";

const DECLARED = new Map(
  TOPICS.flatMap(({ commands }) => commands).flatMap((command) => namesOf(command).map((name) => [name, command])),
);
const TAKES_FILES = /^(source|open|cd|glob|exec|file)$/;
const NAMES_A_VARIABLE = /^(set|unset|incr|append|lappend|lset|parray)$/;

/** As the shell reads a name: itself, or the only one that starts so. */
function unique(given: string, names: readonly string[]): string {
  const matches = names.filter((name) => name.startsWith(given));
  return matches.length === 1 ? matches[0] : given;
}

export function declaredCommand(name: string, { interp }: Context): Command | undefined {
  return DECLARED.get(interp.global.commands.has(name) ? name : unique(name, [...DECLARED.keys()]));
}

function offerCommands({ interp }: Context): Offer {
  const noteOf = (name: string): string | undefined => {
    const summary = DECLARED.get(name)?.summary;
    return summary ? firstSentence(summary) : interp.global.commands.get(name)?.usage.replace(/^\S+ ?/, "");
  };
  return { names: interp.commandNames(), noteOf };
}

export function offerVariables({ interp }: Context, ending: string): Offer[] {
  const variables = [...interp.global.variables].filter(([, variable]) => isSet(variable));
  const named = (isArray: boolean): string[] =>
    variables.filter(([, { elements }]) => (elements !== undefined) === isArray).map(([name]) => name);
  return [
    { names: named(false), ending },
    { names: named(true), ending: ending || "(" },
  ];
}

/** What the word after `words` is for. */
interface Place {
  /** The options that were given. */
  readonly given: ReadonlySet<string>;
  /** Whether an option or `>` waits for its value. */
  readonly isValue: boolean;
  readonly name: string;
  readonly type: Parameter<unknown>["type"];
}

export function placeAfter(words: readonly string[], { options = {}, operands = {} }: Command): Place {
  const given = new Set<string>();
  let loose = 0;
  for (let at = 1; at < words.length; at++) {
    const name = /^-[A-Za-z]/.test(words[at]) ? unique(words[at].slice(1), Object.keys(options)) : undefined;
    const type = /^>>?$/.test(words[at]) ? file : options[name ?? ""]?.type;
    if (name !== undefined) given.add(name);
    else if (!type) loose++;
    if (type && ++at === words.length) return { given, isValue: true, name: name ?? "", type };
  }
  const [name = "", operand] = Object.entries(operands).find(([, { repeats }], at) => at === loose || repeats) ?? [];
  return { given, isValue: false, name, type: operand?.type };
}

function offerOptions({ options = {} }: Command, { given }: Place): Offer {
  const open = Object.keys(options).filter((name) => options[name].repeats || !given.has(name));
  const noteOf = (word: string): string => {
    const option: Parameter<unknown> | undefined = options[word.slice(1)];
    return option ? firstSentence(option.help) : "Explains the command.";
  };
  return { names: [...open, "help"].map((name) => `-${name}`), noteOf };
}

/** For the word that follows `words`. `item` is its place in a list in braces, if it is in one. */
export function offerWords(words: readonly string[], typed: string, context: Context, item?: number): Offer[] {
  if (words.length === 0) return [offerCommands(context)];
  const command = declaredCommand(words[0], context);
  if (!command) {
    if (words.length === 1 && NAMES_A_VARIABLE.test(words[0])) return offerVariables(context, " ");
    return TAKES_FILES.test(words[0]) || typed.includes("/") ? offerFiles(typed) : [];
  }
  if (command.name === "help") return [offerCommands(context), { names: ["keys"] }];
  const place = placeAfter(words, command);
  const mayBeOption = !place.isValue && item === undefined;
  if (mayBeOption && typed.startsWith("-")) return [offerOptions(command, place)];
  if (place.name === "property") return offerProperties(command);
  const offers = place.type ? offerValues(place.type, { command, typed, item: item ?? 0 }, context) : [];
  return offers.length === 0 && mayBeOption ? [offerOptions(command, place)] : offers;
}
