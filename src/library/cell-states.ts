import { InputError } from "../errors.ts";
import {
  type Expression,
  FALSE,
  not,
  substitute,
  TRUE,
  truthTable,
  variable,
  variablesOf,
  WIDEST_TRUTH_TABLE,
} from "./expression.ts";
import { drives, type LibCell, perCell } from "./library.ts";

/** Cells with more inputs and stored bits than this are split only by those that their leakage depends on. */
const MOST_VARIABLES_KEPT_WHOLE = 10;

/** A cell's states. Bit `i` of a state's number is the value of `variables[i]`. */
export interface CellStates {
  /** Inputs, stored bits, and outputs that have no function. */
  readonly variables: readonly string[];
  /** Watts in each state. */
  readonly leakage: Float64Array;
  /** True if the library gives more than one value for some state. */
  readonly overlapping: boolean;
}

/** Rewrites an expression so that it names no output, only what the outputs depend on. Supplies are on. */
function throughOutputs(cell: LibCell, expression: Expression, depth = 0): Expression {
  return substitute(expression, (name) => {
    if (cell.supplyPins.includes(name)) return cell.groundPins.includes(name) ? FALSE : TRUE;
    const definition = cell.pins.find((pin) => pin.name === name && pin.direction === "output")?.function;
    if (definition && depth > cell.pins.length) {
      throw new InputError(`the function of pin ${name} of ${cell.name} depends on itself`, cell.where);
    }
    return definition && throughOutputs(cell, definition, depth + 1);
  });
}

/** Rewrites an expression over the cell's inputs and stored bits alone. */
export function overInputs(cell: LibCell, expression: Expression): Expression {
  return substitute(throughOutputs(cell, expression), (name) => {
    const bit = cell.storage.find((other) => other.invertedName === name);
    return bit && not(variable(bit.name));
  });
}

/** The same, but an active set, clear or latch enable overrides what is stored. */
export function overState(cell: LibCell, expression: Expression): Expression {
  const present = substitute(throughOutputs(cell, expression), (name) => {
    const bit = cell.storage.find((other) => other.name === name || other.invertedName === name);
    return bit && (bit.name === name ? bit.present : bit.presentInverted);
  });
  return overInputs(cell, present);
}

function stateVariables(cell: LibCell, conditions: readonly Expression[]): string[] {
  const needed = new Set<string>();
  for (const condition of conditions) variablesOf(condition, needed);
  const inputs = cell.pins.filter((pin) => !drives(pin)).map((pin) => pin.name);
  const whole = [...new Set([...inputs, ...cell.storage.map((bit) => bit.name), ...[...needed].sort()])];
  if (whole.length <= MOST_VARIABLES_KEPT_WHOLE) return whole;
  if (needed.size > WIDEST_TRUTH_TABLE) {
    const limit = `at most ${WIDEST_TRUTH_TABLE} are supported`;
    throw new InputError(`the leakage of ${cell.name} depends on ${needed.size} signals; ${limit}`, cell.where);
  }
  return whole.filter((name) => needed.has(name));
}

/** Per supply: the first group whose `when` holds, else the one without. With neither, the cell's default. */
export const statesOf = perCell((cell): CellStates => {
  const groups = cell.leakageGroups;
  // Libraries repeat each condition once per supply, and the parser gives equal text the same object.
  const conditions = new Map(groups.flatMap(({ when }) => (when ? [[when, when] as const] : [])));
  for (const when of conditions.keys()) conditions.set(when, overState(cell, when));
  const variables = stateVariables(cell, [...conditions.values()]);
  const holds = new Map([...conditions].map(([when, condition]) => [when, truthTable(condition, variables)]));
  const count = 1 << variables.length;
  const bySupply = new Map(groups.map(({ supply }) => [supply, new Float64Array(count).fill(Number.NaN)]));
  let overlapping = false;
  for (const { when, supply, power } of groups) {
    const rows = when && holds.get(when);
    const powers = bySupply.get(supply) as Float64Array;
    for (let state = rows?.indexOf(1) ?? -1; rows && state >= 0; state = rows.indexOf(1, state + 1)) {
      if (Number.isNaN(powers[state])) powers[state] = power;
      else if (powers[state] !== power) overlapping = true;
    }
  }
  const unconditional = groups.filter(({ when }) => !when);
  const firstOf = new Map(unconditional.toReversed().map(({ supply, power }) => [supply, power]));
  overlapping ||= unconditional.some(({ supply, power }) => power !== firstOf.get(supply));
  const leakage = Float64Array.from({ length: count }, (_, state) => {
    const known = new Map<string, number>();
    for (const [supply, powers] of bySupply) if (!Number.isNaN(powers[state])) known.set(supply, powers[state]);
    // A group that names no supply is the whole cell's leakage, so it never adds to those that do.
    if (known.has("")) return known.get("") as number;
    for (const { supply, power } of unconditional) {
      if (supply === "" ? known.size === 0 : !known.has(supply) && !known.has("")) known.set(supply, power);
    }
    const total = [...known.values()].reduce((a, b) => a + b, 0);
    // A ground's zero does not cover a state that the other supplies leave out.
    const isCovered = total !== 0 || [...bySupply.keys()].every((supply) => supply === "" || known.has(supply));
    return known.size > 0 && isCovered ? total : cell.defaultLeakage;
  });
  return { variables, leakage, overlapping };
});

/** Watts, with every state equally likely. */
export const meanLeakage = perCell((cell): number => {
  const { leakage } = statesOf(cell);
  return leakage.reduce((a, b) => a + b) / leakage.length;
});
