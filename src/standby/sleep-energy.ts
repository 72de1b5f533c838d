import { type Activity, EVEN_ACTIVITY, FROM_SAIF } from "../constraints/activity.ts";
import type { Notify } from "../errors.ts";
import { LogicNetwork } from "../logic/logic-network.ts";
import { Simulator } from "../logic/simulator.ts";
import { analysePower } from "../power/dynamic/power.ts";
import type { Linked } from "../workspace.ts";
import { withActivity } from "./find-vector.ts";

const SAMPLES = 256;

function dutiesOf({ design, constraints }: Linked, activity: Activity, poll: () => void): Float64Array {
  const network = new LogicNetwork(design, constraints, activity);
  const simulator = new Simulator(network, { samples: SAMPLES, seed: 1, poll });
  const duties = new Float64Array(design.netCount);
  simulator.run(() => {
    for (let net = 0; net < duties.length; net++)
      for (let lane = 0; lane < simulator.words * 32; lane++) duties[net] += simulator.valueOf(net, lane);
  });
  return duties.map((count) => count / simulator.sampleCount);
}

/**
 * Mean joules to go from a random running state to sleep and back. Each net that differs between the two toggles
 * twice; glitches are left out.
 */
export function sleepEnergy(
  linked: Linked,
  awake: Activity,
  asleep: Activity,
  notify: Notify,
  poll: () => void,
): number {
  const [running, resting] = [awake, asleep].map((activity) => dutiesOf(linked, activity, poll));
  const duty = running.map((high, net) => (high + resting[net]) / 2);
  const density = running.map((high, net) => 2 * (high * (1 - resting[net]) + resting[net] * (1 - high)));
  const recording = { origin: new Uint8Array(duty.length).fill(FROM_SAIF), duty, density, joint: undefined };
  // At that many toggles a second, watts are joules.
  const { internal, switching } = withActivity(linked, { ...EVEN_ACTIVITY, recording }, () =>
    analysePower(linked, notify, poll),
  );
  return internal.reduce((sum, joules, instance) => sum + joules + switching[instance], 0);
}
