/** A map whose keys are all known, but whose values are made when first asked for. */
export class LazyMap<V> implements ReadonlyMap<string, V> {
  private readonly makers = new Map<string, () => V>();

  /** If `make` throws, it is tried again the next time. */
  define(key: string, make: () => V): void {
    let value: V | undefined;
    this.makers.set(key, () => {
      value ??= make();
      return value;
    });
  }

  delete(key: string): void {
    this.makers.delete(key);
  }

  get size(): number {
    return this.makers.size;
  }

  has(key: string): boolean {
    return this.makers.has(key);
  }

  get(key: string): V | undefined {
    return this.makers.get(key)?.();
  }

  keys(): MapIterator<string> {
    return this.makers.keys();
  }

  *values(): MapIterator<V> {
    for (const make of this.makers.values()) yield make();
  }

  *entries(): MapIterator<[string, V]> {
    for (const [key, make] of this.makers) yield [key, make()];
  }

  [Symbol.iterator](): MapIterator<[string, V]> {
    return this.entries();
  }

  forEach(visit: (value: V, key: string, map: this) => void): void {
    for (const [key, value] of this) visit(value, key, this);
  }
}
