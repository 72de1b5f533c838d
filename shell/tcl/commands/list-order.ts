import { asIndex, asNumber, asWideInteger, peekList } from "../convert.ts";
import { TclError } from "../errors.ts";
import { asString, type Value } from "../values.ts";

export type Order = "-ascii" | "-dictionary" | "-integer" | "-real";
export type Key = string | number | bigint;

const DIGITS = /0*(\d+)/y;

function digitsAt(text: string, at: number): RegExpExecArray | null {
  if (!(text[at] >= "0" && text[at] <= "9")) return null;
  DIGITS.lastIndex = at;
  return DIGITS.exec(text);
}

function compareKeys(a: Key, b: Key): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Numbers inside the text compare as numbers. Case and leading zeros only break ties. */
function compareDictionary(a: string, b: string): number {
  let tieBreak = 0;
  let [i, j] = [0, 0];
  while (i < a.length && j < b.length) {
    const left = digitsAt(a, i);
    const right = left && digitsAt(b, j);
    if (left && right) {
      const order = left[1].length - right[1].length || compareKeys(left[1], right[1]);
      if (order) return order;
      tieBreak ||= left[0].length - right[0].length;
      i += left[0].length;
      j += right[0].length;
    } else if (a[i++] !== b[j++]) {
      const order = compareKeys(a[i - 1].toLowerCase(), b[j - 1].toLowerCase());
      if (order) return order;
      tieBreak ||= compareKeys(a[i - 1], b[j - 1]);
    }
  }
  return a.length - i - (b.length - j) || tieBreak;
}

/** How `lsort` and `lsearch` turn an element into a key, and how keys compare. */
export function ordering(order: Order, ignoreCase: boolean): [(value: Value) => Key, (a: Key, b: Key) => number] {
  if (order === "-integer") return [asWideInteger, compareKeys];
  if (order === "-real") return [asNumber, compareKeys];
  if (order === "-dictionary") return [asString, (a, b) => compareDictionary(a as string, b as string)];
  return [ignoreCase ? (value) => asString(value).toLowerCase() : asString, compareKeys];
}

/** The part of `element` that an `-index` option selects. Its resolved indices are added to `found`. */
export function selectPart(element: Value, path: readonly Value[], found?: Value[]): Value {
  let part = element;
  for (const word of path) {
    const items = peekList(part);
    const index = asIndex(word, items.length - 1);
    if (items[index] === undefined) throw new TclError(`element ${index} missing from sublist "${asString(part)}"`);
    found?.push(index);
    part = items[index];
  }
  return part;
}

export function readIndexOption(word: Value): readonly Value[] {
  const path = [...peekList(word)];
  const far = 2 ** 31;
  for (const index of path) {
    const position = asIndex(index, far);
    if (position < 0 || position > far)
      throw new TclError(`index "${asString(index)}" cannot select an element from any list`);
  }
  return path;
}
