import { InputError } from "../../errors.ts";
import type { DeviceCell } from "./model.ts";
import { buildResponseTable, type ResponseTable, segmentAt, valueAt } from "./response-table.ts";

export interface DeviceCircuit {
  /** A net that no cell drives is an ideal input. */
  readonly netCount: number;
  /** One for each instance. */
  readonly cells: readonly DeviceCell[];
  /** Instance i has the pins from `firstPin[i]` up to `firstPin[i + 1]`. */
  readonly firstPin: Int32Array;
  /** Inputs, then outputs, in the cell's order. -1 is an open output, or an input tied to a rail. */
  readonly pinNet: Int32Array;
  /** Names a net in an error message. */
  readonly netName?: (net: number) => string;
}

/** The next call to `solve` overwrites all of this. */
export interface LoadingSolution {
  /** Watts for each instance, with ideal inputs and open outputs. */
  readonly isolated: Float64Array;
  /** Watts for each instance in the circuit. They add up to its supply power. */
  readonly loaded: Float64Array;
  /** For each net, its voltage less its rail's: positive on a low net, negative on a high one. */
  readonly offset: Float64Array;
  readonly iterations: number;
}

const SETTLED_VOLTS = 1e-8;
/** Static gates settle in a handful of passes. Many pass transistors on one weak driver need hundreds. */
const MOST_ITERATIONS = 2000;
const UNSEEN = -1;

/**
 * Finds how far each net sits from its rail, and what each cell then leaks.
 *
 * The unknowns are the nets' distances from their rails, and the equations say that each net's pin currents add up
 * to zero. Each pass gives every net one Newton step with the others held. A gate passes on only a tiny part of its
 * input's offset, so the order of instances does not matter and neither does feedback.
 */
export class LoadingSolver {
  private table: ResponseTable;
  private readonly cells: DeviceCell[];
  private readonly firstState: Int32Array;
  /** Nodes are the nets, then one for each pin that has no net. */
  private readonly pinNode: Int32Array;
  private readonly drivenNodes: Int32Array;
  private readonly tableState: Int32Array;

  // By node.
  private readonly level: Int8Array;
  private readonly distance: Float64Array;
  private readonly segment: Int32Array;
  private readonly current: Float64Array;
  private readonly conductance: Float64Array;

  private readonly solution: LoadingSolution & { iterations: number };

  constructor(private readonly circuit: DeviceCircuit) {
    const { cells, firstPin, pinNet, netCount } = circuit;
    this.cells = [...cells];
    this.table = buildResponseTable(new Set(cells));
    this.firstState = Int32Array.from(cells, (cell) => this.table.firstState.get(cell) as number);
    this.tableState = new Int32Array(cells.length);

    let nodeCount = netCount;
    this.pinNode = pinNet.map((net) => (net < 0 ? nodeCount++ : net));
    const driven = new Set<number>();
    for (const [instance, { name, inputs, outputs }] of cells.entries()) {
      const [firstOutput, end] = [firstPin[instance] + inputs.length, firstPin[instance + 1]];
      if (end - firstOutput !== outputs.length) throw new RangeError(`instance ${instance} lacks the pins of ${name}`);
      for (let pin = firstOutput; pin < end; pin++) driven.add(this.pinNode[pin]);
    }
    this.drivenNodes = Int32Array.from(driven).sort();

    this.level = new Int8Array(nodeCount);
    this.distance = new Float64Array(nodeCount);
    this.segment = new Int32Array(nodeCount);
    this.current = new Float64Array(nodeCount);
    this.conductance = new Float64Array(nodeCount);
    const [isolated, loaded] = [new Float64Array(cells.length), new Float64Array(cells.length)];
    this.solution = { isolated, loaded, offset: new Float64Array(netCount), iterations: 0 };
  }

  /** Gives an instance another cell with the same pins. Added cells go at the table's end, so no state is renumbered. */
  replace(instance: number, cell: DeviceCell): void {
    if (!this.table.firstState.has(cell))
      this.table = buildResponseTable(new Set([...this.table.firstState.keys(), cell]));
    this.cells[instance] = cell;
    this.firstState[instance] = this.table.firstState.get(cell) as number;
  }

  /** `states` holds, for each instance, an index into its cell's states. A single pass is the first step from the rails. */
  solve(states: Int32Array, singlePass = false): LoadingSolution {
    this.enter(states);
    this.distance.fill(0);
    this.segment.fill(0);
    for (let iterations = 1; ; iterations++) {
      this.sumCurrents();
      const unsettled = this.step();
      this.solution.iterations = iterations;
      if (unsettled < 0 || singlePass) break;
      if (iterations === MOST_ITERATIONS) {
        throw new InputError(`the loading solve does not converge: ${this.describe(unsettled)} is still moving`);
      }
    }
    this.readOffsets();
    this.readPowers();
    return this.solution;
  }

