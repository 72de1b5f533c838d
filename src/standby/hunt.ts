import { RandomBits } from "../logic/random-bits.ts";
import type { Bits, Costs, StateCircuit } from "./circuit.ts";
import { roundingOf, Walker } from "./walker.ts";

/** Work between two looks at the clock: about a millisecond. */
const WORK_PER_LOOK = 50_000;

export interface Effort {
  readonly seed: number;
  /** In `performance.now()` milliseconds. Without one, a search does a fixed amount of work. */
  readonly deadline?: number;
  /** Scales that fixed amount; 1 by default. */
  readonly scale?: number;
  /** Called many times a second, with the share of the work that is done. It throws to stop the search. */
  tick(done: number): void;
}

/** A part of a search's time or work. */
export interface Allowance {
  /** From 0 to 1, once `work` has been done. */
  used(work: number): number;
  /** The same, for a wait in which no work is counted. */
  usedNow(): number;
}

/** What the methods of one search share: the best vector so far, and the best bound. */
export class Hunt {
  readonly walker: Walker;
  readonly random: RandomBits;
  readonly rounding: number;
  best: Bits;
  cost: number;
  /** No vector costs less. */
  bound = Number.NEGATIVE_INFINITY;
  private done = 0;

  constructor(
    readonly circuit: StateCircuit,
    readonly costs: Costs,
    readonly effort: Effort,
    start?: Bits,
  ) {
    this.walker = new Walker(circuit, costs, start);
    this.random = new RandomBits(effort.seed);
    this.rounding = roundingOf(costs);
    [this.best, this.cost] = [this.walker.bits, this.walker.cost];
  }

  get isProved(): boolean {
    return this.bound >= this.cost - this.rounding;
  }

  randomBits(): Bits {
    return new Uint8Array(this.circuit.freeCount).map(() => this.random.word(0.5) & 1);
  }

  /** Keeps the walker's vector if it is the best so far. */
  offer(): void {
    if (this.walker.cost < this.cost - this.rounding) [this.best, this.cost] = [this.walker.bits, this.walker.cost];
  }

  offerBits(bits: Bits): void {
    this.walker.set(bits);
    this.offer();
  }

  raiseBound(bound: number): void {
    this.bound = Math.max(this.bound, bound);
  }

  /** That share of the time that is left or, with no deadline, that much work. */
  allow(share: number, work: number): Allowance {
    const { deadline, scale = 1, tick } = this.effort;
    const [began, before] = [performance.now(), this.done];
    const span = share * (1 - before);
    this.done += span;
    let [nextLook, used] = [0, 0];
    const look = (spent: number): number => {
      nextLook = spent + Math.min(WORK_PER_LOOK, (work * scale) / 256);
      const [time, allowed] = [performance.now() - began, share * ((deadline ?? 0) - began)];
      used = Math.min(1, deadline === undefined ? spent / (work * scale) : allowed > 0 ? time / allowed : 1);
      tick(before + span * used);
      return used;
    };
    return { used: (spent) => (spent < nextLook ? used : look(spent)), usedNow: () => look(0) };
  }
}
