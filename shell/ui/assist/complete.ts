import type { Context } from "../../context.ts";
import { escapedCode } from "../../control-characters.ts";
import { asString } from "../../tcl/index.ts";
import type { Choice, Completion } from "../engine-protocol.ts";
import { type Call, readSyntax } from "../syntax.ts";
import { headOf, type Offer } from "./offer.ts";
import { declaredCommand, offerVariables, offerWords, placeAfter } from "./offer-words.ts";

const MOST_CHOICES = 300;

/** The offers for the text from `start` on, which reads as `typed`. */
interface Request {
  readonly start: number;
  readonly typed: string;
  readonly offers: readonly Offer[];
  spell(name: string): string;
}

const unescaped = (text: string): string => text.replace(/\\(.)/gs, "$1");

/** Nothing in a name may run. A bus subscript cannot, even a half-typed one, so it is left readable. */
function spellBare(name: string): string {
  return name
    .replace(/(?<=.)\[\d*$|\[\d+\]|[ {}[\]$;"\\]/g, (part, at: number) =>
      part.length > 1 || (part === "[" && at > 0 && at === name.length - 1) ? part : `\\${part}`,
    )
    .replace(/\p{Cc}/gu, escapedCode);
}

const spellInBraces = (name: string): string => name.replace(/[ {}"\\]/g, "\\$&");

function variableRequest(before: string, context: Context): Request | undefined {
  const match = /(?<!\\)\$(?:(\{?)(?:::)?(\w*)|(?:::)?(\w+)\((\w*))$/.exec(before);
  if (!match) return undefined;
  const [, brace, name, array, key] = match;
  const typed = name ?? key;
  const keys = (): string[] => [...(context.interp.global.variables.get(array)?.elements?.keys() ?? [])];
  const offers = array ? [{ names: keys(), ending: ")" }] : offerVariables(context, brace ? "}" : "");
  return { start: before.length - typed.length, typed, offers, spell: spellBare };
}

/** A path may start with a variable, as `$slackwater_root/` does. Commands in it are never run. */
function withVariables(word: string, { interp }: Context): string {
  return word.replace(/\\(.)|\$\{([^}]*)\}|\$(\w+(?:\(\w*\))?)/gs, (whole, character, braced, name) =>
    character === undefined ? asString(interp.getVariable(braced ?? name) ?? whole) : character,
  );
}

function wordRequest(before: string, context: Context): Request | undefined {
  const { end } = readSyntax(before);
  if (!end) return undefined;
  const { call, wordStart } = end;
  const wordsOf = ({ words }: Call): string[] =>
    words.filter(({ start }) => start < wordStart).map(({ start, end }) => before.slice(start, end));
  const word = before.slice(wordStart).replace(/^"/, "");
  const outer = call.bracedIn ? wordsOf(call.bracedIn) : [];
  const owner = outer.length > 0 ? declaredCommand(outer[0], context) : undefined;
  const isList = owner ? placeAfter(outer, owner).type?.label !== "SCRIPT" : outer[0] === "source";
  const offers = isList
    ? offerWords(outer, unescaped(word), context, wordsOf(call).length)
    : offerWords(wordsOf(call), withVariables(word, context), context);
  const last = word.slice(headOf(word).length);
  if (!isList && /(?<!\\)\$/.test(last)) return undefined;
  return {
    start: before.length - last.length,
    typed: unescaped(last),
    offers,
    spell: isList ? spellInBraces : spellBare,
  };
}

function sharedStart(a: string, b: string): string {
  if (b.startsWith(a)) return a;
  let length = 0;
  while (a[length] === b[length]) length++;
  // Never half of a surrogate pair.
  return a.slice(0, length).replace(/[\ud800-\udbff]$/, "");
}

/** A large design offers a hundred thousand names, so only the first few become choices. */
function matching({ start, offers, spell }: Request, fits: (name: string) => boolean): Completion {
  const kept = new Map<string, Choice>();
  let common: string | undefined;
  let hasMore = false;
  for (const { names, ending = " ", noteOf } of offers) {
    for (const name of names) {
      if (hasMore && common === "") break;
      if (!fits(name)) continue;
      common = sharedStart(common ?? name, name);
      if (kept.size === MOST_CHOICES) hasMore = true;
      else if (!kept.has(name))
        kept.set(name, { name, text: spell(name), ending: name.endsWith("/") ? "" : ending, note: noteOf?.(name) });
    }
  }
  const padded = (name: string): string => name.replace(/\d+/g, (digits) => digits.padStart(12, "0"));
  const sorted = [...kept.values()].map((choice) => ({ choice, key: padded(choice.name) }));
  sorted.sort((a, b) => (a.key < b.key ? -1 : 1));
  return { start, common: spell(common ?? ""), choices: sorted.map(({ choice }) => choice), hasMore };
}

/** What could go on from `before`, the entry up to the cursor. Case matters unless nothing matches with it. */
export function complete(before: string, context: Context): Completion {
  const nothing = { start: before.length, common: "", choices: [], hasMore: false };
  try {
    const request = variableRequest(before, context) ?? wordRequest(before, context);
    if (!request) return nothing;
    const { typed } = request;
    const exact = matching(request, (name) => name.startsWith(typed));
    if (exact.choices.length > 0) return exact;
    const lower = typed.toLowerCase();
    const loose = matching(request, (name) => name.slice(0, lower.length).toLowerCase() === lower);
    return loose.common.length < typed.length ? { ...loose, common: before.slice(request.start) } : loose;
  } catch {
    // A folder that cannot be read, or a faulty library cell. The command itself will say so.
    return nothing;
  }
}
