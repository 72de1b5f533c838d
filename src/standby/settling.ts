import { RandomBits } from "../logic/random-bits.ts";
import { type Definitions, UNKNOWN } from "./definitions.ts";

/** Signals to visit in all, so that a big design gets fewer trials. */
const WORK = 1_000_000;
const MOST_TRIALS = 24;
const FEWEST_TRIALS = 4;

/**
 * A few inputs, such as a reset or a load, with the levels at which they open the loops through registers.
 * With those held, the other inputs decide what the registers come to rest at. Their levels are `given`, or tried at random.
 */
export function settlingInputs(
  definitions: Definitions,
  poll: () => void,
  given?: Map<number, number>,
): Map<number, number> {
  const { chosen, all, network } = definitions;
  const inLoops = (held: ReadonlyMap<number, number>): number => {
    poll();
    return definitions.order(definitions.constants(held)).waitedOnLoops;
  };
  const atFirst = network.clocked.length === 0 ? 0 : inLoops(new Map());
  if (atFirst === 0) return new Map();

  const trials = given ? 1 : Math.max(FEWEST_TRIALS, Math.min(MOST_TRIALS, WORK / all.length / 4));
  const random = new RandomBits(1);
  let [held, fewest] = [new Map<number, number>(), atFirst];
  for (let trial = 0; trial < trials && fewest > 0; trial++) {
    poll();
    const levels = given ?? new Map(chosen.map((signal) => [signal, trial < 2 ? trial : random.word(0.5) & 1]));
    const values = definitions.constants(levels);
    const left = network.clocked.filter((signal) => values[signal] === UNKNOWN).length;
    if (left < fewest) [held, fewest] = [levels, left];
  }
  if (held.size === 0) return held;

  const allowed = inLoops(held);
  const groups = [chosen];
  for (let at = 0; at < groups.length && at < WORK / all.length; at++) {
    const [group, rest] = [groups[at], new Map(held)];
    for (const signal of group) rest.delete(signal);
    if (at > 0 && inLoops(rest) <= allowed) held = rest;
    else if (group.length > 1) groups.push(group.slice(0, group.length >> 1), group.slice(group.length >> 1));
  }
  return held;
}
