import type { Circuit } from "../formats/spef/circuit.ts";
import { IntList } from "../int-list.ts";
import { NONE } from "../netlist/ids.ts";
import type { Scope } from "../netlist/scope.ts";

/** The resistors that leave no loop, and zero ohms to join whatever they leave apart. */
function spanningResistors(circuit: Circuit): { kept: number[]; loops: number; islands: number } {
  const { ends, resistance, nodeCount } = circuit;
  const leader: number[] = [];
  const order: number[] = [];
  for (let node = 0; node < nodeCount; node++) leader.push(node);
  for (let at = 0; at < ends.length; at += 2) order.push(at);
  const leaderOf = (start: number): number => {
    let node = start;
    while (leader[node] !== node) node = leader[node] = leader[leader[node]];
    return node;
  };
  const joins = (at: number): boolean => {
    const from = leaderOf(ends[at]);
    const to = leaderOf(ends[at + 1]);
    leader[from] = to;
    return from !== to;
  };
  // Least first, so that each loop loses the resistor that carries the least current.
  if (order.length >= nodeCount) order.sort((one, other) => resistance[one] - resistance[other]);
  const kept = order.filter(joins);
  const loops = order.length - kept.length;
  const islands = order.length > 0 ? nodeCount - 1 - kept.length : 0;
  for (let node = 1; kept.length < nodeCount - 1; node++) {
    circuit.addResistor(0, node, 0, 0);
    if (joins(ends.length - 2)) kept.push(ends.length - 2);
  }
  return { kept, loops, islands };
}

/** The RC trees of one SPEF file, end to end in typed arrays. A tree's nodes each come after their parent. */
export class Networks {
  readonly firstNode = new IntList();
  /** Counted from the tree's first node. */
  readonly parent = new IntList();
  /** A pin, `NONE`, or `boundaryTerminal` of the port of a hierarchical instance. */
  readonly terminal = new IntList();
  /** Four for each node: capacitance by mode, then resistance to the parent by mode. */
  values = new Float32Array(64);

  constructor(
    /** The level of hierarchy that the file describes. */
    readonly scope: Scope,
    readonly includesPins: boolean,
  ) {
    this.firstNode.push(0);
  }

  get count(): number {
    return this.firstNode.length - 1;
  }

  /** Adds a circuit as a tree that hangs from `root`, and says what it took to make it one. */
  add(circuit: Circuit, terminals: readonly number[], root: number): { loops: number; islands: number } {
    const { ends, resistance, capacitance, nodeCount } = circuit;
    const { kept, loops, islands } = spanningResistors(circuit);
    const lastEnd: number[] = new Array(nodeCount).fill(NONE);
    const earlierEnd: number[] = new Array(ends.length).fill(NONE);
    for (const resistor of kept) {
      for (let end = resistor; end < resistor + 2; end++) {
        earlierEnd[end] = lastEnd[ends[end]];
        lastEnd[ends[end]] = end;
      }
    }
    this.reserve(nodeCount);
    const place = (node: number, parent: number, resistor: number): void => {
      const at = this.parent.length * 4;
      for (let mode = 0; mode < 2; mode++) {
        this.values[at + mode] = capacitance[node * 2 + mode];
        this.values[at + 2 + mode] = resistor === NONE ? 0 : resistance[resistor + mode];
      }
      this.parent.push(parent);
      this.terminal.push(terminals[node]);
    };
    const queue = [root];
    const entered = [NONE];
    place(root, NONE, NONE);
    for (let at = 0; at < queue.length; at++) {
      for (let end = lastEnd[queue[at]]; end !== NONE; end = earlierEnd[end]) {
        if (end === entered[at]) continue;
        queue.push(ends[end ^ 1]);
        entered.push(end ^ 1);
        place(ends[end ^ 1], at, end & ~1);
      }
    }
    this.firstNode.push(this.parent.length);
    return { loops, islands };
  }

  private reserve(nodes: number): void {
    const needed = (this.parent.length + nodes) * 4;
    if (needed <= this.values.length) return;
    const larger = new Float32Array(Math.ceil(needed * 1.5));
    larger.set(this.values);
    this.values = larger;
  }
}

/** One net's tree, or the part of it that one file describes. */
export interface Network {
  readonly networks: Networks;
  readonly index: number;
}

/** Marks the node where wiring passes through a port of a hierarchical instance. */
export function boundaryTerminal(scope: Scope, bit: number): number {
  return NONE - 1 - (scope.firstBit + bit);
}

export function isBoundary(terminal: number): boolean {
  return terminal < NONE;
}
