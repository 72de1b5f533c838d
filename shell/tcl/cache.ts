const MOST_ENTRIES = 1000;
const LONGEST_KEY = 10_000;

/** Remembers what `make` gave for recent keys. */
export function cached<T>(make: (key: string) => T): (key: string) => T {
  const known = new Map<string, T>();
  return (key) => {
    let made = known.get(key);
    if (made === undefined) {
      if (known.size >= MOST_ENTRIES) known.clear();
      made = make(key);
      if (key.length <= LONGEST_KEY) known.set(key, made);
    }
    return made;
  };
}

/** The engine's single copy of a name, as it keeps for property keys. Maps compare those by address. */
export const interned = cached((name) => Object.keys({ [name]: 0 })[0]);
