import type { LibertyGroup } from "../formats/liberty/group.ts";
import type { Expression } from "./expression.ts";
import type { Table } from "./table.ts";

export const RISE = 0;
export const FALL = 1;
export type Transition = typeof RISE | typeof FALL;
export const TRANSITIONS: readonly Transition[] = [RISE, FALL];

/** Late times, for setup, and early ones, for hold. */
export const MAX = 0;
export const MIN = 1;
export type Mode = typeof MAX | typeof MIN;
export const MODES: readonly Mode[] = [MAX, MIN];

/** Where a value that depends on mode and transition sits in an array of four. */
export function quadIndex(mode: Mode, transition: Transition): number {
  return mode * 2 + transition;
}

/** One of the library's units in SI. Everything else in the model is SI already. */
export interface Units {
  readonly time: number;
  readonly capacitance: number;
  readonly power: number;
}

export interface Library {
  readonly name: string;
  readonly file: string;
  readonly units: Units;
  /** A cell is built when first asked for, so a fault in its text may be thrown from here. */
  readonly cells: ReadonlyMap<string, LibCell>;
  /** The group it was read from, for what only some analyses need. */
  readonly source: LibertyGroup;
  readonly defaultWireLoad: string | undefined;
  /** The device-level leakage model that goes with the library. */
  readonly leakageModelFile: string | undefined;
}

export type Direction = "input" | "output" | "inout";

/** A set of transition pairs, with bit `from * 2 + to` for each. */
export type Sense = number;
export const POSITIVE_UNATE: Sense = 0b1001;
export const NEGATIVE_UNATE: Sense = 0b0110;
export const NON_UNATE: Sense = 0b1111;
export const FROM_RISE: Sense = 0b0011;
export const FROM_FALL: Sense = 0b1100;
export const TO_RISE: Sense = 0b0101;
export const TO_FALL: Sense = 0b1010;

export interface TimingArc {
  readonly sense: Sense;
  readonly when: Expression | undefined;
  /** By output transition, over input slew and load. */
  readonly delay: readonly (Table | undefined)[];
  readonly slew: readonly (Table | undefined)[];
}

export type ArcKind = "combinational" | "three-state" | "launch" | "latch-data";

/** Every arc of one kind between two pins: one edge of the timing graph. */
export interface ArcSet {
  readonly from: number;
  readonly kind: ArcKind;
  sense: Sense;
  readonly arcs: TimingArc[];
}

export interface TimingCheck {
  readonly role: "setup" | "hold" | "recovery" | "removal";
  readonly mode: Mode;
  readonly clockPin: number;
  readonly clockTransition: Transition;
  readonly when: Expression | undefined;
  /** By data transition, over clock slew and data slew. */
  readonly margin: readonly (Table | undefined)[];
}

export interface LibPin {
  readonly name: string;
  readonly index: number;
  readonly direction: Direction;
  /** By `quadIndex`. */
  readonly capacitance: readonly number[];
  readonly function: Expression | undefined;
  /** True while the output floats. */
  readonly threeState: Expression | undefined;
  /** The group it was read from, less its timing. */
  readonly source: LibertyGroup;
  /** The pins that one of its groups names in `related_pin` and `related_bus_pins`. A black box's pins have none. */
  readonly relatedPins?: (group: LibertyGroup) => readonly number[];
  /** Arcs that end here. */
  readonly arcSets: ArcSet[];
  /** Checks on the data here. */
  readonly checks: TimingCheck[];
}

/** One stored bit. */
export interface Storage {
  readonly kind: "flip-flop" | "latch" | "table";
  readonly name: string;
  readonly invertedName: string | undefined;
  readonly clock: Expression | undefined;
  /** What it holds after a clock cycle. */
  readonly next: Expression;
  /** What its two variables read now, once set, clear and an open latch have had their say. */
  readonly present: Expression;
  readonly presentInverted: Expression;
}

export interface LeakageGroup {
  readonly when: Expression | undefined;
  readonly supply: string;
  readonly power: number;
}

export interface LibCell {
  readonly name: string;
  readonly library: Library;
  /** The group it was read from, with only its supply pins left in it. */
  readonly where: LibertyGroup;
  readonly area: number;
  /** Signal pins in name order, so that interchangeable cells number them alike. */
  readonly pins: readonly LibPin[];
  /** The pins of each port that a netlist may connect, in the library's order; a bus has several, left bit first. */
  readonly ports: ReadonlyMap<string, readonly number[]>;
  /** Power and ground pins, and which of them are ground. */
  readonly supplyPins: readonly string[];
  readonly groundPins: readonly string[];
  readonly storage: readonly Storage[];
  readonly leakageGroups: readonly LeakageGroup[];
  /** Leakage in a state that no group covers. */
  readonly defaultLeakage: number;
  readonly thresholdGroup: string | undefined;
  readonly dontUse: boolean;
  readonly dontTouch: boolean;
  /** Stands in for a cell that no library has. */
  readonly blackBox: boolean;
  /** Why a design that uses this cell cannot be timed. */
  readonly untimable: string | undefined;
}

export function drives(pin: LibPin): boolean {
  return pin.direction !== "input";
}

export function isRegister(cell: LibCell): boolean {
  return cell.storage.some((bit) => bit.kind !== "table");
}

/** Remembers what `compute` gives for each cell. */
export function perCell<T>(compute: (cell: LibCell) => T): (cell: LibCell) => T {
  const known = new WeakMap<LibCell, T>();
  return (cell) => {
    if (!known.has(cell)) known.set(cell, compute(cell));
    return known.get(cell) as T;
  };
}
