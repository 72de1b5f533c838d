import { type Expression, truthTable, variablesOf, WIDEST_TRUTH_TABLE } from "./expression.ts";
import { NEGATIVE_UNATE, NON_UNATE, POSITIVE_UNATE, type Sense } from "./library.ts";

/** The value of each variable that is held, and `undefined` for the rest. */
export type Held = (name: string) => number | undefined;

const NONE_HELD: Held = () => undefined;

function freeVariables(expression: Expression, held: Held): string[] {
  return [...variablesOf(expression)].filter((name) => held(name) === undefined);
}

/** How a function follows one input while others are held: 0 if it no longer does. */
export function senseOf(expression: Expression, input: string, held = NONE_HELD): Sense {
  const others = freeVariables(expression, held).filter((name) => name !== input);
  if (others.length >= WIDEST_TRUTH_TABLE) return NON_UNATE;
  const rows = truthTable(expression, [input, ...others], (name) => held(name) ?? 0);
  let sense = 0;
  for (let row = 0; row < rows.length; row += 2) {
    if (rows[row] !== rows[row + 1]) sense |= rows[row] ? NEGATIVE_UNATE : POSITIVE_UNATE;
  }
  return sense;
}

/** The function's value if the held variables decide it. */
export function decidedValue(expression: Expression, held: Held): number | undefined {
  const free = freeVariables(expression, held);
  if (free.length > WIDEST_TRUTH_TABLE) return undefined;
  const rows = truthTable(expression, free, (name) => held(name) ?? 0);
  return rows.includes(1 - rows[0]) ? undefined : rows[0];
}
