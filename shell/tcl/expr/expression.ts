import { cached } from "../cache.ts";
import { call } from "../command.ts";
import { compilePart, compileParts, unplaced } from "../compile.ts";
import { asBoolean, booleanWord, holdsHandle, numericOf } from "../convert.ts";
import { TclError } from "../errors.ts";
import { joinContinuedLines } from "../escapes.ts";
import type { Evaluator, Interp } from "../interp.ts";
import { type Command, findCommand, type Namespace } from "../namespaces.ts";
import { parseNumber } from "../numbers.ts";
import { Parser, SyntaxFault } from "../parse.ts";
import { valueOrThrow } from "../signal.ts";
import { asString, type Origin, Text, type Value } from "../values.ts";
import { BINARY, domainError, UNARY } from "./operators.ts";

const LOOSEST_FIRST = ["||", "&&", "|", "^", "&", "== != eq ne in ni", "< > <= >=", "<< >>", "+ -", "* / %", "**"];
const PRECEDENCE = new Map(LOOSEST_FIRST.flatMap((group, rank) => group.split(" ").map((name) => [name, rank])));
const BLANKS = /(?:[ \t-\r]|\\\n)*/y;
const OPERATOR = /\*\*|<<|>>|[<>=!]=|&&|\|\||[-+*/%<>&|^]|(?:eq|ne|in|ni)(?![a-zA-Z])/y;
const NUMBER = /0x[\da-f]+|0b[01]+|0o[0-7]+|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|inf(?:inity)?|nan/iy;
const BAREWORD = /[a-zA-Z\d]\w*/y;
const QUOTED_CONTEXT = 25;

function callFunction(name: string, operands: readonly Evaluator[]): Evaluator {
  let command: Command | undefined;
  let foundIn: Namespace | undefined;
  let foundAt = -1;
  return (interp) => {
    const args = operands.map((operand) => operand(interp));
    if (foundAt !== interp.commandEpoch || foundIn !== interp.frame.namespace) {
      [foundIn, foundAt] = [interp.frame.namespace, interp.commandEpoch];
      command = findCommand(foundIn, name);
    }
    if (!command) throw new TclError(`invalid command name "${name}"`, `TCL LOOKUP COMMAND ${name}`);
    return valueOrThrow(call(interp, command, name, args));
  };
}

type Link = (left: Value, interp: Interp) => Value;

function link(operator: string, right: Evaluator): Link {
  if (operator === "&&") return (left, interp) => +(asBoolean(left) && asBoolean(right(interp)));
  if (operator === "||") return (left, interp) => +(asBoolean(left) || asBoolean(right(interp)));
  const apply = BINARY[operator];
  return (left, interp) => apply(left, right(interp));
}

/** Applies operators from left to right. A loop, because `expr [join $values +]` may have any number of them. */
function chain(first: Evaluator, links: readonly Link[]): Evaluator {
  if (links.length === 0) return first;
  return (interp) => {
    let value = first(interp);
    for (const next of links) value = next(value, interp);
    return value;
  };
}

/** Compiles by precedence climbing. */
class ExpressionCompiler {
  private readonly parser: Parser;
  private readonly text: string;
  private readonly comparesText: boolean;

  constructor(private readonly origin: Origin) {
    this.text = origin.written;
    this.comparesText = /eq|ne|in|ni/.test(this.text);
    this.parser = new Parser(this.text, origin.line);
  }

  compile(): Evaluator {
    try {
      if (this.peek() === undefined) throw this.fault("empty expression");
      const evaluator = this.conditional();
      if (this.peek() !== undefined) throw this.unexpected();
      return evaluator;
    } catch (fault) {
      if (!(fault instanceof SyntaxFault)) throw fault;
      this.parser.at = fault.at;
      throw this.fault(fault.message, fault.incomplete ? 1 : 0);
    }
  }

  private match(pattern: RegExp, at = this.parser.at): string | undefined {
    pattern.lastIndex = at;
    return pattern.exec(this.text)?.[0];
  }

  private peek(): string | undefined {
    this.parser.at += this.match(BLANKS)?.length ?? 0;
    return this.text[this.parser.at];
  }

  private accept(character: string): boolean {
    if (this.peek() !== character) return false;
    this.parser.at++;
    return true;
  }

  /** A message in tclsh's form: it quotes the text around the `length` characters at fault, or around a mark. */
  private fault(message: string, length = 0, advice = ""): TclError {
    const { at } = this.parser;
    const head = (text: string): string => (text.length < QUOTED_CONTEXT ? text : `${text.slice(0, 22)}...`);
    const before = at < QUOTED_CONTEXT ? this.text.slice(0, at) : `...${this.text.slice(at - 22, at)}`;
    const mark = message.endsWith("_@_") ? "_@_" : "";
    const quoted = before + head(this.text.slice(at, at + length)) + mark + head(this.text.slice(at + length));
    return new TclError(`${message}\nin expression "${quoted}"${advice}`, "TCL PARSE EXPR");
  }

