/** The budget is cut into this many parts, and each area is rounded up to whole ones. */
const GRAINS = 4096;

export interface Offer {
  readonly area: number;
  readonly saving: number;
}

/** The offers that save most within the budget: a 0-1 knapsack, by dynamic programming. */
export function bestOffers<T extends Offer>(offers: readonly T[], budget: number): T[] {
  const grainsOf = ({ area }: T): number => (area > 0 ? Math.ceil((area / budget) * GRAINS) : 0);
  const saved = new Float64Array(GRAINS + 1);
  const isTaken = offers.map((offer) => {
    const taken = new Uint8Array(GRAINS + 1);
    for (let room = GRAINS, grains = grainsOf(offer); room >= grains; room--) {
      if (saved[room - grains] + offer.saving <= saved[room]) continue;
      saved[room] = saved[room - grains] + offer.saving;
      taken[room] = 1;
    }
    return taken;
  });
  const chosen: T[] = [];
  for (let at = offers.length - 1, room = GRAINS; at >= 0; at--) {
    if (!isTaken[at][room]) continue;
    chosen.unshift(offers[at]);
    room -= grainsOf(offers[at]);
  }
  return chosen;
}
