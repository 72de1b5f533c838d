import type { PiModel } from "./reduced-wire.ts";

/** A tree whose root is node 0, and whose other nodes each come after their parent. */
export class RcTree {
  size = 0;
  private readonly parent: number[] = [];
  /** To the parent. */
  private readonly resistance: number[] = [];
  /** The first three moments of the admittance from each node down. The first is capacitance. */
  private readonly first: number[] = [];
  private readonly second: number[] = [];
  private readonly third: number[] = [];
  /** From the root to each node, after `reduce`. */
  readonly elmore: number[] = [];

  add(parent: number, resistance: number, capacitance: number): number {
    const node = this.size++;
    this.parent[node] = parent;
    this.resistance[node] = resistance;
    this.first[node] = capacitance;
    this.second[node] = this.third[node] = this.elmore[node] = 0;
    return node;
  }

  /** The pi model with the same three moments, after O'Brien and Savarino. It uses the tree up. */
  reduce(): PiModel {
    const { parent, resistance, first, second, third, elmore, size } = this;
    for (let node = size - 1; node > 0; node--) {
      const above = parent[node];
      const delay = resistance[node] * first[node];
      first[above] += first[node];
      second[above] += second[node] - delay * first[node];
      third[above] += third[node] - 2 * delay * second[node] + delay * delay * first[node];
    }
    for (let node = 1; node < size; node++) elmore[node] = elmore[parent[node]] + resistance[node] * first[node];
    this.size = 0;
    if (!(third[0] > 0 && second[0] < 0)) return { near: first[0], resistance: 0, far: 0 };
    const far = Math.min(first[0], (second[0] * second[0]) / third[0]);
    return { near: first[0] - far, resistance: -third[0] / second[0] / far, far };
  }
}
