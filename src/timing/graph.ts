import { InputError } from "../errors.ts";
import { groupIndices, type Rows } from "../int-list.ts";
import type { ArcKind, ArcSet } from "../library/library.ts";
import type { Design } from "../netlist/design.ts";
import { NONE, type PinId } from "../netlist/ids.ts";
import { topologicalOrder } from "../topological-order.ts";
import type { DisabledArcs } from "./disabled-arcs.ts";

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
  /** True if data can go round through latches, so that some latch-data edges lead to an earlier node. */
  readonly hasLatchLoops: boolean;
  readonly latchEdges: number[] = [];
  /** The arcs left out to break combinational loops. */
  readonly brokenArcs: (readonly [from: PinId, to: PinId])[] = [];
  private readonly edgeSetIndex: Uint16Array;

  constructor(
    readonly design: Design,
    readonly disabled: DisabledArcs,
  ) {
    const { fromPin, toPin, setIndex, kind } = listArcs(design, disabled);
    let nodeCount = design.netCount;
    const unordered = design.pinNet.slice();
    for (let pin = 0; pin < unordered.length; pin++) if (unordered[pin] === NONE) unordered[pin] = nodeCount++;
    const source = gather(unordered, fromPin);
    const target = gather(unordered, toPin);
    const portNodes = unordered.subarray(0, design.ports.length).filter((_, port) => design.drivesNet(port));

    let { rank, backEdges } = topologicalOrder(nodeCount, source, target, portNodes);
    this.hasLatchLoops = backEdges.length > 0 && kind.includes(LATCH_DATA);
    if (this.hasLatchLoops) {
      const withoutLatches = source.map((node, edge) => (kind[edge] === LATCH_DATA ? NONE : node));
      ({ rank, backEdges } = topologicalOrder(nodeCount, withoutLatches, target, portNodes));
    }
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
    for (let edge = this.edgeKind.indexOf(LATCH_DATA); edge >= 0; edge = this.edgeKind.indexOf(LATCH_DATA, edge + 1)) {
      this.latchEdges.push(edge);
    }
    this.fanout = groupIndices(this.edgeSource, nodeCount);
  }

  get edgeCount(): number {
    return this.edgeSource.length;
  }

  /** One output of each net that several drive at once. */
  parallelDrivers(): PinId[] {
    const { edgeTarget, edgeToPin, design } = this;
    const found = new Map<number, PinId>();
    for (let edge = 1; edge < this.edgeCount; edge++) {
      const shares = edgeTarget[edge] === edgeTarget[edge - 1] && edgeToPin[edge] !== edgeToPin[edge - 1];
      if (shares && !design.libPinOf(edgeToPin[edge]).threeState) found.set(edgeTarget[edge], edgeToPin[edge]);
    }
    return [...found.values()];
  }

  arcSetOf(edge: number): ArcSet {
    return this.design.libPinOf(this.edgeToPin[edge]).arcSets[this.edgeSetIndex[edge]];
  }
}

export function gather(values: Int32Array, indices: Int32Array): Int32Array {
  const gathered = new Int32Array(indices.length);
  for (let at = 0; at < indices.length; at++) gathered[at] = values[indices[at]];
  return gathered;
}

function listArcs(
  design: Design,
  disabled: DisabledArcs,
): Record<"fromPin" | "toPin" | "setIndex" | "kind", Int32Array> {
  const arcsPerCell = design.cells.map((cell) => cell.pins.reduce((sum, pin) => sum + pin.arcSets.length, 0));
  let count = 0;
  for (let instance = 0; instance < design.instanceCount; instance++)
    count += arcsPerCell[design.instanceCell[instance]];
  const [fromPin, toPin, setIndex, kind] = Array.from({ length: 4 }, () => new Int32Array(count));
  let edge = 0;
  for (let instance = 0; instance < design.instanceCount; instance++) {
    const cell = design.cellOf(instance);
    if (cell.untimable) {
      const subject = `instance ${design.instanceName(instance)} of ${cell.name}`;
      throw new InputError(`${subject} cannot be timed: ${cell.untimable}`, design.locationOf(instance));
    }
    const firstPin = design.firstPin[instance];
    for (let index = 0; index < cell.pins.length; index++) {
      const { arcSets } = cell.pins[index];
      for (let set = 0; set < arcSets.length; set++) {
        if (disabled.hasArc(firstPin + arcSets[set].from, firstPin + index)) continue;
        fromPin[edge] = firstPin + arcSets[set].from;
        toPin[edge] = firstPin + index;
        setIndex[edge] = set;
        kind[edge++] = KIND_CODES[arcSets[set].kind];
      }
    }
  }
  const used = (list: Int32Array): Int32Array => list.subarray(0, edge);
  return { fromPin: used(fromPin), toPin: used(toPin), setIndex: used(setIndex), kind: used(kind) };
}