  /** What is wrong with the next token, where an operator or an ending belongs. */
  private unexpected(): TclError {
    const next = this.peek();
    if (next === undefined) return this.fault("unbalanced open paren");
    if (next === ")") return this.fault("unbalanced close paren", 1);
    if (next === ",") return this.fault('unexpected "," outside function argument list', 1);
    if (next === ":") {
      this.parser.at++;
      this.conditional();
      return this.fault('unexpected operator ":" without preceding "?"');
    }
    if (!/[$[{"(!~]/.test(next) && this.number() === undefined) this.word();
    return this.fault("missing operator at _@_");
  }

  private conditional(): Evaluator {
    const condition = this.binary(0);
    if (!this.accept("?")) return condition;
    const whenTrue = this.conditional();
    if (!this.accept(":")) {
      throw /[),]/.test(this.peek() ?? ")") ? this.fault('missing operator ":" at _@_') : this.unexpected();
    }
    const whenFalse = this.conditional();
    return (interp) => (asBoolean(condition(interp)) ? whenTrue(interp) : whenFalse(interp));
  }

  private binary(loosest: number): Evaluator {
    const first = this.operand();
    const links: Link[] = [];
    for (;;) {
      this.peek();
      const operator = this.match(OPERATOR) ?? "";
      const rank = PRECEDENCE.get(operator) ?? -1;
      if (rank < loosest) return chain(first, links);
      this.parser.at += operator.length;
      links.push(link(operator, this.binary(operator === "**" ? rank : rank + 1)));
    }
  }

  private operand(): Evaluator {
    const { parser } = this;
    const { source } = this.origin;
    const next = this.peek();
    if (next && UNARY[next] && this.match(OPERATOR) !== "!=") {
      parser.at++;
      const [apply, operand] = [UNARY[next], this.operand()];
      return (interp) => apply(operand(interp));
    }
    if (next === "(") return this.parenthesised(false)[0];
    if (next === "[") return compilePart(parser.bracketed(), source);
    if (next === '"') return compileParts(parser.quoted(), source);
    if (next === "{") return compilePart(joinContinuedLines(parser.braced()), source);
    if (next === "$") {
      const variable = parser.variable();
      if (variable !== "$") return compilePart(variable, source);
      parser.at--;
    }
    if (next === ")" && this.text.slice(0, parser.at).trim() === "") throw this.unexpected();
    if (next === undefined || "),?:".includes(next) || this.match(OPERATOR)) throw this.fault("missing operand at _@_");
    const number = this.number();
    const word = number ?? this.word();
    parser.at += word.length;
    if (number === undefined && this.peek() === "(") {
      return callFunction(`tcl::mathfunc::${word}`, this.parenthesised(true));
    }
    // A number keeps its spelling where that matters to `eq`.
    const parsed = parseNumber(word);
    const constant = parsed !== undefined && (asString(parsed) === word || !this.comparesText) ? parsed : word;
    return () => constant;
  }

  /** The number that comes next, unless it is only the start of a word. */
  private number(): string | undefined {
    const text = this.match(NUMBER);
    if (text === undefined || parseNumber(text) === undefined) return undefined;
    const end = this.parser.at + text.length;
    return !/\w/.test(this.text[end] ?? "") || /\W/.test(text) || this.match(OPERATOR, end) ? text : undefined;
  }

  /** The function name or boolean that comes next. */
  private word(): string {
    const word = this.match(BAREWORD);
    const next = this.peek();
    if (!word) throw this.fault(next === "=" ? 'incomplete operator "="' : `invalid character "${next}"`, 1);
    if (booleanWord(word) !== undefined || this.match(/\s*\(/y, this.parser.at + word.length)) return word;
    const shown = word.length < QUOTED_CONTEXT ? word : `${word.slice(0, 22)}...`;
    const radix = /^0b/.test(word) ? "binary" : /^0[o\d]/.test(word) ? "octal" : undefined;
    const hint = radix && /^0[bo]?\d*$/.test(word) ? ` (invalid ${radix} number?)` : "";
    const advice = `;\nshould be "$${shown}" or "{${shown}}" or "${shown}(...)" or ...${hint}`;
    throw this.fault(`invalid bareword "${shown}"`, word.length, advice);
  }

  private parenthesised(isCall: boolean): Evaluator[] {
    this.parser.at++;
    if (this.peek() === undefined) throw this.unexpected();
    if (isCall && this.accept(")")) return [];
    if (this.peek() === ")") throw this.fault("empty subexpression at _@_");
    const operands: Evaluator[] = [];
    do {
      if (isCall && (operands.length ? /\)/ : /,/).test(this.peek() ?? ")")) {
        throw this.fault("missing function argument at _@_");
      }
      operands.push(this.conditional());
    } while (isCall && this.accept(","));
    if (!this.accept(")")) throw this.unexpected();
    return operands;
  }
}

const compileString = cached((text) => new ExpressionCompiler(unplaced(text)).compile());

export function expressionOf(value: Value): Evaluator {
  if (!(value instanceof Text)) return compileString(asString(value));
  value.expression ??= new ExpressionCompiler(value.origin ?? unplaced(value.text)).compile();
  return value.expression;
}

export function evaluateExpression(interp: Interp, expression: Value): Value {
  const result = expressionOf(expression)(interp);
  // A net may be named "12".
  if (holdsHandle(result)) return result;
  const number = numericOf(result);
  if (Number.isNaN(number)) throw domainError();
  return number ?? result;
}
