import { FROM_VCD, type JointStates, NOT_RECORDED, type Recording } from "../../constraints/activity.ts";
import { UNKNOWN, type VcdChanges, type VcdSpan } from "../../formats/vcd/read-vcd.ts";
import { groupIndices, IntList } from "../../int-list.ts";
import { probesOf } from "../../logic/recorded-states.ts";
import type { Design } from "../../netlist/design.ts";
import type { NetId } from "../../netlist/ids.ts";

/** The level of a net until the dump first gives it one. */
const UNSEEN = 3;
/** A net's counts are four numbers side by side: its times at 0 and at 1, and then these. */
const TOGGLES = 2;
const LEVEL = 3;
/** An instance's state is its place in `joint.times`, plus this for each of its nets that is unknown. */
const ONE_UNKNOWN = 2 ** 32;

/** Room for the states of each instance, over those of its nets that the dump has. */
function emptyJointStates(design: Design, dumped: Uint8Array): JointStates {
  const { instanceCount } = design;
  const [firstNet, firstState] = [new Int32Array(instanceCount + 1), new Int32Array(instanceCount + 1)];
  const nets = new IntList();
  for (let instance = 0; instance < instanceCount; instance++) {
    const watched = new Set<NetId>();
    for (const probes of probesOf(design.cellOf(instance))) {
      const net = probes.map(({ pin }) => design.pinNet[design.firstPin[instance] + pin]).find((one) => dumped[one]);
      if (net !== undefined) watched.add(net);
    }
    for (const net of watched) nets.push(net);
    firstNet[instance + 1] = nets.length;
    firstState[instance + 1] = firstState[instance] + (1 << watched.size);
  }
  return { firstNet, nets: nets.toArray(), firstState, times: new Float64Array(firstState[instanceCount]) };
}

/**
 * Counts each net's toggles and time at each level, and each instance's time in each state, as changes stream by.
 * Entering a state subtracts the time and leaving it adds the time, which is exact, as times are whole numbers.
 */
export class VcdCounter implements VcdChanges {
  private readonly counts: Float64Array;
  private readonly joint: JointStates;
  private readonly state: Float64Array;
  /** Net `n` has the watchers from `firstWatcher[n]`. Each is a pair: an instance, and the net's bit in its state. */
  private readonly firstWatcher: Int32Array;
  private readonly watchers: Int32Array;

  constructor(
    design: Design,
    /** 1 for each net that the dump has. */
    private readonly dumped: Uint8Array,
  ) {
    this.counts = new Float64Array(design.netCount * 4).map((_, at) => (at % 4 === LEVEL ? UNSEEN : 0));
    this.joint = emptyJointStates(design, dumped);
    const { firstNet, firstState, nets } = this.joint;
    const owners = new Int32Array(nets.length);
    this.state = new Float64Array(design.instanceCount);
    for (let instance = 0; instance < design.instanceCount; instance++) {
      owners.fill(instance, firstNet[instance], firstNet[instance + 1]);
      this.state[instance] = firstState[instance] + (firstNet[instance + 1] - firstNet[instance]) * ONE_UNKNOWN;
    }
    const { first, items } = groupIndices(nets, design.netCount);
    this.firstWatcher = first;
    this.watchers = new Int32Array(nets.length * 2);
    items.forEach((entry, at) => {
      this.watchers[at * 2] = owners[entry];
      this.watchers[at * 2 + 1] = 1 << (entry - firstNet[owners[entry]]);
    });
  }

  /** A change to or from x or z is half a toggle. */
  change(net: NetId, level: number, time: number, seen: boolean): void {
    const { counts, state, watchers, firstWatcher } = this;
    const old = counts[net * 4 + LEVEL];
    if (old === level) return;
    counts[net * 4 + LEVEL] = level;
    if (old < UNKNOWN) counts[net * 4 + old] += time;
    if (level < UNKNOWN) counts[net * 4 + level] -= time;
    if (seen && old !== UNSEEN) counts[net * 4 + TOGGLES] += old === UNKNOWN || level === UNKNOWN ? 0.5 : 1;
    const rise = Number(level === 1) - Number(old === 1);
    const doubt = (Number(level >= UNKNOWN) - Number(old >= UNKNOWN)) * ONE_UNKNOWN;
    const { times } = this.joint;
    for (let at = firstWatcher[net]; at < firstWatcher[net + 1]; at++) {
      const before = state[watchers[at * 2]];
      const after = before + doubt + rise * watchers[at * 2 + 1];
      state[watchers[at * 2]] = after;
      if (before < ONE_UNKNOWN) times[before] += time;
      if (after < ONE_UNKNOWN) times[after] -= time;
    }
  }

  /** A net that was declared but never given a value is not recorded. */
  finish({ duration, timescale }: VcdSpan): Recording {
    const { counts, joint, dumped } = this;
    const origin = dumped.map((_, net) => (counts[net * 4 + LEVEL] === UNSEEN ? NOT_RECORDED : FROM_VCD));
    const [duty, density] = [new Float64Array(dumped.length), new Float64Array(dumped.length)];
    for (let net = 0; net < dumped.length; net++) {
      this.change(net, UNKNOWN, duration, false);
      duty[net] = counts[net * 4 + 1] / (counts[net * 4] + counts[net * 4 + 1]);
      density[net] = counts[net * 4 + TOGGLES] / (duration * timescale);
    }
    return { origin, duty, density, joint };
  }
}
