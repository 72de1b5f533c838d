import type { Allowance, Hunt } from "./hunt.ts";
import { roundingOf, type Walker } from "./walker.ts";

/**
 * Large-neighbourhood iterative improvement (Alkabani, Massey, Koushanfar and Potkonjak, 2008). It takes the first set
 * of flips that helps, trying the sets of one bit, then of two, and so on up to `scope`. It leaves `walker` at its answer.
 */
export function improve(walker: Walker, scope: number, isOver: () => boolean = () => false): void {
  const { freeCount } = walker.circuit;
  const rounding = roundingOf(walker.costs);
  const flipSome = (count: number, from: number, target: number): boolean => {
    for (let bit = from; bit <= freeCount - count && !isOver(); bit++) {
      walker.flip(bit);
      if (count === 1 ? walker.cost < target : flipSome(count - 1, bit + 1, target)) return true;
      if (count === 1) walker.undo();
      else walker.flip(bit);
    }
    return false;
  };
  for (let count = 1; count <= scope; ) count = flipSome(count, 0, walker.cost - rounding) ? 1 : count + 1;
}

/** The same from one random vector after another. */
export function restartLocally(hunt: Hunt, scope: number, allowance: Allowance): void {
  const { walker } = hunt;
  const isOver = (): boolean => allowance.used(walker.work) >= 1;
  while (!isOver()) {
    walker.set(hunt.randomBits());
    improve(walker, scope, isOver);
    hunt.offer();
  }
}
