import { NONE } from "../netlist/ids.ts";

export const EMPTY_SET = 0;

/** Sorted sets of tags, each stored once: most nodes of a design share a handful. */
export class TagSets {
  private readonly sets: (readonly number[])[] = [[]];
  private readonly ids = new Map<string, number>([["", EMPTY_SET]]);
  private readonly singles: number[] = [];
  private readonly unions = new Map<number, number>();

  members(set: number): readonly number[] {
    return this.sets[set];
  }

  /** `NONE` if the tag is not in the set. */
  positionOf(set: number, tag: number): number {
    const members = this.sets[set];
    let low = 0;
    for (let high = members.length - 1; low < high; ) {
      const middle = (low + high) >> 1;
      if (members[middle] < tag) low = middle + 1;
      else high = middle;
    }
    return members[low] === tag ? low : NONE;
  }

  single(tag: number): number {
    this.singles[tag] ??= this.of([tag]);
    return this.singles[tag];
  }

  of(tags: Iterable<number>): number {
    const members = [...new Set(tags)].sort((a, b) => a - b);
    const key = members.join();
    if (!this.ids.has(key)) this.ids.set(key, this.sets.push(members) - 1);
    return this.ids.get(key) as number;
  }

  union(a: number, b: number): number {
    if (a === EMPTY_SET || a === b) return b;
    const key = a * 2 ** 26 + b;
    if (!this.unions.has(key)) this.unions.set(key, this.of([...this.sets[a], ...this.sets[b]]));
    return this.unions.get(key) as number;
  }
}
