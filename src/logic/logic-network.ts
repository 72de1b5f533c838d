import { type Activity, inputSetting } from "../constraints/activity.ts";
import type { Constraints } from "../constraints/constraints.ts";
import { InputError } from "../errors.ts";
import { groupIndices, IntList } from "../int-list.ts";
import type { Design } from "../netlist/design.ts";
import { type InstanceId, NONE, type PinId } from "../netlist/ids.ts";
import { topologicalOrder } from "../topological-order.ts";
import { type CellLogic, type Formula, logicOf, shownBit } from "./cell-logic.ts";
import { RecordedNets } from "./recorded-nets.ts";

const COMPUTED = -1;

/**
 * The design as signals and the formulas between them, cut at stored bits.
 * A signal is a net, a hidden bit of a cell, or a pin that has a value of its own.
 */
export class LogicNetwork {
  readonly signalCount: number;
  readonly pinSignal: Int32Array;
  /** How likely each source is to be 1; negative for a signal that is computed. */
  readonly probability: Float64Array;
  readonly sources: Int32Array;
  /** Output pins in the order to evaluate them. Drivers of one signal are together. */
  readonly gates: Int32Array;
  /** The stored bits that take a new value each cycle, and the instance of each. */
  readonly clocked: Int32Array;
  readonly clockedInstance: Int32Array;
  readonly recorded: RecordedNets | undefined;
  private readonly firstHidden: Int32Array;
  private readonly logic: readonly CellLogic[];
  private readonly instanceCell: Int32Array;

  constructor(
    readonly design: Design,
    constraints: Constraints,
    activity: Activity,
  ) {
    this.logic = design.cells.map(logicOf);
    this.instanceCell = design.instanceCell.slice();
    let count = design.netCount;
    const hasOwnValue = (pin: PinId): boolean =>
      (constraints.caseValues.has(pin) || activity.pins.has(pin)) && !design.drivesNet(pin);
    this.pinSignal = design.pinNet.map((net, pin) => (net === NONE || hasOwnValue(pin) ? count++ : net));
    this.firstHidden = design.instanceCell.map((cell) => {
      count += this.logic[cell].hiddenCount;
      return count - this.logic[cell].hiddenCount;
    });
    this.signalCount = count;
    this.probability = new Float64Array(count).fill(0.5);

    const gates = new IntList();
    const stored: [signal: number, instance: InstanceId][] = [];
    for (let port = 0; port < design.ports.length; port++) {
      if (design.drivesNet(port)) this.probability[this.pinSignal[port]] = inputSetting(activity).duty;
    }
    for (const { sources, waveform, period } of constraints.clocks) {
      for (const pin of sources) this.probability[this.pinSignal[pin]] = (waveform[1] - waveform[0]) / period;
    }
    for (let instance = 0; instance < design.instanceCount; instance++) {
      const { outputs, next } = this.logicAt(instance);
      for (let index = 0; index < outputs.length; index++) {
        if (!outputs[index]) continue;
        gates.push(design.firstPin[instance] + index);
        this.probability[this.pinSignal[design.firstPin[instance] + index]] = COMPUTED;
      }
      for (let bit = 0; bit < next.length; bit++) {
        stored.push([this.firstHidden[instance] + bit, instance]);
        this.probability[this.firstHidden[instance] + bit] = activity.global?.duty ?? COMPUTED;
      }
    }
    this.recorded = activity.recording && new RecordedNets(design, constraints, activity, activity.recording);
    if (this.recorded) this.fixRecorded(this.recorded);
    for (const [pin, { duty }] of activity.pins) this.fix(pin, duty);
    for (const [pin, value] of constraints.caseValues) this.fix(pin, value);
    for (const [net, value] of design.tied) this.probability[net] = value;

    const clocked = stored.filter(([signal]) => this.probability[signal] === COMPUTED);
    this.clocked = Int32Array.from(clocked, ([signal]) => signal);
    this.clockedInstance = Int32Array.from(clocked, ([, instance]) => instance);
    const seenByCell = new Uint8Array(count).fill(1, design.netCount);
    for (const signal of this.pinSignal.subarray(design.ports.length)) seenByCell[signal] = 1;
    if (design.pinNet[design.sparePort] === NONE) seenByCell[this.pinSignal[design.sparePort]] = 0;
    for (const gone of design.deleted) {
      for (const signal of this.pinSignal.subarray(design.firstPin[gone], design.firstPin[gone + 1]))
        seenByCell[signal] = 0;
    }
    const signals = new Int32Array(count).map((_, signal) => signal);
    this.sources = signals.filter((signal) => this.probability[signal] >= 0 && seenByCell[signal] === 1);
    this.gates = this.inOrder(gates.toArray().filter((pin) => this.probability[this.pinSignal[pin]] === COMPUTED));
  }

