import { type CellCircuit, type CircuitDevice, FIRST_PIN, GROUND, SUPPLY } from "../power/device/cell-circuit.ts";
import { Deck } from "../power/device/deck.ts";
import type { Conditions } from "../power/device/model.ts";

/** The first stage shapes the edge, the middle two are timed, and the last two load them. */
const STAGES = 5;
const FAN_OUT = 3;
export const CHAIN_DELAY = "chain_delay";

/** A deck that times a chain of inverters made of a cell's widest NMOS and PMOS. None if it lacks either. */
export function chainDeck(circuit: CellCircuit, conditions: Conditions): string | undefined {
  const width = ({ parameters }: CircuitDevice): number => parameters.get("w") ?? 0;
  const byWidth = circuit.devices.toSorted((a, b) => width(b) - width(a));
  const pair = ["nmos", "pmos"].flatMap((type) => byWidth.find(({ model }) => model?.type === type) ?? []);
  if (pair.length < 2) return undefined;
  const devices = Array.from({ length: STAGES }, (_, stage) =>
    pair.map((device, half): CircuitDevice => {
      const rail = [GROUND, SUPPLY][half];
      const parameters = new Map(device.parameters).set("m", FAN_OUT ** stage);
      return { ...device, parameters, nodes: [FIRST_PIN + stage + 1, FIRST_PIN + stage, rail, rail] };
    }),
  ).flat();
  const deck = new Deck({ ...circuit, devices }, conditions);
  const after = (stages: number): string => Deck.node(0, FIRST_PIN + stages);
  const crossing = (stages: number): string => `v(${after(stages)}) val=${conditions.voltage / 2} cross=1`;
  deck.addCopy(0);
  deck.add(`vin ${after(0)} 0 pwl(10p 0 30p ${conditions.voltage})`);
  // Tolerances for leakage would stall a transient. With these the step follows the edge, however slow the process.
  deck.add(".options reltol=1e-4 abstol=1e-12 vntol=1e-6 gmin=1e-12 chgtol=1e-18 trtol=1 method=gear");
  deck.ask(CHAIN_DELAY);
  return deck.text(`tran 1p 100n 0 1n\nmeas tran ${CHAIN_DELAY} trig ${crossing(1)} targ ${crossing(3)}`);
}
