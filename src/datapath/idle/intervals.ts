import type { Dataflow, Operator, ValueId } from "../../formats/dataflow/dataflow.ts";

/** Both ends are included. One that wraps has an end of 2^width or more. */
export type Interval = readonly [low: bigint, high: bigint];
export type Pair = readonly [bigint, bigint];
/** A unit leaks little for every pair of operands in one of its boxes. */
export type Box = readonly [Interval, Interval];

export function combine(operator: Operator, [a, b]: Interval, [c, d]: Interval, width: number): Interval {
  const [low, high] = operator === "+" ? [a + c, b + d] : operator === "-" ? [a - d, b - c] : [a * c, b * d];
  const size = 1n << BigInt(width);
  if (high - low >= size - 1n) return [0n, size - 1n];
  const start = BigInt.asUintN(width, low);
  return [start, start + high - low];
}

const contains = (outer: Interval, inner: Interval): boolean => outer[0] <= inner[0] && inner[1] <= outer[1];

/** Joins boxes that are next to each other along one operand and alike in the other. */
function joined(boxes: readonly Box[], along: 0 | 1): Box[] {
  const merged: Box[] = [];
  const endingAt = new Map<string, number>();
  for (const box of boxes.toSorted((a, b) => Number(a[along][0] - b[along][0]))) {
    const [low, high] = box[along];
    const at = endingAt.get(`${box[1 - along]} ${low - 1n}`) ?? merged.length;
    const run: Interval = [merged[at]?.[along][0] ?? low, high];
    merged[at] = along === 0 ? [run, box[1]] : [box[0], run];
    endingAt.set(`${box[1 - along]} ${high}`, at);
  }
  return merged;
}

/** Boxes that hold exactly these pairs. */
export function boxesOf(pairs: readonly Pair[]): Box[] {
  const points = pairs.map(
    ([a, b]): Box => [
      [a, a],
      [b, b],
    ],
  );
  return joined(joined(points, 1), 0);
}

/** Two values that a unit is left with, and where they would have to lie. */
export interface Demand {
  readonly operands: readonly ValueId[];
  readonly boxes: readonly Box[];
}

export interface Propagation {
  /** By value. Missing for one that no demand depends on. */
  readonly intervals: readonly (Interval | undefined)[];
  /** The demands that no choice was found for. Only a forced operand would meet them. */
  readonly controlPoints: readonly Demand[];
}

export interface Chooser {
  box(boxes: readonly Box[]): Box;
  /** For an input that is needed before any box has fixed it. */
  value(): bigint;
}

/**
 * Pendyala and Katkoori's interval propagation. Each input is fixed once, by the first unit that reads it, and
 * any other operand must lie wholly within a box.
 */
export function propagate(graph: Dataflow, demands: readonly Demand[], choose: Chooser): Propagation {
  const { operations, inputs, constants, width } = graph;
  const point = (value: bigint): Interval => [value, value];
  const intervals = [...[...operations, ...inputs].map((): Interval | undefined => undefined), ...constants.map(point)];
  const settle = (value: ValueId): Interval => {
    const { operator, operands } = operations[value] ?? {};
    intervals[value] ??= operands
      ? combine(operator, settle(operands[0]), settle(operands[1]), width)
      : point(choose.value());
    return intervals[value];
  };
  const depthOf = ({ operands }: Demand): number => Math.max(-1, ...operands.filter((at) => at < operations.length));
  const isMet = ({ operands, boxes }: Demand): boolean => {
    for (const value of operands) if (value < operations.length) settle(value);
    const fits = (box: Box): boolean => operands.every((at, side) => contains(box[side], intervals[at] ?? box[side]));
    const fitting = boxes.filter(fits);
    if (fitting.length === 0) return false;
    const box = choose.box(fitting);
    for (const [side, value] of operands.entries()) intervals[value] ??= box[side];
    return fits(box);
  };
  const controlPoints = demands.toSorted((a, b) => depthOf(a) - depthOf(b)).filter((demand) => !isMet(demand));
  return { intervals, controlPoints };
}
