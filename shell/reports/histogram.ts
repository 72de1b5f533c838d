import type { Measure, NumberStyle } from "./number-style.ts";

const BAR_WIDTH = 40;

export interface Bin {
  readonly from: number;
  readonly to: number;
  readonly count: number;
}

/** Equal bins from the least value to the greatest. */
export function binsOf(values: ArrayLike<number>, count = 10): Bin[] {
  if (values.length === 0) return [];
  let [least, most] = [Infinity, -Infinity];
  for (let at = 0; at < values.length; at++) [least, most] = [Math.min(least, values[at]), Math.max(most, values[at])];
  if (least === most) return [{ from: least, to: most, count: values.length }];
  const width = (most - least) / count;
  const counts = new Array<number>(count).fill(0);
  for (let at = 0; at < values.length; at++) counts[Math.min(count - 1, Math.floor((values[at] - least) / width))]++;
  return counts.map((inside, bin) => ({ from: least + bin * width, to: least + (bin + 1) * width, count: inside }));
}

export function histogramText(bins: readonly Bin[], measure: Measure, style: NumberStyle): string {
  const tallest = Math.max(...bins.map(({ count }) => count));
  const edges = bins.map(({ from, to }) => [style.format(measure, from), style.format(measure, to)]);
  const width = Math.max(...edges.flat().map((edge) => edge.length));
  const line = ({ count }: Bin, at: number): string => {
    const range = edges[at].map((edge) => edge.padStart(width)).join(" to ");
    const bar = "█".repeat(Math.ceil((count / tallest) * BAR_WIDTH));
    return `${`${range} ${style.unit(measure)}  ${String(count).padStart(String(tallest).length)} ${bar}`.trimEnd()}\n`;
  };
  return bins.map(line).join("");
}
