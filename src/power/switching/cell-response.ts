import { overInputs } from "../../library/cell-states.ts";
import { evaluate } from "../../library/expression.ts";
import { FALL, type LibCell, perCell, RISE, type TimingArc, type Transition } from "../../library/library.ts";
import { lookUp } from "../../library/table.ts";
import { logicOf } from "../../logic/cell-logic.ts";
import { swingOf } from "../../parasitics/swing.ts";
import { allows } from "../../timing/clock-network.ts";
import { type EnergyArc, powerOf } from "../dynamic/cell-power.ts";
import { chanceOf } from "../dynamic/condition.ts";

/** An edge that has just reached one pin of a cell. */
export interface Stimulus {
  readonly cell: LibCell;
  /** The values of the cell's locals, with the edge in them. */
  readonly locals: ArrayLike<number>;
  readonly pin: number;
  readonly transition: Transition;
  readonly slew: number;
}

export interface Response {
  readonly delay: number;
  readonly slew: number;
  /** Joules inside the cell, and for the load: half of C·V² at each edge. */
  readonly internal: number;
  readonly switching: number;
}

export const transitionTo = (value: number): Transition => (value ? RISE : FALL);

function holds({ when }: TimingArc, { cell, locals }: Stimulus): boolean {
  const wordOf = (name: string): number => -(locals[logicOf(cell).locals.indexOf(name)] ?? 0);
  return when !== undefined && (evaluate(overInputs(cell, when), wordOf) & 1) === 1;
}

/** The arc whose `when` holds, else one that has none, else any that gives this edge. */
function timingArc(stimulus: Stimulus, output: number, to: Transition): TimingArc | undefined {
  const { cell, pin, transition } = stimulus;
  const own = cell.pins[output].arcSets.flatMap(({ from, arcs }) => (from === pin ? arcs : []));
  const giving = own.filter(({ delay }) => delay[to]);
  const fitting = giving.filter(({ sense }) => allows(sense, transition, to));
  return fitting.find((arc) => holds(arc, stimulus)) ?? fitting.find(({ when }) => !when) ?? fitting[0] ?? giving[0];
}

function energyOf(arc: EnergyArc | undefined, to: Transition, slew: number, load: number): number {
  const table = arc?.energy[to];
  return table ? lookUp(table, slew, load) : 0;
}

/** Joules that a pin's own `internal_power` groups charge for an edge, whatever the other pins do. */
export function ownEnergy({ cell, locals, pin, transition, slew }: Stimulus, load: number): number {
  const arcs = powerOf(cell)[pin].own.filter(({ condition }) => chanceOf(condition, locals) === 1);
  return arcs.reduce((joules, arc) => joules + energyOf(arc, transition, slew, load), 0);
}

/** How an output follows the stimulus, from the Liberty tables for the state that the cell is in. */
export function responseOf(stimulus: Stimulus, output: number, to: Transition, load: number): Response {
  const { cell, locals, pin, slew } = stimulus;
  const arc = timingArc(stimulus, output, to);
  const [delay, outputSlew] = [arc?.delay[to], arc?.slew[to]].map((table) => table && lookUp(table, slew, load));
  const { caused, voltage } = powerOf(cell)[output];
  let internal = ownEnergy({ ...stimulus, pin: output, transition: to }, load);
  for (const arcs of caused) {
    const related = arcs.filter(({ from }) => from === pin);
    internal += energyOf(
      related.find(({ condition }) => chanceOf(condition, locals) === 1) ?? related[0],
      to,
      slew,
      load,
    );
  }
  return {
    delay: Math.max(0, delay ?? 0),
    slew: Math.max(0, outputSlew ?? slew),
    internal,
    switching: 0.5 * load * voltage ** 2,
  };
}

/** The sharpest edge in a cell's slew tables. Its insides are taken to be no faster, however ideal an input is. */
export const sharpestSlew = perCell((cell) => {
  const arcs = cell.pins.flatMap(({ arcSets }) => arcSets.flatMap(({ arcs }) => arcs));
  const slews = arcs.flatMap(({ slew }) => slew.flatMap((table) => (table ? Math.min(...table.values) : [])));
  return slews.length > 0 ? Math.min(...slews) : 0;
});

/** Half the base of the triangle of current that gives a capacitor this slew, between the library's thresholds. */
export function halfWidthFor(cell: LibCell, transition: Transition, slew: number): number {
  const { low, high, derate } = swingOf(cell.library, transition);
  return (slew * derate) / (2 - Math.sqrt(2 * low) - Math.sqrt(2 * (1 - high)));
}

/** How long a straight ramp with this slew takes from rail to rail. */
export function rampFor(cell: LibCell, transition: Transition, slew: number): number {
  const { low, high, derate } = swingOf(cell.library, transition);
  return (slew * derate) / (high - low);
}
