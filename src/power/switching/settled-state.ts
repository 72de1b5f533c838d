import type { Constraints } from "../../constraints/constraints.ts";
import { InputError, listSome } from "../../errors.ts";
import { LogicNetwork } from "../../logic/logic-network.ts";
import { Simulator } from "../../logic/simulator.ts";
import type { Design } from "../../netlist/design.ts";
import type { InstanceId } from "../../netlist/ids.ts";
import { type Vector, vectorActivity } from "../vector.ts";

/** Random starts for the registers. A signal that differs between them is not decided by the vector. */
const STARTS = 512;

export interface SettledState {
  readonly network: LogicNetwork;
  /** By signal. */
  readonly values: Uint8Array;
}

/** Every signal's value under a vector, with registers clocked until they settle. */
export function settle(design: Design, constraints: Constraints, vector: Vector, poll: () => void): SettledState {
  const network = new LogicNetwork(design, constraints, vectorActivity(design, constraints, vector));
  const simulator = new Simulator(network, { samples: STARTS, seed: 1, poll });
  simulator.run(() => {});
  const { words } = simulator;
  const values = new Uint8Array(network.signalCount).map((_, signal) => simulator.valueOf(signal, 0));
  const isOpen = (signal: number): boolean =>
    simulator.values.subarray(signal * words, (signal + 1) * words).some((word) => word !== -values[signal]);
  const hasOpenSignal = (instance: InstanceId): boolean =>
    network.logicAt(instance).locals.some((_, local) => isOpen(network.signalOf(instance, local)));
  const open = design.instances().filter(hasOpenSignal);
  if (open.length === 0) return { network, values };
  const registers = open.filter((instance) => design.cellOf(instance).storage.length > 0);
  const names = listSome((registers.length > 0 ? registers : open).map((instance) => design.instanceName(instance)));
  throw new InputError(
    registers.length > 0
      ? `registers ${names} do not settle. Name their outputs in both vectors.`
      : `${names} have undriven inputs, so the design has no definite state`,
  );
}