  private describe(node: number): string {
    const { netCount, netName } = this.circuit;
    return node < netCount ? `net ${netName?.(node) ?? node}` : "an open output";
  }

  /** Looks up each instance's state, and each net's logic value. */
  private enter(states: Int32Array): void {
    const { firstPin } = this.circuit;
    const { cells, level, pinNode } = this;
    level.fill(UNSEEN);
    for (let instance = 0; instance < cells.length; instance++) {
      if (!(states[instance] >= 0 && states[instance] < cells[instance].states.length)) {
        throw new RangeError(`${cells[instance].name} has no state ${states[instance]}`);
      }
      const state = this.firstState[instance] + states[instance];
      this.tableState[instance] = state;
      let bits = this.table.pins[state];
      for (let pin = firstPin[instance]; pin < firstPin[instance + 1]; pin++, bits >>= 1) {
        const node = pinNode[pin];
        if (level[node] === 1 - (bits & 1)) throw new InputError(`${this.describe(node)} is both high and low`);
        level[node] = bits & 1;
      }
    }
  }

  /** Adds up each node's restoring current, and its slope against the node's own distance. */
  private sumCurrents(): void {
    const { coefficients, firstRow, railCurrent, ownCurve, firstCoupling, coupledPin, couplingCurve } = this.table;
    const { pinNode, tableState, distance, segment, current, conductance } = this;
    const { firstPin } = this.circuit;
    current.fill(0);
    conductance.fill(0);
    for (let instance = 0; instance < tableState.length; instance++) {
      const first = firstPin[instance];
      let row = firstRow[tableState[instance]];
      for (let pin = first; pin < firstPin[instance + 1]; pin++, row++) {
        const node = pinNode[pin];
        const volts = distance[node];
        const own = ownCurve[row] + segment[node];
        current[node] += railCurrent[row] + valueAt(coefficients, own, volts);
        conductance[node] += coefficients[own] + 2 * coefficients[own + 1] * volts;
        if (volts === 0) continue;
        for (let coupling = firstCoupling[row]; coupling < firstCoupling[row + 1]; coupling++) {
          const amperes = valueAt(coefficients, couplingCurve[coupling] + segment[node], volts);
          current[pinNode[first + coupledPin[coupling]]] += amperes;
        }
      }
    }
  }

  /** Moves every driven node, but not past what was measured. Gives a node that has yet to settle, or -1. */
  private step(): number {
    const { drivenNodes, distance, segment, current, conductance } = this;
    const { sweepOffsets } = this.table;
    const limit = sweepOffsets[sweepOffsets.length - 1];
    let unsettled = -1;
    for (let at = 0; at < drivenNodes.length; at++) {
      const node = drivenNodes[at];
      // Where a driver saturates, the slope may pass through zero; the current still says which way to go.
      const next = Math.max(-limit, Math.min(limit, distance[node] - current[node] / Math.abs(conductance[node])));
      if (!(Math.abs(next - distance[node]) <= SETTLED_VOLTS)) unsettled = node;
      distance[node] = next;
      segment[node] = segmentAt(sweepOffsets, next);
    }
    return unsettled;
  }

  private readOffsets(): void {
    const { drivenNodes, distance, level } = this;
    const { offset } = this.solution;
    const limit = this.table.sweepOffsets[this.table.sweepOffsets.length - 1];
    for (let at = 0; at < drivenNodes.length; at++) {
      const node = drivenNodes[at];
      if (Math.abs(distance[node]) === limit) {
        const problem = `is pulled more than ${Math.round(limit * 1e3)} mV from its rail, beyond the device model's range`;
        throw new InputError(`${this.describe(node)} ${problem}. Buffer it, or give it a stronger driver.`);
      }
      if (node < offset.length) offset[node] = level[node] ? -distance[node] : distance[node];
    }
  }

  private readPowers(): void {
    const { coefficients, firstRow, powerCurve, railPower, isolatedPower } = this.table;
    const { pinNode, tableState, distance, segment, solution } = this;
    const { firstPin } = this.circuit;
    for (let instance = 0; instance < tableState.length; instance++) {
      const state = tableState[instance];
      let watts = railPower[state];
      for (let pin = firstPin[instance], row = firstRow[state]; pin < firstPin[instance + 1]; pin++, row++) {
        watts += valueAt(coefficients, powerCurve[row] + segment[pinNode[pin]], distance[pinNode[pin]]);
      }
      solution.isolated[instance] = isolatedPower[state];
      solution.loaded[instance] = watts;
    }
  }
}
