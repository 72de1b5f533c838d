import { FIRST_WIRE_BIT } from "../formats/verilog/module.ts";
import { drives } from "../library/library.ts";
import type { InstanceId, NetId } from "../netlist/ids.ts";
import { wireOf } from "../netlist/wires.ts";
import type { Subject } from "../optimize/problem.ts";

/** Rewiring such a net would drop its parasitics for good. */
export function hasSpef({ corners }: Subject, net: NetId): boolean {
  return corners.some(({ parasitics }) => parasitics.isAnnotated(net));
}

/** Whether an instance's pins may move without changing what any constraint or annotation means. */
export function isRewirable(subject: Subject, instance: InstanceId): boolean {
  const { design, editor, timer, constraints } = subject.linked;
  const [pins, cell] = [design.pinsOf(instance), design.cellOf(instance)];
  return (
    !editor.isDontTouch(instance) &&
    !timer.carriesClock(instance) &&
    !constraints.mentions(pins) &&
    !constraints.rules.disabled.some((entry) => entry.instance === instance || entry.cell?.name === cell.name) &&
    pins.every((pin) => !constraints.activity.pins.has(pin) && !hasSpef(subject, design.pinNet[pin])) &&
    pins.every((pin, at) => drives(cell.pins[at]) || wireOf(design, pin).bit >= FIRST_WIRE_BIT)
  );
}
