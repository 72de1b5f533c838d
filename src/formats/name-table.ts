import { IntList } from "../int-list.ts";

/** Interns names straight from a file's bytes, so that a repeated name costs no allocation. */
export class NameTable {
  readonly names: string[] = [];
  /** Where each name starts and ends in the file. */
  private readonly spans = new IntList();
  /** Open addressing. A slot is two entries, a hash and an id plus one, so that a miss reads nothing else. */
  private slots = new Int32Array(2048);

  constructor(private readonly bytes: Buffer) {}

  intern(start: number, end: number): number {
    const { bytes, slots } = this;
    let hash = 0x811c9dc5 | 0;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
    hash ^= hash >>> 15;
    const mask = slots.length - 2;
    let slot = hash & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      const id = slots[slot + 1] - 1;
      if (slots[slot] === hash && this.spells(id, start, end)) return id;
    }
    slots[slot] = hash;
    slots[slot + 1] = this.names.length + 1;
    return this.add(start, end);
  }

  private spells(id: number, start: number, end: number): boolean {
    const { bytes } = this;
    const { items } = this.spans;
    // Offsets past 2 GB wrap in the list.
    const shift = (items[2 * id] >>> 0) - start;
    if (items[2 * id + 1] >>> 0 !== end + shift) return false;
    for (let at = start; at < end; at++) if (bytes[at] !== bytes[at + shift]) return false;
    return true;
  }

  private add(start: number, end: number): number {
    this.spans.push(start);
    this.spans.push(end);
    const name = this.bytes.toString(undefined, start, end);
    const count = this.names.push(name.includes("\ufffd") ? this.bytes.toString("latin1", start, end) : name);
    if (count * 4 > this.slots.length) this.grow();
    return count - 1;
  }

  private grow(): void {
    const old = this.slots;
    const slots = new Int32Array(old.length * 2);
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = old[from] & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
  }
}
