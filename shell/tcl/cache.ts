const MOST_ENTRIES = 1000;

/** Remembers what `make` gave for recent keys. */
export function cached<T>(make: (key: string) => T): (key: string) => T {
  const known = new Map<string, T>();
  return (key) => {
    let made = known.get(key);
    if (made === undefined) {
      if (known.size >= MOST_ENTRIES) known.clear();
      made = make(key);
      known.set(key, made);
    }
    return made;
  };
}
