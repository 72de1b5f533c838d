import type { Mode, Transition } from "../library/library.ts";
import type { Design } from "../netlist/design.ts";
import { NONE, type PinId } from "../netlist/ids.ts";
import { isBoundary, type Network } from "./networks.ts";
import { RcTree } from "./rc-tree.ts";
import { ReducedWire } from "./reduced-wire.ts";
import type { WireLoadModel } from "./wire-load.ts";

/** A net as the timer asks about it. */
export interface WireRequest {
  readonly design: Design;
  /** Every pin on the net, the driver too. */
  readonly pins: Int32Array;
  readonly driver: PinId;
  readonly mode: Mode;
  readonly transition: Transition;
  readonly pinLoad: (pin: PinId) => number;
}

const tree = new RcTree();

export function isLoad(design: Design, pin: PinId): boolean {
  return design.directionOf(pin) !== (design.isPort(pin) ? "input" : "output");
}

/** Hangs each pin on the node of the tree that `nodeOf` gives, and reduces the tree. */
function withPins(
  request: WireRequest,
  nodeOf: (pin: PinId, isLoad: boolean) => number,
  pinLoad = request.pinLoad,
): ReducedWire {
  const { design, pins, driver, transition } = request;
  const loads: PinId[] = [];
  const nodes: number[] = [];
  for (const pin of pins) {
    const loading = pin !== driver && isLoad(design, pin);
    const node = tree.add(nodeOf(pin, loading), 0, pinLoad(pin));
    if (!loading) continue;
    loads.push(pin);
    nodes.push(node);
  }
  const pi = tree.reduce();
  return new ReducedWire(
    pi,
    loads,
    nodes.map((node) => tree.elmore[node]),
    transition,
  );
}

/**
 * As in OpenSTA, a pin that the network lacks has the driver's timing and is no load. It does count where
 * the network is plainly only a part of the net: it lacks the driver, or reaches the port of another level.
 */
export function extractedWire({ networks, index }: Network, request: WireRequest): ReducedWire {
  const { design, driver, mode, pinLoad } = request;
  const { values } = networks;
  const [parent, terminal] = [networks.parent.items, networks.terminal.items];
  const first = networks.firstNode.items[index];
  const end = networks.firstNode.items[index + 1];
  const placed: number[] = new Array(end - first).fill(NONE);
  let start = first;
  while (start < end && terminal[start] !== driver) start++;
  tree.size = 0;
  // The path from the driver to the stored root is turned round; every other node keeps its parent.
  for (let node = start < end ? start - first : 0, resistance = 0; node !== NONE; node = parent[first + node]) {
    placed[node] = tree.add(tree.size - 1, resistance, values[(first + node) * 4 + mode]);
    resistance = values[(first + node) * 4 + 2 + mode];
  }
  const pinNodes = new Map<PinId, number>();
  let isPart = start === end;
  for (let at = first; at < end; at++) {
    isPart ||= isBoundary(terminal[at]);
    if (placed[at - first] === NONE) {
      placed[at - first] = tree.add(placed[parent[at]], values[at * 4 + 2 + mode], values[at * 4 + mode]);
    }
    if (terminal[at] >= 0) pinNodes.set(terminal[at], placed[at - first]);
  }
  const counts = (pin: PinId): boolean => (pinNodes.has(pin) ? !networks.includesPins || design.isPort(pin) : isPart);
  return withPins(
    request,
    (pin) => pinNodes.get(pin) ?? 0,
    (pin) => (counts(pin) ? pinLoad(pin) : 0),
  );
}

/** A balanced tree gives each load an equal share of the wire; the others put all of it before or after the loads. */
export function estimatedWire(model: WireLoadModel, request: WireRequest): ReducedWire | undefined {
  const { design, pins, driver } = request;
  let fanout = 0;
  for (const pin of pins) if (pin !== driver && isLoad(design, pin)) fanout++;
  if (fanout === 0) return undefined;
  const length = model.lengthAt(fanout);
  const [resistance, capacitance] = [length * model.resistance, length * model.capacitance];
  tree.size = 0;
  const root = tree.add(NONE, 0, 0);
  if (model.tree === "balanced_tree") {
    return withPins(request, (_, loading) =>
      loading ? tree.add(root, resistance / fanout, capacitance / fanout) : root,
    );
  }
  const far = tree.add(root, model.tree === "worst_case_tree" ? resistance : 0, capacitance);
  return withPins(request, () => far);
}
