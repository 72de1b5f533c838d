import { type Estimator, mergeOnDevices, RAIL, sum, TOP } from "./network.ts";
import { type StackFigures, stackCurrent } from "./series-parallel.ts";
import { stacksOf, trappedGateCurrent } from "./stacks.ts";

export interface LeeDevice extends StackFigures {
  /** Amperes into the gate of an on device, by the number of off devices below it. */
  gate(offBelow: number): number;
}

/**
 * Lee, Kwong, Blaauw and Sylvester (DAC 2003). Gate current that enters between off devices raises their node, and so
 * displaces subthreshold current. PMOS gates, reverse tunnelling and junctions are neglected.
 */
export const lee: Estimator<LeeDevice> = {
  characterize(table) {
    const stack = stacksOf(table);
    const subthreshold = stack(1, 0).amperes;
    const gates = [table.gate(true, 0, 0)];
    return {
      subthreshold,
      stackFactor: (height, hasOnAbove) => stack(height, Number(hasOnAbove)).amperes / subthreshold,
      gate(offBelow) {
        if (table.type === "pmos") return 0;
        gates[offBelow] ??= trappedGateCurrent(table, offBelow);
        return gates[offBelow];
      },
    };
  },

  estimate(network) {
    const merged = mergeOnDevices(network);
    const { groupOf, toRail } = merged;
    const gateCurrent = (inClass: (group: number) => boolean): number =>
      sum(network.devices, ({ on, ends: [node], data }) =>
        on && inClass(groupOf[node]) ? data.gate(toRail[groupOf[node]]) : 0,
      );
    // The third class, with a conducting path to the output, has next to no voltage across its oxide.
    const grounded = gateCurrent((group) => group === RAIL);
    const trapped = gateCurrent((group) => group > TOP && toRail[group] < Infinity);
    return { subthreshold: Math.max(0, stackCurrent(merged) - trapped), gate: grounded + trapped, junction: 0 };
  },
};
