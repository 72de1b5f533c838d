import type { Clock } from "../constraints/clock.ts";
import { InputError, type Notify } from "../errors.ts";
import { type LibCell, MAX } from "../library/library.ts";
import type { Progress } from "../power/device/ngspice-pool.ts";
import type { LeakageQuery } from "../power/leakage.ts";
import { leastPeriods } from "../timing/clock-figures.ts";
import type { Linked } from "../workspace.ts";
import { checkCorners, cornerGroup, cornerSpeed } from "./corner-fit.ts";
import { ASSUMED_DELAY_SENSITIVITY, type Population, type Sigmas, type Speed, total } from "./process.ts";
import {
  type GivenSensitivities,
  givenGroup,
  instancesByCell,
  type Measured,
  measuredGroups,
  measuredSensitivities,
  type Origin,
  type SourcedGroup,
} from "./sources.ts";

/** Slacks this close, as a share of the period, are those of one path. */
const SAME_SLACK = 1e-6;
/** A turn in the fit matters within this many sigmas of length, for a current with this share of the leakage. */
const TURN = { sigmas: 3, share: 0.01 };

export interface PopulationQuery {
  readonly leakage: LeakageQuery;
  readonly sigmas: Sigmas;
  readonly given?: GivenSensitivities;
  /** Relative change in period for each in length. */
  readonly delay?: number;
  /** The fast and the slow corner. */
  readonly corners?: readonly [Linked, Linked];
}

export interface DesignPopulation extends Population {
  /** The one that limits speed, of `clockCount` with paths of their own. */
  readonly clock: Clock;
  readonly clockCount: number;
  /** Watts with no variation. */
  readonly nominal: number;
  readonly sourced: readonly SourcedGroup[];
  readonly speedOrigin: Origin;
}

interface Limiting {
  readonly clock: Clock;
  readonly clockCount: number;
  /** Its shortest period, if all the clocks are scaled together. */
  readonly period: number;
}

function limitingClock({ timer }: Linked): Limiting {
  const periods = [...leastPeriods(timer.analysis(MAX), true)].filter(([, period]) => period > 0);
  if (periods.length === 0) {
    throw new InputError("no clock has a path of its own. Use create_clock, set_input_delay and set_output_delay.");
  }
  const [[clock, period]] = periods.sort(([a, aPeriod], [b, bPeriod]) => bPeriod / b.period - aPeriod / a.period);
  return { clock, period, clockCount: periods.length };
}

/** The mean over the cells of the worst path, if each has a figure. */
function measuredDelay(
  { design, timer }: Linked,
  clock: Clock,
  measured: ReadonlyMap<LibCell, Measured>,
): { delay: number; origin: Origin } | undefined {
  if (measured.size === 0) return undefined;
  const analysis = timer.analysis(MAX);
  const worst = analysis.worstSlack() + SAME_SLACK * clock.period;
  const critical = design.instances().filter((instance) => analysis.instanceSlack(instance) <= worst);
  const figures = critical.flatMap((instance) => measured.get(design.cellOf(instance)) ?? []);
  const delay = total(figures.map((one) => one.delay ?? Number.NaN)) / figures.length;
  return figures.length === critical.length && delay > 0 ? { delay, origin: figures[0].origin } : undefined;
}

function warnOfLimits(
  { constraints, timer }: Linked,
  { groups, sigmas, nominal }: DesignPopulation,
  notify: Notify,
): void {
  const { latchEdges } = timer.analysis(MAX).model.graph;
  if (constraints.clocks.length > 1) notify("warning", "paths from one clock to another do not count towards speed");
  if (latchEdges.length > 0) notify("warning", "paths into latches do not count towards speed");
  if (constraints.rules.paths.some(({ mode, effect }) => mode === MAX && effect.kind === "delay")) {
    notify("warning", "paths under set_max_delay do not count towards speed");
  }
  const turns = groups.flat().some(({ sensitivity: { length, curvature }, watts }) => {
    const slopeAtEdge = length + 2 * curvature * TURN.sigmas * sigmas.length.global;
    return length < 0 && slopeAtEdge > 0 && total(watts) > TURN.share * nominal;
  });
  if (turns)
    notify(
      "warning",
      `the fit of leakage to length turns upwards within ${TURN.sigmas} sigma, which overstates slow dies`,
    );
}

/** The design's leakage and speed under variation, each from the best source that there is. */
export function populationOf(
  linked: Linked,
  query: PopulationQuery,
  notify: Notify,
  onProgress: Progress,
): DesignPopulation {
  const { sigmas, given, corners } = query;
  const { clock, clockCount, period } = limitingClock(linked);
  const byCell = instancesByCell(linked);
  const result = linked.leakage.analyse(query.leakage);
  const nominal = total(result.unloaded);
  if (!(nominal > 0)) throw new InputError("the design's cells have no leakage");
  let all: SourcedGroup[];
  let timing: { speed: Speed; speedOrigin: Origin };
  const straight = (slope: number, speedOrigin: Origin): typeof timing => ({
    speed: { nominal: period, fastSlope: slope, slowSlope: slope },
    speedOrigin,
  });
  if (corners) {
    const [three, sigma] = [[corners[0], linked, corners[1]], sigmas.length.global];
    if (sigma === 0) throw new InputError("corners need a global length sigma above zero");
    checkCorners(
      three,
      [...byCell.values()].map(([first]) => first),
    );
    const watts = three.map(({ leakage }) => leakage.analyse(query.leakage, true).unloaded);
    all = [...byCell].map(([cell, instances]) => cornerGroup(cell, instances, watts, sigma));
    const periods = three.map(limitingClock).map((one) => (one.period * clock.period) / one.clock.period);
    timing = { speed: cornerSpeed(periods, sigma), speedOrigin: "corners" };
  } else {
    const measured =
      given && query.delay
        ? new Map<LibCell, Measured>()
        : measuredSensitivities(linked, [...byCell.keys()], notify, onProgress);
    all = given ? [givenGroup(result.unloaded, given)] : measuredGroups(linked, result, byCell, measured);
    const { delay = ASSUMED_DELAY_SENSITIVITY, origin = "assumed" } = measuredDelay(linked, clock, measured) ?? {};
    timing = straight(delay, origin);
  }
  if (query.delay) timing = straight(query.delay, "given");
  const sourced = all
    .map(({ origin, currents }) => ({ origin, currents: currents.filter(({ watts }) => total(watts) > 0) }))
    .filter(({ currents }) => currents.length > 0);
  const groups = sourced.map(({ currents }) => currents);
  const population = { ...timing, groups, sigmas, sourced, nominal, clock, clockCount };
  warnOfLimits(linked, population, notify);
  return population;
}
