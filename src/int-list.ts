/** A growing list of integers, kept off the JavaScript heap. */
export class IntList {
  length = 0;
  items: Int32Array = new Int32Array(16);

  push(value: number): void {
    if (this.length === this.items.length) {
      const larger = new Int32Array(this.length * 2);
      larger.set(this.items);
      this.items = larger;
    }
    this.items[this.length++] = value;
  }

  toArray(): Int32Array {
    return this.items.slice(0, this.length);
  }
}

/** Compressed rows: row `r` is `items[first[r]]` up to `items[first[r + 1]]`. */
export interface Rows {
  readonly first: Int32Array;
  readonly items: Int32Array;
}

/** Sorts the indices of `rowOf` into the rows it names, keeping their order. A negative row is none. */
export function groupIndices(rowOf: Int32Array, rowCount: number): Rows {
  const first = new Int32Array(rowCount + 1);
  for (let index = 0; index < rowOf.length; index++) if (rowOf[index] >= 0) first[rowOf[index] + 1]++;
  for (let row = 0; row < rowCount; row++) first[row + 1] += first[row];
  const items = new Int32Array(first[rowCount]);
  const next = first.slice();
  for (let index = 0; index < rowOf.length; index++) if (rowOf[index] >= 0) items[next[rowOf[index]]++] = index;
  return { first, items };
}

export function rowItems({ first, items }: Rows, row: number): Int32Array {
  return items.subarray(first[row], first[row + 1]);
}
