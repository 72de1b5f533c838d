import { type Activity, inputSetting, NOT_RECORDED, type Setting } from "../../constraints/activity.ts";
import type { Notify } from "../../errors.ts";
import { Constants } from "../../logic/constants.ts";
import { LogicNetwork } from "../../logic/logic-network.ts";
import type { InstanceId, PinId } from "../../netlist/ids.ts";
import { clockDensity, type Electrical, type PowerSubject } from "./subject.ts";

/** How every signal of a design behaves. It starts with what is given, and propagation fills in the rest. */
export class Signals {
  readonly network: LogicNetwork;
  /** By signal: how likely it is to be 1, and its toggles in a second. */
  readonly duty: Float64Array;
  readonly density: Float64Array;
  /** 1 for each signal whose duty, or whose density, is given and not to be propagated. */
  readonly hasDuty: Uint8Array;
  readonly hasDensity: Uint8Array;
  /** The period of the fastest clock, or one unit of time if there is none. */
  readonly cycle: number;
  /** The figures of the instance that was last gathered, by local. */
  readonly localDuty: Float64Array;
  readonly localDensity: Float64Array;
  private readonly used = new Set<Setting>();

  constructor(
    private readonly subject: PowerSubject,
    private readonly electrical: Electrical,
    notify: Notify,
  ) {
    const { design, constraints } = subject;
    this.network = new LogicNetwork(design, constraints, constraints.activity);
    const { probability, signalCount } = this.network;
    this.duty = probability.map((given) => (given < 0 ? 0.5 : given));
    this.hasDuty = new Uint8Array(signalCount).map((_, signal) => Number(probability[signal] >= 0));
    this.density = new Float64Array(signalCount);
    this.hasDensity = new Uint8Array(signalCount);
    const periods = constraints.clocks.map(({ period }) => period);
    this.cycle = periods.length > 0 ? Math.min(...periods) : (design.cells[0]?.library.units.time ?? 1e-9);
    let mostLocals = 0;
    for (let instance = 0; instance < design.instanceCount; instance++) {
      mostLocals = Math.max(mostLocals, this.network.logicAt(instance).locals.length);
    }
    this.localDuty = new Float64Array(mostLocals);
    this.localDensity = new Float64Array(mostLocals);
    this.seed(constraints.activity);
    this.remark(notify);
  }

  gather(instance: InstanceId): void {
    const { network } = this;
    for (let local = network.logicAt(instance).locals.length - 1; local >= 0; local--) {
      const signal = network.signalOf(instance, local);
      this.localDuty[local] = this.duty[signal];
      this.localDensity[local] = this.density[signal];
    }
  }

  /** Each step gives only what the ones before it left open. */
  private seed(activity: Activity): void {
    const { design, constraints } = this.subject;
    const { network } = this;
    for (const net of design.tied.keys()) this.give(net, 0);
    for (const pin of constraints.caseValues.keys()) this.givePin(pin, 0);
    for (const [pin, setting] of activity.pins) {
      if (!design.isPort(pin) || !this.electrical.isClock(pin)) this.givePin(pin, this.densityOf(setting));
    }
    this.seedRecorded();
    for (const clock of constraints.clocks.toSorted((a, b) => clockDensity(b) - clockDensity(a))) {
      const high = clock.waveform.reduce((sum, time, at) => sum + (at % 2 ? time : -time), 0);
      for (const pin of clock.sources) this.give(network.pinSignal[pin], clockDensity(clock), high / clock.period);
    }
    const input = inputSetting(activity);
    for (let port = 0; port < design.ports.length; port++) {
      if (design.drivesNet(port)) this.giveSetting(network.pinSignal[port], input);
    }
    if (activity.global) this.seedGlobal(activity.global);
    // What is left with no logic behind it comes from a macro or a black box, and is taken for an input.
    for (const signal of network.sources) if (signal < design.netCount) this.giveSetting(signal, input);
  }

  private seedRecorded(): void {
    const { recorded, design } = this.network;
    if (!recorded) return;
    for (let pin = 0; pin < design.pinNet.length; pin++) {
      const net = design.pinNet[pin];
      if (recorded.origin(net) === NOT_RECORDED) continue;
      if (design.drivesNet(pin)) this.give(this.network.sourceOf(pin).signal, recorded.recording.density[net]);
      this.give(net, recorded.recording.density[net]);
    }
  }

  private seedGlobal(setting: Setting): void {
    const { design, constraints } = this.subject;
    const constants = new Constants(design, constraints);
    for (let pin = design.ports.length; pin < design.pinNet.length; pin++) {
      if (!design.drivesNet(pin) || this.electrical.isClock(pin) || constants.ofPin(pin) !== undefined) continue;
      this.giveSetting(this.network.pinSignal[pin], setting);
    }
  }

  private give(signal: number, density: number, duty?: number): void {
    if (this.hasDensity[signal]) return;
    this.hasDensity[signal] = 1;
    this.density[signal] = density;
    if (duty === undefined) return;
    this.hasDuty[signal] = 1;
    this.duty[signal] = duty;
  }

  private giveSetting(signal: number, setting: Setting): void {
    if (!this.hasDensity[signal]) this.give(signal, this.densityOf(setting), setting.duty);
  }

  /** A register's other output follows the one that is given. */
  private givePin(pin: PinId, density: number): void {
    this.give(this.network.sourceOf(pin).signal, density);
    this.give(this.network.pinSignal[pin], density);
  }

  private densityOf(setting: Setting): number {
    this.used.add(setting);
    const { rate } = setting;
    return rate ? rate.toggles / (rate.per === "cycle" ? this.cycle : 1) : 0;
  }

  private remark(notify: Notify): void {
    const rates = [...this.used].map(({ rate }) => rate);
    if (rates.includes(undefined)) {
      notify("note", "signals that were given a duty but no -activity or -density are taken never to toggle");
    }
    if (this.subject.constraints.clocks.length === 0 && rates.some((rate) => rate?.per === "cycle")) {
      notify("warning", "there is no clock, so activity is counted per unit of library time. Use create_clock.");
    }
  }
}
