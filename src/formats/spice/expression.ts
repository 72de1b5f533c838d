import { InputError, type SourceLocation } from "../../errors.ts";
import { LIMITS } from "../limits.ts";

/** The value of a parameter, or nothing if there is none of that name. */
export type Lookup = (name: string) => number | undefined;

const NUMBER = /^(\d+(?:\.\d*)?|\.\d+)(?:e([-+]?\d+))?(meg|mil|[tgkmunpfa])?[a-z]*$/;
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?[a-z]*|[a-z_]\w*|\*\*|[<>=!]=|&&|\|\||\S/g;
const METRES_PER_MIL = 25.4e-6;
const SUFFIX_EXPONENT: Record<string, number> = {
  t: 12,
  g: 9,
  meg: 6,
  k: 3,
  m: -3,
  u: -6,
  n: -9,
  p: -12,
  f: -15,
  a: -18,
};
const CLOSER = new Map(Object.entries({ "(": ")", "{": "}", "'": "'" }));

const POWER_RANK = 6;
const OPERATORS = new Map<string, [rank: number, apply: (a: number, b: number) => number]>([
  ["||", [1, (a, b) => Number(a !== 0 || b !== 0)]],
  ["&&", [2, (a, b) => Number(a !== 0 && b !== 0)]],
  ["==", [3, (a, b) => Number(a === b)]],
  ["!=", [3, (a, b) => Number(a !== b)]],
  ["<", [3, (a, b) => Number(a < b)]],
  [">", [3, (a, b) => Number(a > b)]],
  ["<=", [3, (a, b) => Number(a <= b)]],
  [">=", [3, (a, b) => Number(a >= b)]],
  ["+", [4, (a, b) => a + b]],
  ["-", [4, (a, b) => a - b]],
  ["*", [5, (a, b) => a * b]],
  ["/", [5, (a, b) => a / b]],
  ["**", [POWER_RANK, Math.pow]],
  ["^", [POWER_RANK, Math.pow]],
]);

const { abs, ceil, exp, floor, log, log10, max, min, pow, sqrt, trunc } = Math;
const FUNCTIONS = new Map<string, (...values: number[]) => number>(
  Object.entries({ abs, ceil, exp, floor, int: trunc, ln: log, log, log10, max, min, pow, sqrt }),
);

function parseNumber(token: string): number | undefined {
  const match = NUMBER.exec(token);
  if (!match) return undefined;
  const [, digits, exponent = "0", suffix] = match;
  // Adding exponents keeps 0.05u exactly equal to 5e-8, which matters at the edge of a model's bin.
  const value = Number(`${digits}e${Number(exponent) + (SUFFIX_EXPONENT[suffix] ?? 0)}`);
  return suffix === "mil" ? value * METRES_PER_MIL : value;
}

/** The value of a lower-case SPICE number such as `0.05u`, or of an expression such as `{2 * wmin}`. */
export function evaluateExpression(text: string, lookup: Lookup, where: SourceLocation): number {
  const tokens = text.match(TOKEN) ?? [];
  let [at, depth] = [0, 0];

  function fail(cause: string): never {
    throw new InputError(`cannot evaluate ${text.length > 200 ? `${text.slice(0, 200)}...` : text}: ${cause}`, where);
  }
  function accept(token: string): boolean {
    if (tokens[at] !== token) return false;
    at++;
    return true;
  }
  function endingWith<T>(value: T, token: string): T {
    return accept(token) ? value : fail(`expected ${token}`);
  }
  function call(name: string): number {
    const apply = FUNCTIONS.get(name) ?? fail(`function ${name} is not supported`);
    const values = [conditional()];
    while (accept(",")) values.push(conditional());
    return apply(...endingWith(values, ")"));
  }
  function nested(inner: () => number): number {
    if (++depth > LIMITS.expressionNesting) fail(`it is nested more than ${LIMITS.expressionNesting} deep`);
    const value = inner();
    depth--;
    return value;
  }
  function operand(): number {
    const token = tokens[at++] ?? fail("it ends too soon");
    if (token === "-") return -nested(() => binary(POWER_RANK));
    if (token === "+") return nested(operand);
    const closer = CLOSER.get(token);
    if (closer) return endingWith(nested(conditional), closer);
    if (!/^[a-z_]/.test(token)) return parseNumber(token) ?? fail(`unexpected ${token}`);
    return accept("(") ? nested(() => call(token)) : (lookup(token) ?? fail(`parameter ${token} is not defined`));
  }
  function binary(leastRank: number): number {
    let value = operand();
    for (let next = OPERATORS.get(tokens[at]); next && next[0] >= leastRank; next = OPERATORS.get(tokens[at])) {
      at++;
      value = next[1](value, binary(next[0] + 1));
    }
    return value;
  }
  function conditional(): number {
    const condition = binary(1);
    if (!accept("?")) return condition;
    const [ifTrue, ifFalse] = [endingWith(nested(conditional), ":"), nested(conditional)];
    return condition ? ifTrue : ifFalse;
  }

  const value = conditional();
  if (at < tokens.length) fail(`unexpected ${tokens[at]}`);
  return Number.isFinite(value) ? value : fail("the result is not a finite number");
}
