import { InputError } from "../errors.ts";
import { groupIndices, IntList, type Rows } from "../int-list.ts";
import type { ArcKind, ArcSet } from "../library/library.ts";
import type { Design } from "../netlist/design.ts";
import { NONE, type PinId } from "../netlist/ids.ts";
import { topologicalOrder } from "../topological-order.ts";

export const COMBINATIONAL = 0;
export const THREE_STATE = 1;
export const LAUNCH = 2;
export const LATCH_DATA = 3;

const KIND_CODES: Record<ArcKind, number> = {
  combinational: COMBINATIONAL,
  "three-state": THREE_STATE,
  launch: LAUNCH,
  "latch-data": LATCH_DATA,
};

/**
 * The shape of a design's timing, with no numbers on it.
 *
 * A node is a net, or a pin on no net: with no wire delay all of a net's pins have one slew and arrival. An edge is
 * one `ArcSet` of one instance. Nodes are numbered in topological order and edges by target, so a pass over the
 * design reads its arrays front to back.
 */
export class TimingGraph {
  readonly nodeCount: number;
  readonly pinNode: Int32Array;
  readonly nodeNet: Int32Array;
  /** The edges into node `n` are `firstEdge[n]` up to `firstEdge[n + 1]`. */
  readonly firstEdge: Int32Array;
  readonly edgeSource: Int32Array;
  readonly edgeTarget: Int32Array;
  readonly edgeFromPin: Int32Array;
  readonly edgeToPin: Int32Array;
  readonly edgeKind: Uint8Array;
  /** The edges out of each node. */
  readonly fanout: Rows;
  /** Output ports and checked pins, in ascending order. */
  readonly endpoints: Int32Array;
  /** Indices into `endpoints`, by node. */
  readonly nodeEndpoints: Rows;
  /** The arcs left out to break combinational loops. */
  readonly brokenArcs: (readonly [from: PinId, to: PinId])[] = [];
  private readonly edgeSetIndex: Uint16Array;

  constructor(readonly design: Design) {
    const { fromPin, toPin, setIndex, kind, endpoints } = listArcs(design);
    let nodeCount = design.netCount;
    const unordered = design.pinNet.map((net) => (net === NONE ? nodeCount++ : net));
    const source = gather(unordered, fromPin);
    const target = gather(unordered, toPin);
    const portNodes = unordered.subarray(0, design.ports.length).filter((_, port) => design.drivesNet(port));

    const { rank, backEdges } = topologicalOrder(nodeCount, source, target, portNodes);
    for (const edge of backEdges) {
      source[edge] = NONE;
      this.brokenArcs.push([fromPin[edge], toPin[edge]]);
    }

    for (let edge = 0; edge < target.length; edge++) target[edge] = source[edge] === NONE ? NONE : rank[target[edge]];
    const { first, items: order } = groupIndices(target, nodeCount);
    this.nodeCount = nodeCount;
    this.pinNode = gather(rank, unordered);
    this.nodeNet = new Int32Array(nodeCount).fill(NONE);
    for (let net = 0; net < design.netCount; net++) this.nodeNet[rank[net]] = net;
    this.firstEdge = first;
    this.edgeFromPin = gather(fromPin, order);
    this.edgeToPin = gather(toPin, order);
    this.edgeSource = gather(this.pinNode, this.edgeFromPin);
    this.edgeTarget = gather(target, order);
    this.edgeKind = new Uint8Array(gather(kind, order));
    this.edgeSetIndex = new Uint16Array(gather(setIndex, order));
    this.fanout = groupIndices(this.edgeSource, nodeCount);
    this.endpoints = endpoints;
    this.nodeEndpoints = groupIndices(gather(this.pinNode, endpoints), nodeCount);
  }

  get edgeCount(): number {
    return this.edgeSource.length;
  }

  arcSetOf(edge: number): ArcSet {
    return this.design.libPinOf(this.edgeToPin[edge]).arcSets[this.edgeSetIndex[edge]];
  }

  /** The pin's index in `endpoints`, or `NONE`. */
  endpointOf(pin: PinId): number {
    let low = 0;
    for (let high = this.endpoints.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.endpoints[middle] < pin) low = middle + 1;
      else high = middle;
    }
    return this.endpoints[low] === pin ? low : NONE;
  }
}

function gather(values: Int32Array, indices: Int32Array): Int32Array {
  const gathered = new Int32Array(indices.length);
  for (let at = 0; at < indices.length; at++) gathered[at] = values[indices[at]];
  return gathered;
}

function listArcs(design: Design): Record<"fromPin" | "toPin" | "setIndex" | "kind" | "endpoints", Int32Array> {
  const arcsPerCell = design.cells.map((cell) => cell.pins.reduce((sum, pin) => sum + pin.arcSets.length, 0));
  const count = design.instanceCell.reduce((sum, cell) => sum + arcsPerCell[cell], 0);
  const [fromPin, toPin, setIndex, kind] = Array.from({ length: 4 }, () => new Int32Array(count));
  const endpoints = new IntList();
  design.ports.forEach(({ direction }, port) => {
    if (direction !== "input") endpoints.push(port);
  });
  for (let instance = 0, edge = 0; instance < design.instanceCount; instance++) {
    const cell = design.cellOf(instance);
    if (cell.untimable) {
      const subject = `instance ${design.instanceName(instance)} of ${cell.name}`;
      throw new InputError(`${subject} cannot be timed: ${cell.untimable}`, design.locationOf(instance));
    }
    const firstPin = design.firstPin[instance];
    for (const { index, arcSets, checks } of cell.pins) {
      if (checks.length > 0) endpoints.push(firstPin + index);
      for (let set = 0; set < arcSets.length; set++, edge++) {
        fromPin[edge] = firstPin + arcSets[set].from;
        toPin[edge] = firstPin + index;
        setIndex[edge] = set;
        kind[edge] = KIND_CODES[arcSets[set].kind];
      }
    }
  }
  return { fromPin, toPin, setIndex, kind, endpoints: endpoints.toArray() };
}
