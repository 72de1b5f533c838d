/** A two-axis table. An axis of one point is one that the value does not depend on. */
export interface Table {
  readonly xs: readonly number[];
  readonly ys: readonly number[];
  /** Row by row: `values[x * ys.length + y]`. */
  readonly values: readonly number[];
}

function segment(axis: readonly number[], value: number): number {
  let index = 0;
  const last = axis.length - 2;
  while (index < last && value >= axis[index + 1]) index++;
  return index;
}

/** Bilinear interpolation, continued in a straight line past the table's ends. */
export function lookUp({ xs, ys, values }: Table, x: number, y: number): number {
  const width = ys.length;
  const row = segment(xs, x);
  const column = segment(ys, y);
  const right = width > 1 ? 1 : 0;
  const across = right ? (y - ys[column]) / (ys[column + 1] - ys[column]) : 0;
  const at = row * width + column;
  const near = values[at] + across * (values[at + right] - values[at]);
  if (xs.length === 1) return near;
  const far = values[at + width] + across * (values[at + width + right] - values[at + width]);
  return near + ((x - xs[row]) / (xs[row + 1] - xs[row])) * (far - near);
}
