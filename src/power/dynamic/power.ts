import type { Notify } from "../../errors.ts";
import { drives, isRegister, perCell } from "../../library/library.ts";
import { lookUp } from "../../library/table.ts";
import type { Design } from "../../netlist/design.ts";
import { type InstanceId, NONE } from "../../netlist/ids.ts";
import { type EnergyArc, powerOf } from "./cell-power.ts";
import { chanceOf } from "./condition.ts";
import { propagateActivity } from "./propagate.ts";
import { Signals } from "./signals.ts";
import { type Electrical, electricalOf, type PowerSubject } from "./subject.ts";

export const POWER_GROUPS = ["Sequential", "Combinational", "Clock", "Macro", "Pad"] as const;
export type PowerGroup = (typeof POWER_GROUPS)[number];

/** Watts for each instance. */
export interface PowerResult {
  readonly internal: Float64Array;
  /** For charging the nets that it drives. */
  readonly switching: Float64Array;
  readonly leakage: Float64Array;
  /** Each instance's index in `POWER_GROUPS`. */
  readonly group: Uint8Array;
}

const groupOfCell = perCell((cell): PowerGroup => {
  const { where } = cell;
  const has = (attribute: string): boolean => where.text(attribute) === "true";
  if (has("is_macro_cell") || has("is_memory_cell") || has("interface_timing")) return "Macro";
  if (has("pad_cell") || has("is_pad")) return "Pad";
  return isRegister(cell) ? "Sequential" : "Combinational";
});

function groupOf(design: Design, electrical: Electrical, instance: InstanceId): PowerGroup {
  const cell = design.cellOf(instance);
  const group = groupOfCell(cell);
  if (group === "Macro" || group === "Pad") return group;
  const outputs = cell.pins.filter(drives);
  const passesClock =
    outputs.length > 0 && outputs.every(({ index }) => electrical.isClock(design.firstPin[instance] + index));
  return passesClock ? "Clock" : group;
}

/** Internal energy of the instance that `signals` last gathered. */
class EnergyMeter {
  firstPin = 0;
  load = 0;

  constructor(
    private readonly signals: Signals,
    private readonly electrical: Electrical,
  ) {}

  /** Joules for a toggle, from groups that each apply while their condition holds. */
  own(arcs: readonly EnergyArc[]): number {
    let joules = 0;
    for (const arc of arcs) joules += chanceOf(arc.condition, this.signals.localDuty) * this.energy(arc);
    return joules;
  }

  /** Joules for a toggle of an output: the mean of its arcs, weighted by how often each is the cause. */
  caused(arcs: readonly EnergyArc[]): number {
    const { localDuty, localDensity } = this.signals;
    let joules = 0;
    let weights = 0;
    for (const arc of arcs) {
      const isGuess = arc.isUnexplained && !this.electrical.isClock(this.firstPin + arc.from);
      const weight = localDensity[arc.from] * (isGuess ? 0.5 : chanceOf(arc.condition, localDuty));
      if (weight > 0) joules += weight * this.energy(arc);
      weights += weight;
    }
    // An output may be given toggles that none of its inputs explains.
    return weights > 0 ? joules / weights : arcs.reduce((sum, arc) => sum + this.energy(arc), 0) / arcs.length;
  }

  /** The mean of a rise and a fall. */
  private energy({ from, fromTransition, energy }: EnergyArc): number {
    let joules = 0;
    for (let to = 0; to < 2; to++) {
      const table = energy[to];
      if (table) joules += lookUp(table, this.electrical.slew(this.firstPin + from, fromTransition[to]), this.load);
    }
    return joules / 2;
  }
}

function countDrivers(design: Design): Int32Array {
  const drivers = new Int32Array(design.netCount);
  for (let pin = design.ports.length; pin < design.pinNet.length; pin++) {
    if (design.pinNet[pin] !== NONE && design.drivesNet(pin)) drivers[design.pinNet[pin]]++;
  }
  return drivers;
}

/** Computed afresh, so it is current after any edit. */
export function analysePower(subject: PowerSubject, notify: Notify, poll: () => void): PowerResult {
  const { design } = subject;
  const electrical = electricalOf(subject.timer);
  const signals = new Signals(subject, electrical, notify);
  propagateActivity(signals, electrical, notify, poll);
  const meter = new EnergyMeter(signals, electrical);
  const drivers = countDrivers(design);
  const [internal, switching] = [new Float64Array(design.instanceCount), new Float64Array(design.instanceCount)];
  const group = new Uint8Array(design.instanceCount);
  for (let instance = 0; instance < design.instanceCount; instance++) {
    if (instance % 4096 === 0) poll();
    const cell = design.cellOf(instance);
    group[instance] = POWER_GROUPS.indexOf(groupOf(design, electrical, instance));
    signals.gather(instance);
    meter.firstPin = design.firstPin[instance];
    powerOf(cell).forEach(({ own, caused, voltage }, index) => {
      const pin = meter.firstPin + index;
      const density = signals.localDensity[index];
      if (density === 0) return;
      const isOutput = drives(cell.pins[index]);
      meter.load = isOutput ? electrical.load(pin) : 0;
      // The drivers of a three-state net share its toggles.
      const driven = isOutput ? density / (drivers[design.pinNet[pin]] ?? 1) : 0;
      internal[instance] += density * meter.own(own);
      for (const arcs of caused) internal[instance] += driven * meter.caused(arcs);
      switching[instance] += 0.5 * meter.load * voltage ** 2 * driven;
    });
  }
  return { internal, switching, leakage: subject.leakage.analyse().unloaded, group };
}
