import { RandomBits } from "../logic/random-bits.ts";
import { isOverdue } from "../optimize/method.ts";
import type { Bits } from "./circuit.ts";
import type { ControlPlan } from "./control-plan.ts";
import type { Effort } from "./hunt.ts";
import type { Budgets, Point } from "./internal-points.ts";

/** Temperatures, as shares of what a point typically changes. */
const HOTTEST = 0.5;
const COLDEST = 0.01;
const SWEEPS = 400;
const STEPS = { fewest: 20_000, most: 200_000 };

export interface JointPlan {
  readonly bits: Bits;
  readonly points: readonly Point[];
}

/**
 * Searches the vector and the forced nets together, as Abdollahi, Fallah and Pedram (2002) do, and like them takes
 * no account of delay. It finds points that only pay together. It uses `plan` up.
 */
export function planJointly(
  plan: ControlPlan<Point>,
  /** How many of the vector's bits may change: all or none. */
  freeCount: number,
  room: Pick<Budgets, "mostPoints"> & { readonly area: number },
  effort: Effort,
): JointPlan {
  const byNode = new Map<number, Point[]>();
  for (const point of plan.candidates) byNode.set(point.node, [...(byNode.get(point.node) ?? []), point]);
  const groups = [...byNode.values()];
  const sizes = groups.map(([point]) => Math.abs(plan.saving(point))).sort((a, b) => a - b);
  const scale = sizes[sizes.length >> 1] ?? 0;
  const random = new RandomBits(effort.seed);
  const pick = (count: number): number => Math.floor(random.fraction() * count);
  const moves = freeCount + groups.length;
  const steps = Math.max(STEPS.fewest, Math.min(STEPS.most, SWEEPS * moves));
  const taken = new Map<number, Point>();
  let [watts, least, area] = [0, 0, 0];
  let best: JointPlan = { bits: plan.bits, points: [] };

  for (let step = 0; step < steps && groups.length > 0; step++) {
    if (step % 256 === 0) effort.tick(step / steps);
    if (step % 256 === 0 && isOverdue(effort)) break;
    // The most that this move may cost and still be taken.
    const allowed = -scale * HOTTEST * (COLDEST / HOTTEST) ** (step / steps) * Math.log(1 - random.fraction());
    const move = pick(moves);
    if (move < freeCount) {
      const change = plan.flip(move);
      if (change <= allowed) watts += change;
      else plan.flip(move);
    } else {
      const group = groups[move - freeCount];
      const from = taken.get(group[0].node);
      const to = from && pick(2) ? undefined : group[pick(group.length)];
      if (from) plan.release(from);
      const change = (from ? plan.saving(from) : 0) - (to ? plan.saving(to) : 0);
      const grown = area + (to?.addedArea ?? 0) - (from?.addedArea ?? 0);
      const isTaken = change <= allowed && grown <= room.area && (from !== undefined || taken.size < room.mostPoints);
      if (isTaken) [watts, area] = [watts + change, grown];
      const now = isTaken ? to : from;
      taken.delete(group[0].node);
      if (now) taken.set(now.node, now);
      if (now) plan.take(now);
    }
    if (watts < least - 1e-9 * scale) [least, best] = [watts, { bits: plan.bits, points: [...taken.values()] }];
  }
  return best;
}
