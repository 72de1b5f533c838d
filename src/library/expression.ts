import type { LibertyGroup } from "../formats/liberty/group.ts";
import { type Expression, parseFunction } from "../formats/liberty/parse-function.ts";
import { LIMITS } from "../formats/limits.ts";

export type { Expression };

export const FALSE: Expression = { op: "constant", value: 0 };
export const TRUE: Expression = { op: "constant", value: 1 };
export const variable = (name: string): Expression => ({ op: "variable", name });
export const not = (operand: Expression): Expression => ({ op: "not", operand });
export const and = (left: Expression, right: Expression): Expression => ({ op: "and", left, right });
export const or = (left: Expression, right: Expression): Expression => ({ op: "or", left, right });

export function choose(condition: Expression | undefined, ifTrue: Expression, ifFalse: Expression): Expression {
  return condition ? or(and(condition, ifTrue), and(not(condition), ifFalse)) : ifFalse;
}

/** Evaluates 32 cases at once, one in each bit of the words that `wordOf` gives. */
export function evaluate(expression: Expression, wordOf: (name: string) => number): number {
  switch (expression.op) {
    case "constant":
      return -expression.value | 0;
    case "variable":
      return wordOf(expression.name);
    case "not":
      return ~evaluate(expression.operand, wordOf);
    case "and":
      return evaluate(expression.left, wordOf) & evaluate(expression.right, wordOf);
    case "or":
      return evaluate(expression.left, wordOf) | evaluate(expression.right, wordOf);
    case "xor":
      return evaluate(expression.left, wordOf) ^ evaluate(expression.right, wordOf);
  }
}

export function variablesOf(expression: Expression, found = new Set<string>()): Set<string> {
  if (expression.op === "variable") found.add(expression.name);
  else if (expression.op === "not") variablesOf(expression.operand, found);
  else if (expression.op !== "constant") variablesOf(expression.right, variablesOf(expression.left, found));
  return found;
}

/** Replaces each variable for which `replacement` gives something. */
export function substitute(expression: Expression, replacement: (name: string) => Expression | undefined): Expression {
  if (expression.op === "constant") return expression;
  if (expression.op === "variable") return replacement(expression.name) ?? expression;
  if (expression.op === "not") return not(substitute(expression.operand, replacement));
  const { op, left, right } = expression;
  return { op, left: substitute(left, replacement), right: substitute(right, replacement) };
}

const LOW_VARIABLE_PATTERNS = [0xaaaaaaaa | 0, 0xcccccccc | 0, 0xf0f0f0f0 | 0, 0xff00ff00 | 0, 0xffff0000 | 0];

/** The values of variable `position` in rows `32 * word` to `32 * word + 31` of a truth table. */
export function truthTableWord(position: number, word: number): number {
  return position < 5 ? LOW_VARIABLE_PATTERNS[position] : -((word >> (position - 5)) & 1) | 0;
}

/** The most variables we enumerate. */
export const WIDEST_TRUTH_TABLE = 16;

/** The value in every row; bit `i` of the row number is `variables[i]`. Any other variable reads `fixed`. */
export function truthTable(
  expression: Expression,
  variables: readonly string[],
  fixed: (name: string) => number = () => 0,
): Uint8Array {
  const rows = new Uint8Array(1 << variables.length);
  for (let word = 0; word * 32 < rows.length; word++) {
    const bits = evaluate(expression, (name) => {
      const position = variables.indexOf(name);
      return position < 0 ? -fixed(name) | 0 : truthTableWord(position, word);
    });
    const count = Math.min(32, rows.length);
    for (let bit = 0; bit < count; bit++) rows[word * 32 + bit] = (bits >>> bit) & 1;
  }
  return rows;
}

export function formatExpression(expression: Expression): string {
  if (expression.op === "constant") return String(expression.value);
  if (expression.op === "variable") return expression.name;
  const operand = (inner: Expression): string =>
    "left" in inner && inner.op !== expression.op ? `(${formatExpression(inner)})` : formatExpression(inner);
  if (expression.op === "not") return `!${operand(expression.operand)}`;
  return operand(expression.left) + { and: "*", or: "+", xor: "^" }[expression.op] + operand(expression.right);
}

export function readExpression(group: LibertyGroup, attribute: string): Expression | undefined {
  const text = group.text(attribute);
  if (text === undefined || text.trim() === "") return undefined;
  const expression = parseFunction(text);
  if (expression) return expression;
  const limits = ` of at most ${LIMITS.functionTokens} words and ${LIMITS.expressionNesting} levels`;
  const fault = `is not a Boolean expression${text.length > LIMITS.expressionNesting ? limits : ""}`;
  return group.fail(`${attribute} "${text.slice(0, 80)}" ${fault}`, attribute);
}
