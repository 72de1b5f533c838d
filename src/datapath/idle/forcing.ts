import { busyRuns, type Layout } from "../gates/build-datapath.ts";
import { type Measurement, measure } from "../measure.ts";
import { Netlist, type Workshop } from "../netlist.ts";
import { operationsOn, unitName } from "../plan.ts";
import { sleepShare } from "./idle-runs.ts";
import type { Pair } from "./intervals.ts";
import { bestOffers, type Offer } from "./knapsack.ts";
import { UnitProbe } from "./unit-probe.ts";

interface Forcing extends Offer {
  readonly unit: number;
  readonly operands: Pair;
}

function withForced(layout: Layout, forcings: readonly Pick<Forcing, "unit" | "operands">[]): Layout {
  return { ...layout, forced: new Map(forcings.map(({ unit, operands }) => [unit, operands])) };
}

/**
 * The datapath with idle units held at low-leakage operands, as far as that pays, fits the area budget and meets
 * timing. Each unit's saving is measured on a netlist that forces it alone, so it is net of the added gates.
 */
export function forceIdleUnits(
  shop: Workshop,
  layout: Layout,
  measured: Measurement,
  { budget, seed }: { budget: number; seed: number },
): Netlist | undefined {
  const { task, plan } = layout;
  const atSlowest = (variant: Layout): Measurement => measure(new Netlist(shop, variant, 0));
  const plain = atSlowest(layout);
  let offers = operationsOn(plan).flatMap((operations, unit): Forcing[] => {
    const [before, real] = [plain, measured].map(({ parts }) => parts.get(unitName(plan, unit))?.watts);
    if (!before || !real || sleepShare(task, busyRuns(plan, operations)) === 0) return [];
    const onlySubtracts = operations.every((at) => task.graph.operations[at].operator === "-");
    const probe = new UnitProbe(shop, layout, unit, onlySubtracts);
    // Zeros take the fewest gates: a multiplexer gives them when nothing is selected.
    const tried = [probe.lowest(seed), probe.zero].map((operands) => {
      const { watts, area } = atSlowest(withForced(layout, [{ unit, operands }]));
      return { unit, operands, area: area - plain.area, saving: ((plain.watts - watts) * real) / before };
    });
    return tried.sort((a, b) => b.saving - a.saving).slice(0, 1);
  });
  for (;;) {
    const chosen = bestOffers(offers, budget * measured.area);
    if (chosen.length === 0) return undefined;
    const netlist = new Netlist(shop, withForced(layout, chosen));
    const isAffordable = measure(netlist).area <= (1 + budget) * measured.area;
    if (isAffordable && netlist.worstSlack() >= 0) return netlist;
    const delays = netlist.unitDelays();
    const late = chosen.filter(({ unit }) => delays[unit] > plan.units[unit].cycles * task.period);
    const dropped = late.length > 0 ? late : chosen.sort((a, b) => a.saving - b.saving).slice(0, 1);
    offers = offers.filter((offer) => !dropped.includes(offer));
  }
}
