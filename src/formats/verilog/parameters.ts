import { InputError } from "../../errors.ts";
import * as ascii from "../ascii.ts";
import { LIMITS } from "../limits.ts";
import { parseBased } from "./literals.ts";
import { BIT_UNKNOWN, type Overrides, type Range } from "./module.ts";
import { keywords, SYNTHESISE_FIRST, type VerilogScanner } from "./scanner.ts";

const { APOSTROPHE, CLOSE_BRACKET, CLOSE_PAREN, COLON, COMMA, DOT, EQUALS, HASH, MINUS } = ascii;
const { OPEN_BRACKET, OPEN_PAREN, PLUS, SEMICOLON } = ascii;

const KINDS = keywords("parameter localparam specparam");
const TYPES = keywords("integer int real realtime time signed unsigned logic bit string type");
const STARTS_OPERATOR = ascii.byteClass(/[-+*/%<>]/);
/** Each with how tightly it binds. */
const OPERATORS = new Map<string, readonly [number, (a: number, b: number) => number]>([
  ["**", [4, (a, b) => Math.trunc(a ** b)]],
  ["*", [3, (a, b) => a * b]],
  ["/", [3, (a, b) => Math.trunc(a / b)]],
  ["%", [3, (a, b) => a % b]],
  ["+", [2, (a, b) => a + b]],
  ["-", [2, (a, b) => a - b]],
  ["<<", [1, (a, b) => a * 2 ** b]],
  [">>", [1, (a, b) => (a < 0 ? Number.NaN : Math.floor(a / 2 ** b))]],
]);

/** The parameters of the module being read, and the whole numbers that are written with them. */
export class Parameters {
  /** Whether anything has depended on one. */
  isUsed = false;
  /** Those that an instance may set, in order. */
  readonly settable: string[] = [];
  /** A value that is no whole number, such as a string, is a fault only where it is used. */
  private readonly values = new Map<number, number | undefined>();

  constructor(
    private readonly scanner: VerilogScanner,
    private readonly overrides: Overrides,
  ) {}

  has(name: number): boolean {
    return this.values.has(name);
  }

  constant(least = 0, depth = 0): number {
    const { scanner } = this;
    let value = scanner.atDigit() ? this.number() : this.operand(depth);
    while (STARTS_OPERATOR[scanner.peek()] === 1) {
      const ahead = scanner.bytes.toString("latin1", scanner.at, scanner.at + 2);
      const spelling = OPERATORS.has(ahead) ? ahead : ahead[0];
      const [strength, apply] = OPERATORS.get(spelling) ?? [];
      if (!strength || !apply || strength <= least || ahead[1] === ":") break;
      scanner.at += spelling.length;
      value = apply(value, this.constant(strength, depth));
    }
    return Math.abs(value) < 2 ** 53 ? value + 0 : scanner.fail("this number is undefined or too large");
  }

  /** `[left:right]`, if there is one. */
  range(): Range | undefined {
    const { scanner } = this;
    if (!scanner.accept(OPEN_BRACKET)) return undefined;
    const left = this.constant();
    scanner.expect(COLON, "in the range");
    const right = this.constant();
    scanner.expect(CLOSE_BRACKET, "after the range");
    return { left, right };
  }

  /** The list that follows `kind`, or the `#(` of a module's header. */
  declare(kind: string): void {
    const { scanner } = this;
    let [current, range] = [kind, this.parseType()];
    do {
      const stated = scanner.acceptKeyword(KINDS);
      if (stated) [current, range] = [stated, this.parseType()];
      const name = scanner.name("a parameter's name");
      let value = scanner.accept(EQUALS) ? this.value() : void scanner.skipValue();
      if (current === "parameter") {
        const position = this.settable.push(scanner.table.names[name]) - 1;
        const key = [this.settable[position], position].find((one) => this.overrides.has(one));
        if (key !== undefined) value = this.overrides.get(key);
      }
      if (range && value !== undefined) {
        const kept = Number(BigInt.asUintN(Math.min(64, Math.abs(range.left - range.right) + 1), BigInt(value)));
        value = range.isSigned && kept !== value ? undefined : kept;
      }
      this.values.set(name, value);
    } while (scanner.accept(COMMA));
  }

  /** What an instance gives after `#`, if it has one. */
  parseOverrides(): Map<string | number, number | undefined> | undefined {
    const { scanner } = this;
    if (!scanner.accept(HASH)) return undefined;
    const given = new Map<string | number, number | undefined>();
    if (!scanner.accept(OPEN_PAREN)) {
      const word = scanner.delayWord();
      return given.set(0, /^\d{1,15}$/.test(word) ? Number(word) : undefined);
    }
    do {
      const name = scanner.accept(DOT) ? scanner.table.names[scanner.name("a parameter's name")] : undefined;
      if (name) scanner.expect(OPEN_PAREN, "after the parameter's name");
      if (scanner.peek() !== CLOSE_PAREN) given.set(name ?? given.size, this.value());
      if (name) scanner.expect(CLOSE_PAREN, "after the parameter's value");
    } while (scanner.accept(COMMA));
    scanner.expect(CLOSE_PAREN, "after the parameters");
    return given;
  }

  /** Takes any value, up to the next comma or closer. */
  value(): number | undefined {
    const { scanner } = this;
    const start = scanner.place;
    try {
      const value = this.constant();
      if ([COMMA, CLOSE_PAREN, SEMICOLON].includes(scanner.peek())) return value;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    scanner.place = start;
    scanner.skipValue();
    return undefined;
  }

  private parseType(): (Range & { readonly isSigned: boolean }) | undefined {
    let isSigned = false;
    for (let type: string | undefined = ""; type !== undefined; type = this.scanner.acceptKeyword(TYPES)) {
      isSigned ||= type === "signed";
    }
    const range = this.range();
    return range && { ...range, isSigned };
  }

  private operand(depth: number): number {
    const { scanner } = this;
    if (scanner.atDigit() || scanner.peek() === APOSTROPHE) return this.number();
    if (depth > LIMITS.expressionNesting)
      scanner.fail(`this expression is nested more than ${LIMITS.expressionNesting} deep`);
    if (scanner.accept(MINUS)) return -this.operand(depth + 1);
    if (scanner.accept(PLUS)) return this.operand(depth + 1);
    if (scanner.accept(OPEN_PAREN)) {
      const inner = this.constant(0, depth + 1);
      scanner.expect(CLOSE_PAREN, "in the expression");
      return inner;
    }
    const name = scanner.name("a whole number");
    const text = scanner.table.names[name];
    if (text === "$clog2") return Math.ceil(Math.log2(Math.max(1, this.operand(depth + 1))));
    if (!this.has(name)) scanner.fail(`${text} is not a parameter, so this is no constant. ${SYNTHESISE_FIRST}`);
    this.isUsed = true;
    return (
      this.values.get(name) ??
      scanner.fail(`the value of parameter ${text} is not a whole number that can be worked out`)
    );
  }

  private number(): number {
    const { scanner } = this;
    const size = scanner.atDigit() ? scanner.integer() : undefined;
    if (scanner.peek() !== APOSTROPHE) return size as number;
    const { bits, isNegative } = parseBased(scanner, size);
    if (bits.includes(BIT_UNKNOWN) || (size === undefined && isNegative)) return Number.NaN;
    return bits.reduce((sum, bit) => 2 * sum + bit, 0) - (isNegative ? 2 ** bits.length : 0);
  }
}
