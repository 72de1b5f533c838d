const PREFIXES = ["a", "f", "p", "n", "u", "m", ""];

const scaleOf = (prefix: string): number => Number(`1e${3 * PREFIXES.indexOf(prefix) - 18}`);

/** The size in SI of a unit such as `10ps`, or `undefined` if it is not a multiple of `symbol`. */
export function parseUnit(text: string, symbol: string): number | undefined {
  const match = new RegExp(`^\\s*(\\d*\\.?\\d*(?:e[-+]?\\d+)?)\\s*([afpnum]?)${symbol}\\s*$`, "i").exec(text);
  const size = match && Number(match[1] || 1) * scaleOf(match[2].toLowerCase());
  return size && Number.isFinite(size) ? size : undefined;
}

/** The inverse of `parseUnit`, leaving out a factor of one. */
export function unitName(size: number, symbol: string): string {
  const prefix = PREFIXES.findLast((candidate) => scaleOf(candidate) <= size * 1.000001) ?? PREFIXES[0];
  const factor = Number((size / scaleOf(prefix)).toPrecision(6));
  return `${factor === 1 ? "" : factor}${prefix}${symbol}`;
}
