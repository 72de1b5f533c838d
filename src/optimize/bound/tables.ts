import type { ArcSet, Sense } from "../../library/library.ts";
import { lookUp, type Table } from "../../library/table.ts";

/** A table over load alone, that is zero at none. */
export function perFarad(slope: number): Table {
  return { xs: [0], ys: [0, 1], values: [0, slope] };
}

export function scaled(table: Table, factor: number): Table {
  return factor === 1 ? table : { ...table, values: table.values.map((value) => value * factor) };
}

/** How much more than with no load, at one input slew. */
export function dueToLoad(table: Table, slew: number): Table {
  return { xs: [0], ys: table.ys, values: table.ys.map((load) => lookUp(table, slew, load) - lookUp(table, slew, 0)) };
}

/** A check's margin over the data's slew, at one slew of its clock. */
export function overDataSlew(table: Table, clockSlew: number): Table {
  return { xs: table.ys, ys: [0], values: table.ys.map((slew) => lookUp(table, clockSlew, slew)) };
}

/** The tables of the arcs that make one pair of transitions. `senses` overrides the arcs' own. */
export function arcTables({ arcs }: ArcSet, kind: "delay" | "slew", pair: number, senses?: readonly Sense[]): Table[] {
  return arcs.flatMap(
    (arc, at) => (arc.sense & (senses?.[at] ?? arc.sense) & (1 << pair) && arc[kind][pair & 1]) || [],
  );
}

const known = new WeakMap<ArcSet, Record<"delay" | "slew", Table[][]>>();

/** `arcTables`, with one list for all the instances of a cell. */
export function sharedArcTables(set: ArcSet, kind: "delay" | "slew", pair: number): readonly Table[] {
  let lists = known.get(set);
  if (!lists) {
    lists = { delay: [], slew: [] };
    known.set(set, lists);
  }
  lists[kind][pair] ??= arcTables(set, kind, pair);
  return lists[kind][pair];
}