  logicAt(instance: InstanceId): CellLogic {
    return this.logic[this.instanceCell[instance]];
  }

  signalOf(instance: InstanceId, local: number): number {
    const { firstPin } = this.design;
    const pinCount = firstPin[instance + 1] - firstPin[instance];
    return local < pinCount
      ? this.pinSignal[firstPin[instance] + local]
      : this.firstHidden[instance] + local - pinCount;
  }

  formulaOf(gate: PinId): Formula {
    const instance = this.design.pinInstance[gate];
    return this.logicAt(instance).outputs[gate - this.design.firstPin[instance]] as Formula;
  }

  /** The formula for entry `at` of `clocked`. */
  nextOf(at: number): Formula {
    const instance = this.clockedInstance[at];
    return this.logicAt(instance).next[this.clocked[at] - this.firstHidden[instance]];
  }

  /** The signal that holds a pin's value: for a register's output, the stored bit, so that its own state agrees. */
  sourceOf(pin: PinId): { signal: number; inverted: boolean } {
    const instance = this.design.pinInstance[pin];
    const shown = this.design.isPort(pin)
      ? undefined
      : shownBit(this.formulaOf(pin), this.design.cellOf(instance).pins.length);
    if (!shown) return { signal: this.pinSignal[pin], inverted: false };
    return { signal: this.signalOf(instance, shown.local), inverted: shown.inverted };
  }

  private fix(pin: PinId, probability: number): void {
    const { signal, inverted } = this.sourceOf(pin);
    this.probability[signal] = inverted ? 1 - probability : probability;
  }

  private fixRecorded(recorded: RecordedNets): void {
    const { design } = this;
    for (let net = 0; net < design.netCount; net++) {
      if (!recorded.hasDuty(net)) continue;
      const drivers = design.driversOf(net);
      if (drivers.length === 1) this.fix(drivers[0], recorded.duty(net));
      else this.probability[net] = recorded.duty(net);
    }
  }

  private inOrder(gates: Int32Array): Int32Array {
    const { design } = this;
    const [source, target, gateOf] = [new IntList(), new IntList(), new IntList()];
    for (const gate of gates) {
      for (const local of this.formulaOf(gate).reads) {
        source.push(this.signalOf(design.pinInstance[gate], local));
        target.push(this.pinSignal[gate]);
        gateOf.push(gate);
      }
    }
    const { rank, backEdges } = topologicalOrder(this.signalCount, source.toArray(), target.toArray());
    if (backEdges.length > 0) {
      const gate = gateOf.items[backEdges[0]];
      const fault = `a combinational loop through ${design.pinName(gate)} leaves the design with no definite state`;
      throw new InputError(
        `${fault}. Hold a pin of it with set_case_analysis.`,
        design.locationOf(design.pinInstance[gate]),
      );
    }
    return groupIndices(
      gates.map((gate) => rank[this.pinSignal[gate]]),
      this.signalCount,
    ).items.map((at) => gates[at]);
  }
}
