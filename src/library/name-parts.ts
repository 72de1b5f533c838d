/** The name of a flavour that adds nothing to its cells' names. */
const UNMARKED = "base";

/** How many characters all the names share at the start, and then at the end. */
export function commonEnds(names: readonly string[]): [prefix: number, suffix: number] {
  const [first] = names;
  const shortest = Math.min(...names.map((name) => name.length));
  let prefix = 0;
  while (prefix < shortest && names.every((name) => name[prefix] === first[prefix])) prefix++;
  let suffix = 0;
  while (prefix + suffix < shortest && names.every((name) => name.at(-1 - suffix) === first.at(-1 - suffix))) suffix++;
  return [prefix, suffix];
}

function tags(names: readonly string[], widenLeft: boolean, widenRight: boolean): string[] {
  let [prefix, suffix] = commonEnds(names);
  const [first] = names;
  const middles = (): string[] => names.map((name) => name.slice(prefix, name.length - suffix));
  const marked = middles().filter(Boolean);
  if (widenLeft && !marked.every((middle) => middle.startsWith("_"))) {
    while (prefix > 0 && first[prefix - 1] !== "_") prefix--;
  }
  if (widenRight && !marked.every((middle) => middle.endsWith("_"))) {
    while (suffix > 0 && first[first.length - suffix] !== "_") suffix--;
  }
  return middles().map((middle) => middle.replace(/^_+|_+$/g, "") || UNMARKED);
}

/**
 * The part of each name that differs within its family. It is widened to whole words (`lvt`, not `l`) on each side
 * where that takes in nothing of the cell's own name, which would show as more distinct parts.
 */
export function differingParts(families: readonly (readonly string[])[]): string[][] {
  const candidates = [true, false]
    .flatMap((left) => [true, false].map((right) => families.map((names) => tags(names, left, right))))
    .map((parts) => {
      const swallows = parts.some((family, at) => family.some((part) => families[at].includes(part)));
      return { parts, distinct: swallows ? Number.POSITIVE_INFINITY : new Set(parts.flat()).size };
    });
  return candidates.reduce((best, next) => (next.distinct < best.distinct ? next : best)).parts;
}
