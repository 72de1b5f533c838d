import { InputError } from "../../errors.ts";
import type { DeviceCell, DeviceState } from "./model.ts";

/**
 * Every state of some cells, laid out flat for the solver. Each pin of each state has a row.
 *
 * A curve f(u) is zero on the rail. Between measured offsets the chord f(u)/u is taken as linear, a + b·u,
 * which is exact for a transistor in its linear region and keeps small offsets accurate.
 * A curve is an index into `coefficients`, where segment s has a at `curve + 2s` and b after it.
 *
 * Currents here are *restoring*: positive when they pull the pin's net towards its rail.
 */
export interface ResponseTable {
  readonly sweepOffsets: Float64Array;
  readonly coefficients: Float64Array;
  /** A cell's states are numbered from here. */
  readonly firstState: ReadonlyMap<DeviceCell, number>;

  // By state.
  readonly pins: Int32Array;
  readonly isolatedPower: Float64Array;
  /** Power with every pin, outputs too, on its rail. */
  readonly railPower: Float64Array;
  readonly firstRow: Int32Array;

  // By row.
  /** The pin's current with every pin on its rail. */
  readonly railCurrent: Float64Array;
  readonly powerCurve: Int32Array;
  readonly ownCurve: Int32Array;
  /** The row's effects on other pins' currents run up to the next row's first. */
  readonly firstCoupling: Int32Array;

  // By coupling.
  readonly coupledPin: Int32Array;
  readonly couplingCurve: Int32Array;
}

/** Twice the number of the segment that holds `offset`. The end segments extend outwards. */
export function segmentAt(sweepOffsets: ArrayLike<number>, offset: number): number {
  let segment = 0;
  while (segment < sweepOffsets.length - 2 && offset > sweepOffsets[segment + 1]) segment++;
  return 2 * segment;
}

/** The value at `offset` of the curve segment that starts at `at`. */
export function valueAt(coefficients: ArrayLike<number>, at: number, offset: number): number {
  return offset * (coefficients[at] + coefficients[at + 1] * offset);
}

class TableBuilder {
  readonly coefficients: number[] = [];
  readonly railPower: number[] = [];
  readonly firstRow: number[] = [];
  readonly railCurrent: number[] = [];
  readonly powerCurve: number[] = [];
  readonly ownCurve: number[] = [];
  readonly firstCoupling = [0];
  readonly coupledPin: number[] = [];
  readonly couplingCurve: number[] = [];

  constructor(private readonly sweepOffsets: readonly number[]) {}

  private addCurve(values: readonly number[], sign: number): number {
    const curve = this.coefficients.length;
    const offsets = this.sweepOffsets;
    const chords = values.map((value, at) => (sign * value) / offsets[at]);
    for (let at = 0; at + 1 < offsets.length; at++) {
      const slope = (chords[at + 1] - chords[at]) / (offsets[at + 1] - offsets[at]);
      this.coefficients.push(chords[at] - slope * offsets[at], slope);
    }
    return curve;
  }

  /** The constants are chosen so that a cell on its own settles at exactly its measured power and output offsets. */
  addState({ pins, power, inputCurrents, outputOffsets, sweeps }: DeviceState): void {
    const sign = (pin: number): number => ((pins >> pin) & 1 ? -1 : 1);
    const currents = sweeps.map((_, pin) => sign(pin) * (inputCurrents[pin] ?? 0));
    let railPower = power;
    for (const [swept, sweep] of sweeps.entries()) {
      const rest = outputOffsets[swept - inputCurrents.length] ?? 0;
      const atRest = (curve: number): number =>
        valueAt(this.coefficients, curve + segmentAt(this.sweepOffsets, rest), rest);
      const powerCurve = this.addCurve(sweep.power, 1);
      this.powerCurve.push(powerCurve);
      railPower -= atRest(powerCurve);
      for (const [pin, values] of sweep.currents.entries()) {
        if (values.length === 0) continue;
        const curve = this.addCurve(values, sign(pin));
        currents[pin] -= atRest(curve);
        if (pin === swept) this.ownCurve.push(curve);
        else {
          this.coupledPin.push(pin);
          this.couplingCurve.push(curve);
        }
      }
      this.firstCoupling.push(this.coupledPin.length);
    }
    this.firstRow.push(this.railCurrent.length);
    this.railCurrent.push(...currents);
    this.railPower.push(railPower);
  }
}

export function buildResponseTable(cells: ReadonlySet<DeviceCell>): ResponseTable {
  const [first] = cells;
  const sweepOffsets = first?.sweepOffsets ?? [];
  const firstState = new Map<DeviceCell, number>();
  const states: DeviceState[] = [];
  for (const cell of cells) {
    if (cell.sweepOffsets.join() !== sweepOffsets.join()) {
      throw new InputError(`cells ${first.name} and ${cell.name} were not characterised under the same conditions`);
    }
    firstState.set(cell, states.length);
    states.push(...cell.states);
  }
  const built = new TableBuilder(sweepOffsets);
  for (const state of states) built.addState(state);
  return {
    sweepOffsets: Float64Array.from(sweepOffsets),
    coefficients: Float64Array.from(built.coefficients),
    firstState,
    pins: Int32Array.from(states, ({ pins }) => pins),
    isolatedPower: Float64Array.from(states, ({ power }) => power),
    railPower: Float64Array.from(built.railPower),
    firstRow: Int32Array.from(built.firstRow),
    railCurrent: Float64Array.from(built.railCurrent),
    powerCurve: Int32Array.from(built.powerCurve),
    ownCurve: Int32Array.from(built.ownCurve),
    firstCoupling: Int32Array.from(built.firstCoupling),
    coupledPin: Int32Array.from(built.coupledPin),
    couplingCurve: Int32Array.from(built.couplingCurve),
  };
}
