import { globMatch } from "../glob-match.ts";
import { compilePattern } from "../regex/pattern.ts";
import { asString, List, type Value } from "../values.ts";

export type MatchMode = "-exact" | "-glob" | "-regexp";

export function matcher(mode: MatchMode, pattern: Value, ignoreCase = false): (text: string) => boolean {
  const wanted = asString(pattern);
  if (mode === "-glob") return (text) => globMatch(wanted, text, ignoreCase);
  if (mode === "-exact")
    return ignoreCase ? (text) => text.toLowerCase() === wanted.toLowerCase() : (text) => text === wanted;
  const compiled = compilePattern(wanted, ignoreCase ? "i" : "");
  return (text) => compiled.test(text);
}

/** The names that match a glob pattern, or all of them if there is none. */
export function matchingNames(names: Iterable<string>, pattern: Value | undefined): List {
  return new List(pattern === undefined ? [...names] : [...names].filter(matcher("-glob", pattern)));
}
