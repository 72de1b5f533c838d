import { type Activity, NOT_RECORDED, type Recording } from "../constraints/activity.ts";
import type { Constraints } from "../constraints/constraints.ts";
import type { Design } from "../netlist/design.ts";
import { type NetId, NONE, type PinId } from "../netlist/ids.ts";
import { Constants } from "./constants.ts";

/** The part of a recording that applies now. Constants, and what the user set on a net's driver, come before it. */
export class RecordedNets {
  readonly constants: Constants;
  private readonly origins: Uint8Array;

  constructor(
    private readonly design: Design,
    constraints: Constraints,
    private readonly activity: Activity,
    readonly recording: Recording,
  ) {
    this.constants = new Constants(design, constraints);
    this.origins = new Uint8Array(design.netCount).map((_, net) =>
      this.constants.ofNet(net) === undefined ? (recording.origin[net] ?? NOT_RECORDED) : NOT_RECORDED,
    );
    for (const pin of activity.pins.keys()) {
      if (design.pinNet[pin] >= 0 && design.drivesNet(pin)) this.origins[design.pinNet[pin]] = NOT_RECORDED;
    }
  }

  origin(net: NetId): number {
    return net === NONE ? NOT_RECORDED : this.origins[net];
  }

  hasDuty(net: NetId): boolean {
    return this.origin(net) !== NOT_RECORDED && !Number.isNaN(this.duty(net));
  }

  duty(net: NetId): number {
    return this.recording.duty[net];
  }

  /** The net whose recorded levels a pin sees, or `NONE`. */
  netAt(pin: PinId): NetId {
    const net = this.design.pinNet[pin];
    return this.hasDuty(net) && !this.activity.pins.has(pin) ? net : NONE;
  }
}
