import { InputError } from "../../errors.ts";
import {
  type Expression,
  FALSE,
  substitute,
  TRUE,
  truthTable,
  variablesOf,
  WIDEST_TRUTH_TABLE,
} from "../../library/expression.ts";
import type { LibCell } from "../../library/library.ts";
import { logicOf } from "../../logic/cell-logic.ts";

/** A Boolean function of a cell's locals, as a truth table over those that matter to it. */
export interface Condition {
  readonly locals: readonly number[];
  readonly rows: Uint8Array;
}

/** True where a change of one variable changes the expression. */
export function sensitivity(expression: Expression, name: string): Expression {
  const [left, right] = [FALSE, TRUE].map((value) =>
    substitute(expression, (other) => (other === name ? value : undefined)),
  );
  return { op: "xor", left, right };
}

/** The expression must name only the cell's locals. */
export function conditionOf(cell: LibCell, expression: Expression): Condition {
  const variables = [...variablesOf(expression)];
  if (variables.length > WIDEST_TRUTH_TABLE) {
    const limit = `at most ${WIDEST_TRUTH_TABLE} are supported`;
    throw new InputError(
      `the power of ${cell.name} depends on ${variables.length} signals at once; ${limit}`,
      cell.where,
    );
  }
  const { locals } = logicOf(cell);
  return { locals: variables.map((name) => locals.indexOf(name)), rows: truthTable(expression, variables) };
}

const folded = new Float64Array(1 << (WIDEST_TRUTH_TABLE - 1));

/** How likely a condition is, if each local is 1 with its probability in `duties`, independently of the others. */
export function chanceOf({ locals, rows }: Condition, duties: ArrayLike<number>): number {
  if (locals.length === 0) return rows[0];
  let size = rows.length >> 1;
  const lowest = duties[locals[0]];
  for (let row = 0; row < size; row++) folded[row] = rows[2 * row] + lowest * (rows[2 * row + 1] - rows[2 * row]);
  for (let at = 1; at < locals.length; at++) {
    const duty = duties[locals[at]];
    size >>= 1;
    for (let row = 0; row < size; row++) folded[row] = folded[2 * row] + duty * (folded[2 * row + 1] - folded[2 * row]);
  }
  return folded[0];
}
