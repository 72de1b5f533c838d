import { InputError } from "../errors.ts";
import { MIN, type Transition } from "../library/library.ts";
import type { NetId, PinId } from "../netlist/ids.ts";

export interface ClockDefinition {
  readonly name: string;
  readonly period: number;
  /** When it rises and falls. */
  readonly waveform: readonly [number, number];
  /** Empty for a virtual clock. */
  readonly sources: readonly PinId[];
}

export interface ClockSettings {
  readonly propagated: boolean;
  readonly sourceLatency: number;
  /** Stands in for the clock tree while the clock is ideal, as `slew` does. */
  readonly networkLatency: number;
  /** By `quadIndex`. */
  readonly slew: readonly number[];
  /** By mode. */
  readonly uncertainty: readonly number[];
}

export type Clock = ClockDefinition & ClockSettings;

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

export type QuadKind = "inputSlew" | "portPinLoad" | "portWireLoad" | "netLoad";

export function withSelected(values: readonly number[], selection: Selection, value: number): number[] {
  return values.map((old, at) => (selection.includes(at) ? value : old));
}

/** Latency from the clock's ideal edge, as far as it is not the clock tree's own delay. */
export function statedLatency(clock: Clock): number {
  return clock.sourceLatency + (clock.propagated ? 0 : clock.networkLatency);
}

/** The clocks and boundary conditions of one design, in SI units. Every change raises `version`. */
export class Constraints {
  version = 0;
  clocks: readonly Clock[] = [];
  readonly portDelays = { input: new Map<PinId, PortDelay[]>(), output: new Map<PinId, PortDelay[]>() };
  readonly caseValues = new Map<PinId, 0 | 1>();
  private readonly quads: Record<QuadKind, Map<PinId | NetId, number[]>> = {
    inputSlew: new Map(),
    portPinLoad: new Map(),
    portWireLoad: new Map(),
    netLoad: new Map(),
  };

  /** Replaces a clock of the same name, keeping what refers to it. Unless `add`, it displaces others at its pins. */
  defineClock(definition: ClockDefinition, add: boolean): void {
    const { period, waveform, sources } = definition;
    if (!(period > 0)) throw new InputError("the period must be greater than zero");
    if (!(waveform[0] < waveform[1] && waveform[1] - waveform[0] < period)) {
      throw new InputError("the waveform must rise and then fall within one period");
    }
    const same = this.clocks.find(({ name }) => name === definition.name);
    for (const other of add ? [] : this.clocks) {
      if (other === same || !other.sources.some((pin) => sources.includes(pin))) continue;
      Object.assign(other, { sources: other.sources.filter((pin) => !sources.includes(pin)) });
      if (other.sources.length === 0) this.removeClock(other);
    }
    const settings = {
      propagated: false,
      sourceLatency: 0,
      networkLatency: 0,
      slew: [0, 0, 0, 0],
      uncertainty: [0, 0],
    };
    if (same) Object.assign(same, definition, { propagated: false });
    else this.clocks = [...this.clocks, { ...definition, ...settings }];
    this.version++;
  }

  changeClock(clock: Clock, settings: Partial<ClockSettings>): void {
    Object.assign(clock, settings);
    this.version++;
  }

  setPortDelay(side: "input" | "output", port: PinId, request: PortDelayRequest): void {
    const { clock, edge, selection, delay, add } = request;
    const all = this.portDelays[side].get(port) ?? [];
    const earlier = all.find((other) => other.clock === clock && other.edge === edge);
    const entry = { clock, edge, delay: [...(earlier?.delay ?? [])] };
    for (const at of selection) {
      const worse = at >> 1 === MIN ? Math.min : Math.max;
      entry.delay[at] = add ? worse(entry.delay[at] ?? delay, delay) : delay;
    }
    this.portDelays[side].set(port, add ? [...all.filter((other) => other !== earlier), entry] : [entry]);
    this.version++;
  }

  quad(kind: QuadKind, id: PinId | NetId, at: number): number {
    return this.quads[kind].get(id)?.[at] ?? 0;
  }

  setQuad(kind: QuadKind, id: PinId | NetId, selection: Selection, value: number): void {
    this.quads[kind].set(id, withSelected(this.quads[kind].get(id) ?? [0, 0, 0, 0], selection, value));
    this.version++;
  }

  setCase(pin: PinId, value: 0 | 1 | undefined): void {
    if (value === undefined) this.caseValues.delete(pin);
    else this.caseValues.set(pin, value);
    this.version++;
  }

  /** If `change` throws, everything is put back as it was. */
  allOrNothing(change: () => void): void {
    const { clocks } = this;
    const settings = clocks.map((clock) => ({ ...clock }));
    const maps: Map<number, unknown>[] = [
      this.caseValues,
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
      this.version++;
      throw error;
    }
  }

  private removeClock(clock: Clock): void {
    this.clocks = this.clocks.filter((other) => other !== clock);
    for (const delays of Object.values(this.portDelays)) {
      for (const [port, all] of delays)
        delays.set(
          port,
          all.filter((entry) => entry.clock !== clock),
        );
    }
  }
}
