import type { Constraints } from "../constraints/constraints.ts";
import { rowItems } from "../int-list.ts";
import { decidedValue, type Held } from "../library/function-sense.ts";
import type { Design } from "../netlist/design.ts";
import { type InstanceId, type NetId, NONE, type PinId } from "../netlist/ids.ts";

const FREE = -1;

/** What never changes: ties and case analysis, carried through logic but not through registers. */
export class Constants {
  /** 1 for each instance with a constant pin. */
  readonly touched: Uint8Array;
  private readonly netValues: Int8Array;

  constructor(
    private readonly design: Design,
    private readonly constraints: Constraints,
  ) {
    this.touched = new Uint8Array(design.instanceCount);
    this.netValues = new Int8Array(design.netCount).fill(FREE);
    const pending: InstanceId[] = [];
    const isTie = design.cells.map((cell) => cell.pins.some((pin) => pin.function?.op === "constant"));
    if (isTie.includes(true)) {
      for (let instance = 0; instance < design.instanceCount; instance++) {
        if (isTie[design.instanceCell[instance]]) pending.push(instance);
      }
    }
    for (const [pin, value] of constraints.caseValues) {
      if (!design.isPort(pin)) pending.push(design.pinInstance[pin]);
      if (design.drivesNet(pin)) this.hold(design.pinNet[pin], value, pending);
    }
    for (const [net, value] of design.tied) this.hold(net, value, pending);
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) this.evaluate(next, pending);
  }

  ofNet(net: NetId): number | undefined {
    return net === NONE || this.netValues[net] === FREE ? undefined : this.netValues[net];
  }

  ofPin(pin: PinId): number | undefined {
    return this.constraints.caseValues.get(pin) ?? this.ofNet(this.design.pinNet[pin]);
  }

  /** An instance's constants by pin name. */
  at(instance: InstanceId): Held {
    const { pins } = this.design.cellOf(instance);
    return (name) => {
      const pin = pins.find((candidate) => candidate.name === name);
      return pin && this.ofPin(this.design.firstPin[instance] + pin.index);
    };
  }

  private hold(net: NetId, value: number, pending: InstanceId[]): void {
    if (net === NONE || this.netValues[net] !== FREE) return;
    this.netValues[net] = value;
    for (const pin of rowItems(this.design.netPins, net)) {
      if (!this.design.isPort(pin)) pending.push(this.design.pinInstance[pin]);
    }
  }

  private evaluate(instance: InstanceId, pending: InstanceId[]): void {
    const { design } = this;
    this.touched[instance] = 1;
    const held = this.at(instance);
    for (const pin of design.cellOf(instance).pins) {
      if (!pin.function || (pin.threeState && decidedValue(pin.threeState, held) !== 0)) continue;
      const value = decidedValue(pin.function, held);
      if (value !== undefined) this.hold(design.pinNet[design.firstPin[instance] + pin.index], value, pending);
    }
  }
}
