import { FROM_VCD, type JointStates } from "../constraints/activity.ts";
import { perCell } from "../library/library.ts";
import { type InstanceId, type NetId, NONE } from "../netlist/ids.ts";
import { logicOf, shownBit } from "./cell-logic.ts";
import type { LogicNetwork } from "./logic-network.ts";
import type { RecordedNets } from "./recorded-nets.ts";
import { emptyTable, type StateProbabilities } from "./state-probabilities.ts";

/** A pin at which one of a cell's state variables can be seen. */
export interface Probe {
  readonly pin: number;
  readonly inverted: boolean;
}

/** For each state variable, the pins that show it. A stored bit shows at its outputs, if anywhere. */
export const probesOf = perCell((cell): readonly (readonly Probe[])[] => {
  const { stateLocals, outputs } = logicOf(cell);
  return stateLocals.map((local) => {
    if (local < cell.pins.length) return [{ pin: local, inverted: false }];
    return outputs.flatMap((formula, pin) => {
      const shown = shownBit(formula, cell.pins.length);
      return shown?.local === local ? [{ pin, inverted: shown.inverted }] : [];
    });
  });
});

/** An instance's state in terms of recorded nets. */
interface View {
  /** By state variable; `NONE` for a constant. */
  readonly nets: readonly NetId[];
  /** The state when all those nets are low. */
  readonly rest: number;
}

function viewOf({ design }: LogicNetwork, recorded: RecordedNets, instance: InstanceId): View | undefined {
  const first = design.firstPin[instance];
  const nets: NetId[] = [];
  let rest = 0;
  for (const probes of probesOf(design.cellOf(instance))) {
    const probe = probes.find(
      ({ pin }) => recorded.constants.ofPin(first + pin) !== undefined || recorded.netAt(first + pin) !== NONE,
    );
    if (!probe) return undefined;
    const constant = recorded.constants.ofPin(first + probe.pin);
    rest |= ((constant ?? 0) ^ Number(probe.inverted)) << nets.length;
    nets.push(constant === undefined ? recorded.netAt(first + probe.pin) : NONE);
  }
  return { nets, rest };
}

/** Adds up the time in each state. The instance may have been rewired since, so its nets are looked for by id. */
function fromJoint(joint: JointStates, instance: InstanceId, view: View, weights: Float64Array): boolean {
  if (instance + 1 >= joint.firstNet.length) return false;
  const watched = joint.nets.subarray(joint.firstNet[instance], joint.firstNet[instance + 1]);
  const times = joint.times.subarray(joint.firstState[instance], joint.firstState[instance + 1]);
  const total = times.reduce((a, b) => a + b, 0);
  if (total === 0 || view.nets.some((net) => net !== NONE && !watched.includes(net))) return false;
  const positions = view.nets.map((net) => watched.indexOf(net));
  weights.fill(0);
  times.forEach((time, levels) => {
    const flipped = positions.reduce((bits, at, bit) => (at < 0 ? bits : bits | (((levels >> at) & 1) << bit)), 0);
    weights[view.rest ^ flipped] += time / total;
  });
  return true;
}

/** Takes different nets as independent. */
function fromDuties(recorded: RecordedNets, view: View, weights: Float64Array): void {
  const nets = [...new Set(view.nets)].filter((net) => net !== NONE);
  const masks = nets.map((net) =>
    view.nets.reduce((mask: number, other, bit) => mask | (Number(other === net) << bit), 0),
  );
  weights.fill(0);
  const spread = (at: number, state: number, weight: number): void => {
    if (at === nets.length) weights[state] += weight;
    else {
      spread(at + 1, state, weight * (1 - recorded.duty(nets[at])));
      spread(at + 1, state ^ masks[at], weight * recorded.duty(nets[at]));
    }
  };
  spread(0, view.rest, 1);
}

/** States as recorded, wherever the recording has all of an instance's nets. `estimate` is asked only for the rest. */
export function withRecordedStates(network: LogicNetwork, estimate: () => StateProbabilities): StateProbabilities {
  const { design, recorded } = network;
  if (!recorded) return estimate();
  const { joint } = recorded.recording;
  const { first, weights } = emptyTable(network);
  const counts = { joint: 0, duties: 0, estimated: 0 };
  let estimated: StateProbabilities | undefined;
  for (let instance = 0; instance < design.instanceCount; instance++) {
    const own = weights.subarray(first[instance], first[instance + 1]);
    const view = viewOf(network, recorded, instance);
    const nets = view?.nets.filter((net) => net !== NONE) ?? [];
    if (!view) {
      estimated ??= estimate();
      own.set(estimated.weights.subarray(first[instance], first[instance + 1]));
      counts.estimated++;
    } else if (nets.length === 0) own[view.rest] = 1;
    else if (joint && nets.every((net) => recorded.origin(net) === FROM_VCD) && fromJoint(joint, instance, view, own)) {
      counts.joint++;
    } else {
      fromDuties(recorded, view, own);
      counts.duties++;
    }
  }
  return {
    first,
    weights,
    method: estimated?.method ?? "recording",
    samples: estimated?.samples ?? 0,
    recorded: counts,
  };
}
