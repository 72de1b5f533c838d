import { type LibCell, MIN, type Transition } from "../library/library.ts";
import type { PinId } from "../netlist/ids.ts";
import { type Activity, EVEN_ACTIVITY } from "./activity.ts";
import {
  type Clock,
  type ClockDefinition,
  type ClockSettings,
  checkWaveform,
  generatedWaveform,
  IDEAL,
} from "./clock.ts";
import { NO_RULES, type Rules } from "./rules.ts";

export type { Clock };

/** The `quadIndex` positions that a constraint applies to. */
export type Selection = readonly number[];

export interface PortDelay {
  readonly clock: Clock;
  readonly edge: Transition;
  /** By `quadIndex`. */
  readonly delay: readonly (number | undefined)[];
}

export interface PortDelayRequest {
  readonly clock: Clock;
  readonly edge: Transition;
  readonly selection: Selection;
  readonly delay: number;
  /** Keep the port's other delays, and of two for one clock edge the worse. */
  readonly add: boolean;
}

/** The library cell that drives an input port from outside. */
export interface DrivingCell {
  readonly cell: LibCell;
  readonly from: number;
  readonly to: number;
  /** At its own input, by transition. */
  readonly inputSlew: readonly number[];
}

export type QuadKind = "inputSlew" | "driveResistance" | "portPinLoad" | "portWireLoad" | "netLoad";

export function withSelected<T>(values: readonly T[], selection: Selection, value: T): T[] {
  return values.map((old, at) => (selection.includes(at) ? value : old));
}

/** The clocks and boundary conditions of one design, in SI units. Every change raises `version`. */
export class Constraints {
  version = 0;
  clocks: readonly Clock[] = [];
  readonly portDelays = { input: new Map<PinId, PortDelay[]>(), output: new Map<PinId, PortDelay[]>() };
  readonly caseValues = new Map<PinId, 0 | 1>();
  /** These are by `quadIndex`. */
  readonly drivingCells = new Map<PinId, readonly (DrivingCell | undefined)[]>();
  readonly quads: Readonly<Record<QuadKind, Map<number, readonly (number | undefined)[]>>> = {
    inputSlew: new Map(),
    driveResistance: new Map(),
    portPinLoad: new Map(),
    portWireLoad: new Map(),
    netLoad: new Map(),
  };
  /** Timing does not depend on it, so it changes without `version`. */
  activity: Activity = EVEN_ACTIVITY;
  private lists = NO_RULES;

  get rules(): Rules {
    return this.lists;
  }

  changeRules(changes: Partial<Rules>): void {
    this.lists = { ...this.lists, ...changes };
    this.version++;
  }

  /** Replaces a clock of the same name, keeping what refers to it. Unless `add`, it displaces others at its pins. */
  defineClock(definition: ClockDefinition, add: boolean): void {
    const { sources } = definition;
    checkWaveform(definition);
    const same = this.clocks.find(({ name }) => name === definition.name);
    for (const other of add ? [] : this.clocks) {
      if (other === same || !other.sources.some((pin) => sources.includes(pin))) continue;
      Object.assign(other, { sources: other.sources.filter((pin) => !sources.includes(pin)) });
      if (other.sources.length === 0) this.removeClock(other);
    }
    if (same) this.regenerateFrom(Object.assign(same, definition, { propagated: false }));
    else this.clocks = [...this.clocks, { ...definition, ...IDEAL }];
    this.version++;
  }

  /** Runs `work` with every clock's period and edges multiplied by `scale`. */
  withClocksScaled<T>(scale: number, work: () => T): T {
    const saved = this.clocks.map((clock) => ({ clock, period: clock.period, waveform: clock.waveform }));
    const apply = (by: number): void => {
      for (const { clock, period, waveform } of saved)
        Object.assign(clock, { period: period * by, waveform: [waveform[0] * by, waveform[1] * by] });
      this.version++;
    };
    apply(scale);
    try {
      return work();
    } finally {
      apply(1);
    }
  }

  changeClock(clock: Clock, settings: Partial<ClockSettings>): void {
    Object.assign(clock, settings);
    this.version++;
  }

  setPortDelay(side: "input" | "output", port: PinId, request: PortDelayRequest): void {
    const { clock, edge, selection, delay, add } = request;
    const all = this.portDelays[side].get(port) ?? [];
    const earlier = all.find((other) => other.clock === clock && other.edge === edge);
    const entry = { clock, edge, delay: [...(earlier?.delay ?? Array(4).fill(undefined))] };
    for (const at of selection) {
      const worse = at >> 1 === MIN ? Math.min : Math.max;
      entry.delay[at] = add ? worse(entry.delay[at] ?? delay, delay) : delay;
    }
    this.portDelays[side].set(port, add ? [...all.filter((other) => other !== earlier), entry] : [entry]);
    this.version++;
  }

