import { overInputs } from "./cell-states.ts";
import { type Expression, formatExpression, truthTable, variablesOf } from "./expression.ts";
import { type LibCell, perCell } from "./library.ts";

const WIDEST_COMPARED_BY_VALUE = 12;

/** Equal for cells that can be wired in each other's place. */
export const pinSignature = perCell((cell): string =>
  JSON.stringify([cell.pins.map((pin) => [pin.name, pin.direction]), [...cell.ports].sort()]),
);

function describe(cell: LibCell, expression: Expression | undefined): string {
  if (!expression) return "";
  const plain = overInputs(cell, expression);
  const stored = cell.storage.map((bit) => bit.name);
  const named = variablesOf(plain);
  // Stored bits go by position, since libraries name them freely.
  const pins = [...named].filter((name) => !stored.includes(name)).sort();
  if (pins.length + stored.length > WIDEST_COMPARED_BY_VALUE) return formatExpression(plain);
  return `${pins}=${truthTable(plain, [...pins, ...stored]).join("")}`;
}

/** Equal for cells with the same pins and the same behaviour, however it is spelt. */
export const logicSignature = perCell((cell): string => {
  const outputs = cell.pins.map((pin) => [pin.function, pin.threeState].map((part) => describe(cell, part)));
  const storage = cell.storage.map((bit) => [bit.kind, describe(cell, bit.clock), describe(cell, bit.next)]);
  return JSON.stringify([pinSignature(cell), outputs, storage]);
});

/** Equal for cells that give the same timing graph, so that a swap changes only the numbers on it. */
export const topologySignature = perCell((cell): string => {
  const arcs = cell.pins.map((pin) => pin.arcSets.map(({ from, kind, sense }) => [from, kind, sense]));
  const checked = cell.pins.map((pin) => [...new Set(pin.checks.map((check) => check.clockPin))].sort());
  return JSON.stringify([logicSignature(cell), arcs, checked, cell.untimable]);
});
