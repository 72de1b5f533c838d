import { statesOf } from "../../library/cell-states.ts";
import { RandomBits } from "../../logic/random-bits.ts";
import { Simulator, WARM_UP_CYCLES } from "../../logic/simulator.ts";
import { FORCED, type Layout, timetable } from "../gates/build-datapath.ts";
import type { Netlist, Workshop } from "../netlist.ts";
import { unitName } from "../plan.ts";
import { LANES, networkOf, stateOf, TestBench } from "../test-bench.ts";
import { type Demand, propagate } from "./intervals.ts";
import { randomValue, UnitProbe } from "./unit-probe.ts";

/** Propagations, each with other choices. The other lanes of the simulation get random samples, for comparison. */
const RESTARTS = LANES / 2;

/** A last sample that leaves the datapath leaking little while it waits, with the clock stopped low. */
export interface Parking {
  readonly inputs: readonly bigint[];
  readonly watts: number;
  /** After a random sample. */
  readonly usualWatts: number;
  /** The units that it is not sure to leave in a low-leakage box. */
  readonly controlPoints: readonly string[];
}

/** What each unit that is not forced reads at rest: the last values of two registers. */
function demandsAtRest(shop: Workshop, layout: Layout, random: RandomBits): Map<Demand, string> {
  const { task, plan, wiring } = layout;
  const lastValues = new Map(wiring.stays.toSorted((a, b) => a.from - b.from).map((one) => [one.register, one.value]));
  const demands = new Map<Demand, string>();
  for (const unit of plan.units.keys()) {
    const operation = timetable(layout, unit)[wiring.latency];
    if (operation === FORCED) continue;
    const sources = wiring.operandSource.slice(2 * operation, 2 * operation + 2);
    const probe = new UnitProbe(shop, layout, unit, task.graph.operations[operation].operator === "-");
    const operands = sources.map((source) => lastValues.get(source) ?? ~source);
    demands.set({ operands, boxes: probe.lowBoxes(random) }, unitName(plan, unit));
  }
  return demands;
}

/** By lane, the watts at rest after that lane's sample. */
function restingWatts(netlist: Netlist, samples: readonly (readonly bigint[])[]): number[] {
  const network = networkOf(netlist);
  const bench = new TestBench(netlist);
  const sample = bench.sampleOf(samples);
  const drive = (simulator: Simulator, cycle: number): void => {
    bench.drive(simulator, sample, { rst: false, start: cycle === -WARM_UP_CYCLES });
    bench.stopClock(simulator);
  };
  const cycles = netlist.layout.wiring.latency + 1;
  const simulator = new Simulator(network, { samples: LANES * cycles, seed: 1, drive, poll: netlist.scratch.poll });
  simulator.run(() => {});
  const tables = network.design.instances().map((instance) => statesOf(network.design.cellOf(instance)).leakage);
  return samples.map((_, lane) => tables.reduce((sum, table, at) => sum + table[stateOf(simulator, at, lane)], 0));
}

export function findParking(shop: Workshop, netlist: Netlist, seed: number): Parking {
  const { graph } = netlist.layout.task;
  const random = new RandomBits(seed);
  const demands = demandsAtRest(shop, netlist.layout, random);
  const value = (): bigint => randomValue(random, graph.width);
  const tries = Array.from({ length: RESTARTS }, () => {
    const { intervals, controlPoints } = propagate(graph, [...demands.keys()], {
      box: (boxes) => boxes[Math.floor(random.fraction() * boxes.length)],
      value,
    });
    return {
      controlPoints,
      inputs: graph.inputs.map((_, at) => intervals[graph.operations.length + at]?.[0] ?? value()),
    };
  });
  const usual = Array.from({ length: LANES - RESTARTS }, () => graph.inputs.map(value));
  const watts = restingWatts(netlist, [...tries.map(({ inputs }) => inputs), ...usual]);
  const best = watts.indexOf(Math.min(...watts.slice(0, RESTARTS)));
  return {
    inputs: tries[best].inputs,
    watts: watts[best],
    usualWatts: watts.slice(RESTARTS).reduce((a, b) => a + b) / usual.length,
    controlPoints: tries[best].controlPoints.map((demand) => demands.get(demand) as string),
  };
}
