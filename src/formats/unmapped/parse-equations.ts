import { createToken, type IToken, Lexer } from "chevrotain";
import { combined } from "../gates.ts";
import type { Expression } from "../liberty/parse-function.ts";
import { LIMITS } from "../limits.ts";
import type { VerilogModule } from "../verilog/module.ts";
import { StatementParser } from "./statement-parser.ts";

const Space = createToken({ name: "space", pattern: /\s+/, group: Lexer.SKIPPED, line_breaks: true });
const Name = createToken({ name: "name", label: "a name", pattern: /[\w$.[\]<>\u00c0-\u024f]+/ });
const Ports = createToken({ name: "order", pattern: /INORDER|OUTORDER/, longer_alt: Name });
const Equals = createToken({ name: "equals", label: '"="', pattern: /=/ });
const End = createToken({ name: "end", label: '";"', pattern: /;/ });
const Open = createToken({ name: "open", label: '"("', pattern: /\(/ });
const Close = createToken({ name: "close", label: '")"', pattern: /\)/ });
const Comma = createToken({ name: "comma", pattern: /,/ });
const Not = createToken({ name: "not", pattern: /[!~]/ });
const Prime = createToken({ name: "prime", pattern: /'/ });
const And = createToken({ name: "and", pattern: /\*|&&?/ });
const Xor = createToken({ name: "xor", pattern: /\^/ });
const Or = createToken({ name: "or", pattern: /\+|\|\|?/ });

/** Inversion binds first, then AND (also written as a space), then XOR, then OR. */
class EquationParser extends StatementParser {
  /** The signals that the equation being read names, each with its position. */
  private signals = new Map<string, number>();
  private depth = 0;

  constructor() {
    super([Space, Ports, Name, Equals, End, Open, Close, Comma, Not, Prime, And, Xor, Or], ";");
    this.performSelfAnalysis();
  }

  protected readonly statements = this.RULE("statements", () => {
    this.MANY(() => {
      this.OR([{ ALT: () => this.SUBRULE(this.ports) }, { ALT: () => this.SUBRULE(this.equation) }]);
    });
  });

  private readonly ports = this.RULE("ports", () => {
    const side = this.CONSUME(Ports).image === "INORDER" ? "inputs" : "outputs";
    this.CONSUME(Equals);
    this.MANY(() => {
      const name = this.CONSUME(Name);
      this.ACTION(() => this.circuit[side].push(this.mention(name)));
      this.OPTION(() => this.CONSUME(Comma));
    });
    this.CONSUME(End);
  });

  private readonly equation = this.RULE("equation", () => {
    const target = this.CONSUME(Name);
    this.CONSUME(Equals);
    [this.signals, this.depth] = [new Map(), 0];
    const logic = this.SUBRULE(this.sum);
    this.CONSUME(End);
    this.ACTION(() =>
      this.circuit.definitions.push({ ...this.mention(target), logic, inputs: [...this.signals.keys()] }),
    );
  });

  private readonly sum: () => Expression = this.RULE("sum", () => {
    const terms: Expression[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: Or, DEF: () => terms.push(this.SUBRULE(this.parity)) });
    return combined("or", terms);
  });

  private readonly parity = this.RULE("parity", (): Expression => {
    const terms: Expression[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: Xor, DEF: () => terms.push(this.SUBRULE(this.product)) });
    return combined("xor", terms);
  });

  private readonly product = this.RULE("product", (): Expression => {
    const factors = [this.SUBRULE(this.factor)];
    this.MANY(() => {
      this.OPTION(() => this.CONSUME(And));
      factors.push(this.SUBRULE2(this.factor));
    });
    return combined("and", factors);
  });

  private readonly factor = this.RULE("factor", (): Expression => {
    let inversions = 0;
    this.MANY(() => this.CONSUME(Not) && inversions++);
    const operand = this.OR<Expression>([
      { ALT: () => this.leaf(this.CONSUME(Name)) },
      {
        ALT: () => {
          this.enter(this.CONSUME(Open));
          const inner = this.SUBRULE(this.sum);
          this.CONSUME(Close);
          this.depth--;
          return inner;
        },
      },
    ]);
    this.MANY2(() => this.CONSUME(Prime) && inversions++);
    return inversions % 2 === 1 ? { op: "not", operand } : operand;
  });

  private enter(open: IToken): void {
    if (++this.depth <= LIMITS.expressionNesting) return;
    this.fail(`this expression is nested more than ${LIMITS.expressionNesting} deep`, this.mention(open).line);
  }

  private leaf({ image }: IToken): Expression {
    if (image === "0" || image === "1") return { op: "constant", value: image === "1" ? 1 : 0 };
    if (!this.signals.has(image)) this.signals.set(image, this.signals.size);
    return { op: "variable", name: String(this.signals.get(image)) };
  }
}

let parser: EquationParser | undefined;

/** An equation file, as LEE, SIS and ABC write it. */
export function parseEquations(path: string): VerilogModule {
  parser ??= new EquationParser();
  return parser.readFile(path);
}
