/** Capacitors and resistors between numbered nodes, in SI. Each value is a pair: a triplet's last, then its first. */
export class Circuit {
  /** To ground, a pair for each node. */
  readonly capacitance: number[] = [];
  /** Two nodes for each resistor. */
  readonly ends: number[] = [];
  readonly resistance: number[] = [];

  get nodeCount(): number {
    return this.capacitance.length / 2;
  }

  /** The smaller of its two total capacitances. */
  leastTotal(): number {
    const totals = [0, 0];
    for (let at = 0; at < this.capacitance.length; at++) totals[at & 1] += this.capacitance[at];
    return Math.min(totals[0], totals[1]);
  }

  addNode(): number {
    return this.capacitance.push(0, 0) / 2 - 1;
  }

  addCapacitor(node: number, most: number, least: number): void {
    this.capacitance[node * 2] += most;
    this.capacitance[node * 2 + 1] += least;
  }

  addResistor(from: number, to: number, most: number, least: number): void {
    this.ends.push(from, to);
    this.resistance.push(most, least);
  }
}
