import type { LimitKind } from "../constraints/rules.ts";
import { rowItems } from "../int-list.ts";
import { TRANSITIONS } from "../library/library.ts";
import { NONE, type PinId } from "../netlist/ids.ts";
import type { Analysis } from "./analysis.ts";
import type { TimingModel } from "./timing-model.ts";

export interface LimitCheck {
  readonly pin: PinId;
  readonly limit: number;
  readonly value: number;
  readonly slack: number;
}

function libraryLimit({ design }: TimingModel, kind: LimitKind, pin: PinId): number | undefined {
  if (design.isPort(pin)) return undefined;
  const { library } = design.cellOf(design.pinInstance[pin]);
  const inherited = design.drivesNet(pin) ? library.source.number(`default_max_${kind}`) : undefined;
  const stated = design.libPinOf(pin).source.number(`max_${kind}`) ?? inherited;
  return stated && stated * { transition: library.units.time, capacitance: library.units.capacitance, fanout: 1 }[kind];
}

function limitAt(model: TimingModel, kind: LimitKind, pin: PinId): number {
  const { constraints, graph, tags } = model;
  const node = graph.pinNode[pin];
  let least = libraryLimit(model, kind, pin) || Infinity;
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
  const measured = TRANSITIONS.map((to) => (kind === "transition" ? delays.pinSlew(pin, to) : delays.loadAt(node, to)));
  const value = kind === "fanout" ? fanoutOf(model, pin) : Math.max(...measured);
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
