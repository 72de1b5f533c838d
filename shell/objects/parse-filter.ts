import { createToken, EmbeddedActionsParser, Lexer } from "chevrotain";
import { InputError } from "../../src/errors.ts";

export type Filter =
  | { readonly op: "and" | "or"; readonly parts: readonly Filter[] }
  | { readonly op: "not"; readonly operand: Filter }
  | { readonly op: "compare"; readonly property: string; readonly relation: string; readonly value: string };

const Space = createToken({ name: "space", pattern: /\s+/, group: Lexer.SKIPPED });
const Word = createToken({ name: "word", pattern: /"[^"]*"|\{[^}]*\}|[^\s()!=<>&|"~]+/ });
const And = createToken({ name: "and", pattern: /&&|and|AND/, longer_alt: Word });
const Or = createToken({ name: "or", pattern: /\|\||or|OR/, longer_alt: Word });
const Relation = createToken({ name: "relation", pattern: /[=!][=~]|[<>]=?/ });
const Not = createToken({ name: "not", pattern: /!/ });
const Open = createToken({ name: "open", pattern: /\(/ });
const Close = createToken({ name: "close", pattern: /\)/ });
const TOKENS = [Space, And, Or, Relation, Not, Open, Close, Word];

class FilterParser extends EmbeddedActionsParser {
  constructor() {
    super(TOKENS, { maxLookahead: 1 });
    this.performSelfAnalysis();
  }

  readonly either = this.RULE("either", (): Filter => {
    const parts: Filter[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: Or, DEF: () => parts.push(this.SUBRULE(this.both)) });
    return { op: "or", parts };
  });

  private readonly both = this.RULE("both", (): Filter => {
    const parts: Filter[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: And, DEF: () => parts.push(this.SUBRULE(this.term)) });
    return { op: "and", parts };
  });

  private readonly term: () => Filter = this.RULE("term", () =>
    this.OR<Filter>([
      { ALT: () => this.CONSUME(Not) && { op: "not", operand: this.SUBRULE(this.term) } },
      { ALT: () => [this.CONSUME(Open), this.SUBRULE(this.either), this.CONSUME(Close)][1] as Filter },
      { ALT: () => this.SUBRULE(this.comparison) },
    ]),
  );

  /** A property on its own asks whether it is true. */
  private readonly comparison = this.RULE("comparison", (): Filter => {
    const property = this.CONSUME(Word).image;
    const test = this.OPTION(() => ({ relation: this.CONSUME(Relation).image, value: this.CONSUME2(Word).image }));
    return { op: "compare", property, relation: "==", value: "true", ...test };
  });
}

let tools: { readonly lexer: Lexer; readonly parser: FilterParser } | undefined;

export function parseFilter(text: string): Filter {
  tools ??= { lexer: new Lexer(TOKENS, { positionTracking: "onlyOffset" }), parser: new FilterParser() };
  const { tokens, errors } = tools.lexer.tokenize(text);
  tools.parser.input = tokens;
  const filter = tools.parser.either();
  const offset = errors[0]?.offset ?? tools.parser.errors[0]?.token.startOffset;
  if (offset === undefined) return filter;
  const place = offset >= 0 ? `at "${text.slice(offset, offset + 20)}"` : "at its end";
  throw new InputError(`cannot read the filter "${text}" ${place}. Write, for example, {slack > 20 && vt == SL}.`);
}
