import { InputError } from "../errors.ts";
import type { Mode, Transition } from "../library/library.ts";
import type { PinId } from "../netlist/ids.ts";

/** How a generated clock follows its master. Exactly one of `divideBy`, `multiplyBy` and `edges` is set. */
export interface Generation {
  readonly master: Clock;
  /** The pin at which the master was named. */
  readonly source: PinId;
  readonly divideBy?: number;
  readonly multiplyBy?: number;
  /** From 0 to 1. */
  readonly dutyCycle?: number;
  /** The master's edges, counted from 1, at which it rises, falls and rises again. */
  readonly edges?: readonly number[];
  readonly edgeShift?: readonly number[];
  readonly invert: boolean;
  /** Its latency comes only from paths with no register. */
  readonly combinational: boolean;
}

export interface Waveform {
  readonly period: number;
  /** When it rises and falls. */
  readonly waveform: readonly [number, number];
}

export interface ClockDefinition extends Waveform {
  readonly name: string;
  /** Empty for a virtual clock. */
  readonly sources: readonly PinId[];
  readonly generation: Generation | undefined;
}

export interface ClockSettings {
  readonly propagated: boolean;
  /** By `sourceLatencyIndex`. Where none is stated, a generated clock has its master's delay to it. */
  readonly sourceLatency: readonly (number | undefined)[];
  /** These two are by `quadIndex`, and stand in for the tree while the clock is ideal. */
  readonly networkLatency: readonly number[];
  readonly slew: readonly number[];
  /** These two are by mode. */
  readonly uncertainty: readonly number[];
  readonly gatingMargin: readonly (number | undefined)[];
}

export type Clock = ClockDefinition & ClockSettings;

export interface ClockEdge {
  readonly clock: Clock;
  readonly edge: Transition;
}

export const IDEAL: ClockSettings = {
  propagated: false,
  sourceLatency: Array(8).fill(undefined),
  networkLatency: [0, 0, 0, 0],
  slew: [0, 0, 0, 0],
  uncertainty: [0, 0],
  gatingMargin: [undefined, undefined],
};

/** Launches and captures what no clock does, for path delays and for reports of unconstrained paths. */
export const UNCLOCKED: Clock = { name: "", period: 1, waveform: [0, 0], sources: [], generation: undefined, ...IDEAL };

/** `side` is `MAX` for the late latency and `MIN` for the early one. */
export function sourceLatencyIndex(quad: number, side: Mode): number {
  return quad * 2 + side;
}

/** How long after `edge` the clock's other edge comes. */
export function pulseAfter({ clock: { period, waveform }, edge }: ClockEdge): number {
  return edge === 0 ? waveform[1] - waveform[0] : period - (waveform[1] - waveform[0]);
}

export function checkWaveform({ period, waveform }: Waveform): void {
  if (!(period > 0)) throw new InputError("the period must be greater than zero");
  if (!(waveform[0] < waveform[1] && waveform[1] - waveform[0] < period)) {
    throw new InputError("the waveform must rise and then fall within one period");
  }
}

function beforeInversion({ master, divideBy = 1, multiplyBy, dutyCycle, edges, edgeShift = [] }: Generation): Waveform {
  const [rise, fall] = master.waveform;
  if (edges) {
    const times = edges.map(
      (edge, at) => master.waveform[(edge - 1) % 2] + ((edge - 1) >> 1) * master.period + (edgeShift[at] ?? 0),
    );
    return { period: times[2] - times[0], waveform: [times[0], times[1]] };
  }
  const scale = multiplyBy ? 1 / multiplyBy : divideBy;
  const period = master.period * scale;
  if (dutyCycle !== undefined) return { period, waveform: [rise * scale, rise * scale + period * dutyCycle] };
  // A division by a power of two is a chain of toggles, so it is square whatever the master is.
  const isSquare = divideBy > 1 && (divideBy & (divideBy - 1)) === 0;
  return { period, waveform: isSquare ? [rise, rise + period / 2] : [rise * scale, fall * scale] };
}

export function generatedWaveform(generation: Generation): Waveform {
  const plain = beforeInversion(generation);
  if (!generation.invert) return plain;
  const { period, waveform } = plain;
  const offset = waveform[1] >= period ? period : 0;
  return { period, waveform: [waveform[1] - offset, waveform[0] + period - offset] };
}

/** The clocks with each master before those generated from it. */
export function mastersFirst(clocks: readonly Clock[]): Clock[] {
  const depth = ({ generation }: Clock): number => (generation ? 1 + depth(generation.master) : 0);
  return clocks.toSorted((a, b) => depth(a) - depth(b));
}
