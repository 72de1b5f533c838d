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

/** `lookUp`, with its slope along each axis: the three go into `result`. */
export function lookUpWithSlopes({ xs, ys, values }: Table, x: number, y: number, result: Float64Array): void {
  const width = ys.length;
  const row = segment(xs, x);
  const column = segment(ys, y);
  const right = width > 1 ? 1 : 0;
  const down = xs.length > 1 ? width : 0;
  const perX = down ? 1 / (xs[row + 1] - xs[row]) : 0;
  const perY = right ? 1 / (ys[column + 1] - ys[column]) : 0;
  const at = row * width + column;
  const nearRise = values[at + right] - values[at];
  const farRise = values[at + down + right] - values[at + down];
  const across = (y - ys[column]) * perY;
  const along = (x - xs[row]) * perX;
  const near = values[at] + across * nearRise;
  const far = values[at + down] + across * farRise;
  result[0] = near + along * (far - near);
  result[1] = (far - near) * perX;
  result[2] = (nearRise + along * (farRise - nearRise)) * perY;
}