  unsetPortDelay(
    side: "input" | "output",
    port: PinId,
    selection: Selection,
    matches: (delay: PortDelay) => boolean,
  ): void {
    const kept = (this.portDelays[side].get(port) ?? [])
      .map((entry) => (matches(entry) ? { ...entry, delay: withSelected(entry.delay, selection, undefined) } : entry))
      .filter(({ delay }) => delay.some((value) => value !== undefined));
    this.portDelays[side].set(port, kept);
    this.version++;
  }

  quad(kind: QuadKind, id: number, at: number): number {
    return this.quads[kind].get(id)?.[at] ?? 0;
  }

  /** A port has a slew, a resistance or a driving cell: setting one clears the others. */
  setQuad(kind: QuadKind, id: number, selection: Selection, value: number): void {
    if (kind === "inputSlew" || kind === "driveResistance") this.setDrivingCell(id, selection, undefined);
    setSelected(this.quads[kind], id, selection, value);
    this.version++;
  }

  setDrivingCell(port: PinId, selection: Selection, cell: DrivingCell | undefined): void {
    setSelected(this.quads.inputSlew, port, selection, undefined);
    setSelected(this.quads.driveResistance, port, selection, undefined);
    setSelected(this.drivingCells, port, selection, cell);
    this.version++;
  }

  /** Whether any constraint names one of these pins of instances. */
  mentions(pins: readonly PinId[]): boolean {
    const { paths, disabled } = this.rules;
    const points = paths.flatMap(({ from, through, to }) => [from, ...through, to]);
    return pins.some(
      (pin) =>
        this.caseValues.has(pin) ||
        this.clocks.some(({ sources, generation }) => sources.includes(pin) || generation?.source === pin) ||
        disabled.some((entry) => entry.pin === pin) ||
        points.some((point) => point?.pins.has(pin)),
    );
  }

  /** Gives an input port the delays, drive and load of another, or with no other takes its own away. */
  copyBoundary(to: PinId, from?: PinId): void {
    const { netLoad: _, ...byPort } = this.quads;
    const maps: Map<PinId, unknown>[] = [this.portDelays.input, this.drivingCells, ...Object.values(byPort)];
    for (const settings of maps) {
      if (from !== undefined && settings.has(from)) settings.set(to, settings.get(from));
      else settings.delete(to);
    }
    this.version++;
  }

  setCase(pin: PinId, value: 0 | 1 | undefined): void {
    if (value === undefined) this.caseValues.delete(pin);
    else this.caseValues.set(pin, value);
    this.version++;
  }

  /** If `change` throws, everything is put back as it was. */
  allOrNothing(change: () => void): void {
    const { clocks, lists, activity } = this;
    const settings = clocks.map((clock) => ({ ...clock }));
    const maps: Map<number, unknown>[] = [
      this.caseValues,
      this.drivingCells,
      ...Object.values(this.portDelays),
      ...Object.values(this.quads),
    ];
    // Values in the maps are replaced, never changed, so shallow copies will do.
    const copies = maps.map((map) => new Map(map));
    try {
      change();
    } catch (error) {
      this.clocks = clocks.map((clock, at) => Object.assign(clock, settings[at]));
      maps.forEach((map, at) => {
        map.clear();
        for (const [key, value] of copies[at]) map.set(key, value);
      });
      this.lists = lists;
      this.activity = activity;
      this.version++;
      throw error;
    }
  }

  private regenerateFrom(master: Clock): void {
    for (const clock of this.clocks) {
      if (clock.generation?.master === master)
        this.regenerateFrom(Object.assign(clock, generatedWaveform(clock.generation)));
    }
  }

  /** Clocks generated from it go too. A rule that names it simply matches no more. */
  removeClock(clock: Clock): void {
    this.version++;
    this.clocks = this.clocks.filter((other) => other !== clock);
    for (const other of this.clocks) if (other.generation?.master === clock) this.removeClock(other);
    for (const delays of Object.values(this.portDelays)) {
      for (const [port, all] of delays)
        delays.set(
          port,
          all.filter((entry) => entry.clock !== clock),
        );
    }
  }
}

function setSelected<T>(
  map: Map<number, readonly (T | undefined)[]>,
  id: number,
  selection: Selection,
  value: T | undefined,
): void {
  const values = withSelected(map.get(id) ?? Array<T | undefined>(4).fill(undefined), selection, value);
  if (values.every((one) => one === undefined)) map.delete(id);
  else map.set(id, values);
}
