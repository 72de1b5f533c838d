import { Circuit } from "../formats/spef/circuit.ts";
import { NONE } from "../netlist/ids.ts";
import { type Network, Networks } from "./networks.ts";

/** Joins the parts of a net that are described level by level, at the ports between the levels. */
export function stitch(parts: readonly Network[]): Network {
  const circuit = new Circuit();
  const terminals: number[] = [];
  const nodeOfTerminal = new Map<number, number>();
  for (const { networks, index } of parts) {
    const { firstNode, parent, terminal, values } = networks;
    const nodes: number[] = [];
    for (let at = firstNode.items[index]; at < firstNode.items[index + 1]; at++) {
      const node = nodeOfTerminal.get(terminal.items[at]) ?? circuit.addNode();
      terminals[node] = terminal.items[at];
      if (terminals[node] !== NONE) nodeOfTerminal.set(terminals[node], node);
      nodes.push(node);
      circuit.addCapacitor(node, values[at * 4], values[at * 4 + 1]);
      if (nodes.length > 1) circuit.addResistor(nodes[parent.items[at]], node, values[at * 4 + 2], values[at * 4 + 3]);
    }
  }
  const networks = new Networks(parts[0].networks.scope, parts[0].networks.includesPins);
  networks.add(circuit, terminals, 0);
  return { networks, index: 0 };
}
