import type { ClockEdge } from "../constraints/clock.ts";
import type { Effect, PathPoints, PathRule } from "../constraints/rules.ts";
import { MAX, type Mode, type Transition } from "../library/library.ts";
import type { PinId } from "../netlist/ids.ts";

/** How far a path has come along each rule that it has begun: `rule * STAGES + through sets passed`, ascending. */
export type Progress = readonly number[];

const STAGES = 1024;
export const NOT_BEGUN: Progress = [];

type EffectOf<Kind extends Effect["kind"]> = Extract<Effect, { kind: Kind }>;

/** What the rules say of one path. */
export interface Ruling {
  readonly isFalse: boolean;
  readonly delay?: EffectOf<"delay">;
  readonly setupCycles?: EffectOf<"cycles">;
  readonly holdCycles?: EffectOf<"cycles">;
  readonly group?: string;
}

const USUAL: Ruling = { isFalse: false };

export function matchesPin(points: PathPoints, pin: PinId, transition: Transition): boolean {
  return points.pins.has(pin) && (points.transition ?? transition) === transition;
}

export function matchesClock(points: PathPoints, { clock, edge }: ClockEdge): boolean {
  return points.clocks.has(clock) && (points.transition ?? edge) === edge;
}

/** SDC's order: pins outrank clocks, and at each level `-from` outranks `-to`. */
function specificity({ from, through, to }: PathRule): number {
  const marks = [from?.pins.size, to?.pins.size, through.length, from?.clocks.size, to?.clocks.size];
  return marks.reduce((rank: number, mark) => rank * 2 + (mark ? 1 : 0), 0);
}

/** Between equally specific rules the stricter wins. */
function strictness({ effect, mode }: PathRule): number {
  if (effect.kind === "delay") return mode === MAX ? -effect.delay : effect.delay;
  return effect.kind === "cycles" ? -effect.cycles : 0;
}

/** Follows paths along false paths, multicycle paths, path delays and groups. */
export class PathRules {
  readonly hasDelays: boolean;
  private readonly startingAt = new Map<PinId, number[]>();
  private readonly startingOnClocks: number[] = [];
  /** Rules with no `-from`, by each pin of their first `-through`. They begin there. */
  private readonly beginningAt = new Map<PinId, number[]>();
  private readonly throughPins = new Set<PinId>();
  /** Rules with only a `-to`, which no path needs to carry: by each pin, and those for clocks or for everything. */
  private readonly endingAt = new Map<PinId, number[]>();
  private readonly endingAnywhere: number[] = [];

  constructor(private readonly rules: readonly PathRule[]) {
    this.hasDelays = rules.some(({ effect }) => effect.kind === "delay");
    rules.forEach(({ from, through, to }, rule) => {
      const [index, points] = from
        ? [this.startingAt, from]
        : through[0]
          ? [this.beginningAt, through[0]]
          : [this.endingAt, to];
      for (const pin of points?.pins ?? []) index.set(pin, [...(index.get(pin) ?? []), rule]);
      for (const { pins } of through) for (const pin of pins) this.throughPins.add(pin);
      if (from?.clocks.size) this.startingOnClocks.push(rule);
      if (index === this.endingAt && (!to || to.clocks.size > 0)) this.endingAnywhere.push(rule);
    });
  }

  /** Whether a path's progress can depend on its touching this pin. */
  watches(pin: PinId): boolean {
    return this.rules.length > 0 && (this.throughPins.has(pin) || this.startingAt.has(pin));
  }

  start(launch: ClockEdge, pin: PinId, transition: Transition): Progress {
    const fromOf = (rule: number): PathPoints => this.rules[rule].from as PathPoints;
    const begun = [
      ...this.startingOnClocks.filter((rule) => matchesClock(fromOf(rule), launch)),
      ...(this.startingAt.get(pin) ?? []).filter((rule) => matchesPin(fromOf(rule), pin, transition)),
    ];
    return this.pass(ascending(begun.map((rule) => rule * STAGES)), pin, transition);
  }

  pass(progress: Progress, pin: PinId, transition: Transition): Progress {
    if (!this.throughPins.has(pin)) return progress;
    const begun = new Set(progress.map((state) => Math.floor(state / STAGES)));
    const passes = (state: number): boolean => {
      const next = this.rules[Math.floor(state / STAGES)].through[state % STAGES];
      return next !== undefined && matchesPin(next, pin, transition);
    };
    const fresh = (this.beginningAt.get(pin) ?? []).filter((rule) => !begun.has(rule)).map((rule) => rule * STAGES);
    return ascending([...progress, ...fresh.filter(passes)].map((state) => (passes(state) ? state + 1 : state)));
  }

  ruling(before: Progress, endpoint: PinId, transition: Transition, capture: ClockEdge, mode: Mode): Ruling {
    if (this.rules.length === 0) return USUAL;
    const completed = this.pass(before, endpoint, transition)
      .filter((state) => this.rules[Math.floor(state / STAGES)].through.length === state % STAGES)
      .map((state) => Math.floor(state / STAGES));
    const matching = [...completed, ...(this.endingAt.get(endpoint) ?? []), ...this.endingAnywhere]
      .sort((a, b) => b - a)
      .map((rule) => this.rules[rule])
      .filter(({ to, endTransition = transition }) => {
        return (
          endTransition === transition && (!to || matchesPin(to, endpoint, transition) || matchesClock(to, capture))
        );
      })
      .sort((a, b) => specificity(b) - specificity(a) || strictness(b) - strictness(a));
    const best = <Kind extends Effect["kind"]>(kind: Kind, wanted: Mode): EffectOf<Kind> | undefined =>
      matching.find((rule) => rule.effect.kind === kind && rule.mode === wanted)?.effect as EffectOf<Kind> | undefined;
    return {
      isFalse: best("false", mode) !== undefined,
      delay: best("delay", mode),
      // The hold check moves with the setup check.
      setupCycles: best("cycles", MAX),
      holdCycles: mode === MAX ? undefined : best("cycles", mode),
      group: best("group", mode)?.name,
    };
  }
}

function ascending(states: readonly number[]): number[] {
  return [...new Set(states)].sort((a, b) => a - b);
}
