import TinyQueue from "tinyqueue";
import { InputError } from "../../errors.ts";
import { groupIndices, type Rows, rowItems } from "../../int-list.ts";
import { evaluate } from "../../library/expression.ts";
import { RISE } from "../../library/library.ts";
import type { Formula } from "../../logic/cell-logic.ts";
import type { LogicNetwork } from "../../logic/logic-network.ts";
import type { InstanceId, PinId } from "../../netlist/ids.ts";
import type { Electrical } from "../dynamic/subject.ts";
import {
  halfWidthFor,
  ownEnergy,
  type Response,
  rampFor,
  responseOf,
  type Stimulus,
  sharpestSlew,
  transitionTo,
} from "./cell-response.ts";
import type { SettledState } from "./settled-state.ts";
import type { StateLeakage } from "./state-leakage.ts";
import { Waveform } from "./waveform.ts";

const EVENTS_PER_POLL = 1024;

/** An edge that an output will make, unless its inputs call it off first. */
interface Edge extends Response {
  readonly pin: PinId;
  /** When it crosses the middle of its swing. */
  readonly time: number;
  /** The shares of the swing at which it starts and ends. A glitch turns back before it reaches the rail. */
  readonly from: number;
  readonly to: number;
  readonly halfWidth: number;
  /** How long a straight ramp with its slew takes from rail to rail. */
  readonly ramp: number;
}

/** How much of its swing an edge has covered by `time`. */
function reachedAt({ time: middle, from, delay, ramp }: Edge, time: number): number {
  if (time === middle) return 0.5;
  const along = 0.5 + (time - middle) / ramp;
  if (time > middle) return Math.min(1, along);
  return Math.max(from, Math.min(along, 0.5 - ((0.5 - from) * (middle - time)) / delay));
}

/**
 * Follows a change of vector through the design, edge by edge, with Liberty's delays and energies.
 * Delays are inertial: a glitch shorter than a gate's delay does not pass it. A glitch draws charge only for
 * the part of the swing that it covers, whether it passes or not.
 */
export class EventSimulator {
  readonly waveform = new Waveform();
  /** By instance. */
  readonly edgeCounts: Int32Array;
  private readonly network: LogicNetwork;
  private readonly values: Uint8Array;
  private readonly pinsBySignal: Rows;
  /** By pin: what each output drives now. Drivers that share a net are ORed, as a floating one gives 0. */
  private readonly driven: Uint8Array;
  private readonly isComputed: Uint8Array;
  private readonly pending = new Map<PinId, Edge>();
  /** By pin: the latest edge to cross the middle, whose charge is not drawn until it is known how far it gets. */
  private readonly latest = new Map<PinId, Edge>();
  private readonly queue = new TinyQueue<Edge>([], (a, b) => a.time - b.time || a.pin - b.pin);
  private readonly watts: Float64Array;

  constructor(
    { network, values }: SettledState,
    private readonly electrical: Electrical,
    private readonly leakageOf: StateLeakage,
  ) {
    const { design, pinSignal, signalCount } = network;
    this.network = network;
    this.values = values.slice();
    this.pinsBySignal = groupIndices(pinSignal, signalCount);
    this.driven = new Uint8Array(pinSignal.length);
    this.isComputed = new Uint8Array(pinSignal.length);
    this.edgeCounts = new Int32Array(design.instanceCount);
    this.watts = new Float64Array(design.instanceCount);
    for (const gate of network.gates) this.isComputed[gate] = 1;
    for (const instance of design.instances()) {
      const locals = this.localsOf(instance);
      for (const pin of design.pinsOf(instance)) this.driven[pin] = locals[pin - design.firstPin[instance]];
      this.watts[instance] = this.restingWatts(instance);
      this.waveform.startingLeakage += this.watts[instance];
    }
  }

  /** Moves the inputs and the stored bits to their values in `target`, all at time zero. */
  run(target: Uint8Array, poll: () => void): void {
    const { design, pinSignal, sources } = this.network;
    for (const signal of sources) {
      const pins = rowItems(this.pinsBySignal, signal);
      if (pins.length === 0 || this.values[signal] === target[signal]) continue;
      this.change(signal, 0, (pin) => this.electrical.slew(pin, transitionTo(target[signal])));
    }
    const instances = design.instances();
    for (const instance of instances) this.launch(instance, target);
    for (let count = 0, edge = this.queue.pop(); edge; edge = this.queue.pop()) {
      if (count++ % EVENTS_PER_POLL === 0) poll();
      if (this.pending.get(edge.pin) !== edge) continue;
      const { slew, time, pin } = edge;
      this.drive(edge);
      const drivers = rowItems(this.pinsBySignal, pinSignal[pin]).filter((one) => this.isComputed[one]);
      const value = Number(drivers.some((driver) => this.driven[driver]));
      if (value !== this.values[pinSignal[pin]]) this.change(pinSignal[pin], time, () => slew);
    }
    for (const edge of this.latest.values()) this.draw(edge);
    for (const instance of instances) this.restingWatts(instance);
  }

