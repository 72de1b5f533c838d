import { createToken, EmbeddedActionsParser, EOF, type IToken, Lexer, type TokenType } from "chevrotain";
import { InputError } from "../../errors.ts";
import { LIMITS } from "../limits.ts";
import type { Operator } from "./dataflow.ts";

/** A word of an expression, which is kept in postfix order so that nothing recurses on a long one. */
export type Term = { readonly name: string } | { readonly constant: bigint } | { readonly operator: Operator };

export type Statement = { readonly name: string; readonly line: number } & (
  | { readonly kind: "setting"; readonly value: bigint }
  | { readonly kind: "input" }
  | { readonly kind: "value" | "output"; readonly terms: readonly Term[] }
);

const token = (name: string, label: string, pattern: RegExp, longer?: TokenType): TokenType =>
  createToken({ name, label, pattern, longer_alt: longer });

const Space = createToken({ name: "space", pattern: /[ \t\f\u00a0\ufeff]+|#[^\n]*/, group: Lexer.SKIPPED });
const End = token("end", "the end of the line", /\n/);
const Name = token("name", "a name", /[A-Za-z_]\w*/);
const Input = token("input", '"input"', /input/, Name);
const Output = token("output", '"output"', /output/, Name);
const Constant = token("number", "a whole number", /0[xX][\da-fA-F]+|\d+/);
const Plus = token("plus", '"+"', /\+/);
const Minus = token("minus", '"-"', /-/);
const Times = token("times", '"*"', /\*/);
const Equals = token("equals", '"="', /=/);
const Comma = token("comma", '","', /,/);
const Open = token("open", '"("', /\(/);
const Close = token("close", '")"', /\)/);
const TOKENS = [Space, End, Input, Output, Name, Constant, Plus, Minus, Times, Equals, Comma, Open, Close];

const STATEMENTS = '"width N", "input NAMES", "NAME = ..." or "output NAME = ..."';

function expected(what: string, { tokenType, image }: IToken): string {
  return `expected ${what}, but found ${tokenType === End || tokenType === EOF ? End.LABEL : `"${image.slice(0, 40)}"`}`;
}

class DataflowParser extends EmbeddedActionsParser {
  statements: Statement[] = [];
  private terms: Term[] = [];

  constructor() {
    super(TOKENS, {
      maxLookahead: 1,
      errorMessageProvider: {
        buildMismatchTokenMessage: ({ expected: type, actual }) => expected(type.LABEL as string, actual),
        buildNotAllInputParsedMessage: ({ firstRedundant }) => expected(STATEMENTS, firstRedundant),
        buildNoViableAltMessage: ({ customUserDescription, actual }) => expected(`${customUserDescription}`, actual[0]),
        buildEarlyExitMessage: ({ actual }) => expected("a name", actual[0]),
      },
    });
    this.performSelfAnalysis();
  }

  readonly file = this.RULE("file", () => {
    this.MANY(() => {
      this.OPTION(() => this.SUBRULE(this.statement));
      this.CONSUME(End);
    });
  });

  private readonly statement = this.RULE("statement", () => {
    const add = (name: IToken, rest: object): void =>
      void this.ACTION(() => this.statements.push({ name: name.image, line: name.startLine, ...rest } as Statement));
    const inputs = (): void => {
      this.CONSUME(Input);
      this.AT_LEAST_ONE_SEP({ SEP: Comma, DEF: () => add(this.CONSUME(Name), { kind: "input" }) });
    };
    const output = (): void => {
      this.CONSUME(Output);
      add(this.CONSUME2(Name), { kind: "output", terms: this.SUBRULE(this.definition) });
    };
    const named = (): void => {
      const name = this.CONSUME3(Name);
      const DEF = [
        { ALT: () => add(name, { kind: "value", terms: this.SUBRULE2(this.definition) }) },
        { ALT: () => add(name, { kind: "setting", value: this.SUBRULE(this.constant) }) },
      ];
      this.OR2({ DEF, ERR_MSG: STATEMENTS });
    };
    this.OR([{ ALT: inputs }, { ALT: output }, { ALT: named }]);
  });

  private readonly definition = this.RULE("definition", (): Term[] => {
    this.CONSUME(Equals);
    this.terms = [];
    this.SUBRULE(this.sum);
    return this.terms;
  });

  private readonly sum: () => void = this.RULE("sum", () => {
    this.SUBRULE(this.product);
    this.MANY(() => {
      const { image } = this.OR([{ ALT: () => this.CONSUME(Plus) }, { ALT: () => this.CONSUME(Minus) }]);
      this.SUBRULE2(this.product);
      this.terms.push({ operator: image as Operator });
    });
  });

  private readonly product = this.RULE("product", () => {
    this.SUBRULE(this.factor);
    this.MANY(() => {
      this.CONSUME(Times);
      this.SUBRULE2(this.factor);
      this.terms.push({ operator: "*" });
    });
  });

  private readonly factor = this.RULE("factor", () => {
    const isNegated = this.OPTION(() => this.CONSUME(Minus));
    if (isNegated) this.terms.push({ constant: 0n });
    const DEF = [
      { ALT: () => this.terms.push({ name: this.CONSUME(Name).image }) },
      { ALT: () => this.terms.push({ constant: this.SUBRULE(this.constant) }) },
      { ALT: () => [this.CONSUME(Open), this.SUBRULE(this.sum), this.CONSUME(Close)] },
    ];
    this.OR<unknown>({ DEF, ERR_MSG: 'a name, a number or "("' });
    if (isNegated) this.terms.push({ operator: "-" });
  });

  private readonly constant = this.RULE("constant", (): bigint => {
    const { image } = this.CONSUME(Constant);
    return this.ACTION(() => BigInt(image));
  });
}

let tools: { readonly lexer: Lexer; readonly parser: DataflowParser } | undefined;

export function parseDataflow(text: string, file: string): Statement[] {
  const fail = (message: string, line = 1): never => {
    throw new InputError(message, { file, line });
  };
  tools ??= {
    lexer: new Lexer(TOKENS, { positionTracking: "onlyStart", recoveryEnabled: false }),
    parser: new DataflowParser(),
  };
  const { lexer, parser } = tools;
  const { tokens, errors } = lexer.tokenize(`${text}\n`);
  for (const { offset, line } of errors) {
    const character = JSON.stringify(String.fromCodePoint(text.codePointAt(offset) as number));
    fail(`${character} has no meaning here. Expressions have names, whole numbers, +, -, * and parentheses.`, line);
  }
  let depth = 0;
  for (const { tokenType, startLine } of tokens) {
    depth = tokenType === End ? 0 : depth + Number(tokenType === Open) - Number(tokenType === Close);
    if (depth > LIMITS.expressionNesting)
      fail(`parentheses are nested more than ${LIMITS.expressionNesting} deep`, startLine);
  }
  parser.input = tokens;
  parser.statements = [];
  parser.file();
  for (const { message, token } of parser.errors) fail(message, token.startLine);
  return parser.statements;
}
