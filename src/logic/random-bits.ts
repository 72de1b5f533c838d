const PROBABILITY_BITS = 20;

/** Seeded random words, for 32 trials at a time. The generator is SplitMix32. */
export class RandomBits {
  constructor(private state: number) {}

  /** Each bit is 1 with the given probability: one fair word per binary digit of it, lowest digit first. */
  word(probability: number): number {
    let digits = Math.round(probability * 2 ** PROBABILITY_BITS);
    if (digits === 0) return 0;
    if (digits === 2 ** PROBABILITY_BITS) return -1;
    let place = 31 - Math.clz32(digits & -digits);
    let word = 0;
    for (digits >>= place; place < PROBABILITY_BITS; place++, digits >>= 1) {
      word = digits & 1 ? word | this.fairWord() : word & this.fairWord();
    }
    return word;
  }

  /** From 0 up to 1. */
  fraction(): number {
    return (this.fairWord() >>> 0) / 2 ** 32;
  }

  private fairWord(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return mixed ^ (mixed >>> 15);
  }
}
