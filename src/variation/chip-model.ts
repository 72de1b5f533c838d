import { InputError } from "../errors.ts";
import { RandomBits } from "../logic/random-bits.ts";
import type { LeakageSource } from "../power/state-tables.ts";
import { type Vector, vectorActivity } from "../power/vector.ts";
import type { Bits, StateCircuit, StateWatts } from "../standby/circuit.ts";
import { VectorSpace } from "../standby/vector-space.ts";
import { Walker } from "../standby/walker.ts";
import type { Linked } from "../workspace.ts";
import { total } from "./process.ts";

/** A chip: what each instance's leakage is multiplied by, in all its states. */
export type Scales = Float64Array;

/** Of ln(scale). It is what the assumed local sigmas and sensitivities of the yield model come to. */
export const ASSUMED_CHIP_SIGMA = 0.35;

/** A mean takes every vector of up to this many bits, and as many random ones beyond. */
const MEAN_BITS = 12;

/** A design whose chips each have their own scale factors (Alkabani, Massey, Koushanfar and Potkonjak, 2008). */
export class ChipModel {
  readonly space: VectorSpace;
  readonly circuit: StateCircuit;
  readonly nominal: StateWatts;
  private meanWatts: Float64Array | undefined;

  constructor(
    readonly linked: Linked,
    source: LeakageSource,
    registers: boolean,
    private readonly poll: () => void,
  ) {
    this.space = new VectorSpace(linked, registers, poll);
    this.circuit = this.space.circuit;
    this.nominal = this.space.watts(linked.leakage.stateTable(source));
    const byInstance = linked.design.instances().map((instance) => this.wattsOf(instance));
    if (byInstance.every((states) => states.every((watts) => watts === states[0]))) {
      throw new InputError("these cells have no per-state leakage, so every vector gives the same result");
    }
    if (this.circuit.open.length > 0) {
      const wayOut = registers
        ? "some nets have no driver"
        : "give registers their values with -registers, and drive every net";
      throw new InputError(`a vector leaves the state of some cells open: ${wayOut}`);
    }
    if (this.circuit.freeCount === 0)
      throw new InputError("constants and clocks hold every input, so there is only one vector");
  }

  get instanceCount(): number {
    return this.circuit.instanceNode.length;
  }

  /** Nominal watts in each state. */
  private wattsOf(instance: number): Float64Array {
    const { firstState } = this.circuit;
    return this.nominal.subarray(firstState[instance], firstState[instance + 1]);
  }

  /** Independent and lognormal. A factor for the whole die would change no vector, and is left out. */
  sampleChip(sigma: number, normal: () => number): Scales {
    return new Float64Array(this.instanceCount).map(() => Math.exp(sigma * normal()));
  }

  randomBits(random: RandomBits): Bits {
    return new Uint8Array(this.circuit.freeCount).map(() => random.word(0.5) & 1);
  }

  wattsOn(chip: Scales): StateWatts {
    const { firstState } = this.circuit;
    const watts = this.nominal.slice();
    for (let instance = 0; instance < chip.length; instance++) {
      for (let at = firstState[instance]; at < firstState[instance + 1]; at++) watts[at] *= chip[instance];
    }
    return watts;
  }

  /** Its cost is watts. */
  walkerOn(watts: StateWatts): Walker {
    return new Walker(this.circuit, this.circuit.costsOf(watts));
  }

  /** Each instance's nominal watts under the vector that the walker is at. */
  wattsAt(walker: Walker): Float64Array {
    const watts = new Float64Array(this.instanceCount);
    for (let instance = 0; instance < watts.length; instance++) {
      watts[instance] = this.nominal[this.circuit.firstState[instance] + walker.stateOf(instance)];
    }
    return watts;
  }

  /** Watts averaged over random vectors. */
  meanOn(chip: Scales): number {
    this.meanWatts ??= this.instanceMeans();
    return total(this.meanWatts.map((watts, instance) => watts * chip[instance]));
  }

  /** Refuses a vector that leaves something out, or that the search could not have chosen. */
  bitsOf(vector: Vector): Bits {
    const { design, constraints } = this.linked;
    vectorActivity(design, constraints, vector);
    const missing = this.space.settable.find((pin) => !design.isPort(pin) && !vector.has(pin));
    if (missing !== undefined) throw new InputError(`the vector has no value for ${design.pinName(missing)}`);
    const bits = this.space.bitsOf(vector);
    const resting = this.space.vectorOf(bits);
    for (const [pin, level] of vector) {
      if (resting.get(pin) === level) continue;
      const fault = resting.has(pin)
        ? `must be ${1 - level} while the design sleeps`
        : "is not an input, nor a register's output that -registers sets";
      throw new InputError(`${design.pinName(pin)} ${fault}`);
    }
    return bits;
  }

  private instanceMeans(): Float64Array {
    const { freeCount } = this.circuit;
    const count = 2 ** Math.min(freeCount, MEAN_BITS);
    const [walker, random, means] = [
      this.walkerOn(this.nominal),
      new RandomBits(1),
      new Float64Array(this.instanceCount),
    ];
    for (let at = 0; at < count; at++) {
      this.poll();
      walker.set(
        freeCount > MEAN_BITS ? this.randomBits(random) : new Uint8Array(freeCount).map((_, bit) => (at >> bit) & 1),
      );
      const watts = this.wattsAt(walker);
      for (let instance = 0; instance < means.length; instance++) means[instance] += watts[instance] / count;
    }
    return means;
  }
}
