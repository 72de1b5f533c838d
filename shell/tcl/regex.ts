import { cached } from "./cache.ts";
import { TclError, unsupported } from "./errors.ts";
import { readEscape } from "./escapes.ts";

/** The members of each POSIX class, as JavaScript writes them inside brackets. */
export const CHARACTER_CLASSES: Readonly<Record<string, string>> = {
  alnum: "\\p{L}\\p{Nd}",
  alpha: "\\p{L}",
  ascii: "\\0-\\x7f",
  blank: " \\t",
  cntrl: "\\p{Cc}\\p{Cf}\\p{Co}",
  digit: "\\p{Nd}",
  graph: "\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}",
  lower: "\\p{Ll}",
  print: "\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}\\p{Z}",
  punct: "\\p{P}",
  space: "\\s\\x85\\u180e\\u200b\\u2060",
  upper: "\\p{Lu}",
  word: "\\p{L}\\p{Nd}\\p{Pc}",
  xdigit: "0-9a-fA-F",
};

const CONSTRAINTS: Readonly<Record<string, string>> = {
  A: "^",
  Z: "$",
  m: "\\b(?=\\w)",
  M: "\\b(?<=\\w)",
  y: "\\b",
  Y: "\\B",
};
const LONGEST_REPEAT = 255;

function invalid(why: string): TclError {
  return new TclError(`couldn't compile regular expression pattern: ${why}`, `REGEXP {${why}}`);
}

function literal(character: string): string {
  return /\w/.test(character) ? character : `\\u{${character.codePointAt(0)?.toString(16)}}`;
}

/** Rewrites one of Tcl's advanced regular expressions in JavaScript's syntax. */
class Translator {
  ignoreCase = false;
  groups = 0;
  private at = 0;
  private expanded = false;
  private quoted = false;
  private dotStopsAtLine = false;
  private anchorsAtLine = false;
  private lookaheads = 0;

  constructor(
    private readonly pattern: string,
    options: string,
  ) {
    for (const option of options) this.setOption(option);
    this.quoted = this.take(/\*\*\*=/y) !== undefined;
    if (this.quoted) return;
    this.take(/\*\*\*:/y);
    for (const option of this.take(/\(\?([a-z]+)\)/y)?.[1] ?? "") this.setOption(option);
  }

  translate(): string {
    if (this.quoted) return [...this.pattern.slice(this.at)].map(literal).join("");
    const source = this.alternatives();
    if (this.at < this.pattern.length) throw invalid("parentheses () not balanced");
    return source;
  }

  private setOption(option: string): void {
    if (option === "i" || option === "c") this.ignoreCase = option === "i";
    else if (option === "x" || option === "t") this.expanded = option === "x";
    else if (option === "q") this.quoted = true;
    else if (option === "b" || option === "e") throw unsupported(`the regular expression option (?${option})`);
    else if ("nmpws".includes(option)) {
      this.dotStopsAtLine = "nmp".includes(option);
      this.anchorsAtLine = "nmw".includes(option);
    } else throw invalid("invalid embedded option");
  }

  private take(token: RegExp): RegExpExecArray | undefined {
    token.lastIndex = this.at;
    const match = token.exec(this.pattern) ?? undefined;
    if (match) this.at = token.lastIndex;
    return match;
  }

