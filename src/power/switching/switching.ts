import { InputError } from "../../errors.ts";
import type { Design } from "../../netlist/design.ts";
import { powerOf } from "../dynamic/cell-power.ts";
import { electricalOf, type PowerSubject } from "../dynamic/subject.ts";
import type { Vector } from "../vector.ts";
import { EventSimulator } from "./event-simulator.ts";
import { type SettledState, settle } from "./settled-state.ts";
import { libraryLeakage, type StateLeakage } from "./state-leakage.ts";
import type { Profile } from "./waveform.ts";

export interface SwitchingQuery {
  readonly from: Vector;
  readonly to: Vector;
  /** Equal spans of time to average over. */
  readonly slots: number;
  /** By default, the library's. */
  readonly leakageOf?: StateLeakage;
}

/** In watts, joules and seconds. Time zero is when the inputs cross the middle of their swing. */
export interface SwitchingResult extends Profile {
  /** The supply, which turns power into current. */
  readonly voltage: number;
  /** Edges at cells' outputs, glitches included, and the cells that made any. */
  readonly edges: number;
  readonly switchedCells: number;
}

function onlySupply(design: Design): number {
  const cells = new Set(design.instances().map((instance) => design.cellOf(instance)));
  const pins = [...cells].flatMap((cell) => (cell.blackBox ? [] : powerOf(cell)));
  const supplies = [...new Set(pins.map(({ voltage }) => voltage).filter((volts) => volts > 0))];
  if (supplies.length === 1) return supplies[0];
  if (supplies.length === 0) throw new InputError("the design has no cell that can switch");
  throw new InputError(`the cells have supplies of ${supplies.join(" V and ")} V, and their currents cannot be added`);
}

/** Leakage and switching power over time, as the design goes from one vector to another (Rastogi, 2007). */
export function analyseSwitching(subject: PowerSubject, query: SwitchingQuery, poll: () => void): SwitchingResult {
  const { design, constraints, timer } = subject;
  const voltage = onlySupply(design);
  const [before, after] = (["from", "to"] as const).map((end): SettledState => {
    try {
      return settle(design, constraints, query[end], poll);
    } catch (error) {
      throw error instanceof InputError ? new InputError(`-${end}: ${error.message}`) : error;
    }
  });
  const simulator = new EventSimulator(before, electricalOf(timer), query.leakageOf ?? libraryLeakage);
  simulator.run(after.values, poll);
  const { edgeCounts, waveform } = simulator;
  return {
    ...waveform.profile(query.slots),
    voltage,
    edges: edgeCounts.reduce((a, b) => a + b, 0),
    switchedCells: edgeCounts.filter(Boolean).length,
  };
}
