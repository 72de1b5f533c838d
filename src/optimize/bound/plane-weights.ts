import { NONE } from "../../netlist/ids.ts";
import { type Circuit, ZERO } from "./circuit.ts";
import type { Planes } from "./planes.ts";
import { reweigh } from "./reweigh.ts";

/** For a difference as large as the quantity's range. */
const STEP = 10;
const LEAST_SHARE = 1e-4;

/** Shares each quantity's weight among its planes, and so passes it on to options, slews and loads. */
export class PlaneWeights {
  /** By plane. */
  readonly share: Float64Array;
  /** By quantity: seconds under the last fractional assignment, and watts per second. */
  readonly value: Float64Array;
  readonly weight: Float64Array;
  private readonly loadOf: Int32Array;
  /** A value on the way forward, and a weight on the way back. */
  private readonly ofLoad: Float64Array;
  private readonly ofPlane: Float64Array;
  private readonly fixedLoad: Float64Array;
  /** These three list what each option adds to each load. */
  private readonly pinLoad: number[] = [];
  private readonly pinOption: number[] = [];
  private readonly pinFarads: number[] = [];

  constructor(
    circuit: Circuit,
    private readonly planes: Planes,
  ) {
    const { quantities, loads } = circuit;
    this.share = new Float64Array(planes.input.length).fill(1);
    this.ofPlane = new Float64Array(planes.input.length);
    this.value = new Float64Array(quantities.length);
    this.weight = new Float64Array(quantities.length);
    this.loadOf = new Int32Array(quantities.length).map((_, at) => quantities[at].load);
    this.ofLoad = new Float64Array(loads.length);
    this.fixedLoad = this.ofLoad.map((_, at) => loads[at].fixed);
    loads.forEach(({ pins }, load) => {
      for (const { cell, farads } of pins) {
        for (let variant = 0; variant < farads.length; variant++) {
          this.pinLoad.push(load);
          this.pinOption.push(circuit.firstOption[cell] + variant);
          this.pinFarads.push(farads[variant]);
        }
      }
    });
  }

  /** Finds values under a fractional assignment, and moves shares towards the highest planes. */
  time(mix: Float64Array): void {
    const { firstPlane, input, option, bySlew, byLoad, firstIntercept, intercept, low, high } = this.planes;
    const { value, ofPlane, ofLoad, loadOf, share } = this;
    this.sumLoads(mix);
    for (let quantity = 0; quantity < loadOf.length; quantity++) {
      const range = high[quantity] - low[quantity];
      value[quantity] = low[quantity];
      if (range === 0) continue;
      const load = ofLoad[loadOf[quantity]];
      const first = firstPlane[quantity];
      const end = firstPlane[quantity + 1];
      for (let plane = first; plane < end; plane++) {
        let height = bySlew[plane] * value[input[plane]] + byLoad[plane] * load;
        if (option[plane] === NONE) height += intercept[firstIntercept[plane]];
        else
          for (let at = firstIntercept[plane], own = option[plane]; at < firstIntercept[plane + 1]; at++, own++)
            height += mix[own] * intercept[at];
        ofPlane[plane] = height;
      }
      value[quantity] = reweigh(share, ofPlane, first, end, STEP / range, LEAST_SHARE);
    }
  }

  /** Adds `weight` times the quantities to the cost of each option, and returns the part that goes with none. */
  charge(costs: Float64Array): number {
    const { firstPlane, input, option, bySlew, byLoad, firstIntercept, intercept, low, high } = this.planes;
    const { weight, ofLoad, loadOf, share } = this;
    let constant = 0;
    ofLoad.fill(0);
    for (let quantity = loadOf.length - 1; quantity > ZERO; quantity--) {
      if (high[quantity] === low[quantity]) {
        constant += weight[quantity] * low[quantity];
        continue;
      }
      for (let plane = firstPlane[quantity]; plane < firstPlane[quantity + 1]; plane++) {
        const part = weight[quantity] * share[plane];
        weight[input[plane]] += part * bySlew[plane];
        ofLoad[loadOf[quantity]] += part * byLoad[plane];
        if (option[plane] === NONE) constant += part * intercept[firstIntercept[plane]];
        else
          for (let at = firstIntercept[plane], own = option[plane]; at < firstIntercept[plane + 1]; at++, own++)
            costs[own] += part * intercept[at];
      }
    }
    return constant + this.chargeLoads(costs);
  }

  private sumLoads(mix: Float64Array): void {
    const { fixedLoad, pinLoad, pinOption, pinFarads, ofLoad } = this;
    ofLoad.set(fixedLoad);
    for (let at = 0; at < pinLoad.length; at++) ofLoad[pinLoad[at]] += mix[pinOption[at]] * pinFarads[at];
  }

  private chargeLoads(costs: Float64Array): number {
    const { fixedLoad, pinLoad, pinOption, pinFarads, ofLoad } = this;
    for (let at = 0; at < pinLoad.length; at++) costs[pinOption[at]] += ofLoad[pinLoad[at]] * pinFarads[at];
    let constant = 0;
    for (let load = 0; load < ofLoad.length; load++) constant += ofLoad[load] * fixedLoad[load];
    return constant;
  }
}
