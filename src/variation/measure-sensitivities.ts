import type { CellCircuit } from "../power/device/cell-circuit.ts";
import { parseResults } from "../power/device/deck.ts";
import type { Conditions, LeakageComponents } from "../power/device/model.ts";
import { operatingPointDeck, readState } from "../power/device/operating-point.ts";
import { guessStates } from "../power/device/switch-level.ts";
import { CHAIN_DELAY, chainDeck } from "./delay-chain.ts";
import { fitLength, type Sensitivity, STEADY, total } from "./process.ts";
import { type Shift, shiftCircuit } from "./shift-circuit.ts";

/** Junction current is taken not to vary. */
export interface CellSensitivities {
  readonly subthreshold: Sensitivity;
  readonly gate: Sensitivity;
  /** Relative change in delay for each in length. Missing for a cell without both NMOS and PMOS. */
  readonly delay?: number;
}

/** Each about three of the assumed sigmas. */
const STEPS = { length: 0.1, threshold: 0.02, oxide: 0.03 };
const SHIFTS: readonly Shift[] = [
  {},
  ...Object.entries(STEPS).flatMap(([parameter, step]) => [{ [parameter]: -step }, { [parameter]: step }]),
];
const LENGTH_SHIFTS = SHIFTS.filter(({ length }) => length);
/** A cell with more states is swept in an even sample of them. */
const MOST_STATES = 32;

/** `watts` has a value for each of `SHIFTS`. */
function fit(watts: readonly number[]): Sensitivity {
  if (!watts.every((value) => value > 0)) return STEADY;
  const [nominal, short, long, low, high, thin, thick] = watts;
  return {
    ...fitLength([short, nominal, long], STEPS.length),
    threshold: Math.log(high / low) / (2 * STEPS.threshold),
    oxide: Math.log(thick / thin) / (2 * STEPS.oxide),
  };
}

/** The decks that measure one cell, and how to read them. */
export interface Sweep {
  readonly decks: readonly string[];
  read(outputOf: (deck: string) => string): CellSensitivities;
}

/** Simulates a BSIM4 cell whole, so that its stacks count, and fits the sum over its states. */
export function sweepOf(circuit: CellCircuit, conditions: Conditions): Sweep {
  const all = guessStates(circuit);
  // An odd stride holds no input fixed.
  const stride = Math.ceil(all.length / MOST_STATES) | 1;
  const guesses = all.filter((_, at) => at % stride === 0);
  const resting = SHIFTS.map((shift) =>
    operatingPointDeck(shiftCircuit(circuit, shift), guesses, conditions).text("op"),
  );
  const chains = LENGTH_SHIFTS.flatMap((shift) => chainDeck(shiftCircuit(circuit, shift), conditions) ?? []);
  return {
    decks: [...resting, ...chains],
    read(outputOf) {
      const states = resting.map((deck) => {
        const results = parseResults(outputOf(deck));
        return guesses.map((_, copy) => readState(circuit, copy, results, conditions.voltage));
      });
      const fitted = (component: keyof LeakageComponents): Sensitivity =>
        fit(states.map((points) => total(points.map(({ components }) => components?.[component] ?? 0))));
      const [fast, slow] = chains.map((deck) => parseResults(outputOf(deck))(CHAIN_DELAY)[0]);
      const delay = chains.length > 0 ? (slow - fast) / (slow + fast) / STEPS.length : undefined;
      return { subthreshold: fitted("subthreshold"), gate: fitted("gate"), delay };
    },
  };
}

/** `simulate` gives what ngspice prints for each deck. Cells of the same transistors share their chains. */
export function measureSensitivities(
  sweeps: readonly Sweep[],
  simulate: (decks: readonly string[]) => readonly string[],
): CellSensitivities[] {
  const decks = [...new Set(sweeps.flatMap((sweep) => sweep.decks))];
  const outputs = new Map(simulate(decks).map((output, at) => [decks[at], output]));
  return sweeps.map((sweep) => sweep.read((deck) => outputs.get(deck) as string));
}
