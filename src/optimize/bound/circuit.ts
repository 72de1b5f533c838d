import type { Table } from "../../library/table.ts";
import { NONE } from "../../netlist/ids.ts";
import type { FreeCell } from "../problem.ts";

/** The greatest of some tables, read at another quantity and a load. */
export interface Curve {
  readonly input: number;
  /** The free cell whose variant picks the tables, or `NONE`. */
  readonly owner: number;
  /** By variant. */
  readonly tables: readonly (readonly Table[])[];
}

/** A slew, an arc's delay or a setup time: the greatest of its curves, all at one load. */
export interface Quantity {
  readonly curves: readonly Curve[];
  readonly load: number;
  /** What it is if every curve is less. */
  readonly floor: number;
}

/** A fixed capacitance, and the pins of free cells with theirs by variant. */
export interface Load {
  readonly fixed: number;
  readonly pins: readonly { readonly cell: number; readonly farads: readonly number[] }[];
}

/** A point's time is at least that of `source`, plus a quantity, plus `offset`. */
export interface Link {
  readonly source: number;
  readonly delay: number;
  readonly offset: number;
}

/** The first point, quantity and load are all zero. */
export const ZERO = 0;

/**
 * Some or all of a problem's setup constraints, with nothing approximated: every assignment that meets its targets
 * has a time of zero or less at the last point. Quantities and points refer only to earlier ones. Lists are copied
 * on the way in, as one that has grown keeps several times the memory that it needs.
 */
export class Circuit {
  readonly loads: Load[] = [{ fixed: 0, pins: [] }];
  readonly quantities: Quantity[] = [{ curves: [], load: ZERO, floor: 0 }];
  /** The links into each point. */
  readonly points: (readonly Link[])[] = [[]];
  /** An option is one variant of one cell. Those of cell `c` are `firstOption[c]` up to `firstOption[c + 1]`. */
  readonly firstOption: Int32Array;
  readonly watts: Float64Array;
  /** Of the whole design, with no regard to timing. */
  readonly leastWatts: number;
  private readonly constants = new Map<number, number>();

  constructor(
    cells: readonly FreeCell[],
    readonly fixedWatts: number,
  ) {
    this.watts = Float64Array.from(cells.flatMap(({ watts }) => watts));
    this.leastWatts = cells.reduce((sum, { watts }) => sum + Math.min(...watts), fixedWatts);
    this.firstOption = new Int32Array(cells.length + 1);
    cells.forEach(({ watts }, cell) => {
      this.firstOption[cell + 1] = this.firstOption[cell] + watts.length;
    });
  }

  get cellCount(): number {
    return this.firstOption.length - 1;
  }

  addLoad({ fixed, pins }: Load): number {
    return this.loads.push({ fixed, pins: pins.slice() }) - 1;
  }

  /** `NONE`, which stands for a value that is not known, if it depends on one. */
  addQuantity(curves: readonly Curve[], load: number, floor = -Infinity): number {
    if (load === NONE || curves.some(({ input }) => input === NONE)) return NONE;
    return this.quantities.push({ curves: curves.slice(), load, floor }) - 1;
  }

  constant(value: number): number {
    if (!this.constants.has(value)) this.constants.set(value, this.addQuantity([], ZERO, value));
    return this.constants.get(value) as number;
  }

  /** A link from what is not known is left out, which can only make the point earlier. */
  addPoint(links: readonly Link[]): number {
    const known = links.filter(({ source, delay }) => source !== NONE && delay !== NONE);
    return known.length === 0 ? NONE : this.points.push(known.slice()) - 1;
  }
}
