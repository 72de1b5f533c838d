import { type Activity, EVEN_ACTIVITY } from "../constraints/activity.ts";
import type { Constraints } from "../constraints/constraints.ts";
import { InputError, listSome } from "../errors.ts";
import type { Design } from "../netlist/design.ts";
import type { PinId } from "../netlist/ids.ts";

/** Values of input ports and, where wanted, of registers' outputs. */
export type Vector = ReadonlyMap<PinId, 0 | 1>;

/** A vector as probabilities of 0 and 1. It must name each input that matters, but clocks may be left to stop low. */
export function vectorActivity(design: Design, constraints: Constraints, vector: Vector): Activity {
  for (const [pin, value] of vector) {
    const settable =
      design.drivesNet(pin) && (design.isPort(pin) || design.cellOf(design.pinInstance[pin]).storage.length > 0);
    if (!settable) throw new InputError(`${design.pinName(pin)} is neither an input port nor a register's output`);
    if (constraints.caseValues.get(pin) === 1 - value) {
      throw new InputError(
        `the vector sets ${design.pinName(pin)} to ${value}, but set_case_analysis holds it at ${1 - value}`,
      );
    }
  }
  const clockSources = constraints.clocks.flatMap(({ sources }) => sources.filter((pin) => design.isPort(pin)));
  const pins = new Map([...clockSources.map((pin) => [pin, 0] as const), ...vector]);
  const { first, items } = design.netPins;
  const missing = design.ports.filter(({ direction }, port) => {
    const reachesCell = !design.isPort(items[first[design.pinNet[port] + 1] - 1]);
    return direction === "input" && reachesCell && !pins.has(port) && !constraints.caseValues.has(port);
  });
  if (missing.length > 0) {
    const wayOut = "Name every input, or hold some with set_case_analysis and average over the rest.";
    throw new InputError(`the vector has no value for ${listSome(missing.map(({ name }) => name))}. ${wayOut}`);
  }
  return { ...EVEN_ACTIVITY, inputs: { duty: 0 }, pins: new Map([...pins].map(([pin, duty]) => [pin, { duty }])) };
}
