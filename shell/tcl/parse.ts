import { isSpace, joinContinuedLines, matchingBrace, readEscape } from "./escapes.ts";

export type Part =
  | string
  | { readonly kind: "variable"; readonly name: string; readonly index?: readonly Part[] }
  | { readonly kind: "script"; readonly commands: readonly CommandNode[] };

export interface WordNode {
  readonly parts: readonly Part[];
  readonly expand: boolean;
  readonly line: number;
  /** For a constant in braces or quotes, the text as written. It may be a body, whose lines must count as in the file. */
  readonly written?: string;
}

export interface CommandNode {
  readonly words: readonly WordNode[];
  readonly line: number;
  readonly text: string;
}

export class SyntaxFault {
  constructor(
    readonly message: string,
    /** Where the offending character is. */
    readonly at: number,
    /** True if more input could mend it. */
    readonly incomplete: boolean,
  ) {}
}

export interface Substitutions {
  readonly backslashes: boolean;
  readonly commands: boolean;
  readonly variables: boolean;
}

const ALL: Substitutions = { backslashes: true, commands: true, variables: true };
const VARIABLE_NAME = /(?:\w|::+)*/y;
// Each matches a run of ordinary characters in one context.
const IN_WORD = /[^ \t-\r;$[\\]*/y;
const IN_NESTED_WORD = /[^ \t-\r;$[\\\]]*/y;
const IN_QUOTES = /[^"$[\\]*/y;
const IN_INDEX = /[^)$[\\]*/y;
const IN_TEXT = /[^$[\\]*/y;

/** Reads Tcl's syntax from `at` onwards. Faults are thrown as `SyntaxFault`. */
export class Parser {
  at = 0;
  /** Where the latest outermost command began. */
  commandStart = 0;
  commandLine = 0;
  endsInContinuation = false;
  private nextLineEnd: number;

  constructor(
    readonly text: string,
    private line = 1,
  ) {
    this.nextLineEnd = text.indexOf("\n");
  }

  /** The next command, or `undefined` at the end of the text or, if `nested`, at a closing bracket. */
  command(nested = false): CommandNode | undefined {
    this.skipToCommand();
    if (this.endsCommand(nested)) return undefined;
    const start = this.at;
    const line = this.currentLine();
    if (!nested) [this.commandStart, this.commandLine] = [start, line];
    const words: WordNode[] = [];
    do {
      words.push(this.word(nested));
      this.skipBlanks();
    } while (!this.endsCommand(nested));
    return { words, line, text: this.text.slice(start, this.at) };
  }

  braced(): string {
    const open = this.at;
    const close = matchingBrace(this.text, open);
    if (close < 0) {
      const hint = /\s#[^\n]*\{/.test(this.text.slice(open)) ? ": possible unbalanced brace in comment" : "";
      throw new SyntaxFault(`missing close-brace${hint}`, open, true);
    }
    this.at = close + 1;
    return this.text.slice(open + 1, close);
  }

  quoted(): Part[] {
    return this.enclosed(IN_QUOTES, '"');
  }

  /** The whole remaining text, as `subst` reads it. */
  rest(substitutions: Substitutions): Part[] {
    return this.parts(IN_TEXT, substitutions);
  }

  /** What follows a dollar sign: a variable, or the sign itself. */
  variable(): Part {
    const start = ++this.at;
    if (this.text[start] === "{") {
      const close = this.text.indexOf("}", start);
      if (close < 0) throw new SyntaxFault("missing close-brace for variable name", start, true);
      this.at = close + 1;
      return { kind: "variable", name: this.text.slice(start + 1, close) };
    }
    const name = this.take(VARIABLE_NAME);
    if (this.text[this.at] === "(") return { kind: "variable", name, index: this.enclosed(IN_INDEX, ")") };
    return name ? { kind: "variable", name } : "$";
  }

  bracketed(): Part {
    const open = this.at++;
    const commands: CommandNode[] = [];
    for (let next = this.command(true); next; next = this.command(true)) commands.push(next);
    if (this.text[this.at++] !== "]") throw new SyntaxFault("missing close-bracket", open, true);
    return { kind: "script", commands };
  }

  private currentLine(): number {
    while (this.nextLineEnd >= 0 && this.nextLineEnd < this.at) {
      this.line++;
      this.nextLineEnd = this.text.indexOf("\n", this.nextLineEnd + 1);
    }
    return this.line;
  }

  private take(run: RegExp): string {
    const start = this.at;
    run.lastIndex = start;
    run.test(this.text);
    this.at = run.lastIndex;
    return this.text.slice(start, this.at);
  }

  private atContinuation(): boolean {
    if (this.text[this.at] !== "\\" || this.text[this.at + 1] !== "\n") return false;
    this.endsInContinuation = this.at + 2 === this.text.length;
    return true;
  }

  private skipBlanks(): void {
    for (;;) {
      const code = this.text.charCodeAt(this.at);
      if (code !== 10 && isSpace(code)) this.at++;
      else if (this.atContinuation()) this.at += 2;
      else return;
    }
  }

  private skipToCommand(): void {
    for (;;) {
      this.skipBlanks();
      const next = this.text[this.at];
      if (next === "#") this.skipComment();
      else if (next === "\n" || next === ";") this.at++;
      else return;
    }
  }

  private skipComment(): void {
    while (this.at < this.text.length && this.text[this.at] !== "\n") {
      this.at += this.atContinuation() || this.text[this.at] === "\\" ? 2 : 1;
    }
  }

  private endsCommand(nested: boolean): boolean {
    const next = this.text[this.at];
    return next === undefined || next === "\n" || next === ";" || (nested && next === "]");
  }

  private endsWord(nested: boolean): boolean {
    return this.endsCommand(nested) || isSpace(this.text.charCodeAt(this.at)) || this.atContinuation();
  }

  private word(nested: boolean): WordNode {
    const line = this.currentLine();
    let expand = false;
    if (this.text.startsWith("{*}", this.at)) {
      this.at += 3;
      expand = !this.endsWord(nested);
      if (!expand) this.at -= 3;
    }
    const start = this.at;
    const opener = this.text[start];
    if (opener !== "{" && opener !== '"') return { parts: this.parts(nested ? IN_NESTED_WORD : IN_WORD), expand, line };
    const parts = opener === "{" ? [joinContinuedLines(this.braced())] : this.quoted();
    if (!this.endsWord(nested)) {
      throw new SyntaxFault(`extra characters after close-${opener === "{" ? "brace" : "quote"}`, this.at, false);
    }
    const written = this.text.slice(start + 1, this.at - 1);
    return { parts, expand, line, written: opener === "{" || parts[0] === written ? written : undefined };
  }

  private enclosed(ordinary: RegExp, closer: string): Part[] {
    const open = this.at++;
    const parts = this.parts(ordinary);
    if (this.text[this.at++] !== closer) throw new SyntaxFault(`missing ${closer}`, open, true);
    return parts;
  }

  private parts(ordinary: RegExp, enabled = ALL): Part[] {
    const parts: Part[] = [];
    let literal = "";
    for (;;) {
      literal += this.take(ordinary);
      const part = this.substitution(enabled, ordinary === IN_WORD || ordinary === IN_NESTED_WORD);
      if (typeof part === "string") {
        literal += part;
        continue;
      }
      if (literal) parts.push(literal);
      if (!part) return parts;
      parts.push(part);
      literal = "";
    }
  }

  private substitution(enabled: Substitutions, bare: boolean): Part | undefined {
    switch (this.text[this.at]) {
      case "$":
        return enabled.variables ? this.variable() : this.text[this.at++];
      case "[":
        return enabled.commands ? this.bracketed() : this.text[this.at++];
      case "\\": {
        if (!enabled.backslashes) return this.text[this.at++];
        if (bare && this.atContinuation()) return undefined;
        const [text, end] = readEscape(this.text, this.at);
        this.at = end;
        return text;
      }
      default:
        return undefined;
    }
  }
}
