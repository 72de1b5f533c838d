import { InputError } from "../../errors.ts";
import { overInputs } from "../../library/cell-states.ts";
import { type Expression, truthTable, variablesOf } from "../../library/expression.ts";
import { type LibCell, perCell } from "../../library/library.ts";
import { type CellInterface, MOST_INPUTS } from "./model.ts";

/** A library cell's pins and function, as its transistors must have them. */
export const interfaceOf = perCell((cell: LibCell): CellInterface => {
  const inputs = cell.pins.filter(({ direction }) => direction === "input").map(({ name }) => name);
  const driving = cell.pins.filter(({ direction }) => direction !== "input");
  if (inputs.length > MOST_INPUTS) {
    throw new InputError(`cell ${cell.name} has ${inputs.length} inputs; the most is ${MOST_INPUTS}`, cell.where);
  }
  /** For each input vector, a bit for each output. Nothing if an expression is missing or names more than inputs. */
  const tabulate = (expressions: readonly (Expression | undefined)[]): number[] | undefined => {
    const table = new Array<number>(2 ** inputs.length).fill(0);
    for (const [output, given] of expressions.entries()) {
      const expression = given && overInputs(cell, given);
      if (!expression || [...variablesOf(expression)].some((name) => !inputs.includes(name))) return undefined;
      for (const [row, bit] of truthTable(expression, inputs).entries()) table[row] |= bit << output;
    }
    return table;
  };
  const truth = tabulate(driving.map((pin) => pin.function));
  const floating = driving.some(({ threeState }) => threeState)
    ? tabulate(driving.map(({ threeState }) => threeState ?? { op: "constant", value: 0 }))
    : undefined;
  const outputs = driving.map(({ name }) => name);
  return { name: cell.name, inputs, outputs, sequential: cell.storage.length > 0 || !truth, truth, floating };
});
