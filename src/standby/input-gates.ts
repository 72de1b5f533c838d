import { InputError, listSome } from "../errors.ts";
import type { PinId } from "../netlist/ids.ts";
import type { Subject } from "../optimize/problem.ts";
import type { Vector } from "../power/vector.ts";
import type { Control, ControlCells } from "./control-cells.ts";
import { hasSpef } from "./rewirable.ts";
import type { SleepWiring } from "./sleep-wiring.ts";
import { ImpossibleMargin, type TimingFloor } from "./timing-floor.ts";

export function inputGate(cells: ControlCells, level: 0 | 1, vt?: string): Control {
  const gate = cells.gate(level, vt) ?? cells.gate(level);
  if (!gate) throw new InputError(`the loaded libraries have no usable gates that can force an input to ${level}`);
  return gate;
}

/** Gates the inputs with the least leaky cells, and then those that are late with each faster threshold in turn. */
export function gateInputs(
  subject: Subject,
  levels: Vector,
  cells: ControlCells,
  wiring: SleepWiring,
  floor: TimingFloor,
): void {
  const { design } = subject.linked;
  const annotated = [...levels.keys()].filter((port) => hasSpef(subject, design.pinNet[port]));
  if (annotated.length > 0) {
    const names = listSome(annotated.map((port) => design.pinName(port)));
    throw new InputError(`gates would drop the SPEF of ${names}. Insert control points before read_spef.`);
  }
  const vtOf = new Map<PinId, string>();
  const faster = subject.libraries.thresholds.order.slice(1);
  const attempt = (): boolean => {
    const outputs = [...levels].map(([port, level]) => wiring.gateInput(port, inputGate(cells, level, vtOf.get(port))));
    if (floor.holds()) return true;
    const [vt, slack] = [faster.shift(), floor.worstBroken()];
    if (vt === undefined && slack < Infinity) throw new ImpossibleMargin("the gates on the inputs are too slow", slack);
    if (vt === undefined) {
      const names = listSome(floor.newlyOverLimits().map((pin) => design.pinName(pin)));
      throw new InputError(`the gates on the inputs would break ${names ? `the limits of ${names}` : "a hold check"}`);
    }
    for (const [at, port] of [...levels.keys()].entries())
      if (slack === Infinity || outputs[at].some((pin) => floor.roomAt(pin) < 0)) vtOf.set(port, vt);
    return false;
  };
  while (!wiring.attempt(attempt));
}
