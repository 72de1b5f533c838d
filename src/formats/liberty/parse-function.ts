import { createToken, EmbeddedActionsParser, Lexer, type TokenType } from "chevrotain";

/** A Boolean function of named pins and state variables. */
export type Expression =
  | { readonly op: "constant"; readonly value: 0 | 1 }
  | { readonly op: "variable"; readonly name: string }
  | { readonly op: "not"; readonly operand: Expression }
  | { readonly op: "and" | "or" | "xor"; readonly left: Expression; readonly right: Expression };

const Space = createToken({ name: "space", pattern: /[\s\\"]+/, group: Lexer.SKIPPED });
const Name = createToken({ name: "name", pattern: /[\w$.]+(\[\d+\])*/ });
const Not = createToken({ name: "not", pattern: /[!~]/ });
const Prime = createToken({ name: "prime", pattern: /'/ });
const And = createToken({ name: "and", pattern: /&&?|\*/ });
const Or = createToken({ name: "or", pattern: /\|\|?|\+/ });
const Xor = createToken({ name: "xor", pattern: /\^/ });
const Open = createToken({ name: "open", pattern: /\(/ });
const Close = createToken({ name: "close", pattern: /\)/ });
const TOKENS: TokenType[] = [Space, Name, Not, Prime, And, Or, Xor, Open, Close];
const MOST_TOKENS = 20_000;
const DEEPEST_NESTING = 100;

function leaf(name: string): Expression {
  if (name === "0" || name === "1") return { op: "constant", value: name === "1" ? 1 : 0 };
  return { op: "variable", name };
}

/** Liberty binds inversion first, then XOR, then AND (also written as a space), then OR. */
class FunctionParser extends EmbeddedActionsParser {
  constructor() {
    super(TOKENS, { maxLookahead: 1, skipValidations: true });
    this.performSelfAnalysis();
  }

  readonly sum = this.RULE("sum", (): Expression => {
    let left = this.SUBRULE(this.product);
    this.MANY(() => {
      this.CONSUME(Or);
      left = { op: "or", left, right: this.SUBRULE2(this.product) };
    });
    return left;
  });

  private readonly product = this.RULE("product", (): Expression => {
    let left = this.SUBRULE(this.parity);
    this.MANY(() => {
      this.OPTION(() => this.CONSUME(And));
      left = { op: "and", left, right: this.SUBRULE2(this.parity) };
    });
    return left;
  });

  private readonly parity = this.RULE("parity", (): Expression => {
    let left = this.SUBRULE(this.factor);
    this.MANY(() => {
      this.CONSUME(Xor);
      left = { op: "xor", left, right: this.SUBRULE2(this.factor) };
    });
    return left;
  });

  private readonly factor = this.RULE("factor", (): Expression => {
    let inverted = false;
    this.MANY(() => {
      this.CONSUME(Not);
      inverted = !inverted;
    });
    const operand = this.OR<Expression>([
      { ALT: () => leaf(this.CONSUME(Name).image) },
      {
        ALT: () => {
          this.CONSUME(Open);
          const inner = this.SUBRULE(this.sum);
          this.CONSUME(Close);
          return inner;
        },
      },
    ]);
    this.MANY2(() => {
      this.CONSUME(Prime);
      inverted = !inverted;
    });
    return inverted ? { op: "not", operand } : operand;
  });
}

let tools: { readonly lexer: Lexer; readonly parser: FunctionParser } | undefined;
const parsed = new Map<string, Expression>();

/** A Liberty `function` or `when`, or `undefined` if the text is not one. */
export function parseFunction(text: string): Expression | undefined {
  const known = parsed.get(text);
  if (known) return known;
  tools ??= { lexer: new Lexer(TOKENS, { positionTracking: "onlyOffset" }), parser: new FunctionParser() };
  const { tokens, errors } = tools.lexer.tokenize(text);
  if (errors.length > 0 || tokens.length > MOST_TOKENS) return undefined;
  let depth = 0;
  for (const { tokenType } of tokens) {
    if (tokenType === Close) depth--;
    if (tokenType === Open && ++depth > DEEPEST_NESTING) return undefined;
  }
  tools.parser.input = tokens;
  const expression = tools.parser.sum();
  if (tools.parser.errors.length > 0) return undefined;
  parsed.set(text, expression);
  return expression;
}
