import { type GateList, HIGH, isConstant, isInverted, LOW, not, type Signal, type Word } from "./gate-list.ts";

/** A bit to be added, and roughly how many gates lie before it. */
interface Addend {
  readonly signal: Signal;
  readonly depth: number;
}

/** The sum and the carry. `c` has the shortest way through. */
function fullAdder(list: GateList, a: Signal, b: Signal, c: Signal): Signal[] {
  // A full adder of complements gives complements, which saves inverters.
  const flips = [a, b, c].filter(isInverted).length >= 2 && ![a, b, c].some(isConstant);
  if (flips) return fullAdder(list, not(a), not(b), not(c)).map(not);
  const half = list.xor(a, b);
  const carry = a === HIGH ? list.or(b, c) : list.or(list.and(a, b), list.and(half, c));
  return [list.xor(half, c), carry];
}

/** Adds the bits of each weight, earliest first. Two rows make a ripple adder, and more a carry-save array. */
function sumOf(list: GateList, columns: readonly (readonly Signal[])[]): Word {
  let carries: Addend[] = [];
  return columns.map((column) => {
    const addends = [...column.map((signal) => ({ signal, depth: isConstant(signal) ? -1 : 0 })), ...carries].filter(
      ({ signal }) => signal !== LOW,
    );
    carries = [];
    if (addends.length % 2 === 0) addends.push({ signal: LOW, depth: -2 });
    while (addends.length > 1) {
      const [a, b, c] = addends.sort((one, other) => one.depth - other.depth).splice(0, 3);
      const [sum, carry] = fullAdder(list, a.signal, b.signal, c.signal);
      const depth = Math.max(b.depth + 1, c.depth);
      addends.push({ signal: sum, depth: depth + 1 });
      carries.push({ signal: carry, depth: depth + 0.7 });
    }
    return addends[0].signal;
  });
}

export function adder(list: GateList, a: Word, b: Word, subtracts: Signal): Word {
  const columns = a.map((bit, at) => [bit, list.xor(b[at], subtracts), at === 0 ? subtracts : LOW]);
  return sumOf(list, columns);
}

/** The low half of the product. */
export function multiplier(list: GateList, a: Word, b: Word): Word {
  const columns = a.map((_, weight) => b.slice(0, weight + 1).map((bit, row) => list.and(a[weight - row], bit)));
  return sumOf(list, columns);
}

export interface Choice {
  readonly select: Signal;
  readonly word: Word;
}

/** Exactly one select must be high. A word that is not selected cannot disturb the result, even while it changes. */
export function multiplexer(list: GateList, choices: readonly Choice[]): Word {
  // One inverter on a select saves one on each bit.
  const upright = (select: Signal): Signal => (isConstant(select) ? select : 2 * list.netOf(select));
  return choices[0].word.map((first, bit) => {
    if (choices.every(({ word }) => word[bit] === first)) return first;
    const ones = choices.filter(({ word }) => word[bit] === HIGH).map(({ select }) => select);
    const varying = choices.filter(({ word }) => !isConstant(word[bit]));
    return list.or(list.anyOf(varying.map(({ select, word }) => [upright(select), word[bit]])), list.or(...ones));
  });
}
