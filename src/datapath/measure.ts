import { statesOf } from "../library/cell-states.ts";
import { MIN } from "../library/library.ts";
import { simulateStates } from "../logic/state-probabilities.ts";
import type { Netlist } from "./netlist.ts";
import { networkOf, TestBench } from "./test-bench.ts";

export interface Figures {
  readonly watts: number;
  readonly area: number;
}

export interface Measurement extends Figures {
  readonly latency: number;
  readonly cells: number;
  readonly worstSlack: number;
  readonly holdSlack: number;
  /** By unit, register and controller. */
  readonly parts: ReadonlyMap<string, Figures>;
}

/** Liberty's leakage at the first corner, in each cycle's state, averaged over the workload. */
export function measure(netlist: Netlist): Measurement {
  const network = networkOf(netlist);
  const { first, weights } = simulateStates(network, new TestBench(netlist).workload());
  const parts = new Map<string, Figures>();
  let whole: Figures = { watts: 0, area: 0 };
  netlist.circuit.gates.forEach(({ part }, instance) => {
    const cell = network.design.cellOf(instance);
    const watts = statesOf(cell).leakage.reduce((sum, one, state) => sum + one * weights[first[instance] + state], 0);
    const plus = (sum: Figures | undefined): Figures => ({
      watts: (sum?.watts ?? 0) + watts,
      area: (sum?.area ?? 0) + cell.area,
    });
    parts.set(part, plus(parts.get(part)));
    whole = plus(whole);
  });
  return {
    ...whole,
    latency: netlist.layout.wiring.latency,
    cells: netlist.circuit.gates.length,
    worstSlack: netlist.worstSlack(),
    holdSlack: netlist.worstSlack(MIN),
    parts,
  };
}
