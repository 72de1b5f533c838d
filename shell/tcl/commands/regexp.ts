import { type CommandTable, misuse, readSwitches } from "../command.ts";
import { asIndex } from "../convert.ts";
import { TclError, unsupported } from "../errors.ts";
import { checkGrowth, checkPiece } from "../limits.ts";
import { compilePattern, type Match, type Pattern } from "../regex/pattern.ts";
import { asString, List, type Value } from "../values.ts";
import { writeVariable } from "../variables.ts";

const SHARED = ["-expanded", "-line", "-linestop", "-lineanchor", "-nocase", "-start", "--"];
const REGEXP_SWITCHES = ["-all", "-about", "-indices", "-inline", ...SHARED];
const REGSUB_SWITCHES = ["-all", "-nocase", ...SHARED.filter((name) => name !== "-nocase")];

type Switches = ReadonlyMap<string, Value>;

function patternWith(switches: Switches, pattern: Value): Pattern {
  if (switches.size === 0) return compilePattern(asString(pattern));
  const stops = switches.has("-line") || switches.has("-linestop");
  const anchors = switches.has("-line") || switches.has("-lineanchor");
  const letters = [
    stops ? (anchors ? "n" : "p") : anchors ? "w" : "",
    switches.has("-nocase") ? "i" : "",
    switches.has("-expanded") ? "x" : "",
    switches.has("-indices") ? "d" : "",
  ];
  return compilePattern(asString(pattern), letters.join(""));
}

function startOf(switches: Switches, text: string): number {
  return Math.max(0, asIndex(switches.get("-start") ?? 0, text.length));
}

/** The text of a match and of each group, or the first and last index of each. */
export function groupValues(match: Match, asIndices: boolean): Value[] {
  if (!asIndices) return match.groups.map((group) => group ?? "");
  return [...(match.spans ?? [])].map((span) => new List(span ? [span[0], span[1] - 1] : [-1, -1]));
}

/** Where the search goes on. It steps over an empty match, and over both halves of a surrogate pair. */
function after({ start, end }: Match, text: string): number {
  return end > start ? end : start + ((text.codePointAt(start) ?? 0) > 0xffff ? 2 : 1);
}

function substitute(template: string, match: Match): string {
  return template.replace(/&|\\([\d&\\])/g, (_, escaped = "0") =>
    /\d/.test(escaped) ? (match.groups[escaped] ?? "") : escaped,
  );
}

export const regexpCommands: CommandTable = {
  "regexp ?-option ...? exp string ?matchVar? ?subMatchVar ...?": (args, interp, self) => {
    const [switches, [expression, subject, ...names]] = readSwitches(args, REGEXP_SWITCHES, ["-start"]);
    if (switches.has("-about")) throw unsupported('"regexp -about"');
    if (subject === undefined) throw misuse(self);
    const inline = switches.has("-inline");
    if (inline && names.length) throw new TclError("regexp match variables not allowed when using -inline");
    const pattern = patternWith(switches, expression);
    const text = asString(subject);
    const asIndices = switches.has("-indices");
    const start = Math.min(startOf(switches, text), text.length);
    if (!inline && names.length === 0 && !switches.has("-all")) return +pattern.test(text, start);
    const matches: Match[] = [];
    for (let match = pattern.search(text, start); match; ) {
      checkGrowth(matches.length);
      matches.push(match);
      match =
        switches.has("-all") && after(match, text) < text.length ? pattern.search(text, after(match, text)) : undefined;
    }
    if (inline) return new List(matches.flatMap((match) => groupValues(match, asIndices)));
    if (matches.length && names.length) {
      const groups = groupValues(matches[matches.length - 1], asIndices);
      for (const [at, name] of names.entries())
        writeVariable(interp, asString(name), groups[at] ?? (asIndices ? "-1 -1" : ""));
    }
    return matches.length;
  },

  "regsub ?-option ...? exp string subSpec ?varName?": (args, interp, self) => {
    const [switches, words] = readSwitches(args, REGSUB_SWITCHES, ["-start"]);
    if (words.length < 3 || words.length > 4) throw misuse(self);
    const [expression, text, template, name] = words.map(asString);
    const pattern = patternWith(switches, expression);
    const isConstant = !/[&\\]/.test(template);
    const start = startOf(switches, text);
    // tclsh treats an empty pattern as a string map, which matches before each character but not at the end.
    const last = expression === "" && isConstant && switches.has("-all") && start === 0 ? text.length - 1 : text.length;
    let result = "";
    let copied = 0;
    let count = 0;
    for (let match = pattern.search(text, start); match && match.start <= last; ) {
      result += text.slice(copied, match.start) + (isConstant ? template : substitute(template, match));
      copied = match.end;
      checkPiece(++count);
      match = switches.has("-all") ? pattern.search(text, after(match, text)) : undefined;
    }
    result += text.slice(copied);
    if (name === undefined) return result;
    writeVariable(interp, name, result);
    return count;
  },
};
