import type { Library, Transition } from "../library/library.ts";
import { lookUp, type Table } from "../library/table.ts";
import type { PinId } from "../netlist/ids.ts";
import { lumpedCrossing, type Swing, swingOf } from "./swing.ts";
import { poleLagArea, Waveform } from "./waveform.ts";
import type { Driven, Wire } from "./wire.ts";

/** The load at a driver: a capacitor, then a resistor, then another capacitor. */
export interface PiModel {
  readonly near: number;
  readonly resistance: number;
  readonly far: number;
}

/** The ratio below which one resistance, capacitance or time is nothing beside another. */
const NEGLIGIBLE = 1e-3;
/** The step in load over which a gate's resistance is measured, and the least resistance worth a model. */
const LOAD_STEP = 1e-15;
const LEAST_RESISTANCE = 0.01;
/** A gate's resistance, for a slope of one in its delay against load. It is the value that gives OpenSTA 3.1's slacks. */
const RESISTANCE_PER_SLOPE = Math.LN2;
/** Charge is compared over the whole transition, but for no more than this many ramps. */
const LONGEST_WINDOW = 1.4;
const TOLERANCE = 1e-5;
const MOST_STEPS = 30;

const atDriver = new Waveform();
const atLoad = new Waveform();

/**
 * A pi model with an Elmore delay to each load, timed after Dartu, Menezes and Pileggi: the gate is a ramp behind a
 * resistor, fitted to its tables at the one capacitance that draws the same charge as the pi model.
 */
export class ReducedWire implements Wire {
  readonly totalLoad: number;
  private readonly result: { delay: number; slew: number; loadDelay: number[]; loadSlew: number[] };

  constructor(
    readonly pi: PiModel,
    readonly loads: readonly PinId[],
    readonly elmore: readonly number[],
    private readonly transition: Transition,
  ) {
    this.totalLoad = pi.near + pi.far;
    this.result = { delay: 0, slew: 0, loadDelay: elmore.slice(), loadSlew: elmore.slice() };
  }

  drive(delayTable: Table, slewTable: Table | undefined, inputSlew: number, library: Library): Driven {
    const { totalLoad, result } = this;
    const { near, resistance, far } = this.pi;
    result.delay = lookUp(delayTable, inputSlew, totalLoad);
    result.slew = slewTable ? lookUp(slewTable, inputSlew, totalLoad) : 0;
    const slope = Math.abs(lookUp(delayTable, inputSlew, totalLoad + LOAD_STEP) - result.delay) / LOAD_STEP;
    const source = slope * RESISTANCE_PER_SLOPE;
    const shields = resistance >= source * NEGLIGIBLE && far > near * NEGLIGIBLE;
    if (!slewTable || source < LEAST_RESISTANCE || !shields) return this.lumped();

    const swing = swingOf(library, this.transition);
    const allFar = near < far * NEGLIGIBLE;
    atDriver.setPi(source, allFar ? 0 : near, resistance, far);
    const load = allFar ? far : this.effectiveLoad(source, slewTable, inputSlew, swing);
    const timeConstant = source * load;
    atDriver.ramp = swing.rampFor(lookUp(slewTable, inputSlew, load), timeConstant);
    if (Number.isNaN(atDriver.ramp)) return this.lumped();

    const low = atDriver.crossing(swing.low, swing.low * atDriver.ramp + timeConstant * 0.7);
    const middle = atDriver.crossing(swing.middle, low + (swing.middle - swing.low) * (atDriver.ramp + timeConstant));
    const high = atDriver.crossing(swing.high, middle + (middle - low) * 1.1);
    result.delay = lookUp(delayTable, inputSlew, load);
    // With nothing near, shielding shows as a waveform that is earlier than the lumped load's.
    if (allFar) result.delay += middle - timeConstant * lumpedCrossing(swing.middle, atDriver.ramp / timeConstant);
    result.slew = (high - low) / swing.derate;
    this.timeLoads(swing, low, middle, high);
    return result;
  }

  /** A port is an ideal source: each load adds the delay and slew of its pole's response to a step. */
  driveFromPort(slew: number, library: Library): Driven {
    const { low, middle, high, derate } = swingOf(library, this.transition);
    const { elmore, result } = this;
    result.delay = 0;
    result.slew = slew;
    for (let index = 0; index < elmore.length; index++) {
      result.loadDelay[index] = -elmore[index] * Math.log(1 - middle);
      result.loadSlew[index] = slew + (elmore[index] * Math.log((1 - low) / (1 - high))) / derate;
    }
    return result;
  }

  /** Leaves the gate at the total load, and gives each load its Elmore delay and the driver's slew. */
  private lumped(): Driven {
    const { elmore, result } = this;
    for (let index = 0; index < elmore.length; index++) {
      result.loadDelay[index] = elmore[index];
      result.loadSlew[index] = result.slew;
    }
    return result;
  }

  /** The secant method, kept within a bracket: the answer lies between the near capacitor and the total. */
  private effectiveLoad(source: number, slewTable: Table, inputSlew: number, swing: Swing): number {
    let [least, most] = [this.pi.near, this.totalLoad];
    let [load, lastLoad, lastExcess] = [most, 0, 0];
    for (let step = 0; step < MOST_STEPS; step++) {
      const slew = lookUp(slewTable, inputSlew, load);
      const whole = (slew * swing.derate) / (swing.high - swing.low);
      const window = Math.min(whole, LONGEST_WINDOW * swing.rampFor(slew, source * load));
      if (Number.isNaN(window)) return load;
      const drawn = poleLagArea(source * load, window);
      const excess = drawn - atDriver.lagArea(window);
      if (excess > 0) most = load;
      else least = load;
      const next = load - excess * (step === 0 ? load / drawn : (load - lastLoad) / (excess - lastExcess));
      if (step > 0 ? Math.abs(next - load) < load * TOLERANCE : next >= load) return Math.min(next, this.totalLoad);
      lastLoad = load;
      lastExcess = excess;
      load = next > least && next < most ? next : (least + most) / 2;
    }
    return load;
  }

  /** Each load sees the driver's waveform, with these crossings, through one pole at its Elmore delay. */
  private timeLoads(swing: Swing, low: number, middle: number, high: number): void {
    const { slew, loadDelay, loadSlew } = this.result;
    for (let index = 0; index < this.elmore.length; index++) {
      const elmore = this.elmore[index];
      loadDelay[index] = elmore;
      loadSlew[index] = slew;
      if (elmore < slew * NEGLIGIBLE) continue;
      atLoad.setFiltered(atDriver, elmore);
      loadDelay[index] = Math.max(0, atLoad.crossing(swing.middle, middle + elmore) - middle);
      const rise = atLoad.crossing(swing.high, high + elmore) - atLoad.crossing(swing.low, low + elmore);
      loadSlew[index] = Math.max(slew, rise / swing.derate);
    }
  }
}
