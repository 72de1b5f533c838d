import { FROM_VCD, type JointStates, type Recording } from "../../constraints/activity.ts";
import { UNKNOWN, type VcdChanges, type VcdSpan } from "../../formats/vcd/read-vcd.ts";
import { groupIndices, IntList, type Rows } from "../../int-list.ts";
import { probesOf } from "../../logic/recorded-states.ts";
import type { Design } from "../../netlist/design.ts";
import type { InstanceId, NetId } from "../../netlist/ids.ts";

/** The level of a net until the dump first gives it one. */
const UNSEEN = 3;
/** An instance's levels are one integer: a bit for each net that is high, and above those a count of unknown ones. */
const ONE_UNKNOWN = 1 << 24;

/** Counts each net's toggles and time at each level, and each instance's time in each state, as changes stream by. */
export class VcdCounter implements VcdChanges {
  private readonly level: Uint8Array;
  private readonly since: Float64Array;
  /** At `net * 2 + level`. */
  private readonly timeAt: Float64Array;
  private readonly toggles: Float64Array;
  private readonly joint: JointStates;
  /** For each net, its entries in `joint.nets`. */
  private readonly watchers: Rows;
  private readonly entryInstance: Int32Array;
  private readonly state: Int32Array;
  private readonly stateSince: Float64Array;

  constructor(
    design: Design,
    /** 1 for each net that the dump has. */
    private readonly dumped: Uint8Array,
  ) {
    const { netCount, instanceCount } = design;
    this.level = new Uint8Array(netCount).fill(UNSEEN);
    this.since = new Float64Array(netCount);
    this.timeAt = new Float64Array(netCount * 2);
    this.toggles = new Float64Array(netCount);
    this.state = new Int32Array(instanceCount);
    this.stateSince = new Float64Array(instanceCount);
    const [firstNet, firstState] = [new Int32Array(instanceCount + 1), new Int32Array(instanceCount + 1)];
    const [nets, owners] = [new IntList(), new IntList()];
    for (let instance = 0; instance < instanceCount; instance++) {
      const watched = new Set<NetId>();
      for (const probes of probesOf(design.cellOf(instance))) {
        const net = probes.map(({ pin }) => design.pinNet[design.firstPin[instance] + pin]).find((one) => dumped[one]);
        if (net !== undefined) watched.add(net);
      }
      for (const net of watched) {
        nets.push(net);
        owners.push(instance);
      }
      firstNet[instance + 1] = nets.length;
      firstState[instance + 1] = firstState[instance] + (1 << watched.size);
      this.state[instance] = watched.size * ONE_UNKNOWN;
    }
    this.joint = { firstNet, nets: nets.toArray(), firstState, times: new Float64Array(firstState[instanceCount]) };
    this.watchers = groupIndices(this.joint.nets, netCount);
    this.entryInstance = owners.toArray();
  }

  /** A change to or from x or z is half a toggle. */
  change(net: NetId, level: number, time: number, seen: boolean): void {
    const old = this.level[net];
    if (old === level) return;
    this.closeNet(net, time);
    this.level[net] = level;
    if (seen && old !== UNSEEN) this.toggles[net] += old === UNKNOWN || level === UNKNOWN ? 0.5 : 1;
    const { first, items } = this.watchers;
    for (let at = first[net]; at < first[net + 1]; at++) {
      const instance = this.entryInstance[items[at]];
      const position = items[at] - this.joint.firstNet[instance];
      this.closeInstance(instance, time);
      this.state[instance] +=
        (level < UNKNOWN ? level << position : ONE_UNKNOWN) - (old < UNKNOWN ? old << position : ONE_UNKNOWN);
    }
  }

  /** A net that was declared but never given a value is not recorded. */
  finish({ duration, timescale }: VcdSpan): Recording {
    const { timeAt, toggles, joint, dumped, level } = this;
    for (let net = 0; net < dumped.length; net++) this.closeNet(net, duration);
    for (let instance = 0; instance < this.state.length; instance++) this.closeInstance(instance, duration);
    return {
      origin: dumped.map((_, net) => (level[net] === UNSEEN ? 0 : FROM_VCD)),
      duty: toggles.map((_, net) => timeAt[net * 2 + 1] / (timeAt[net * 2] + timeAt[net * 2 + 1])),
      density: toggles.map((count) => count / (duration * timescale)),
      joint,
    };
  }

  private closeNet(net: NetId, time: number): void {
    if (this.level[net] < UNKNOWN) this.timeAt[net * 2 + this.level[net]] += time - this.since[net];
    this.since[net] = time;
  }

  private closeInstance(instance: InstanceId, time: number): void {
    const { joint, state, stateSince } = this;
    if (state[instance] < ONE_UNKNOWN)
      joint.times[joint.firstState[instance] + state[instance]] += time - stateSince[instance];
    stateSince[instance] = time;
  }
}
