import { type CellCircuit, type CircuitDevice, FIRST_PIN, GROUND, SUPPLY } from "../device/cell-circuit.ts";
import { HIGH, LOW } from "../device/switch-level.ts";
import { lowestJoined, type Network, RAIL, TOP, Unsupported } from "./network.ts";

/** A network with its place in the cell. */
export interface PlacedNetwork extends Network<CircuitDevice> {
  readonly isPmos: boolean;
  /** The cell's node for each of the network's inner nodes, which follow `TOP`. */
  readonly innerNodes: readonly number[];
}

const isPmos = ({ model }: CircuitDevice): boolean => model?.type === "pmos";
const channelOf = ({ nodes }: CircuitDevice): readonly [number, number] => [nodes[0], nodes[2]];
const conducts = (device: CircuitDevice, levels: Uint8Array): boolean =>
  levels[device.nodes[1]] === (isPmos(device) ? LOW : HIGH);

export function checkDevices({ devices }: CellCircuit): void {
  for (const device of devices) {
    if (device.kind !== "m") throw new Unsupported(`has a ${device.kind === "r" ? "resistor" : "diode"}`);
    if (device.nodes[3] !== (isPmos(device) ? SUPPLY : GROUND)) {
      throw new Unsupported("has a transistor whose bulk is not on its rail");
    }
  }
}

/** The nodes at which a cell is cut into stages: rails, pins, gates, and wherever NMOS meets PMOS. */
function boundaries({ devices, gateNodes, nodeCount, pinNames }: CellCircuit): boolean[] {
  return Array.from({ length: nodeCount }, (_, node) => {
    const types = new Set(devices.filter((device) => channelOf(device).includes(node)).map(isPmos));
    return node < FIRST_PIN + pinNames.length || gateNodes.includes(node) || types.size === 2;
  });
}

/** The methods take each boundary to be on a rail: pulled low through NMOS alone, or high through PMOS alone. */
function checkFullSwing(circuit: CellCircuit, levels: Uint8Array, isBoundary: readonly boolean[]): void {
  const { devices, nodeCount, cell } = circuit;
  const [viaNmos, viaPmos] = [false, true].map((pmos) =>
    lowestJoined(nodeCount, devices.filter((one) => isPmos(one) === pmos && conducts(one, levels)).map(channelOf)),
  );
  const isShort = (device: CircuitDevice): boolean =>
    conducts(device, levels) && (levels[device.nodes[0]] | levels[device.nodes[2]]) === (LOW | HIGH);
  if (devices.some(isShort)) throw new Unsupported("has a conducting path from high to low");
  const firstDriven = FIRST_PIN + cell.inputs.length;
  for (let node = firstDriven; node < nodeCount; node++) {
    const source = (levels[node] === HIGH ? viaPmos : viaNmos)[node];
    if (isBoundary[node] && !(source < firstDriven && levels[source] === levels[node])) {
      throw new Unsupported("has a stage that is not driven all the way to a rail");
    }
  }
}

/** Splits a cell in one state into networks that share no inner node, so that their currents add. */
export function networksOf(circuit: CellCircuit, levels: Uint8Array, voltage: number): PlacedNetwork[] {
  const isBoundary = boundaries(circuit);
  checkFullSwing(circuit, levels, isBoundary);
  const innerOf = (device: CircuitDevice): number[] => channelOf(device).filter((node) => !isBoundary[node]);
  const links = circuit.devices.map(innerOf).filter((inner) => inner.length === 2);
  const joined = lowestJoined(circuit.nodeCount, links);
  const members = new Map<number | CircuitDevice, CircuitDevice[]>();
  for (const device of circuit.devices) {
    const key = joined[innerOf(device)[0]] ?? device;
    members.set(key, [...(members.get(key) ?? []), device]);
  }
  return [...members.values()].map((devices) => {
    const innerNodes = [...new Set(devices.flatMap(innerOf))];
    const railLevel = isPmos(devices[0]) ? HIGH : LOW;
    const place = (node: number): number =>
      isBoundary[node] ? (levels[node] === railLevel ? RAIL : TOP) : TOP + 1 + innerNodes.indexOf(node);
    return {
      isPmos: isPmos(devices[0]),
      innerNodes,
      voltage,
      nodeCount: TOP + 1 + innerNodes.length,
      devices: devices.map((data) => {
        const [drain, source] = channelOf(data);
        return { ends: [place(drain), place(source)], on: conducts(data, levels), data };
      }),
    };
  });
}
