import { type ButzenDevice, extractConstants } from "./butzen-device.ts";
import { type Estimator, type Merged, mergeOnDevices, type Network, otherEnd, RAIL, sum, TOP } from "./network.ts";
import { balance } from "./stacks.ts";

/** The paper tabulates ΔV for up to three off devices. */
const TALLEST_STACK = 3;

interface Oriented {
  readonly data: ButzenDevice;
  /** Groups. */
  readonly source: number;
  readonly drain: number;
  /** The drain's voltage, if the output holds it. */
  readonly held: number | undefined;
}

/** The one transistor that stands for the shortest paths from a group to the terminal that `distance` is from. */
function equivalentSize(merged: Merged<ButzenDevice>, distance: readonly number[], group: number): number {
  if (distance[group] === 0) return Infinity;
  return sum(merged.offs, ({ groups, data }) => {
    const next = otherEnd(groups, group);
    const leadsOn = groups.includes(group) && distance[next] < distance[group];
    return leadsOn ? 1 / (1 / data.size + 1 / equivalentSize(merged, distance, next)) : 0;
  });
}

/** Tells each off device's source from its drain, by the first rule that decides. */
function orient(merged: Merged<ButzenDevice>, heldAt: (node: number) => number): Oriented[] {
  const { toRail, toTop } = merged;
  const sourceFirst = (a: number, b: number): number =>
    Number(a === TOP) - Number(b === TOP) ||
    toRail[a] - toRail[b] ||
    toTop[b] - toTop[a] ||
    equivalentSize(merged, toRail, b) - equivalentSize(merged, toRail, a) ||
    equivalentSize(merged, toTop, a) - equivalentSize(merged, toTop, b) ||
    a - b;
  return merged.offs.map(({ ends, groups, data }) => {
    const [source, drain] = groups.toSorted(sourceFirst);
    return { data, source, drain, held: drain === TOP ? heldAt(ends[groups.indexOf(TOP)]) : undefined };
  });
}

/** Balances each floating group alone, from the output down, with those not yet solved held at the rail. */
function provisionalDrops(network: Network<ButzenDevice>, merged: Merged<ButzenDevice>, offs: Oriented[]): number[] {
  const { voltage, devices } = network;
  const { groupOf, floating, toRail, toTop } = merged;
  const drops = groupOf.map(() => 0);
  for (const group of floating.toSorted((a, b) => toTop[a] - toTop[b] || toRail[b] - toRail[a])) {
    const throughChannels = (volts: number): number =>
      sum(offs, ({ data, source, drain, held }) => {
        if (drain === group) return -data.subthreshold(0, volts);
        if (source !== group) return 0;
        return data.subthreshold(volts, held === undefined ? drops[drain] : Math.max(0, held - volts));
      });
    const throughGates = (volts: number): number =>
      sum(devices, ({ on, ends, data }) => {
        const touching = ends.filter((node) => groupOf[node] === group).length;
        return on ? (touching / 2) * data.gate(true, voltage - volts) : -touching * data.gate(false, volts);
      });
    drops[group] = balance((volts) => throughChannels(volts) + throughGates(volts), 0, voltage);
  }
  return drops;
}

/** Adds up the drops from the rail. Where paths disagree, the highest wins. */
export function accumulate(
  offs: readonly Pick<Oriented, "source" | "drain">[],
  drops: readonly number[],
  group: number,
): number {
  const below = offs.filter(({ drain }) => drain === group).map(({ source }) => accumulate(offs, drops, source));
  return drops[group] + Math.max(0, ...below);
}

function nodeVoltages(network: Network<ButzenDevice>, merged: Merged<ButzenDevice>): number[] {
  const { voltage, devices } = network;
  const { groupOf, toRail, toTop } = merged;
  const passing = devices.find(({ on, ends }) => on && ends.includes(TOP));
  const lowered = passing?.data.passedVolts(Math.min(toRail[TOP], TALLEST_STACK)) ?? voltage;
  const heldAt = (node: number): number => (node === TOP ? voltage : lowered);
  const offs = orient(merged, heldAt);
  const drops = provisionalDrops(network, merged, offs);
  return groupOf.map((group, node) => {
    if (group === TOP) return heldAt(node);
    // Nodes of the conducting plane stay on the rail.
    return toTop[group] === Infinity ? 0 : Math.min(voltage, accumulate(offs, drops, group));
  });
}

/** Butzen and others (2010): any static network, bridges too, in one ordered pass. Junctions are left out. */
export const butzen: Estimator<ButzenDevice> = {
  characterize: extractConstants,

  estimate(network) {
    const merged = mergeOnDevices(network);
    const volts = nodeVoltages(network, merged);
    const subthreshold = sum(merged.offs, ({ ends: [a, b], groups, data }) =>
      groups.includes(RAIL) ? data.subthreshold(0, Math.max(volts[a], volts[b])) : 0,
    );
    const gate = sum(network.devices, ({ on, ends, data }) => {
      const [a, b] = ends.map((node) => volts[node]);
      return on ? data.gate(true, network.voltage - Math.min(a, b)) : data.gate(false, a) + data.gate(false, b);
    });
    return { subthreshold, gate, junction: 0, volts };
  },
};
