/** Cells and their leakage, in all and by threshold. */
export class Tally {
  count = 0;
  leakage = 0;
  private readonly parts = new Map<string, { count: number; leakage: number }>();

  add(vt: string, leakage: number, count = 1): void {
    const part = this.of(vt);
    this.parts.set(vt, part);
    part.count += count;
    part.leakage += leakage;
    this.count += count;
    this.leakage += leakage;
  }

  include(other: Tally): void {
    for (const [vt, { leakage, count }] of other.parts) this.add(vt, leakage, count);
  }

  of(vt: string): { count: number; leakage: number } {
    return this.parts.get(vt) ?? { count: 0, leakage: 0 };
  }

  split(figure: "count" | "leakage", vts: readonly string[]): [vt: string, amount: number][] {
    return vts.map((vt) => [vt, this.of(vt)[figure]]);
  }
}

export function tallyOf(vt: readonly string[], leakage: readonly number[]): Tally {
  const tally = new Tally();
  for (let at = 0; at < vt.length; at++) tally.add(vt[at], leakage[at]);
  return tally;
}

export function sumOf(parts: readonly { readonly tally: Tally }[]): Tally {
  const sum = new Tally();
  for (const { tally } of parts) sum.include(tally);
  return sum;
}

export function shareOf(part: number, whole: number): number {
  return whole ? part / whole : 0;
}
