import { InputError } from "../errors.ts";
import type { LibCell } from "../library/library.ts";
import type { InstanceId } from "../netlist/ids.ts";
import type { Linked } from "../workspace.ts";
import { fitLength, type Speed, STEADY, total } from "./process.ts";
import type { SourcedGroup } from "./sources.ts";

/** The fast and slow corners are taken to lie this many sigmas of length from the typical one. */
export const CORNER_SIGMAS = 3;

function conditionsOf({ library: { source } }: LibCell): string {
  const chosen = source
    .children("operating_conditions")
    .find(({ name }) => name === source.text("default_operating_conditions"));
  const [volts, degrees] = ["voltage", "temperature"].map((key) => chosen?.number(key) ?? source.number(`nom_${key}`));
  return `${volts ?? "unstated"} V and ${degrees ?? "unstated"} °C`;
}

/** A difference in voltage or temperature would pass for one in process. */
export function checkCorners(corners: readonly Linked[], instances: readonly InstanceId[]): void {
  for (const instance of instances) {
    const conditions = corners.map(({ design }) => conditionsOf(design.cellOf(instance)));
    if (new Set(conditions).size === 1) continue;
    const each = corners.map(({ corner }, at) => `${corner} is at ${conditions[at]}`).join(", ");
    throw new InputError(`the corners must differ in process alone, but ${each}`);
  }
}

/** One cell's instances, from their watts at the fast, typical and slow corners. Thresholds move with length there. */
export function cornerGroup(
  cell: LibCell,
  instances: readonly InstanceId[],
  byCorner: readonly Float64Array[],
  lengthSigma: number,
): SourcedGroup {
  const watts = byCorner.map((all) => Float64Array.from(instances, (instance) => all[instance]));
  const sums = watts.map(total);
  const leaks = sums.map((sum) => sum > 0);
  if (new Set(leaks).size > 1) throw new InputError(`${cell.name} leaks at some of the corners but not at all of them`);
  const sensitivity = leaks[0] ? { ...STEADY, ...fitLength(sums, CORNER_SIGMAS * lengthSigma) } : STEADY;
  return { origin: "corners", currents: [{ sensitivity, watts: watts[1] }] };
}

export function cornerSpeed([fast, nominal, slow]: readonly number[], lengthSigma: number): Speed {
  if (!(fast < nominal && nominal < slow)) {
    throw new InputError(
      "the corners must be fast, typical and slow in that order, but their shortest periods are not",
    );
  }
  const reach = CORNER_SIGMAS * lengthSigma;
  return { nominal, fastSlope: (1 - fast / nominal) / reach, slowSlope: (slow / nominal - 1) / reach };
}
