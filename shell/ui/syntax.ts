/** Reads Tcl that is still being typed, for colours and completion. Unlike the parser, it takes any text. */

export type Role = "plain" | "command" | "unknown" | "option" | "variable" | "string" | "comment" | "suggestion";

export interface Word {
  readonly start: number;
  readonly end: number;
}

/** One command. What stands in braces is read as commands too, though it may be a list. */
export interface Call {
  readonly words: Word[];
  /** For one in braces, the command that they are a word of. Its words end before that one. */
  readonly bracedIn: Call | undefined;
}

export interface Syntax {
  /** One for each UTF-16 unit. */
  readonly roles: readonly Role[];
  /** Those at the top level. */
  readonly calls: readonly Call[];
  /** The innermost command that the text ends in, and where its last word starts. Missing in a comment. */
  readonly end: { readonly call: Call; readonly wordStart: number } | undefined;
}

const DEEPEST = 40;
const VARIABLE = /\$(?:\{[^}]*\}?|(?:\w|::)+)/y;
const BUS_SUBSCRIPT = /\[[-\d:*]*(?:\]|$)/y;
const GAP = /(?:[^\S\n]|\\\n)*/y;
const COMMENT = /#(?:\\.|[^\n])*/sy;

class Scanner {
  readonly roles: Role[];
  end: Syntax["end"];
  private at = 0;
  private depth = 0;
  private hasEnded = false;

  constructor(
    private readonly text: string,
    private readonly commands: readonly string[],
  ) {
    this.roles = new Array<Role>(text.length).fill("plain");
  }

  /** Up to `limit`, or in brackets up to the closing one. */
  script(limit: number, inBrackets: boolean, bracedIn?: Call): Call[] {
    const calls: Call[] = [];
    let call: Call = { words: [], bracedIn };
    this.depth++;
    for (;;) {
      this.take(GAP, "plain", limit);
      const start = this.at;
      const next = start < limit ? this.text[start] : undefined;
      if (next === undefined || (next === "]" && inBrackets)) break;
      if (next === "\n" || next === ";") {
        this.at++;
        call = { words: [], bracedIn };
      } else if (call.words.length === 0 && this.take(COMMENT, "comment", limit)) this.reach(undefined);
      else {
        if (call.words.length === 0) calls.push(call);
        this.word(call, limit, inBrackets);
      }
    }
    this.depth--;
    this.reach({ call, wordStart: this.at });
    return calls;
  }

  /** The innermost command is the first to reach the end. */
  private reach(end: Syntax["end"]): void {
    if (this.hasEnded || this.at < this.text.length) return;
    this.hasEnded = true;
    this.end = end;
  }

  private word(call: Call, limit: number, inBrackets: boolean): void {
    const { text } = this;
    const start = this.at;
    if (text[start] === "{") this.braces(call, limit);
    else if (text[start] === '"') this.quotes(limit);
    while (this.at < limit && !/[\s;]/.test(text[this.at]) && !(inBrackets && text[this.at] === "]")) {
      if (text.startsWith("\\\n", this.at)) break;
      this.part("plain", limit, this.at > start);
    }
    const role = this.roleOf(text.slice(start, this.at), call);
    if (role) this.roles.fill(role, start, this.at);
    this.reach({ call, wordStart: start });
    call.words.push({ start, end: this.at });
  }

  private roleOf(word: string, { words, bracedIn }: Call): Role | undefined {
    if (words.length > 0) return /^-[A-Za-z]\w*$/.test(word) ? "option" : undefined;
    if (this.commands.includes(word)) return "command";
    if (bracedIn || this.commands.length === 0 || !/^\w+$/.test(word)) return undefined;
    return this.commands.some((name) => name.startsWith(word)) ? undefined : "unknown";
  }

  private braces(call: Call, limit: number): void {
    let close = this.at + 1;
    for (let open = 1; close < limit; close++) {
      const character = this.text[close];
      if (character === "\\") close++;
      else if (character === "{") open++;
      else if (character === "}" && --open === 0) break;
    }
    this.at++;
    if (this.depth < DEEPEST) this.script(Math.min(close, limit), false, { ...call, words: [...call.words] });
    this.at = Math.min(close + 1, limit);
  }

  private quotes(limit: number): void {
    this.roles[this.at++] = "string";
    while (this.at < limit && this.text[this.at] !== '"') this.part("string", limit, /\w/.test(this.text[this.at - 1]));
    if (this.at < limit) this.roles[this.at++] = "string";
  }

  /** A variable, a command in brackets, or one character. */
  private part(role: Role, limit: number, maySubscript: boolean): void {
    if (this.take(VARIABLE, "variable", limit) || (maySubscript && this.take(BUS_SUBSCRIPT, role, limit))) return;
    const character = this.text[this.at];
    if (character === "[" && this.depth < DEEPEST) {
      this.at++;
      this.script(limit, true);
      this.advance(1, "plain", limit);
    } else this.advance(character === "\\" ? 2 : 1, role, limit);
  }

  private take(pattern: RegExp, role: Role, limit: number): boolean {
    pattern.lastIndex = this.at;
    const length = pattern.exec(this.text)?.[0].length ?? 0;
    this.advance(length, role, limit);
    return length > 0;
  }

  private advance(length: number, role: Role, limit: number): void {
    const end = Math.min(this.at + length, limit);
    this.roles.fill(role, this.at, end);
    this.at = end;
  }
}

/** `commands` are the names that exist. */
export function readSyntax(text: string, commands: readonly string[] = []): Syntax {
  const scanner = new Scanner(text, commands);
  const calls = scanner.script(text.length, false);
  return { roles: scanner.roles, calls, end: scanner.end };
}
