/** Interns names straight from a file's bytes, so that a repeated name costs no allocation. */
export class NameTable {
  readonly names: string[] = [];
  private readonly starts: number[] = [];
  private readonly lengths: number[] = [];
  private readonly hashes: number[] = [];
  /** Open addressing; a slot holds an id plus one. */
  private slots = new Int32Array(1024);

  constructor(private readonly bytes: Buffer) {}

  intern(start: number, end: number): number {
    const { bytes, slots } = this;
    let hash = 0x811c9dc5 | 0;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
    hash = (hash ^ (hash >>> 15)) & 0x3fffffff;
    const mask = slots.length - 1;
    let slot = hash & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const id = slots[slot] - 1;
      if (this.hashes[id] === hash && this.spells(id, start, end)) return id;
    }
    const id = this.names.push(bytes.toString("utf8", start, end)) - 1;
    this.starts.push(start);
    this.lengths.push(end - start);
    this.hashes.push(hash);
    slots[slot] = id + 1;
    if (id * 2 > mask) this.grow();
    return id;
  }

  private spells(id: number, start: number, end: number): boolean {
    if (this.lengths[id] !== end - start) return false;
    const shift = this.starts[id] - start;
    for (let at = start; at < end; at++) if (this.bytes[at] !== this.bytes[at + shift]) return false;
    return true;
  }

  private grow(): void {
    const slots = new Int32Array(this.slots.length * 4);
    const mask = slots.length - 1;
    for (let id = 0; id < this.hashes.length; id++) {
      let slot = this.hashes[id] & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = id + 1;
    }
    this.slots = slots;
  }
}
