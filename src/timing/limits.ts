import type { LimitKind } from "../constraints/rules.ts";
import { rowItems } from "../int-list.ts";
import type { LibPin, Transition } from "../library/library.ts";
import { NONE, type PinId } from "../netlist/ids.ts";
import type { Analysis } from "./analysis.ts";
import type { TimingModel } from "./timing-model.ts";

export interface LimitCheck {
  readonly pin: PinId;
  readonly limit: number;
  readonly value: number;
  readonly slack: number;
}

const LIBRARY_LIMITS = new WeakMap<LibPin, Partial<Record<LimitKind, number>>>();

function libraryLimit({ design }: TimingModel, kind: LimitKind, pin: PinId): number {
  if (design.isPort(pin)) return Infinity;
  const libPin = design.libPinOf(pin);
  const known = LIBRARY_LIMITS.get(libPin);
  if (known?.[kind] !== undefined) return known[kind];
  const { library } = design.cellOf(design.pinInstance[pin]);
  const inherited = design.drivesNet(pin) ? library.source.number(`default_max_${kind}`) : undefined;
  const unit = { transition: library.units.time, capacitance: library.units.capacitance, fanout: 1 }[kind];
  const limit = (libPin.source.number(`max_${kind}`) ?? inherited ?? 0) * unit || Infinity;
  LIBRARY_LIMITS.set(libPin, { ...known, [kind]: limit });
  return limit;
}

function limitAt(model: TimingModel, kind: LimitKind, pin: PinId): number {
  const { constraints, graph, tags } = model;
  const node = graph.pinNode[pin];
  let least = libraryLimit(model, kind, pin);
  for (const { kind: limited, port, clock, value } of constraints.rules.limits) {
    let applies = limited === kind && (port === undefined || port === pin);
    if (applies && clock) {
      applies = false;
      for (let slot = tags.firstSlot[node]; slot < tags.firstSlot[node + 1]; slot++)
        applies ||= tags.tags[tags.tagAt(node, slot)].clock === clock;
    }
    if (applies) least = Math.min(least, value);
  }
  return least;
}

function fanoutOf({ design }: TimingModel, driver: PinId): number {
  const loads = [...rowItems(design.netPins, design.pinNet[driver])].filter(
    (pin) => !design.isPort(pin) && !design.drivesNet(pin),
  );
  const weight = (pin: PinId): number =>
    design.libPinOf(pin).source.number("fanout_load") ??
    design.cellOf(design.pinInstance[pin]).library.source.number("default_fanout_load") ??
    0;
  return loads.reduce((sum, pin) => sum + weight(pin), 0);
}

/** Nothing if the pin has no limit of this kind. An ideal clock's tree is not real yet, so has none. */
export function checkLimit({ model, arrivals }: Analysis, kind: LimitKind, pin: PinId): LimitCheck | undefined {
  const { design, graph, clocks, live } = model;
  if (design.pinNet[pin] === NONE || (kind !== "transition" && !design.drivesNet(pin))) return undefined;
  const node = graph.pinNode[pin];
  if (clocks.events(node).some(({ clock }) => !clock.propagated) || live.isStopped(pin)) return undefined;
  const limit = limitAt(model, kind, pin);
  if (limit === Infinity) return undefined;
  arrivals.update();
  const { delays } = arrivals;
  const measure = (to: Transition): number =>
    kind === "transition" ? delays.pinSlew(pin, to) : delays.loadAt(node, to);
  const value = kind === "fanout" ? fanoutOf(model, pin) : Math.max(measure(0), measure(1));
  return { pin, limit, value, slack: limit - value };
}

/** Every pin whose slack to a limit of this kind is below `slackBelow`, worst first. */
export function checkLimits(analysis: Analysis, kind: LimitKind, slackBelow = Infinity): LimitCheck[] {
  const checks: LimitCheck[] = [];
  for (let pin = 0; pin < analysis.model.design.pinNet.length; pin++) {
    const check = checkLimit(analysis, kind, pin);
    if (check && check.slack < slackBelow) checks.push(check);
  }
  return checks.sort((a, b) => a.slack - b.slack);
}
