import type { Selection } from "../../src/constraints/constraints.ts";
import { MODES, quadIndex, TRANSITIONS } from "../../src/library/library.ts";
import { type Arguments, flag } from "../declare/command.ts";

/** The flags by which a constraint picks modes and transitions. */
export const SELECTION_FLAGS = {
  min: flag("For hold only."),
  max: flag("For setup only."),
  rise: flag("For rising transitions only."),
  fall: flag("For falling transitions only."),
};

/** Neither flag of a pair means both. */
export function chosen<T>(items: readonly T[], first: boolean, second: boolean): T[] {
  return items.filter((_, at) => first === second || (at === 0 ? first : second));
}

export function selectionOf({ max, min, rise, fall }: Arguments<typeof SELECTION_FLAGS>): Selection {
  return chosen(MODES, max, min).flatMap((mode) =>
    chosen(TRANSITIONS, rise, fall).map((edge) => quadIndex(mode, edge)),
  );
}
