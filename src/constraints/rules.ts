import type { LibCell, Mode, Transition } from "../library/library.ts";
import type { InstanceId, NetId, PinId } from "../netlist/ids.ts";
import type { Clock } from "./clock.ts";

/** Where a path starts, passes or ends: at any of these pins, or on any of these clocks. */
export interface PathPoints {
  readonly pins: ReadonlySet<PinId>;
  readonly clocks: ReadonlySet<Clock>;
  /** The transition at a pin, or the edge of a clock. Missing for either. */
  readonly transition?: Transition;
}

export interface Route {
  readonly from?: PathPoints;
  readonly through: readonly PathPoints[];
  readonly to?: PathPoints;
  /** The data's transition at the endpoint. */
  readonly endTransition?: Transition;
}

export type Effect =
  | { readonly kind: "false" }
  | { readonly kind: "delay"; readonly delay: number; readonly ignoresLatency: boolean }
  | { readonly kind: "cycles"; readonly cycles: number; readonly of: "launch" | "capture" }
  | { readonly kind: "group"; readonly name: string };

/** Something that holds for the paths of a route, in one mode. */
export interface PathRule extends Route {
  readonly mode: Mode;
  readonly effect: Effect;
}

/** No path is timed between clocks of different groups. One group alone stands apart from all other clocks. */
export interface ClockGroups {
  readonly name: string | undefined;
  readonly kind: "asynchronous" | "logically_exclusive" | "physically_exclusive";
  readonly groups: readonly (readonly Clock[])[];
}

/** It replaces the capturing clock's own uncertainty. */
export interface InterClockUncertainty {
  readonly from: Clock;
  readonly fromEdge: Transition;
  readonly to: Clock;
  readonly toEdge: Transition;
  readonly mode: Mode;
  readonly margin: number;
}

export type DerateKind = "cell_delay" | "net_delay" | "cell_check";

/** With no instance, cell or net it is for the whole design. */
export interface Derate {
  readonly instance?: InstanceId;
  readonly cell?: LibCell;
  readonly net?: NetId;
  readonly kind: DerateKind;
  readonly onClock: boolean;
  /** A `quadIndex`: late is `MAX`. */
  readonly quad: number;
  readonly factor: number;
}

/** A pin or port; or the arcs of an instance or a library cell, between the named pins if there are any. */
export interface Disabled {
  readonly pin?: PinId;
  readonly instance?: InstanceId;
  readonly cell?: LibCell;
  readonly from?: string;
  readonly to?: string;
}

export type LimitKind = "transition" | "capacitance" | "fanout";

/** An upper limit: on a port, on the pins that a clock times, or with neither on the whole design. */
export interface Limit {
  readonly kind: LimitKind;
  readonly port?: PinId;
  readonly clock?: Clock;
  readonly value: number;
}

/** The constraints that are lists. Where two entries cover the same thing, the later one counts. */
export interface Rules {
  readonly paths: readonly PathRule[];
  readonly clockGroups: readonly ClockGroups[];
  readonly uncertainties: readonly InterClockUncertainty[];
  readonly derates: readonly Derate[];
  readonly disabled: readonly Disabled[];
  readonly limits: readonly Limit[];
  /** For clock gating checks, by mode. */
  readonly gatingMargin: readonly number[];
  /** Whether common-path pessimism is given back. */
  readonly removesPessimism: boolean;
}

export const NO_RULES: Rules = {
  paths: [],
  clockGroups: [],
  uncertainties: [],
  derates: [],
  disabled: [],
  limits: [],
  gatingMargin: [0, 0],
  removesPessimism: true,
};

const sameSet = <T>(a: ReadonlySet<T>, b: ReadonlySet<T>): boolean =>
  a.size === b.size && [...a].every((item) => b.has(item));

function samePoints(a: PathPoints | undefined, b: PathPoints | undefined): boolean {
  return a && b ? a.transition === b.transition && sameSet(a.pins, b.pins) && sameSet(a.clocks, b.clocks) : a === b;
}

export function sameRoute(a: Route, b: Route): boolean {
  const sameWay =
    a.through.length === b.through.length && a.through.every((points, at) => samePoints(points, b.through[at]));
  return sameWay && a.endTransition === b.endTransition && samePoints(a.from, b.from) && samePoints(a.to, b.to);
}

export function areUnrelated({ clockGroups }: Rules, a: Clock, b: Clock): boolean {
  return clockGroups.some(({ groups }) => {
    if (groups.length === 1) return groups[0].includes(a) !== groups[0].includes(b);
    return (
      a !== b && groups.some((one) => one.includes(a) && groups.some((other) => other !== one && other.includes(b)))
    );
  });
}
