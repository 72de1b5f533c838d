import { type Merged, otherEnd, RAIL, TOP, Unsupported } from "./network.ts";

/** What a stack-factor method knows of an off device. */
export interface StackFigures {
  /** Amperes when it is alone across the supply. */
  readonly subthreshold: number;
  /** The share of that which is left in a stack of `height` off devices. */
  stackFactor(height: number, hasOnAbove: boolean): number;
}

/** Off devices that act as a stack of `height`, each of which would leak `single` alone. */
interface Branch {
  readonly ends: readonly [number, number];
  readonly height: number;
  readonly single: number;
}

function inSeries(a: Branch, b: Branch, middle: number): Branch {
  const height = a.height + b.height;
  const ends = [otherEnd(a.ends, middle), otherEnd(b.ends, middle)] as const;
  return { ends, height, single: height / (a.height / a.single + b.height / b.single) };
}

/** Sizes add. A taller branch counts for as much of the shorter one as would leak the same. */
function inParallel(a: Branch, b: Branch, factor: (height: number) => number): Branch {
  const height = Math.min(a.height, b.height);
  return { ends: a.ends, height, single: (a.single * factor(a.height) + b.single * factor(b.height)) / factor(height) };
}

/** One step of the reduction, if any is possible. */
function reduceOnce(branches: readonly Branch[], factor: (height: number) => number): Branch[] | undefined {
  const without = (gone: readonly Branch[]): Branch[] => branches.filter((branch) => !gone.includes(branch));
  for (const branch of branches) {
    const twin = branches.find((other) => other !== branch && other.ends.every((end) => branch.ends.includes(end)));
    if (twin) return [...without([branch, twin]), inParallel(branch, twin, factor)];
  }
  for (const node of branches.flatMap(({ ends }) => ends).filter((end) => end > TOP)) {
    const meeting = branches.filter(({ ends }) => ends.includes(node));
    if (meeting.length === 1) return without(meeting);
    if (meeting.length === 2) return [...without(meeting), inSeries(meeting[0], meeting[1], node)];
  }
  return undefined;
}

/** Isub,1 × Sk × s, for off devices that reduce to one stack by series and parallel steps. */
export function stackCurrent({ offs, toRail }: Merged<StackFigures>): number {
  if (toRail[TOP] === Infinity) return 0;
  const hasOnAbove = !offs.some(({ ends }) => ends.includes(TOP));
  const lowest = offs.find(({ groups }) => groups.includes(RAIL)) ?? offs[0];
  const factor = (height: number): number => lowest.data.stackFactor(height, hasOnAbove);
  let branches: Branch[] = offs.map(({ groups, data }) => ({ ends: groups, height: 1, single: data.subthreshold }));
  while (branches.length > 1) {
    const fewer = reduceOnce(branches, factor);
    if (!fewer) throw new Unsupported("has a bridge, and the method takes only series and parallel transistors");
    branches = fewer;
  }
  return branches[0].single * factor(branches[0].height);
}
