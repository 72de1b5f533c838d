import { busyRuns, type Layout } from "../gates/build-datapath.ts";
import type { Measurement } from "../measure.ts";
import { operationsOn, unitName } from "../plan.ts";
import { registerName } from "../wiring.ts";
import { type Run, sleepShare } from "./idle-runs.ts";
import { bestOffers } from "./knapsack.ts";

/** What a switch and isolation are taken to add to a module's area. Gopalakrishnan's datapaths grew by about this. */
const SWITCH_AREA = 0.2;

/** What power gating would give. The netlist has no switches, so none of this is measured. */
export interface GatingEstimate {
  readonly modules: readonly string[];
  readonly watts: number;
  readonly area: number;
}

/** A register is awake while it holds a live value, and so all the time that it shows an output. */
function busyModules({ task, plan, wiring }: Layout): [string, Run[]][] {
  const rest = task.interval === undefined ? task.limit - wiring.latency : 0;
  const units = operationsOn(plan).map((own, unit): [string, Run[]] => [unitName(plan, unit), busyRuns(plan, own)]);
  const registers = Array.from({ length: wiring.registerCount }, (_, at): [string, Run[]] => {
    const own = wiring.stays.filter(({ register }) => register === at);
    return [registerName(at), own.map(({ from, to }) => [from, to - from + (to > wiring.latency ? rest : 0)])];
  });
  return [...units, ...registers];
}

export function estimateGating(
  layout: Layout,
  measured: Measurement,
  offRatio: number,
  budget: number,
): GatingEstimate {
  const offers = busyModules(layout).map(([name, busy]) => {
    const { watts = 0, area = 0 } = measured.parts.get(name) ?? {};
    return { name, area: SWITCH_AREA * area, saving: watts * sleepShare(layout.task, busy) * (1 - offRatio) };
  });
  const chosen = bestOffers(offers, budget * measured.area);
  return {
    modules: chosen.map(({ name }) => name),
    watts: chosen.reduce((watts, { saving }) => watts - saving, measured.watts),
    area: chosen.reduce((sum, { area }) => sum + area, measured.area),
  };
}
