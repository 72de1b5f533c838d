import { IntList } from "../../int-list.ts";

/**
 * Distinct name ids in the order they came, found again without hashing.
 * A position counts only if the list has that name there, so clearing costs nothing, however many names the file has.
 */
export class NameList {
  private readonly names = new IntList();
  private positions = new Int32Array(1024);

  get length(): number {
    return this.names.length;
  }

  positionOf(name: number): number | undefined {
    const position = name < this.positions.length ? this.positions[name] : 0;
    return position < this.names.length && this.names.items[position] === name ? position : undefined;
  }

  push(name: number): void {
    if (name >= this.positions.length) {
      const larger = new Int32Array(name * 2);
      larger.set(this.positions);
      this.positions = larger;
    }
    this.positions[name] = this.names.length;
    this.names.push(name);
  }

  /** Gives the names and empties the list for the next module. */
  take(): Int32Array {
    const names = this.names.toArray();
    this.names.length = 0;
    return names;
  }
}
