import { FROM_SAIF, FROM_VCD } from "../../constraints/activity.ts";
import { Constants } from "../../logic/constants.ts";
import { RecordedNets } from "../../logic/recorded-nets.ts";
import { NONE, type PinId } from "../../netlist/ids.ts";
import type { PowerSubject } from "./subject.ts";

export const ORIGINS = ["user", "vcd", "saif", "constant", "unannotated"] as const;
export type Origin = (typeof ORIGINS)[number];

/** Where each port and connected pin gets its activity. An unannotated one has it by propagation or by default. */
export function pinOrigins({ design, constraints }: PowerSubject): [PinId, Origin][] {
  const { activity } = constraints;
  const { recording, pins } = activity;
  const recorded = recording && new RecordedNets(design, constraints, activity, recording);
  const constants = recorded?.constants ?? new Constants(design, constraints);
  const setNets = new Set(
    [...pins.keys()].flatMap((pin) => (design.pinNet[pin] >= 0 && design.drivesNet(pin) ? [design.pinNet[pin]] : [])),
  );
  const originOf = (pin: PinId): Origin => {
    if (constants.ofPin(pin) !== undefined) return "constant";
    if (pins.has(pin) || setNets.has(design.pinNet[pin])) return "user";
    const origin = recorded?.origin(design.pinNet[pin]);
    return origin === FROM_VCD ? "vcd" : origin === FROM_SAIF ? "saif" : "unannotated";
  };
  return [...design.pinNet.keys()].filter((pin) => design.pinNet[pin] !== NONE).map((pin) => [pin, originOf(pin)]);
}
