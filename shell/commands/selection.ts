import type { Clock, Selection } from "../../src/constraints/constraints.ts";
import { InputError } from "../../src/errors.ts";
import { MODES, quadIndex, TRANSITIONS } from "../../src/library/library.ts";
import { type Arguments, flag, optional, required, type ValueType } from "../declare/command.ts";
import { text } from "../declare/value-types.ts";
import { resolve } from "../objects/resolve.ts";

export const comment = optional(text("TEXT"), "Has no effect.");

/** A port or a pin stands for the clocks defined there. */
export const clockList: ValueType<Clock[]> = {
  label: "CLOCKS",
  parse: (value, context) =>
    resolve(value, ["clock", "port", "pin"], context, "warn").flatMap((object) => {
      if (object.kind === "clock") return object.target;
      const found = context.linked.constraints.clocks.filter(({ sources }) =>
        sources.includes(object.target as number),
      );
      if (found.length > 0) return found;
      throw new InputError(`no clock is defined at ${object}, and setting this on other pins is not supported`);
    }),
};

export const clocks = required(clockList, "The clocks, or their sources.");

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
