import { TclError, unsupported } from "../errors.ts";
import { readEscape } from "../escapes.ts";
import { choice, group, leaf, type Node, repeat, sequence } from "./tree.ts";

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

const SEARCH_START = leaf("^");
const LONGEST_REPEAT = 255;

function invalid(why: string): TclError {
  return new TclError(`couldn't compile regular expression pattern: ${why}`, `REGEXP {${why}}`);
}

function literal(character: string): string {
  return /\w/.test(character) ? character : `\\u{${character.codePointAt(0)?.toString(16)}}`;
}

/** Rewrites one of Tcl's advanced regular expressions in JavaScript's syntax. */
export class Translator {
  ignoreCase = false;
  groups = 0;
  /** Whether it starts with `\A`, and so matches only where the search starts. */
  anchored = false;
  refersBack = false;
  usesWords = false;
  private at = 0;
  private expanded = false;
  private quoted = false;
  private dotStopsAtLine = false;
  private anchorsAtLine = false;
  private lookaheads = 0;

  constructor(
    private readonly pattern: string,
    options: string,
    private readonly unicodeWords: boolean,
  ) {
    for (const option of options) this.setOption(option);
    this.quoted = this.take(/\*\*\*=/y) !== undefined;
    if (this.quoted) return;
    this.take(/\*\*\*:/y);
    for (const option of this.take(/\(\?([a-z]+)\)/y)?.[1] ?? "") this.setOption(option);
  }

  translate(): Node {
    if (this.quoted) return sequence([...this.pattern.slice(this.at)].map((character) => leaf(literal(character))));
    const root = this.alternatives();
    if (this.at < this.pattern.length) throw invalid("parentheses () not balanced");
    if (root.kind !== "sequence" || root.parts[0] !== SEARCH_START) return root;
    this.anchored = true;
    return sequence(root.parts.slice(1));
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

  private alternatives(): Node {
    const branches: Node[][] = [[]];
    for (this.skipComments(); this.at < this.pattern.length && this.pattern[this.at] !== ")"; this.skipComments()) {
      if (this.take(/\|/y)) branches.push([]);
      else branches[branches.length - 1].push(this.constraint() ?? this.quantified(this.atom()));
    }
    return choice(branches.map(sequence));
  }

  private parenthesised(): Node {
    const inside = this.alternatives();
    if (!this.take(/\)/y)) throw invalid("parentheses () not balanced");
    return inside;
  }

  /** The members of `\d`, `\s` or `\w`. */
  private shorthand(letter: string): string {
    if (letter !== "w") return `\\${letter}`;
    this.usesWords = !this.unicodeWords;
    return this.unicodeWords ? CHARACTER_CLASSES.word : "\\w";
  }

  private wordEdge(letter: string): string {
    const word = `[${this.shorthand("w")}]`;
    const [begins, ends] = [`(?<!${word})(?=${word})`, `(?<=${word})(?!${word})`];
    return { m: begins, M: ends, y: `(?:${begins}|${ends})` }[letter] ?? `(?!${begins}|${ends})`;
  }

  private constraint(): Node | undefined {
    const token = this.take(/[$^]|\\[AZmMyY]|\[\[:[<>]:\]\]|\(\?[=!]/y)?.[0];
    if (token === undefined) return undefined;
    if (token === "^") return leaf(this.anchorsAtLine ? "(?<![^\\n])" : "^");
    if (token === "$") return leaf(this.anchorsAtLine ? "(?![^\\n])" : "$");
    if (token === "\\A" || token === "\\Z") return token === "\\A" ? SEARCH_START : leaf("$");
    if (token[0] !== "(") return leaf(this.wordEdge(token[0] === "\\" ? token[1] : token[3] === "<" ? "m" : "M"));
    this.lookaheads++;
    const { source } = this.parenthesised();
    this.lookaheads--;
    return leaf(`${token}${source})`);
  }

  private atom(): Node {
    const opener = this.take(/\((?:\?:)?/y)?.[0];
    if (!opener) return leaf(this.single());
    if (opener !== "(" || this.lookaheads) return this.parenthesised();
    const number = ++this.groups;
    return group(this.parenthesised(), number);
  }

  /** One character out of some set, or a back reference. */
  private single(): string {
    if (this.take(/[*+?]|\{\d/y)) throw invalid("quantifier operand invalid");
    if (this.take(/\./y)) return this.dotStopsAtLine ? "[^\\n]" : "[^]";
    if (this.take(/\[/y)) return this.bracket();
    const letter = this.take(/\\([dswDSW])/y)?.[1];
    if (letter) return this.set(this.shorthand(letter.toLowerCase()), letter < "a");
    const reference = this.take(/\\([1-9]\d?)(?!\d)/y);
    if (!reference) return literal(this.character());
    if (Number(reference[1]) <= this.groups) {
      this.refersBack = true;
      return `(?:${reference[0]})`;
    }
    if (reference[1].length === 1) throw invalid("invalid backreference number");
    this.at = reference.index;
    return literal(this.character());
  }

  private set(members: string, negated: boolean): string {
    return negated ? `[^${members}${this.dotStopsAtLine ? "\\n" : ""}]` : `[${members}]`;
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
      const letter = name ? undefined : this.take(/\\([dsw])/y)?.[1];
      const set = name ? CHARACTER_CLASSES[name] : letter && this.shorthand(letter);
      const first = set ?? member();
      const last = this.take(/-(?=[^\]])/y) && member();
      if (last && (set || last < first)) throw invalid("invalid character range");
      members += set ?? (last ? `${literal(first)}-${literal(last)}` : literal(first));
    }
    return this.set(members, negated);
  }

  private quantified(atom: Node): Node {
    this.skipComments();
    const quantifier = this.take(/(?:([*+?])|\{(\d+)(?:,(\d*))?\})(\??)/y);
    if (!quantifier) {
      if (this.take(/\{\d[\d,]*$/y)) throw invalid("braces {} not balanced");
      if (this.take(/\{\d/y)) throw invalid("invalid repetition count(s)");
      return atom;
    }
    const [, symbol, from, to, lazy] = quantifier;
    const fewest = symbol ? +(symbol === "+") : Number(from);
    const most = symbol === "?" ? 1 : symbol || to === "" ? Number.POSITIVE_INFINITY : Number(to ?? from);
    if (fewest > most || Number(to || from) > LONGEST_REPEAT) throw invalid("invalid repetition count(s)");
    return repeat(atom, fewest, most, !symbol && to === undefined ? atom.prefers : lazy ? "shortest" : "longest");
  }
}
