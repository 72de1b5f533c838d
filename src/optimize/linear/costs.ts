import type { Problem } from "../problem.ts";

/** A discouraged variant costs this many usual steps more, so it is taken only where timing needs it. */
const DISCOURAGEMENT = 100;

/** What each variant costs the search, in watts: a free cell's are from `first[cell]`. A forbidden one's is infinite. */
export class Costs {
  readonly first: Int32Array;
  readonly watts: Float64Array;
  /** The mean range of a cell's watts: the scale of temperatures and penalties. */
  readonly usualStep: number;
  /** Watts added to every variant at the fastest threshold, to keep their number under the cap. */
  fastPrice = 0;
  private readonly restriction: Float64Array;

  constructor(private readonly problem: Problem) {
    const { cells } = problem;
    this.first = new Int32Array(cells.length + 1);
    cells.forEach(({ variants }, cell) => {
      this.first[cell + 1] = this.first[cell] + variants.length;
    });
    this.watts = Float64Array.from(cells.flatMap(({ watts }) => watts));
    this.restriction = new Float64Array(this.watts.length);
    const range = cells.reduce((sum, { watts }) => sum + Math.max(...watts) - Math.min(...watts), 0);
    // If no choice changes the leakage, any scale will do.
    this.usualStep = range / cells.length || 1;
  }

  of(cell: number, variant: number): number {
    return this.watts[this.first[cell] + variant];
  }

  countOf(cell: number): number {
    return this.first[cell + 1] - this.first[cell];
  }

  /** False if it was restricted as much already. */
  restrict(cell: number, variant: number, how: "forbid" | "discourage"): boolean {
    const at = this.first[cell] + variant;
    const extra = how === "forbid" ? Infinity : DISCOURAGEMENT * this.usualStep;
    if (this.restriction[at] >= extra) return false;
    this.restriction[at] = extra;
    this.refresh(cell, variant);
    return true;
  }

  isRestricted(cell: number, variant: number): boolean {
    return this.restriction[this.first[cell] + variant] > 0;
  }

  liftRestrictions(): void {
    this.restriction.fill(0);
    this.problem.cells.forEach(({ variants }, cell) => {
      for (const variant of variants.keys()) this.refresh(cell, variant);
    });
  }

  setFastPrice(price: number): void {
    this.fastPrice = price;
    this.problem.guards.fastVariant.forEach((variant, cell) => {
      if (variant >= 0) this.refresh(cell, variant);
    });
  }

  private refresh(cell: number, variant: number): void {
    const { cells, guards } = this.problem;
    const at = this.first[cell] + variant;
    const price = guards.fastVariant[cell] === variant ? this.fastPrice : 0;
    this.watts[at] = cells[cell].watts[variant] + this.restriction[at] + price;
  }
}