  private skipComments(): void {
    this.take(this.expanded ? /(?:\s|#.*|\(\?#[^)]*\))*/y : /(?:\(\?#[^)]*\))*/y);
  }

  private alternatives(): string {
    const branches = [""];
    for (this.skipComments(); this.at < this.pattern.length && this.pattern[this.at] !== ")"; this.skipComments()) {
      if (this.take(/\|/y)) branches.push("");
      else branches[branches.length - 1] += this.constraint() ?? this.atom() + this.quantifier();
    }
    // Tcl prefers the longest branch and JavaScript the first. Among plain words, sorting makes those the same.
    const length = (branch: string): number => branch.replace(/\\u\{\w+\}/g, "x").length;
    if (branches.every((branch) => /^(?:\w|\\u\{\w+\})*$/.test(branch))) branches.sort((a, b) => length(b) - length(a));
    return branches.join("|");
  }

  private group(opener: string): string {
    const inside = this.alternatives();
    if (!this.take(/\)/y)) throw invalid("parentheses () not balanced");
    return `${opener}${inside})`;
  }

  private constraint(): string | undefined {
    const token = this.take(/[$^]|\\[AZmMyY]|\[\[:[<>]:\]\]|\(\?[=!]/y)?.[0];
    if (token === undefined) return undefined;
    if (token === "^") return this.anchorsAtLine ? "(?<![^\\n])" : "^";
    if (token === "$") return this.anchorsAtLine ? "(?![^\\n])" : "$";
    if (token[0] === "[") return CONSTRAINTS[token[3] === "<" ? "m" : "M"];
    if (token[0] === "\\") return CONSTRAINTS[token[1]];
    this.lookaheads++;
    const lookahead = this.group(token);
    this.lookaheads--;
    return lookahead;
  }

  private atom(): string {
    if (this.take(/\(\?:/y)) return this.group("(?:");
    if (this.take(/\(/y)) {
      if (this.lookaheads) return this.group("(?:");
      this.groups++;
      return this.group("(");
    }
    if (this.take(/[*+?]|\{\d/y)) throw invalid("quantifier operand invalid");
    if (this.take(/\./y)) return this.dotStopsAtLine ? "[^\\n]" : "[^]";
    if (this.take(/\[/y)) return this.bracket();
    const shorthand = this.take(/\\([dswDSW])/y);
    if (shorthand)
      return this.dotStopsAtLine && /[DW]/.test(shorthand[1]) ? `[^\\n${shorthand[0].toLowerCase()}]` : shorthand[0];
    const reference = this.take(/\\([1-9]\d?)(?!\d)/y);
    if (!reference) return literal(this.character());
    if (Number(reference[1]) <= this.groups) return `(?:${reference[0]})`;
    if (reference[1].length === 1) throw invalid("invalid backreference number");
    this.at = reference.index;
    return literal(this.character());
  }

  private character(): string {
    const plain = this.take(/[^\\]/uy)?.[0] ?? this.take(/\\([^a-zA-Z\d])/uy)?.[1];
    if (plain) return plain;
    const special = this.take(/\\(?:[eB]|c.)/y)?.[0];
    if (special)
      return special === "\\e" ? "\x1b" : special === "\\B" ? "\\" : String.fromCharCode(special.charCodeAt(2) & 31);
    if (!/^(?:[abfnrtv0-7]|[xuU][\da-fA-F])/.test(this.pattern.slice(this.at + 1)))
      throw invalid("invalid escape \\ sequence");
    const [character, end] = readEscape(this.pattern, this.at);
    this.at = end;
    return character;
  }

  private bracket(): string {
    const negated = this.take(/\^/y) !== undefined;
    let members = "";
    const member = (): string => this.take(/\[([.=])(.)\1\]/uy)?.[2] ?? this.character();
    while (members === "" || !this.take(/\]/y)) {
      if (this.at >= this.pattern.length) throw invalid("brackets [] not balanced");
      const name = this.take(/\[:(\w*):\]/y)?.[1];
      if (name !== undefined && !Object.hasOwn(CHARACTER_CLASSES, name)) throw invalid("invalid character class");
      if (this.take(/\[\.[\w-]{2,}\.\]/y)) throw unsupported("a named collating element");
      const set = name ? CHARACTER_CLASSES[name] : this.take(/\\[dsw]/y)?.[0];
      const first = set ?? member();
      const last = this.take(/-(?=[^\]])/y) && member();
      if (last && (set || last < first)) throw invalid("invalid character range");
      members += set ?? (last ? `${literal(first)}-${literal(last)}` : literal(first));
    }
    return negated ? `[^${members}${this.dotStopsAtLine ? "\\n" : ""}]` : `[${members}]`;
  }

  private quantifier(): string {
    this.skipComments();
    const quantifier = this.take(/(?:[*+?]|\{(\d+)(?:,(\d*))?\})\??/y);
    if (!quantifier && this.take(/\{\d[\d,]*$/y)) throw invalid("braces {} not balanced");
    if (!quantifier && this.take(/\{\d/y)) throw invalid("invalid repetition count(s)");
    const fewest = Number(quantifier?.[1] ?? 0);
    const most = Number(quantifier?.[2] || fewest);
    if (fewest > most || most > LONGEST_REPEAT) throw invalid("invalid repetition count(s)");
    return quantifier?.[0] ?? "";
  }
}

export interface Pattern {
  /** Global, so it searches from `lastIndex`. */
  readonly regex: RegExp;
  readonly groups: number;
}

const compile = cached((key): Pattern => {
  const options = key.slice(0, key.indexOf(" "));
  const translator = new Translator(key.slice(options.length + 1), options.replace("d", ""));
  const source = translator.translate();
  const flags = `gu${translator.ignoreCase ? "i" : ""}${options.includes("d") ? "d" : ""}`;
  return { regex: new RegExp(source, flags), groups: translator.groups };
});

/** `options` are the letters of Tcl's embedded options, and `d` to record where each group matched. */
export function compilePattern(pattern: string, options = ""): Pattern {
  return compile(`${options} ${pattern}`);
}

export function searchFrom({ regex }: Pattern, text: string, from = 0): RegExpExecArray | null {
  regex.lastIndex = from;
  return regex.exec(text);
}
