import { lookUp, type Table } from "../../library/table.ts";
import { NONE } from "../../netlist/ids.ts";
import type { Circuit, Curve } from "./circuit.ts";

/** A range that is narrower than this share of its end has no slope worth measuring. */
const NARROW = 1e-9;
const QUANTITIES_PER_POLL = 8192;

/** The least point of the axis above `from` at which a table bends, or `to` if there is none before that. */
function nextBend(axis: readonly number[], from: number, to: number): number {
  for (let at = 1; at < axis.length - 1; at++) if (axis[at] > from) return Math.min(axis[at], to);
  return to;
}

/**
 * Linear functions that lie below a circuit's curves, for every assignment of the options that are allowed:
 *
 *     intercept[the owner's variant] + bySlew * input + byLoad * load
 *
 * A curve has one plane for each variant, with that variant's slopes. Slopes are never negative, so a plane stays
 * below its curve when its input is replaced by less.
 */
export class Planes {
  /** Each quantity's range, and each load's. */
  readonly low: Float64Array;
  readonly high: Float64Array;
  private readonly lowLoad: Float64Array;
  private readonly highLoad: Float64Array;
  /** The planes of quantity `q` are `firstPlane[q]` up to `firstPlane[q + 1]`. */
  readonly firstPlane: Int32Array;
  /** These are by plane. `option` is the owner's first, or `NONE`. */
  readonly input: Int32Array;
  readonly option: Int32Array;
  readonly bySlew: Float64Array;
  readonly byLoad: Float64Array;
  readonly firstIntercept: Int32Array;
  readonly intercept: Float64Array;

  /** As at the last fit. */
  private readonly allowed: Uint8Array;
  private readonly box = { left: 0.5, right: 0.5, bottom: 0.5, top: 0.5 };
  /** What the table being swept gives: its range, and its least height above each plane's slopes. */
  private readonly swept = { low: 0.5, high: 0.5, intercepts: new Float64Array(256) };
  private isFitted = false;

  constructor(private readonly circuit: Circuit) {
    const { quantities, loads, firstOption } = circuit;
    [this.low, this.high] = [0, 1].map(() => new Float64Array(quantities.length));
    [this.lowLoad, this.highLoad] = [0, 1].map(() => new Float64Array(loads.length));
    this.allowed = new Uint8Array(circuit.watts.length);
    this.firstPlane = new Int32Array(quantities.length + 1);
    quantities.forEach(({ curves }, at) => {
      this.firstPlane[at + 1] = curves.reduce((sum, { tables }) => sum + tables.length, this.firstPlane[at]);
    });
    const count = this.firstPlane[quantities.length];
    [this.input, this.option] = [0, 1].map(() => new Int32Array(count));
    [this.bySlew, this.byLoad] = [0, 1].map(() => new Float64Array(count));
    this.firstIntercept = new Int32Array(count + 1);
    let plane = 0;
    for (const { curves } of quantities) {
      for (const { input, owner, tables } of curves) {
        for (const end = plane + tables.length; plane < end; plane++) {
          this.input[plane] = input;
          this.option[plane] = owner === NONE ? NONE : firstOption[owner];
          this.firstIntercept[plane + 1] = this.firstIntercept[plane] + tables.length;
        }
      }
    }
    this.intercept = new Float64Array(this.firstIntercept[count]);
  }

  /** Redoes what the change in `allowed` reaches. The fewer options are left, the closer planes are to their curves. */
  fit(allowed: Uint8Array, poll?: () => void): void {
    const { quantities, loads, firstOption, cellCount } = this.circuit;
    const newCells = new Uint8Array(cellCount);
    for (let cell = 0; cell < cellCount; cell++)
      for (let at = firstOption[cell]; at < firstOption[cell + 1]; at++)
        newCells[cell] |= allowed[at] ^ this.allowed[at];
    this.allowed.set(allowed);
    const newLoads = new Uint8Array(loads.length).map((_, load) => Number(this.fitLoad(load)));
    const newRanges = new Uint8Array(quantities.length);
    const isNew = ({ input, owner }: Curve): boolean =>
      newRanges[input] === 1 || (owner !== NONE && newCells[owner] === 1);
    quantities.forEach(({ curves, load }, at) => {
      if (at % QUANTITIES_PER_POLL === 0) poll?.();
      if (!this.isFitted || newLoads[load] === 1 || curves.some(isNew)) newRanges[at] = Number(this.fitQuantity(at));
    });
    this.isFitted = true;
  }

