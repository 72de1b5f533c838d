import type { DeviceCell } from "../../src/power/device/model.ts";
import { type Cell, FLIP_FLOP } from "./cells.ts";
import { attributes, condition, group, type Lines, quoted, rounded, table } from "./liberty-syntax.ts";
import type { MeasuredCheck } from "./setup-hold.ts";
import { areaOf, type Device } from "./transistors.ts";
import { loadsOf, type MeasuredTransition, type Response, SLEWS, switchesOutput } from "./transitions.ts";

export interface MeasuredCell extends Device {
  readonly transitions: readonly MeasuredTransition[];
  readonly checks: readonly MeasuredCheck[];
  readonly leakage: DeviceCell;
}

export const CHECK_TEMPLATE = "setup_hold";
export const PIN_ENERGY_TEMPLATE = "pin_energy";
export const delayTemplate = (drive: number): string => `delay_x${drive}`;
export const energyTemplate = (drive: number): string => `energy_x${drive}`;

const NANOWATTS_PER_WATT = 1e9;

/** The transitions of one pin that share the values of the other pins. */
interface Arc {
  readonly when?: string;
  readonly transitions: readonly MeasuredTransition[];
}

const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value) / values.length;
const direction = (rises: boolean): string => (rises ? "rise" : "fall");
const pinRises = ({ pin, start }: MeasuredTransition): boolean => !start[pin];

function valuesOf({ responses }: MeasuredTransition, quantity: keyof Response): number[][] {
  return responses.map((byLoad) => byLoad.map((response) => response[quantity]));
}

function bySideInputs(transitions: readonly MeasuredTransition[]): Arc[] {
  const sideInputs = ({ pin, start }: MeasuredTransition): string | undefined =>
    condition(Object.fromEntries(Object.entries(start).filter(([other]) => other !== pin)));
  const conditions = [...new Set(transitions.map(sideInputs))];
  return conditions.map((when) => ({
    when: conditions.length > 1 ? when : undefined,
    transitions: transitions.filter((transition) => sideInputs(transition) === when),
  }));
}

function leakageGroups({ inputs, outputs, states }: DeviceCell, cell: Cell): Lines {
  const pins = cell.storage ? [...inputs, ...outputs] : inputs;
  // Twelve digits drop only the noise of the change of unit, so these are the leakage model's own numbers.
  const nanowatts = (watts: number): number => Number((watts * NANOWATTS_PER_WATT).toPrecision(12));
  return [
    attributes({ cell_leakage_power: nanowatts(mean(states.map(({ power }) => power))) }),
    states.map((state) => {
      const when = condition(Object.fromEntries(pins.map((pin, bit) => [pin, Boolean((state.pins >> bit) & 1)])));
      return group("leakage_power", "", attributes({ when, value: nanowatts(state.power) }));
    }),
  ];
}

function checkGroups(checks: readonly MeasuredCheck[]): Lines {
  return [...new Set(checks.map(({ kind }) => kind))].map((kind) =>
    group(
      "timing",
      "",
      attributes({ related_pin: quoted("CK"), timing_type: `${kind}_rising` }),
      checks
        .filter((check) => check.kind === kind)
        .map(({ dataRises, margins }) => table(`${direction(dataRises)}_constraint`, CHECK_TEMPLATE, margins)),
    ),
  );
}

function inputPin({ cell, transitions, checks }: MeasuredCell, pin: string): Lines {
  const own = transitions.filter((transition) => transition.pin === pin);
  const [rise, fall] = [true, false].map((rises) =>
    mean(own.filter((each) => pinRises(each) === rises).map((each) => mean(valuesOf(each, "pinCapacitance").flat()))),
  );
  const isClock = cell === FLIP_FLOP && pin === "CK";
  const pinEnergy = (transition: MeasuredTransition): Lines =>
    table(`${direction(pinRises(transition))}_power`, PIN_ENERGY_TEMPLATE, [valuesOf(transition, "energy").flat()]);
  return group(
    "pin",
    pin,
    attributes({
      direction: "input",
      clock: isClock ? "true" : undefined,
      capacitance: rounded((rise + fall) / 2),
      rise_capacitance: rounded(rise),
      fall_capacitance: rounded(fall),
      max_transition: Math.max(...SLEWS),
    }),
    isClock ? [] : checkGroups(checks),
    bySideInputs(own.filter((transition) => !switchesOutput(transition))).map(({ when, transitions }) =>
      group("internal_power", "", attributes({ when }), transitions.map(pinEnergy)),
    ),
  );
}

function arcGroups(cell: Cell, { when, transitions }: Arc): Lines {
  const [first] = transitions;
  const related = { related_pin: quoted(first.pin), when };
  const kind =
    cell === FLIP_FLOP
      ? { timing_type: "rising_edge", timing_sense: "non_unate" }
      : { timing_sense: pinRises(first) === first.outputAfter ? "positive_unate" : "negative_unate" };
  const timing = (transition: MeasuredTransition): Lines => [
    table(`cell_${direction(transition.outputAfter)}`, delayTemplate(cell.drive), valuesOf(transition, "delay")),
    table(`${direction(transition.outputAfter)}_transition`, delayTemplate(cell.drive), valuesOf(transition, "slew")),
  ];
  const energy = (transition: MeasuredTransition): Lines =>
    table(`${direction(transition.outputAfter)}_power`, energyTemplate(cell.drive), valuesOf(transition, "energy"));
  return [
    group("timing", "", attributes({ ...related, ...kind }), transitions.map(timing)),
    group("internal_power", "", attributes(related), transitions.map(energy)),
  ];
}

function outputPin({ cell, transitions }: MeasuredCell): Lines {
  const switching = transitions.filter(switchesOutput);
  const arcs: Arc[] =
    cell === FLIP_FLOP
      ? [{ transitions: switching }]
      : cell.inputs.flatMap((pin) => bySideInputs(switching.filter((transition) => transition.pin === pin)));
  return group(
    "pin",
    cell.output,
    attributes({ direction: "output", function: quoted(cell.logic), max_capacitance: Math.max(...loadsOf(cell)) }),
    arcs.map((arc) => arcGroups(cell, arc)),
  );
}

export function cellGroup(measured: MeasuredCell, libraryThreshold: string): Lines {
  const { cell, name, threshold, leakage } = measured;
  return group(
    "cell",
    name,
    attributes({
      area: rounded(areaOf(cell)),
      cell_footprint: quoted(`${cell.kind}_X${cell.drive}`),
      threshold_voltage_group: threshold === libraryThreshold ? undefined : quoted(threshold),
    }),
    leakageGroups(leakage, cell),
    cell === FLIP_FLOP ? group("ff", "IQ, IQN", attributes({ clocked_on: quoted("CK"), next_state: quoted("D") })) : [],
    cell.inputs.map((pin) => inputPin(measured, pin)),
    outputPin(measured),
  );
}
