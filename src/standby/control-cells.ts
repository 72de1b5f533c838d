import { CellFinder, type CellMatch, WIDEST_CELL } from "../library/cell-finder.ts";
import { overInputs, statesOf } from "../library/cell-states.ts";
import { truthTable } from "../library/expression.ts";
import { drives, type LibCell, perCell } from "../library/library.ts";
import type { LibrarySet } from "../library/library-set.ts";
import { inputPins, symmetriesOf } from "../library/pin-orders.ts";
import type { StateTable } from "../power/state-tables.ts";

/** Pins on each inverter of the sleep signal. A slow edge there would slow every gate that it reaches. */
export const LOADS_PER_INVERTER = 8;

/** A cell whose last input, when it is at `asleep`, forces its output. */
export interface Control {
  readonly match: CellMatch;
  /** 1 if that input takes the sleep signal, and 0 if its complement. */
  readonly asleep: 0 | 1;
  /** Follows the cell, if that inverts. */
  readonly inverter?: CellMatch;
  /** Makes the complement for this cell alone, which is faster than sharing it. */
  readonly ownComplement?: CellMatch;
  /** What the net is forced to. */
  readonly level: 0 | 1;
  /** Watts asleep, by the state of its other inputs, with its share of an inverter of the sleep signal. */
  readonly watts: Float64Array;
  readonly area: number;
}

const LEVELS = [0, 1] as const;
const [BUFFER, INVERTER] = [Uint8Array.of(0, 1), Uint8Array.of(1, 0)];

/** The loaded cells that can force a net. */
export class ControlCells {
  /** For the sleep signal. */
  readonly inverter: CellMatch | undefined;
  private readonly finders = new Map<string | undefined, CellFinder>();

  constructor(
    private readonly libraries: LibrarySet,
    private readonly table: StateTable,
  ) {
    this.inverter = this.finder().gate(INVERTER);
  }

  /** The gate to put in a net that leaks least asleep. */
  gate(level: 0 | 1): Control | undefined {
    return this.gates(level)[0];
  }

  /** What to try where that one is too slow: each kind of gate, at each threshold from the slowest. */
  hurried(level: 0 | 1): Control[] {
    const { order } = this.libraries.thresholds;
    const all = (order.length > 0 ? order : [undefined]).flatMap((vt) =>
      this.gates(level, vt).map((control) => ({ ...control, ownComplement: this.finder(vt).gate(INVERTER) })),
    );
    return all.filter(({ match }, at) => all.findIndex((other) => other.match.cell === match.cell) === at);
  }

  /** The least leaky first. Without a threshold they may have any. */
  private gates(level: 0 | 1, vt?: string): Control[] {
    const inverter = this.finder(vt).gate(INVERTER);
    const turned = (inverter ? this.forcing(INVERTER, level ? 0 : 1, vt) : []).map((control): Control => {
      const { cell } = inverter as CellMatch;
      const watts = control.watts.map((own) => own + this.wattsAt(inverter as CellMatch, 1 - level));
      return { ...control, inverter, level, watts, area: control.area + cell.area };
    });
    const sum = ({ watts }: Control): number => watts[0] + watts[1];
    return [...this.forcing(BUFFER, level, vt), ...turned].sort((a, b) => sum(a) - sum(b));
  }

  /** Cells of the same threshold that do what this one does, with one more input to force the output. */
  readonly wider = perCell((cell: LibCell): Control[] => {
    const [names, [output]] = [inputPins(cell).map(({ name }) => name), cell.pins.filter(drives)];
    if (!output.function || names.length >= WIDEST_CELL || statesOf(cell).variables.join() !== names.join()) return [];
    const rows = truthTable(overInputs(cell, output.function), names);
    return LEVELS.flatMap((level) => this.forcing(rows, level, this.libraries.thresholds.vtOf(cell)));
  });

  /** Each polarity, in each of its pin orders. */
  private forcing(rows: Uint8Array, level: 0 | 1, vt: string | undefined): Control[] {
    return LEVELS.flatMap((asleep) => {
      const forced = rows.map(() => level);
      const found = this.finder(vt).gate(Uint8Array.from(asleep ? [...rows, ...forced] : [...forced, ...rows]));
      if (!found || (!asleep && !this.inverter)) return [];
      const names = inputPins(found.cell).map(({ name }) => name);
      const others = symmetriesOf(found.cell).map((order) =>
        found.inputs.map((pin) => names[order[names.indexOf(pin)]]),
      );
      const share = asleep || !this.inverter ? 0 : this.wattsAt(this.inverter, 1) / LOADS_PER_INVERTER;
      return [found.inputs, ...others].map((inputs): Control => {
        const match = { ...found, inputs };
        const watts = Float64Array.from(rows, (_, row) => share + this.wattsAt(match, row + asleep * rows.length));
        return { match, asleep, level, watts, area: found.cell.area };
      });
    });
  }

  /** Bit `i` of `row` is the level on the match's input `i`. */
  private wattsAt({ cell, inputs }: CellMatch, row: number): number {
    const { variables } = statesOf(cell);
    return this.table(cell)[
      inputs.reduce((state, pin, at) => state | (((row >> at) & 1) << variables.indexOf(pin)), 0)
    ];
  }

  private finder(vt?: string): CellFinder {
    const named = vt !== undefined && this.libraries.thresholds.order.includes(vt) ? vt : undefined;
    if (!this.finders.has(named)) this.finders.set(named, new CellFinder(this.libraries, named));
    return this.finders.get(named) as CellFinder;
  }
}
