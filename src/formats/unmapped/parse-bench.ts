import { createToken, type IToken, Lexer } from "chevrotain";
import { gateLogic } from "../gates.ts";
import type { VerilogModule } from "../verilog/module.ts";
import { StatementParser } from "./statement-parser.ts";

const Space = createToken({ name: "space", pattern: /[\s;]+/, group: Lexer.SKIPPED, line_breaks: true });
const Name = createToken({ name: "name", label: "a name", pattern: /[!-'*+\--:<>-~\u00c0-\u024f]+/ });
const Equals = createToken({ name: "equals", label: '"="', pattern: /=/ });
const Open = createToken({ name: "open", label: '"("', pattern: /\(/ });
const Close = createToken({ name: "close", label: '")"', pattern: /\)/ });
const Comma = createToken({ name: "comma", label: '","', pattern: /,/ });

const ANY_WIDTH = /^(n?and|x?n?or)$/;
const ONE_INPUT = new Map(Object.entries({ not: "not", inv: "not", buf: "buf", buff: "buf", dff: "dff" }));
const CONSTANTS = ["gnd", "vdd"];

class BenchParser extends StatementParser {
  constructor() {
    super([Space, Name, Equals, Open, Close, Comma], ")");
    this.performSelfAnalysis();
  }

  protected readonly statements = this.RULE("statements", () => {
    this.MANY(() => {
      const first = this.CONSUME(Name);
      this.OR([
        {
          ALT: () => {
            const names = this.SUBRULE(this.operands);
            this.ACTION(() => this.declare(first, names));
          },
        },
        {
          ALT: () => {
            this.CONSUME(Equals);
            const type = this.CONSUME2(Name);
            const names = this.OPTION(() => this.SUBRULE2(this.operands)) ?? [];
            this.ACTION(() => this.define(first, type.image, names));
          },
        },
      ]);
    });
  });

  private readonly operands = this.RULE("operands", (): IToken[] => {
    const names: IToken[] = [];
    this.CONSUME(Open);
    this.AT_LEAST_ONE_SEP({ SEP: Comma, DEF: () => names.push(this.CONSUME(Name)) });
    this.CONSUME(Close);
    return names;
  });

  private declare(keyword: IToken, names: readonly IToken[]): void {
    const word = keyword.image.toUpperCase();
    if (word !== "INPUT" && word !== "OUTPUT") {
      this.fail(
        `expected INPUT, OUTPUT or a gate such as y = AND(a, b), found "${keyword.image.slice(0, 40)}"`,
        this.mention(keyword).line,
      );
    }
    for (const name of names) this.circuit[word === "INPUT" ? "inputs" : "outputs"].push(this.mention(name));
  }

  private define(target: IToken, type: string, operands: readonly IToken[]): void {
    const { name, line } = this.mention(target);
    const word = type.toLowerCase();
    const inputs = operands.map(({ image }) => image);
    if (name === "INORDER") this.fail("this is an equation file. Read it with read_eqn.", line);
    if (CONSTANTS.includes(word) && inputs.length === 0) {
      this.circuit.definitions.push({ name, line, inputs, logic: { op: "constant", value: word === "vdd" ? 1 : 0 } });
      return;
    }
    const single = ONE_INPUT.get(word);
    if (!single && !ANY_WIDTH.test(word)) {
      this.fail(`${type.slice(0, 40)} is not a gate. They are AND, NAND, OR, NOR, XOR, XNOR, NOT, BUFF and DFF.`, line);
    }
    if (single ? inputs.length !== 1 : inputs.length === 0)
      this.fail(`${type} cannot have ${inputs.length} inputs`, line);
    const logic = single === "dff" ? "flip-flop" : gateLogic(single ?? word, inputs.length);
    this.circuit.definitions.push({ name, line, inputs, logic });
  }
}

let parser: BenchParser | undefined;

/** An ISCAS `.bench` file. */
export function parseBench(path: string): VerilogModule {
  parser ??= new BenchParser();
  return parser.readFile(path);
}
