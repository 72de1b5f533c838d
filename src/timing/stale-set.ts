import { NONE } from "../netlist/ids.ts";

/** Indices waiting for an update, taken in order. One bit each, so even a million are scanned in microseconds. */
export class StaleSet {
  private readonly words: Int32Array;
  private lowest = 0;
  private highest = -1;

  constructor(
    private readonly size: number,
    full = true,
  ) {
    this.words = new Int32Array((size + 31) >> 5);
    if (full) this.addAll();
  }

  count(): number {
    let count = 0;
    for (let word = this.lowest; word <= this.highest; word++) {
      for (let bits = this.words[word]; bits !== 0; bits &= bits - 1) count++;
    }
    return count;
  }

  addAll(): void {
    this.words.fill(-1);
    if (this.size & 31) this.words[this.words.length - 1] = ~(-1 << (this.size & 31));
    this.lowest = 0;
    this.highest = this.words.length - 1;
  }

  add(index: number): void {
    const word = index >> 5;
    this.words[word] |= 1 << (index & 31);
    if (this.lowest > this.highest) this.lowest = this.highest = word;
    else if (word < this.lowest) this.lowest = word;
    else if (word > this.highest) this.highest = word;
  }

  has(index: number): boolean {
    return (this.words[index >> 5] & (1 << (index & 31))) !== 0;
  }

  delete(index: number): void {
    this.take(index >> 5, index & 31);
  }

  /** `NONE` when empty. */
  takeLowest(): number {
    for (; this.lowest <= this.highest; this.lowest++) {
      const bits = this.words[this.lowest];
      if (bits !== 0) return this.take(this.lowest, 31 - Math.clz32(bits & -bits));
    }
    return NONE;
  }

  takeHighest(): number {
    for (; this.lowest <= this.highest; this.highest--) {
      const bits = this.words[this.highest];
      if (bits !== 0) return this.take(this.highest, 31 - Math.clz32(bits));
    }
    return NONE;
  }

  private take(word: number, bit: number): number {
    this.words[word] &= ~(1 << bit);
    return word * 32 + bit;
  }
}

/** Copies fresh values over old ones. True if any differed, and so what depends on them is stale. */
export function storeIfChanged(fresh: Float64Array, count: number, into: Float64Array, start: number): boolean {
  let changed = false;
  for (let at = 0; at < count; at++) {
    changed ||= into[start + at] !== fresh[at];
    into[start + at] = fresh[at];
  }
  return changed;
}
