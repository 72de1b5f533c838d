import { EmbeddedActionsParser, EOF, type IToken, Lexer, type TokenType } from "chevrotain";
import { InputError } from "../../errors.ts";
import { readLines } from "../files.ts";
import { LIMITS } from "../limits.ts";
import type { VerilogModule } from "../verilog/module.ts";
import { type Circuit, type Mention, moduleOf } from "./circuit.ts";

/** Chevrotain holds every token of what it is given, so it gets a file in pieces of about this size. */
const PIECE_SIZE = 1 << 14;

function describe({ tokenType, image }: IToken): string {
  return tokenType === EOF ? "but the file ends here. Is it cut short?" : `found "${image.slice(0, 40)}"`;
}

const labelOf = ({ LABEL, name }: TokenType): string => LABEL ?? name;

function expected(paths: readonly TokenType[][], [actual]: readonly IToken[]): string {
  return `expected ${[...new Set(paths.map(([first]) => labelOf(first)))].join(" or ")}, ${describe(actual)}`;
}

/** A grammar for a file of statements with `#` comments, which together describe a circuit. */
export abstract class StatementParser extends EmbeddedActionsParser {
  protected circuit: Circuit = { inputs: [], outputs: [], definitions: [] };
  protected abstract readonly statements: () => void;
  private readonly lexer: Lexer;
  private file = "";
  private linesBefore = 0;

  /** `lastCharacter` is the one that, at the end of a line, surely ends a statement. */
  constructor(
    tokens: TokenType[],
    private readonly lastCharacter: string,
  ) {
    super(tokens, {
      maxLookahead: 1,
      errorMessageProvider: {
        buildMismatchTokenMessage: (fault) => expected([[fault.expected]], [fault.actual]),
        buildNotAllInputParsedMessage: (fault) => `expected a statement, ${describe(fault.firstRedundant)}`,
        buildNoViableAltMessage: (fault) => expected(fault.expectedPathsPerAlt.flat(), fault.actual),
        buildEarlyExitMessage: (fault) => expected(fault.expectedIterationPaths, fault.actual),
      },
    });
    this.lexer = new Lexer(tokens, { positionTracking: "onlyStart", recoveryEnabled: false });
  }

  readFile(file: string): VerilogModule {
    const circuit: Circuit = { inputs: [], outputs: [], definitions: [] };
    [this.file, this.circuit, this.linesBefore] = [file, circuit, 0];
    let [piece, line, lastFilled] = ["", 0, 1];
    for (const raw of readLines(file)) {
      const text = raw.split("#", 1)[0].trimEnd();
      line++;
      if (piece === "" && text === "") this.linesBefore = line;
      else piece += `${text}\n`;
      if (text !== "") lastFilled = line;
      if (piece.length > LIMITS.statementSize)
        this.fail(`a statement is longer than ${LIMITS.statementSize / 2 ** 20} MB`, line);
      if (piece.length < PIECE_SIZE || !text.endsWith(this.lastCharacter)) continue;
      this.parsePiece(piece, line);
      [piece, this.linesBefore] = ["", line];
    }
    this.parsePiece(piece, lastFilled);
    return moduleOf(circuit, file);
  }

  protected mention({ image, startLine = 1 }: IToken): Mention {
    return { name: image, line: this.linesBefore + startLine };
  }

  protected fail(message: string, line: number): never {
    throw new InputError(message, { file: this.file, line });
  }

  private parsePiece(text: string, lastLine: number): void {
    const { tokens, errors } = this.lexer.tokenize(text);
    for (const { offset, line = 1 } of errors) {
      const code = text.charCodeAt(offset).toString(16).toUpperCase().padStart(4, "0");
      const character = /[!-~]/.test(text[offset]) ? `"${text[offset]}"` : `the character U+${code}`;
      this.fail(`${character} has no meaning here`, this.linesBefore + line);
    }
    this.input = tokens;
    this.statements();
    for (const { message, token } of this.errors)
      this.fail(message, token.tokenType === EOF ? lastLine : this.mention(token).line);
  }
}
