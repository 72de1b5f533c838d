import type { LibCell } from "../../library/library.ts";
import { type CellCircuit, FIRST_PIN } from "../device/cell-circuit.ts";
import { Deck, parseResults } from "../device/deck.ts";
import type { DeviceLibrary } from "../device/device-library.ts";
import type { Conditions, DeviceState } from "../device/model.ts";
import { guessStates, HIGH, LOW } from "../device/switch-level.ts";
import {
  ESTIMATOR_NAMES,
  type EstimatorName,
  estimateCell,
  pinsOf,
  type StateEstimate,
  UnsupportedCell,
} from "./estimators.ts";
import { sum } from "./network.ts";

export interface StateComparison {
  /** The whole cell in ngspice. */
  readonly reference: DeviceState;
  readonly estimates: ReadonlyMap<EstimatorName, StateEstimate>;
}

export interface CellComparison {
  readonly circuit: CellCircuit;
  readonly conditions: Conditions;
  readonly states: readonly StateComparison[];
  /** The methods that do not apply to the cell, each with the reason. */
  readonly refusals: ReadonlyMap<EstimatorName, string>;
}

/** Every estimator beside ngspice, in each state of a cell. */
export function compareEstimators(devices: DeviceLibrary, cell: LibCell): CellComparison {
  const references = devices.modelOf(cell).states;
  const states = references.map((reference) => ({ reference, estimates: new Map<EstimatorName, StateEstimate>() }));
  const refusals = new Map<EstimatorName, string>();
  for (const name of ESTIMATOR_NAMES) {
    try {
      const byPins = estimateCell(devices, cell, name);
      for (const { reference, estimates } of states) {
        const estimate = byPins.get(reference.pins);
        if (estimate) estimates.set(name, estimate);
      }
    } catch (error) {
      if (!(error instanceof UnsupportedCell)) throw error;
      refusals.set(name, error.reason);
    }
  }
  return { circuit: devices.circuitOf(cell), conditions: devices.conditionsOf(cell), states, refusals };
}

/** Signed, as a share of ngspice's power. Nothing if the method has no estimate. */
export function errorOf({ reference, estimates }: StateComparison, name: EstimatorName): number | undefined {
  const estimate = estimates.get(name);
  return estimate && estimate.power / reference.power - 1;
}

/** The mean magnitude of the errors, and the signed one that is largest. */
export function errorSummary(
  states: readonly StateComparison[],
  name: EstimatorName,
): { mean: number; worst: number } | undefined {
  const errors = states.flatMap((state) => errorOf(state, name) ?? []);
  if (errors.length === 0) return undefined;
  const worst = errors.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
  return { mean: sum(errors, Math.abs) / errors.length, worst };
}

/** ngspice's voltage at each node inside the cell, by `DeviceState.pins` and then by node. */
export function simulateInnerNodes(
  devices: DeviceLibrary,
  { circuit, conditions }: CellComparison,
): Map<number, Map<number, number>> {
  const firstInner = FIRST_PIN + circuit.pinNames.length;
  const inner = Array.from({ length: circuit.nodeCount - firstInner }, (_, at) => firstInner + at);
  if (inner.length === 0) return new Map();
  const guesses = guessStates(circuit);
  const deck = new Deck(circuit, conditions);
  for (const [copy, { levels }] of guesses.entries()) {
    const railOf = (node: number): number => (levels[node] === HIGH ? conditions.voltage : 0);
    deck.addCopy(copy);
    for (let node = FIRST_PIN; node < FIRST_PIN + circuit.cell.inputs.length; node++) {
      deck.add(`v${copy}_${node} ${Deck.node(copy, node)} 0 ${railOf(node)}`);
    }
    for (const node of circuit.gateNodes) {
      if (levels[node] === HIGH || levels[node] === LOW) deck.startAt(copy, node, railOf(node));
    }
    for (const node of inner) deck.ask(`v(${Deck.node(copy, node)})`);
  }
  const results = parseResults(devices.simulate([deck.text("op")])[0]);
  return new Map(
    guesses.map((guess, copy) => [
      pinsOf(circuit, guess),
      new Map(inner.map((node) => [node, results(`v(${Deck.node(copy, node)})`)[0]])),
    ]),
  );
}
