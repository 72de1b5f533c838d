import { assignments, type Cell, evaluate, FLIP_FLOP, type PinValues } from "./cells.ts";
import { SLEW_HIGH, SLEW_LOW, VOLTAGE } from "./process.ts";
import { rampTime, simulate, type Trial } from "./transient.ts";
import type { Device } from "./transistors.ts";

/** The table axes, in picoseconds and femtofarads. */
export const SLEWS = [2, 8, 20, 40, 80, 160];

export function loadsOf({ drive }: Pick<Cell, "drive">): number[] {
  return [0.2, ...[1, 2.5, 5, 10, 20].map((load) => load * drive)];
}

/** Long enough for the weakest cell to bring the largest load to rest, in picoseconds. */
const SETTLING_TIME = 1200;
const QUIET_START = 5;

/** One input edge from a state of rest. */
export interface Transition {
  readonly pin: string;
  readonly start: PinValues;
  readonly outputBefore: boolean;
  readonly outputAfter: boolean;
}

export interface Response {
  /** The charge that the edge takes, over the supply voltage. */
  readonly pinCapacitance: number;
  /** In femtojoules, leaving out leakage and the half of C·V² that each edge dissipates for the load. */
  readonly energy: number;
  /** NaN, as is the slew, when the output stays. */
  readonly delay: number;
  readonly slew: number;
}

export interface MeasuredTransition extends Transition {
  /** By input slew, then by load. An edge that leaves the output alone is measured at one load. */
  readonly responses: readonly (readonly Response[])[];
}

export const switchesOutput = ({ outputBefore, outputAfter }: Transition): boolean => outputBefore !== outputAfter;

/** Every input edge that switches the output. */
function combinationalTransitions(cell: Cell): Transition[] {
  return cell.inputs
    .flatMap((pin) =>
      assignments(cell.inputs).map((start) => ({
        pin,
        start,
        outputBefore: evaluate(cell, start),
        outputAfter: evaluate(cell, { ...start, [pin]: !start[pin] }),
      })),
    )
    .filter(switchesOutput);
}

/** Every edge, since a flip-flop spends most of its energy without switching its output. */
function flipFlopTransitions(): Transition[] {
  return FLIP_FLOP.inputs.flatMap((pin) =>
    assignments(["CK", "D", "Q"]).map((start) => ({
      pin,
      start,
      outputBefore: start.Q,
      outputAfter: pin === "CK" && !start.CK ? start.D : start.Q,
    })),
  );
}

/** The responses of each transition, by load, to one input slew. */
async function respond(device: Device, transitions: readonly Transition[], slew: number): Promise<Response[][]> {
  const at = QUIET_START + rampTime(slew) / 2;
  const settled = QUIET_START + rampTime(slew) + SETTLING_TIME;
  const loads = loadsOf(device.cell);
  const cases = transitions.flatMap((transition) =>
    (switchesOutput(transition) ? loads : [loads[1]]).map((load) => ({ transition, load })),
  );
  const trials = cases.map(({ transition, load }): Trial<string> => {
    const { pin, start } = transition;
    const crossings = { low: SLEW_LOW, middle: 0.5, high: SLEW_HIGH };
    const timed = switchesOutput(transition) ? Object.entries(crossings) : [];
    return {
      start,
      load,
      edges: [{ pin, at, slew }],
      probes: {
        ...Object.fromEntries(timed.map(([name, level]) => [name, { kind: "crossing", level }])),
        pin: { kind: "pinCharge", pin, at: settled },
        pinLater: { kind: "pinCharge", pin, at: 2 * settled },
        rail: { kind: "railCharge", at: settled },
        railLater: { kind: "railCharge", at: 2 * settled },
      },
    };
  });
  const readings = await simulate(device, trials, 2 * settled);
  const responses = cases.map(({ transition, load }, index): Response => {
    const { low, middle, high, pin, pinLater, rail, railLater } = readings[index];
    // Only leakage flows in the second half of the run, so that much is taken off the first half.
    const [pinCharge, railCharge] = [pin - (pinLater - pin), rail - (railLater - rail)];
    const loadEnergy = switchesOutput(transition) ? (load * VOLTAGE ** 2) / 2 : 0;
    return {
      pinCapacitance: Math.abs(pinCharge) / VOLTAGE,
      energy: railCharge * VOLTAGE - loadEnergy,
      delay: middle - at,
      slew: Math.abs(high - low),
    };
  });
  return transitions.map((transition) => responses.filter((_, index) => cases[index].transition === transition));
}

export async function measureTransitions(device: Device): Promise<MeasuredTransition[]> {
  const transitions = device.cell === FLIP_FLOP ? flipFlopTransitions() : combinationalTransitions(device.cell);
  if (transitions.length === 0) return [];
  const bySlew = await Promise.all(SLEWS.map((slew) => respond(device, transitions, slew)));
  return transitions.map((transition, index) => ({ ...transition, responses: bySlew.map((row) => row[index]) }));
}
