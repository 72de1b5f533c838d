import { type Activity, EVEN_ACTIVITY } from "../constraints/activity.ts";
import { InputError, listSome, type Notify } from "../errors.ts";
import type { PinId } from "../netlist/ids.ts";
import type { Subject } from "../optimize/problem.ts";
import { type Vector, vectorActivity } from "../power/vector.ts";
import type { Linked } from "../workspace.ts";
import { type Control, ControlCells } from "./control-cells.ts";
import { ControlPlan } from "./control-plan.ts";
import { type Measure, partOf, randomMean, tableOf, wattsOf, withActivity } from "./find-vector.ts";
import type { Effort } from "./hunt.ts";
import { areaOf, insertPoints, listPoints, type PointStyle } from "./internal-points.ts";
import { hasSpef } from "./rewirable.ts";
import { searchVector } from "./search.ts";
import { sleepEnergy } from "./sleep-energy.ts";
import { existingSleepPort, SleepWiring } from "./sleep-wiring.ts";
import { ImpossibleMargin, TimingFloor, worstSlackOf } from "./timing-floor.ts";
import { VectorSpace } from "./vector-space.ts";

export interface ControlRequest {
  readonly sleep: string;
  /** By default it is searched for. */
  readonly vector: Vector | undefined;
  /** Whatever drives the inputs holds the vector, so they need no gates. */
  readonly heldInputs: boolean;
  readonly styles: readonly PointStyle[];
  readonly margin: number;
  /** As a share of the present area. */
  readonly mostAddedArea: number;
  readonly mostPoints: number;
}

export interface ControlResult {
  readonly vector: Vector;
  /** Watts of the design as it was: over random vectors, and under the vector. */
  readonly mean: number;
  readonly underVector: number;
  /** Watts with every added cell: asleep with the input gates alone, asleep with all, and awake. */
  readonly withInputGates: number;
  readonly asleep: number;
  readonly awake: number;
  readonly gatedInputs: number;
  readonly points: readonly { instance: string; style: PointStyle; cell: string; level: 0 | 1; saving: number }[];
  readonly addedArea: number;
  readonly slackBefore: number;
  readonly slackAfter: number;
  /** Joules to fall asleep and wake. */
  readonly energy: number;
  /** Seconds of sleep that pay for that; infinite if sleep saves nothing. */
  readonly breakEven: number;
}

/** The vector, if a sleep port can force it. */
function checked({ design, constraints }: Linked, vector: Vector): Vector {
  vectorActivity(design, constraints, vector);
  const register = [...vector.keys()].find((pin) => !design.isPort(pin));
  if (register === undefined) return vector;
  throw new InputError(`only input ports can be forced, and ${design.pinName(register)} is not one`);
}

function inputGate(cells: ControlCells, level: 0 | 1, vt?: string): Control {
  const gate = cells.gate(level, vt) ?? cells.gate(level);
  if (!gate) throw new InputError(`the loaded libraries have no usable gates that can force an input to ${level}`);
  return gate;
}

/** Gates the inputs with the least leaky cells, and then those that are late with each faster threshold in turn. */
function gateInputs(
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

/** Adds the sleep port and its gates, as one step for undo. */
export function insertControlPoints(
  subject: Subject,
  measure: Measure,
  request: ControlRequest,
  effort: Effort,
  notify: Notify,
): ControlResult {
  const { linked } = measure;
  const { design, editor } = linked;
  const poll = (): void => effort.tick(0);
  const plain = tableOf(measure);
  const cells = new ControlCells(subject.libraries, (cell) => plain(subject.libraries.atCorner(cell, linked.corner)));
  const existing = existingSleepPort(linked, request.sleep);
  const space = new VectorSpace(linked, false, poll, request.vector && checked(linked, request.vector));
  const [mean, slackBefore, area] = [randomMean(measure), worstSlackOf(subject), areaOf(subject)];
  const { circuit } = space;
  const watts = space.watts(plain);
  const gateWatts = (level: 0 | 1): number => inputGate(cells, level).watts.reduce((a, b) => a + b) / 2;
  const bitWatts = request.heldInputs ? undefined : ([gateWatts(0), gateWatts(1)] as const);
  const bits = request.vector
    ? space.bitsOf(request.vector)
    : searchVector(circuit, watts, { ...partOf(effort, 0.3, [0, 0.3]), goal: "min", bitWatts }).bits;
  const vector = new Map([...space.vectorOf(bits)].filter(([port]) => port !== existing));
  const underVector = wattsOf(measure, vector, true);
  const costs = circuit.costsOf(watts);
  const plan = new ControlPlan(circuit, costs, bits, listPoints(subject, space, costs, cells, request.styles));
  const reachesCell = (port: PinId): boolean => design.pinsOn(design.pinNet[port]).some((pin) => !design.isPort(pin));
  const gated = new Map(
    [...vector].filter(([port]) => !request.heldInputs && space.settable.includes(port) && reachesCell(port)),
  );
  const floor = new TimingFloor(subject, request.margin);
  const mostArea = area * (1 + request.mostAddedArea) * (1 + 1e-12);

  return editor.group(() => {
    const wiring = new SleepWiring(subject.linked, request.sleep, cells.inverter);
    const activityWith = (levels: Iterable<readonly [PinId, number]>): Activity => ({
      ...EVEN_ACTIVITY,
      pins: new Map([...levels].map(([port, duty]) => [port, { duty }])),
    });
    // A gated input goes on changing, which matters to its gate.
    const asleep = activityWith([...[...vector].filter(([port]) => !gated.has(port)), [wiring.port, 1]]);
    const awake = activityWith([[wiring.port, 0]]);
    const wattsWhen = (activity: Activity): number => withActivity(linked, activity, () => wattsOf(measure));

    gateInputs(subject, gated, cells, wiring, floor);
    if (areaOf(subject) > mostArea) {
      const percent = Math.ceil((areaOf(subject) / area - 1) * 1000) / 10;
      throw new InputError(`the gates on the inputs alone add ${percent}% to the area, which is over the budget`);
    }
    const withInputGates = wattsWhen(asleep);
    const budgets = { floor, mostArea, mostPoints: request.mostPoints };
    const points = insertPoints(subject, plan, wiring, budgets, partOf(effort, 0.9, [0.3, 1])).map(
      ({ point: { instance, style, control, level }, saving }) => ({
        instance: design.instanceName(instance),
        cell: control.match.cell.name,
        style,
        level,
        saving,
      }),
    );
    const [wattsAsleep, energy] = [wattsWhen(asleep), sleepEnergy(linked, awake, asleep, notify, () => effort.tick(1))];
    return {
      ...{ vector, mean, underVector, withInputGates, points, slackBefore, energy },
      asleep: wattsAsleep,
      awake: wattsWhen(awake),
      gatedInputs: gated.size,
      addedArea: area > 0 ? areaOf(subject) / area - 1 : 0,
      slackAfter: worstSlackOf(subject),
      breakEven: wattsAsleep < mean ? energy / (mean - wattsAsleep) : Infinity,
    };
  });
}
