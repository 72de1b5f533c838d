/**
 * Moves shares towards the greatest of their values, and leaves them summing to one. None falls much below `least`,
 * so that any can come back, unless its value is minus infinity. Returns the mean value under the new shares.
 */
export function reweigh(
  shares: Float64Array,
  values: Float64Array,
  first: number,
  end: number,
  step: number,
  least: number,
): number {
  let greatest = -Infinity;
  for (let at = first; at < end; at++) if (values[at] > greatest) greatest = values[at];
  let sum = 0;
  let weighted = 0;
  for (let at = first; at < end; at++) {
    if (values[at] === -Infinity) continue;
    const behind = step * (greatest - values[at]);
    // Near enough to exp(-behind), and quicker.
    const share = Math.max(shares[at], least) / (1 + behind * (1 + behind / 2));
    shares[at] = share;
    sum += share;
    weighted += share * values[at];
  }
  const scale = 1 / sum;
  for (let at = first; at < end; at++) shares[at] *= scale;
  return weighted * scale;
}
