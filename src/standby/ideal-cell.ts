import { type LibCell, TRANSITIONS } from "../library/library.ts";
import { lookUp, type Table } from "../library/table.ts";

const PAIRS = [0, 1, 2, 3];

function leastTable(tables: readonly Table[]): Table | undefined {
  if (tables.length === 0) return undefined;
  const axis = (of: (table: Table) => readonly number[]): number[] =>
    [...new Set([0, ...tables.flatMap(of)])].sort((a, b) => a - b);
  const [xs, ys] = [axis((table) => table.xs), axis((table) => table.ys)];
  return { xs, ys, values: xs.flatMap((x) => ys.map((y) => Math.min(...tables.map((table) => lookUp(table, x, y))))) };
}

/** A stand-in that is nowhere slower or heavier than any of these cells, which must have the same arcs. */
export function idealCell(cells: readonly LibCell[]): LibCell {
  const pins = cells[0].pins.map((pin) => {
    const versions = cells.map(({ pins }) => pins[pin.index]);
    const capacitance = pin.capacitance.map((_, at) => Math.min(...versions.map((one) => one.capacitance[at])));
    const arcSets = pin.arcSets.map((set, at) => {
      const all = versions.flatMap((one) => one.arcSets[at].arcs);
      const arcs = PAIRS.filter((pair) => set.sense & (1 << pair)).map((pair) => {
        const making = all.filter(({ sense }) => sense & (1 << pair));
        const least = (kind: "delay" | "slew"): (Table | undefined)[] =>
          TRANSITIONS.map((to) =>
            to === (pair & 1) ? leastTable(making.flatMap((arc) => arc[kind][to] ?? [])) : undefined,
          );
        return { sense: 1 << pair, when: undefined, delay: least("delay"), slew: least("slew") };
      });
      return { ...set, arcs };
    });
    return { ...pin, capacitance, arcSets };
  });
  return { ...cells[0], pins };
}
