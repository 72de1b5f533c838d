import type { Choices, Problem } from "../problem.ts";

/** What each variant costs the search, in watts: a free cell's are from `first[cell]`. A forbidden one's is infinite. */
export class Costs {
  readonly first: Int32Array;
  readonly watts: Float64Array;

  constructor({ cells }: Problem) {
    this.first = new Int32Array(cells.length + 1);
    cells.forEach(({ variants }, cell) => {
      this.first[cell + 1] = this.first[cell] + variants.length;
    });
    this.watts = Float64Array.from(cells.flatMap(({ watts }) => watts));
  }

  of(cell: number, variant: number): number {
    return this.watts[this.first[cell] + variant];
  }

  total(choices: Choices): number {
    let sum = 0;
    for (let cell = 0; cell < choices.length; cell++) sum += this.watts[this.first[cell] + choices[cell]];
    return sum;
  }
}