  /** The values of an instance's locals, with its outputs where its inputs are taking them. */
  private localsOf(instance: InstanceId): number[] {
    const { locals: names, outputs } = this.network.logicAt(instance);
    const locals = names.map((_, local) => this.values[this.network.signalOf(instance, local)]);
    const valueFor = ({ expression }: Formula): number =>
      evaluate(expression, (name) => -locals[names.indexOf(name)]) & 1;
    return locals.map((value, local) => (outputs[local] ? valueFor(outputs[local]) : value));
  }

  private restingWatts(instance: InstanceId): number {
    const { design } = this.network;
    const watts = this.leakageOf(design.cellOf(instance), this.localsOf(instance));
    if (watts !== undefined) return watts;
    throw new InputError(`${design.instanceName(instance)} is forced into a state that its transistors cannot rest in`);
  }

  /** Flips a signal, and lets each cell that reads it respond. */
  private change(signal: number, time: number, slewAt: (pin: PinId) => number): void {
    const { design } = this.network;
    this.values[signal] ^= 1;
    const transition = transitionTo(this.values[signal]);
    for (const reader of rowItems(this.pinsBySignal, signal)) {
      const instance = design.pinInstance[reader];
      if (design.isPort(reader) || design.deleted.has(instance) || design.directionOf(reader) === "output") continue;
      const [cell, locals, slew] = [design.cellOf(instance), this.localsOf(instance), slewAt(reader)];
      const stimulus = { cell, locals, pin: reader - design.firstPin[instance], transition, slew };
      const halfWidth = halfWidthFor(cell, transition, Math.max(slew, sharpestSlew(cell)));
      this.waveform.addPulse(time, halfWidth, ownEnergy(stimulus, 0));
      this.respond(instance, stimulus, time);
    }
  }

  /** A register whose stored bits differ in `target` takes them as if its clock had come at time zero. */
  private launch(instance: InstanceId, target: Uint8Array): void {
    const { network, values } = this;
    const cell = network.design.cellOf(instance);
    const bits = cell.storage.map((_, bit) => network.signalOf(instance, cell.pins.length + bit));
    if (bits.every((signal) => values[signal] === target[signal])) return;
    for (const signal of bits) values[signal] = target[signal];
    const arcSets = cell.pins.flatMap(({ arcSets }) => arcSets);
    const pin = (arcSets.find(({ kind }) => kind === "launch") ?? arcSets[0])?.from ?? 0;
    const slew = this.electrical.slew(network.design.firstPin[instance] + pin, RISE);
    this.respond(instance, { cell, locals: this.localsOf(instance), pin, transition: RISE, slew }, 0);
  }

  private respond(instance: InstanceId, stimulus: Stimulus, time: number): void {
    const { cell, locals } = stimulus;
    const watts = this.leakageOf(cell, locals) ?? this.watts[instance];
    this.waveform.addLeakageStep(time, watts - this.watts[instance]);
    this.watts[instance] = watts;
    for (const { index } of cell.pins) {
      const pin = this.network.design.firstPin[instance] + index;
      if (!this.isComputed[pin]) continue;
      const pending = this.pending.get(pin);
      if (locals[index] !== this.driven[pin]) {
        if (!pending) this.start(pin, stimulus, index, time);
      } else if (pending) this.callOff(pending, time);
    }
  }

  /** An output that turns back part of the way has less far to go to the middle, and gets there sooner. */
  private start(pin: PinId, stimulus: Stimulus, output: number, time: number): void {
    const { cell, locals } = stimulus;
    const transition = transitionTo(locals[output]);
    const response = responseOf(stimulus, output, transition, this.electrical.load(pin));
    const before = this.latest.get(pin);
    const from = before ? 1 - reachedAt(before, time) : 0;
    if (before) this.draw({ ...before, to: 1 - from });
    this.latest.delete(pin);
    const delay = response.delay * (1 - 2 * from);
    const [halfWidth, ramp] = [halfWidthFor, rampFor].map((span) => span(cell, transition, response.slew));
    const edge = { ...response, pin, delay, time: time + delay, from, to: 1, halfWidth, ramp };
    this.pending.set(pin, edge);
    this.queue.push(edge);
  }

  /** The way back to the rail is charged at the rate of the way out. */
  private callOff(edge: Edge, time: number): void {
    this.pending.delete(edge.pin);
    const reached = reachedAt(edge, time);
    this.draw({ ...edge, time, to: reached });
    this.draw({ ...edge, time: time + edge.delay, from: 0, to: reached });
  }

  private drive(edge: Edge): void {
    const { pin } = edge;
    this.pending.delete(pin);
    this.latest.set(pin, edge);
    this.driven[pin] ^= 1;
    this.edgeCounts[this.network.design.pinInstance[pin]]++;
  }

  /** The load charges around the output's edge. The cell's insides work from the input's edge to the output's. */
  private draw({ time, delay, halfWidth, from, to, internal, switching }: Edge): void {
    this.waveform.addPulse(time, halfWidth, (to - from) * switching);
    this.waveform.addPulse(time - delay / 2, Math.max(halfWidth, delay), (to - from) * internal);
  }
}
