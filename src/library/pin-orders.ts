import { overInputs, statesOf } from "./cell-states.ts";
import { type Expression, substitute, truthTable, variable } from "./expression.ts";
import { drives, type LibCell, perCell } from "./library.ts";

/** Cells with more inputs keep their pins as they are. */
const MOST_INPUTS = 6;

/** A way to rewire a cell: the net on its input `i` moves to input `order[i]`. Inputs are in name order. */
export type PinOrder = readonly number[];

export function* permutations<T>(items: readonly T[]): Generator<T[]> {
  if (items.length === 0) yield [];
  for (const first of items)
    for (const rest of permutations(items.filter((item) => item !== first))) yield [first, ...rest];
}

export const inputPins = perCell((cell) => cell.pins.filter((pin) => !drives(pin)));

/** The state that a cell is in after rewiring, if it was in `state` before. */
export function movedState(state: number, order: PinOrder): number {
  return order.reduce((moved, to, from) => moved | (((state >> from) & 1) << to), 0);
}

/** The orders, other than the present one, that leave every output of a combinational cell as it is. */
export const symmetriesOf = perCell((cell): PinOrder[] => {
  const names = inputPins(cell).map(({ name }) => name);
  const outputs = cell.pins.filter(drives);
  const isPlain = outputs.length > 0 && outputs.every((pin) => pin.function && pin.direction === "output");
  if (!isPlain || names.length > MOST_INPUTS || cell.storage.length > 0) return [];
  if (statesOf(cell).variables.join() !== names.join() || cell.pins.some(({ checks }) => checks.length > 0)) return [];
  const tables = outputs
    .flatMap((pin) => [pin.function ?? [], pin.threeState ?? []].flat())
    .map((logic) => truthTable(overInputs(cell, logic), names));
  const keeps = (order: PinOrder): boolean =>
    tables.every((table) => table.every((value, state) => table[movedState(state, order)] === value));
  return [...permutations([...names.keys()])].slice(1).filter(keeps);
});

export interface Reordering {
  readonly cell: LibCell;
  readonly order: PinOrder;
}

const origins = new WeakMap<LibCell, Reordering>();
const made = perCell(() => new Map<string, LibCell>());

/** What a cell from `reordered` stands for. */
export function reorderingOf(cell: LibCell): Reordering | undefined {
  return origins.get(cell);
}

/**
 * A stand-in that, wired as the cell is now, has the timing of the cell rewired. A search can then try a pin order
 * as a swap, which the timer follows far faster than a netlist edit. It is only for `Editor.explore`.
 */
export function reordered(cell: LibCell, order: PinOrder): LibCell {
  const known = made(cell).get(order.join());
  if (known) return known;
  const inputs = inputPins(cell);
  const landsOn = new Map(inputs.map((pin, at) => [pin, inputs[order[at]]]));
  const comesFrom = new Map([...landsOn].map(([from, to]) => [to.name, from]));
  const renamed = (logic: Expression | undefined): Expression | undefined =>
    logic && substitute(logic, (name) => variable(comesFrom.get(name)?.name ?? name));
  const pins = cell.pins.map((pin) => ({
    ...(landsOn.get(pin) ?? pin),
    name: pin.name,
    index: pin.index,
    arcSets: pin.arcSets
      .map((set) => ({
        ...set,
        from: comesFrom.get(cell.pins[set.from].name)?.index ?? set.from,
        arcs: set.arcs.map((arc) => ({ ...arc, when: renamed(arc.when) })),
      }))
      .sort((a, b) => a.from - b.from),
  }));
  const leakageGroups = cell.leakageGroups.map((group) => ({ ...group, when: renamed(group.when) }));
  const standIn = { ...cell, pins, leakageGroups };
  made(cell).set(order.join(), standIn);
  origins.set(standIn, { cell, order });
  return standIn;
}
