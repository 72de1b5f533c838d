import type { LeakageComponents } from "../device/model.ts";
import type { DeviceTable } from "./device-table.ts";

/** The rail of the network's own bulk: ground for NMOS, the supply for PMOS. */
export const RAIL = 0;
/** Every terminal that is held at the other rail, such as the output of a stage whose other half conducts. */
export const TOP = 1;

export interface Switch<Data> {
  /** Drain and source, in either order. */
  readonly ends: readonly [number, number];
  readonly on: boolean;
  readonly data: Data;
}

/**
 * Transistors of one type, joined at inner nodes, in one state. Inner nodes are numbered after `TOP`.
 * Volts are measured from `RAIL` towards `TOP`, so PMOS networks look like NMOS ones.
 */
export interface Network<Data> {
  readonly voltage: number;
  readonly nodeCount: number;
  readonly devices: readonly Switch<Data>[];
}

/** The components are in amperes. */
export interface NetworkEstimate extends LeakageComponents {
  /** By node, if the method finds them. */
  readonly volts?: readonly number[];
}

export interface Estimator<Data> {
  /** What the method keeps of a transistor. */
  characterize(table: DeviceTable): Data;
  estimate(network: Network<Data>): NetworkEstimate;
}

/** Its message follows a cell's name, as in "has a bridge". */
export class Unsupported extends Error {}

/** A network with the ends of each on device merged. A group of nodes goes by its lowest number. */
export interface Merged<Data> {
  readonly groupOf: readonly number[];
  /** The groups that are cut off from both rails. */
  readonly floating: readonly number[];
  /** The off devices that are not bypassed, with the groups that they join. */
  readonly offs: readonly (Switch<Data> & { readonly groups: readonly [number, number] })[];
  /** By group, the off devices on the shortest path to each terminal. */
  readonly toRail: readonly number[];
  readonly toTop: readonly number[];
}

export function sum<T>(items: readonly T[], valueFor: (item: T) => number): number {
  return items.reduce((total, item) => total + valueFor(item), 0);
}

/** For each node, the lowest node that the links join it to. */
export function lowestJoined(nodeCount: number, links: readonly (readonly number[])[]): number[] {
  let lowest = Array.from({ length: nodeCount }, (_, node) => node);
  for (const [a, b] of links) {
    const [kept, dropped] = [Math.min(lowest[a], lowest[b]), Math.max(lowest[a], lowest[b])];
    lowest = lowest.map((node) => (node === dropped ? kept : node));
  }
  return lowest;
}

function distancesFrom(start: number, nodeCount: number, links: readonly (readonly number[])[]): number[] {
  const distance = new Array<number>(nodeCount).fill(Infinity).with(start, 0);
  for (let pass = 1; pass < nodeCount; pass++) {
    for (const [a, b] of links) {
      distance[a] = Math.min(distance[a], distance[b] + 1);
      distance[b] = Math.min(distance[b], distance[a] + 1);
    }
  }
  return distance;
}

export function mergeOnDevices<Data>({ nodeCount, devices }: Network<Data>): Merged<Data> {
  const conducting = devices.filter(({ on }) => on).map(({ ends }) => ends);
  const groupOf = lowestJoined(nodeCount, conducting);
  const offs = devices
    .map((device) => ({ ...device, groups: [groupOf[device.ends[0]], groupOf[device.ends[1]]] as const }))
    .filter(({ groups: [a, b] }) => a !== b);
  const links = offs.map(({ groups }) => groups);
  return {
    groupOf,
    floating: [...new Set(groupOf)].filter((group) => group > TOP),
    offs,
    toRail: distancesFrom(RAIL, nodeCount, links),
    toTop: distancesFrom(TOP, nodeCount, links),
  };
}

/** For each node, the fewest on devices between it and `TOP`; infinite where there is no such path. */
export function onDevicesAbove({ nodeCount, devices }: Network<unknown>): number[] {
  const conducting = devices.filter(({ on }) => on).map(({ ends }) => ends);
  return distancesFrom(TOP, nodeCount, conducting);
}

/** The end of a link that is not `end`. */
export function otherEnd([a, b]: readonly [number, number], end: number): number {
  return a === end ? b : a;
}
