import { LIMITS } from "../limits.ts";

/** A Boolean function of named pins and state variables. */
export type Expression =
  | { readonly op: "constant"; readonly value: 0 | 1 }
  | { readonly op: "variable"; readonly name: string }
  | { readonly op: "not"; readonly operand: Expression }
  | { readonly op: "and" | "or" | "xor"; readonly left: Expression; readonly right: Expression };

/** A name, a doubled operator, or any other character that is not space. A `!` with no operand is a supply's: `VDD!`. */
const TOKEN = /[\w$.]+(?:\[\d+(?::\d+)?\])*(?:!(?=\s*(?:$|[)&*+|^'])))?|&&|\|\||[^\s\\"]/g;
const NAME = /^[\w$.]/;
const STARTS_OPERAND = /^[\w$.(!~]/;

function leaf(name: string): Expression {
  if (name === "0" || name === "1") return { op: "constant", value: name === "1" ? 1 : 0 };
  return { op: "variable", name };
}

/**
 * Liberty binds inversion first, then XOR, then AND (also written as a space), then OR.
 * Every run reads functions, and setting up a parser toolkit takes longer than reading them all.
 */
class FunctionParser {
  private at = 0;
  private depth = 0;
  private malformed = false;

  constructor(private readonly tokens: readonly string[]) {}

  parse(): Expression | undefined {
    const expression = this.sum();
    return this.malformed || this.at < this.tokens.length ? undefined : expression;
  }

  private get next(): string {
    return this.tokens[this.at] ?? "";
  }

  private accept(...spellings: string[]): boolean {
    if (!spellings.includes(this.next)) return false;
    this.at++;
    return true;
  }

  private sum(): Expression {
    let left = this.product();
    while (this.accept("+", "|", "||")) left = { op: "or", left, right: this.product() };
    return left;
  }

  private product(): Expression {
    let left = this.parity();
    while (this.accept("*", "&", "&&") || STARTS_OPERAND.test(this.next)) {
      left = { op: "and", left, right: this.parity() };
    }
    return left;
  }

  private parity(): Expression {
    let left = this.factor();
    while (this.accept("^")) left = { op: "xor", left, right: this.factor() };
    return left;
  }

  private factor(): Expression {
    let inverted = false;
    while (this.accept("!", "~")) inverted = !inverted;
    const operand = this.operand();
    while (this.accept("'")) inverted = !inverted;
    return inverted ? { op: "not", operand } : operand;
  }

  private operand(): Expression {
    if (NAME.test(this.next)) return leaf(this.tokens[this.at++]);
    if (!this.accept("(") || ++this.depth > LIMITS.expressionNesting) return this.giveUp();
    const inner = this.sum();
    this.depth--;
    return this.accept(")") ? inner : this.giveUp();
  }

  private giveUp(): Expression {
    this.malformed = true;
    this.at = this.tokens.length;
    return leaf("0");
  }
}

const parsed = new Map<string, Expression | undefined>();

/** A Liberty `function` or `when`, or `undefined` if the text is not one. */
export function parseFunction(text: string): Expression | undefined {
  if (!parsed.has(text)) {
    const tokens = text.match(TOKEN) ?? [];
    parsed.set(text, tokens.length > LIMITS.functionTokens ? undefined : new FunctionParser(tokens).parse());
  }
  return parsed.get(text);
}
