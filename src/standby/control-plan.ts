import { RandomBits } from "../logic/random-bits.ts";
import type { Bits, Costs, StateCircuit } from "./circuit.ts";
import { roundingOf, Walker } from "./walker.ts";

/** States to average over where registers are left open. */
const OPEN_SAMPLES = 8;

/** One way to force a node. */
export interface Forcing {
  readonly node: number;
  readonly level: 0 | 1;
  /** What the node's rows cost then, with whatever is added for it. */
  readonly costs: Float64Array;
}

/** A sleeping circuit with some nodes forced, and the leakage sensitivity of Rahman and Chakrabarti (2004). */
export class ControlPlan<Point extends Forcing> {
  /** Those that may still be taken. */
  readonly candidates: Set<Point>;
  private readonly walkers: Walker[];
  private readonly costs: Costs;
  private readonly rounding: number;
  /** The best last. Savings are as they were when last worked out. */
  private queue: { point: Point; saving: number }[] = [];

  constructor(
    private readonly circuit: StateCircuit,
    private readonly original: Costs,
    bits: Bits,
    candidates: Iterable<Point>,
  ) {
    this.candidates = new Set(candidates);
    this.costs = original.slice();
    this.rounding = roundingOf(original);
    const random = new RandomBits(1);
    this.walkers = Array.from({ length: circuit.open.length > 0 ? OPEN_SAMPLES : 1 }, () => {
      const walker = new Walker(circuit, this.costs, bits);
      for (const node of circuit.open) if (random.word(0.5) & 1) walker.flip(node);
      return walker;
    });
  }

  /** Leakage before less leakage after, with all that changes downstream. */
  saving({ node, level, costs }: Forcing): number {
    let sum = 0;
    for (const walker of this.walkers) {
      sum += this.costs[this.circuit.firstRow[node] + walker.rows[node]] - costs[walker.rows[node]];
      if (walker.values[node] === level) continue;
      sum -= walker.flip(node);
      walker.undo();
    }
    return sum / this.walkers.length;
  }

  /** The candidate that saves most, if any saves. All are looked at again only when the known ones are used up. */
  best(poll: () => void): { point: Point; saving: number } | undefined {
    const isOpen = (point: Point): boolean => this.candidates.has(point) && !this.walkers[0].forced[point.node];
    for (let isFresh = false; ; ) {
      poll();
      if (this.queue.length === 0) {
        if (isFresh) return undefined;
        this.queue = [...this.candidates]
          .filter(isOpen)
          .map((point) => {
            poll();
            return { point, saving: this.saving(point) };
          })
          .filter(({ saving }) => saving > this.rounding)
          .sort((a, b) => a.saving - b.saving);
        isFresh = true;
        continue;
      }
      const { point } = this.queue.pop() as { point: Point };
      const saving = isOpen(point) ? this.saving(point) : 0;
      if (saving <= this.rounding) continue;
      const place = this.queue.findLastIndex((other) => other.saving <= saving) + 1;
      if (place === this.queue.length) return { point, saving };
      this.queue.splice(place, 0, { point, saving });
    }
  }

  take({ node, level, costs }: Point): void {
    this.costs.set(costs, this.circuit.firstRow[node]);
    for (const walker of this.walkers) {
      walker.forced[node] = 1;
      if (walker.values[node] !== level) walker.flip(node);
    }
  }

  /** Undoes `take`. */
  release({ node }: Point): void {
    const { firstRow, truth } = this.circuit;
    this.costs.set(this.original.subarray(firstRow[node], firstRow[node + 1]), firstRow[node]);
    for (const walker of this.walkers) {
      walker.forced[node] = 0;
      if (walker.values[node] !== truth[firstRow[node] + walker.rows[node]]) walker.flip(node);
    }
  }

  /** Makes these candidates again, for when a budget has grown. */
  reconsider(points: Iterable<Point>): void {
    for (const point of points) this.candidates.add(point);
    this.queue = [];
  }

  /** Puts a released point first in line again. */
  requeue(point: Point, saving: number): void {
    this.queue.push({ point, saving });
  }

  get bits(): Bits {
    return this.walkers[0].bits;
  }

  /** Changes a bit of the vector, and returns the change in leakage. */
  flip(bit: number): number {
    return this.walkers.reduce((sum, walker) => sum + walker.flip(bit), 0) / this.walkers.length;
  }
}
