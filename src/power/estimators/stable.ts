import { type Estimator, type Merged, mergeOnDevices, otherEnd, RAIL, sum, TOP, Unsupported } from "./network.ts";
import { balance } from "./stacks.ts";

/** Gate, drain and source. A conducting device cannot have unequal drain and source. */
const STEADY_STATES = ["000", "001", "010", "011", "100", "111"];
/** How closely the currents at a node must agree. The thesis stops at 5%. */
const AGREEMENT = 1e-3;
const MOST_PASSES = 1000;

export interface StableDevice {
  /** Amperes in each of the six steady states. */
  readonly states: Readonly<Record<string, { readonly gate: number; readonly junction: number }>>;
  subthreshold(drain: number, source: number): number;
}

/** Starts each node between off devices at half the supply, and adjusts each in turn until their currents agree. */
function solveStacks(merged: Merged<StableDevice>, voltage: number): { volts: number[]; amperes: number } {
  const { groupOf, floating, offs, toRail } = merged;
  const volts = groupOf.map((group) => (group === RAIL ? 0 : group === TOP ? voltage : voltage / 2));
  const entering = (group: number, at = volts[group]): number =>
    sum(offs, ({ groups, data }) =>
      groups.includes(group) ? data.subthreshold(volts[otherEnd(groups, group)], at) : 0,
    );
  const leaks = toRail[TOP] < Infinity;
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    for (const group of floating) {
      if (leaks) volts[group] = balance((at) => entering(group, at), 0, voltage);
      else volts[group] = toRail[group] < Infinity ? 0 : voltage;
    }
    const amperes = entering(RAIL);
    if (floating.every((group) => Math.abs(entering(group)) <= AGREEMENT * amperes)) {
      return { volts: groupOf.map((group) => volts[group]), amperes };
    }
  }
  throw new Unsupported("has a stack whose currents do not come to agree");
}

/** Rastogi's STABLE (2007): gate and junction current by logic state, and subthreshold current by solving stacks. */
export const stable: Estimator<StableDevice> = {
  characterize(table) {
    const measure = (state: string): StableDevice["states"][string] => {
      const [gate, drain, source] = [...state].map((bit) => Number(bit) * table.voltage);
      return { gate: table.gate(gate > 0, drain, source), junction: table.junction(gate > 0, drain, source) };
    };
    return {
      states: Object.fromEntries(STEADY_STATES.map((state) => [state, measure(state)])),
      subthreshold: (drain, source) => table.channel(false, drain, source),
    };
  },

  estimate(network) {
    const merged = mergeOnDevices(network);
    // A node that is cut off keeps its last value. With no earlier pattern, that is taken to be its rail's.
    const bit = (node: number): number => Number(merged.groupOf[node] === TOP);
    const states = network.devices.map(({ on, ends, data }) => data.states[[Number(on), ...ends.map(bit)].join("")]);
    const { volts, amperes } = solveStacks(merged, network.voltage);
    return {
      subthreshold: amperes,
      gate: sum(states, ({ gate }) => gate),
      junction: sum(states, ({ junction }) => junction),
      volts,
    };
  },
};
