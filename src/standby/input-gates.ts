import { InputError, listSome } from "../errors.ts";
import type { Subject } from "../optimize/problem.ts";
import type { Vector } from "../power/vector.ts";
import type { Control, ControlCells } from "./control-cells.ts";
import { hasSpef } from "./rewirable.ts";
import type { SleepWiring } from "./sleep-wiring.ts";
import { ImpossibleMargin, type TimingFloor } from "./timing-floor.ts";

export function inputGate(cells: ControlCells, level: 0 | 1): Control {
  const gate = cells.gate(level);
  if (!gate) throw new InputError(`the loaded libraries have no usable gates that can force an input to ${level}`);
  return gate;
}

/** Gates the inputs with the least leaky cells, and then those that are late with each other kind in turn. */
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
  const others = [cells.hurried(0), cells.hurried(1)];
  const inputs = [...levels].map(([port, level]) => {
    const gate = inputGate(cells, level);
    return { port, gate, untried: [...others[level]], fastest: { gate, room: -Infinity } };
  });
  const attempt = (): boolean => {
    const outputs = inputs.map(({ port, gate }) => wiring.gateInput(port, gate));
    if (floor.holds()) return true;
    const slack = floor.worstBroken();
    let hasChanged = false;
    inputs.forEach((input, at) => {
      const { gate } = input;
      const room = Math.min(...outputs[at].map((pin) => floor.roomAt(pin)));
      if (room >= 0 && slack < Infinity) return;
      const next = input.untried.shift();
      if (next === undefined && input.fastest.room === Infinity) return;
      if (room > input.fastest.room) input.fastest = { gate, room };
      input.gate = next ?? input.fastest.gate;
      // Once it has gone back to its fastest, it stays.
      if (next === undefined) input.fastest.room = Infinity;
      hasChanged ||= input.gate !== gate;
    });
    if (hasChanged) return false;
    if (slack < Infinity) throw new ImpossibleMargin("the gates on the inputs are too slow", slack);
    const names = listSome(floor.newlyOverLimits().map((pin) => design.pinName(pin)));
    throw new InputError(`the gates on the inputs would break ${names ? `the limits of ${names}` : "a hold check"}`);
  };
  while (!wiring.attempt(attempt));
}