  /** True if its range has changed. */
  private fitLoad(load: number): boolean {
    const { fixed, pins } = this.circuit.loads[load];
    let [low, high] = [fixed, fixed];
    for (const { cell, farads } of pins) {
      const first = this.circuit.firstOption[cell];
      let [least, most] = [Infinity, -Infinity];
      for (let variant = 0; variant < farads.length; variant++) {
        if (this.allowed[first + variant] === 0) continue;
        least = Math.min(least, farads[variant]);
        most = Math.max(most, farads[variant]);
      }
      low += least;
      high += most;
    }
    const changed = low !== this.lowLoad[load] || high !== this.highLoad[load];
    this.lowLoad[load] = low;
    this.highLoad[load] = high;
    return changed;
  }

  /** True if its range has changed. */
  private fitQuantity(quantity: number): boolean {
    const { curves, load, floor } = this.circuit.quantities[quantity];
    const { box } = this;
    const [lowBefore, highBefore] = [this.low[quantity], this.high[quantity]];
    this.low[quantity] = this.high[quantity] = floor;
    box.bottom = this.lowLoad[load];
    box.top = this.highLoad[load];
    let plane = this.firstPlane[quantity];
    for (const { input, tables } of curves) {
      box.left = this.low[input];
      box.right = this.high[input];
      this.fitSlopes(tables, plane);
      this.fitIntercepts(tables, plane, quantity);
      plane += tables.length;
    }
    return this.low[quantity] !== lowBefore || this.high[quantity] !== highBefore;
  }

  private allows(plane: number, variant: number): boolean {
    return this.option[plane] === NONE || this.allowed[this.option[plane] + variant] === 1;
  }

  /** Any slopes would be valid. These are the chords of each variant's greatest table. */
  private fitSlopes(tables: Curve["tables"], first: number): void {
    const { bySlew, byLoad } = this;
    const { left, right, bottom, top } = this.box;
    const [x, y] = [(left + right) / 2, (bottom + top) / 2];
    let fitted = first;
    for (let variant = 0; variant < tables.length; variant++) {
      if (!this.allows(first, variant)) continue;
      let table = tables[variant][0];
      for (let at = 1; at < tables[variant].length; at++)
        if (lookUp(tables[variant][at], x, y) > lookUp(table, x, y)) table = tables[variant][at];
      fitted = first + variant;
      const [width, height] = [right - left, top - bottom];
      bySlew[fitted] =
        width > right * NARROW ? Math.max(0, lookUp(table, right, y) - lookUp(table, left, y)) / width : 0;
      byLoad[fitted] =
        height > Math.abs(top) * NARROW ? Math.max(0, lookUp(table, x, top) - lookUp(table, x, bottom)) / height : 0;
    }
    for (let variant = 0; variant < tables.length; variant++) {
      if (this.allows(first, variant)) continue;
      bySlew[first + variant] = bySlew[fitted];
      byLoad[first + variant] = byLoad[fitted];
    }
  }

  /** Lifts each plane until it touches each variant's curve, and widens the quantity's range by the curve's. */
  private fitIntercepts(tables: Curve["tables"], first: number, quantity: number): void {
    const { intercept, swept } = this;
    const count = tables.length;
    const base = this.firstIntercept[first];
    let curveLow = Infinity;
    for (let variant = 0; variant < count; variant++) {
      const isAllowed = this.allows(first, variant);
      for (let plane = 0; plane < count; plane++) intercept[base + plane * count + variant] = isAllowed ? -Infinity : 0;
      if (!isAllowed) continue;
      let variantLow = -Infinity;
      for (const table of tables[variant]) {
        this.sweep(table, first, count);
        variantLow = Math.max(variantLow, swept.low);
        this.high[quantity] = Math.max(this.high[quantity], swept.high);
        for (let plane = 0, at = base + variant; plane < count; plane++, at += count)
          intercept[at] = Math.max(intercept[at], swept.intercepts[plane]);
      }
      curveLow = Math.min(curveLow, variantLow);
    }
    this.low[quantity] = Math.max(this.low[quantity], curveLow);
  }

  /** A table less a plane is bilinear between its bends, so its extremes in a box are at them or at the box's sides. */
  private sweep(table: Table, first: number, count: number): void {
    const { bySlew, byLoad, swept } = this;
    const { left, right, bottom, top } = this.box;
    const { intercepts } = swept;
    swept.low = Infinity;
    swept.high = -Infinity;
    for (let plane = 0; plane < count; plane++) intercepts[plane] = Infinity;
    for (let x = left; ; x = nextBend(table.xs, x, right)) {
      for (let y = bottom; ; y = nextBend(table.ys, y, top)) {
        const value = lookUp(table, x, y);
        swept.low = Math.min(swept.low, value);
        swept.high = Math.max(swept.high, value);
        for (let plane = 0; plane < count; plane++)
          intercepts[plane] = Math.min(
            intercepts[plane],
            value - bySlew[first + plane] * x - byLoad[first + plane] * y,
          );
        if (!(y < top)) break;
      }
      if (!(x < right)) break;
    }
  }
}
