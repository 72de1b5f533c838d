import { Simulator } from "../../logic/simulator.ts";
import type { Netlist, Workshop } from "../netlist.ts";
import { frameOf } from "../plan.ts";
import { networkOf, stateOf, TestBench } from "../test-bench.ts";
import { measureSettling, type StateChange, settlingEnergy } from "./settling.ts";

const WATCHED_LANES = 64;
/** The states that begin in one frame are followed for this many. */
const FRAMES = 6;
/** Current counts as switching until this many flip-flop delays after a change. */
const SWITCHING_DELAYS = 5;

/** A change, and for how many cycles the new state lasted each time. */
type Holds = StateChange & { readonly cycles: number[] };

function holdsOf(netlist: Netlist): Holds[] {
  const network = networkOf(netlist);
  const { design } = network;
  const frame = frameOf(netlist.layout.task);
  const gates = design.instances().filter((instance) => design.cellOf(instance).storage.length === 0);
  const holds = new Map<string, Holds>();
  const watches = gates.flatMap((instance) =>
    Array.from({ length: WATCHED_LANES }, (_, lane) => ({ instance, lane, state: 0, lasts: [0], at: -1 })),
  );
  const simulator = new Simulator(network, new TestBench(netlist).workload(FRAMES));
  let cycle = 0;
  simulator.run(() => {
    for (const watch of watches) {
      const [from, to] = [watch.state, stateOf(simulator, watch.instance, watch.lane)];
      watch.state = to;
      if (from === to && watch.at >= 0) watch.lasts[watch.at]++;
      if (from === to || cycle === 0) continue;
      watch.at = -1;
      if (cycle > frame) continue;
      const cell = design.cellOf(watch.instance);
      const key = `${cell.name} ${from} ${to}`;
      if (!holds.has(key)) holds.set(key, { cell, from, to, cycles: [] });
      watch.lasts = (holds.get(key) as Holds).cycles;
      watch.at = watch.lasts.push(1) - 1;
    }
    cycle++;
  });
  return [...holds.values()];
}

/**
 * The mean watts that gates draw beyond their steady leakage while their inner nodes settle after each change of
 * state (FASL, Gopalakrishnan 2003). Flip-flops and glitches are left out.
 */
export function transientLeakage({ kit }: Workshop, netlist: Netlist, onProgress: (done: number) => void): number {
  const { task } = netlist.layout;
  const holds = holdsOf(netlist);
  const curves = measureSettling(netlist.scratch.devices, holds, onProgress);
  const start = SWITCHING_DELAYS * kit.launchDelay;
  let joules = 0;
  holds.forEach(({ cycles }, at) => {
    for (const length of new Set(cycles)) {
      const count = cycles.filter((other) => other === length).length;
      joules += count * settlingEnergy(curves[at], start, length * task.period);
    }
  });
  return joules / (WATCHED_LANES * frameOf(task) * task.period);
}
