import { type Estimator, mergeOnDevices, onDevicesAbove, RAIL, sum } from "./network.ts";
import { type StackFigures, stackCurrent } from "./series-parallel.ts";
import { stacksOf } from "./stacks.ts";

export interface RahmanDevice extends StackFigures {
  /** Gate current in state S4: gate high, drain and source low. */
  readonly forward: number;
  /** Gate current in state S3, gate low and drain high, by the number of on devices that the drain is reached through. */
  backward(onAbove: number): number;
}

/**
 * Rahman and Chakrabarti (ISCAS 2004). Switch-level simulation puts each device in a biasing state, and each state has
 * its current. An on device between off ones is taken to have none. Junctions are left out.
 */
export const rahman: Estimator<RahmanDevice> = {
  characterize(table) {
    const stack = stacksOf(table);
    const subthreshold = stack(1, 0).amperes;
    return {
      subthreshold,
      stackFactor: (height) => stack(height, 0).amperes / subthreshold,
      forward: table.gate(true, 0, 0),
      backward: (onAbove) => table.gate(false, stack(1, onAbove).passedVolts, 0),
    };
  },

  estimate(network) {
    const merged = mergeOnDevices(network);
    const onAbove = onDevicesAbove(network);
    const gate = sum(network.devices, ({ on, ends, data }) => {
      if (on) return merged.groupOf[ends[0]] === RAIL ? data.forward : 0;
      return sum(ends, (node) => (onAbove[node] < Infinity ? data.backward(onAbove[node]) : 0));
    });
    return { subthreshold: stackCurrent(merged), gate, junction: 0 };
  },
};
