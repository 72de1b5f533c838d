import { type Activity, EVEN_ACTIVITY } from "../constraints/activity.ts";
import { InputError, type Notify } from "../errors.ts";
import { rowItems } from "../int-list.ts";
import type { PinId } from "../netlist/ids.ts";
import type { Subject } from "../optimize/problem.ts";
import { type Vector, vectorActivity } from "../power/vector.ts";
import type { Linked } from "../workspace.ts";
import type { Costs, StateWatts } from "./circuit.ts";
import { ControlCells } from "./control-cells.ts";
import { ControlPlan } from "./control-plan.ts";
import { type Measure, partOf, randomMean, tableOf, wattsOf, withActivity } from "./find-vector.ts";
import type { Effort } from "./hunt.ts";
import { gateInputs, inputGate } from "./input-gates.ts";
import {
  areaOf,
  type Budgets,
  insertPoints,
  listPoints,
  type Point,
  type PointStyle,
  type Taken,
} from "./internal-points.ts";
import { type JointPlan, planJointly } from "./joint-plan.ts";
import { searchVector } from "./search.ts";
import { sleepEnergy } from "./sleep-energy.ts";
import { existingSleepPort, SleepWiring } from "./sleep-wiring.ts";
import { TimingFloor, worstSlackOf } from "./timing-floor.ts";
import { VectorSpace } from "./vector-space.ts";

const MOST_CELLS_TO_PLAN = 1000;
/** The figures of the result take about as long as this many analyses. */
const ANALYSES_TO_COME = 4;
const ROUNDING = 1e-12;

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

const activityWith = (levels: Iterable<readonly [PinId, number]>): Activity => ({
  ...EVEN_ACTIVITY,
  pins: new Map([...levels].map(([port, duty]) => [port, { duty }])),
});

interface Plan extends JointPlan {
  /** It first takes what leaves the worst slack as it is, lest one slow gate use up the budget of many. */
  readonly isThrifty?: boolean;
  /** It has been carried out before, and needs nothing more. */
  readonly isFinal?: boolean;
}

interface Outcome {
  readonly done: Plan;
  /** Asleep. */
  readonly watts: number;
  figures(notify: Notify): ControlResult;
}

/** All that is known of the design before any edit. */
class Insertion {
  private readonly space: VectorSpace;
  private readonly cells: ControlCells;
  private readonly floor: TimingFloor;
  private readonly watts: StateWatts;
  private readonly costs: Costs;
  private readonly bitWatts: readonly [number, number] | undefined;
  private readonly candidates: Point[];
  private readonly gatedPorts: ReadonlySet<PinId>;
  private readonly existing: PinId | undefined;
  private readonly before: { mean: number; slackBefore: number; area: number };

  constructor(
    private readonly subject: Subject,
    private readonly measure: Measure,
    private readonly request: ControlRequest,
    poll: () => void,
  ) {
    const { linked } = measure;
    const { design, constraints } = linked;
    const table = tableOf(measure);
    this.cells = new ControlCells(subject.libraries, (cell) => table(subject.libraries.atCorner(cell, linked.corner)));
    this.existing = existingSleepPort(linked, request.sleep);
    this.space = new VectorSpace(linked, false, poll, request.vector && checked(linked, request.vector));
    this.before = { mean: randomMean(measure), slackBefore: worstSlackOf(subject), area: areaOf(subject) };
    this.floor = new TimingFloor(subject, request.margin);
    const clocks = constraints.clocks.flatMap(({ sources }) => sources);
    const reachesCell = (port: PinId): boolean =>
      rowItems(design.netPins, design.pinNet[port]).some((pin) => !design.isPort(pin));
    this.gatedPorts = new Set(
      this.space.settable.filter((port) => !request.heldInputs && !clocks.includes(port) && reachesCell(port)),
    );
    const gateWatts = (level: 0 | 1): number => inputGate(this.cells, level).watts.reduce((a, b) => a + b) / 2;
    this.bitWatts = request.heldInputs ? undefined : [gateWatts(0), gateWatts(1)];
    this.watts = this.space.watts(table);
    this.costs = this.space.circuit.costsOf(this.watts, 1, this.bitWatts);
    this.candidates = listPoints(subject, this.space, this.costs, this.cells, request.styles).filter(({ instance }) =>
      design.pinsOf(instance).every((pin) => !design.drivesNet(pin) || this.floor.roomAt(pin) > 0),
    );
  }

  /** The least leaky vector with no points yet. In a small design, also rivals to it. */
  plans(effort: Effort): Plan[] {
    const { space, request, bitWatts } = this;
    const { circuit } = space;
    const isSmall =
      circuit.instanceNode.length <= MOST_CELLS_TO_PLAN && circuit.open.length === 0 && request.mostPoints > 0;
    const searching = { ...partOf(effort, isSmall ? 0.5 : 1, [0, 0.5]), goal: "min" as const, bitWatts };
    const bits = request.vector ? space.bitsOf(request.vector) : searchVector(circuit, this.watts, searching).bits;
    if (!isSmall) return [{ bits, points: [] }];
    const plan = new ControlPlan(circuit, this.costs, bits, this.candidates);
    const room = { mostPoints: request.mostPoints, area: this.before.area * request.mostAddedArea || 0 };
    const joint = planJointly(plan, request.vector ? 0 : circuit.freeCount, room, partOf(effort, 1, [0.5, 1]));
    const hasRoom = this.before.slackBefore > request.margin && this.before.slackBefore < Infinity;
    return [
      { bits, points: [] },
      ...(hasRoom ? [{ bits, points: [], isThrifty: true }] : []),
      ...(joint.points.length > 0 ? [joint] : []),
    ];
  }

  /** Edits the design. The caller makes that one step, and asks for `figures` before anything else changes. */
  carryOut({ bits, points: planned, isThrifty, isFinal }: Plan, effort: Effort): Outcome {
    const { subject, measure, request, space, cells, floor } = this;
    const { linked } = measure;
    const { mean, slackBefore, area } = this.before;
    const vector = new Map([...space.vectorOf(bits)].filter(([port]) => port !== this.existing));
    const underVector = wattsOf(measure, vector);
    const gated = new Map([...vector].filter(([port]) => this.gatedPorts.has(port)));
    const wiring = new SleepWiring(subject.linked, request.sleep, cells.inverter);
    // A gated input goes on changing, which matters to its gate.
    const asleep = activityWith([...[...vector].filter(([port]) => !gated.has(port)), [wiring.port, 1]]);
    const awake = activityWith([[wiring.port, 0]]);
    const wattsWhen = (activity: Activity): number => withActivity(linked, activity, () => wattsOf(measure));

    gateInputs(subject, gated, cells, wiring, floor);
    const mostArea = area * (1 + request.mostAddedArea + ROUNDING) || 0;
    if (areaOf(subject) > mostArea) {
      const percent = Math.ceil((areaOf(subject) / area - 1) * 1000) / 10;
      throw new InputError(`the gates on the inputs alone add ${percent}% to the area, which is over the budget`);
    }
    const began = performance.now();
    const withInputGates = wattsWhen(asleep);
    const deadline = effort.deadline && effort.deadline - ANALYSES_TO_COME * (performance.now() - began);
    const plan = new ControlPlan(space.circuit, this.costs, bits, this.candidates);
    const budgets = { floor, mostArea, mostPoints: isFinal ? planned.length : request.mostPoints };
    const insert = (within: Budgets): Taken[] =>
      insertPoints(subject, plan, wiring, within, planned, { ...effort, deadline });
    const taken = isThrifty
      ? insert({ ...budgets, floor: floor.raisedTo(Math.max(floor.margin, worstSlackOf(subject))) })
      : [];
    plan.reconsider(this.candidates);
    taken.push(...insert({ ...budgets, mostPoints: budgets.mostPoints - taken.length }));
    const points = taken
      .toSorted((a, b) => b.saving - a.saving)
      .map(({ point: { instance, style, control, level }, saving }) => {
        return { instance: linked.design.instanceName(instance), style, cell: control.match.cell.name, level, saving };
      });
    const wattsAsleep = wattsWhen(asleep);
    const figures = (notify: Notify): ControlResult => {
      const energy = sleepEnergy(linked, awake, asleep, notify, () => effort.tick(1));
      return {
        ...{ vector, mean, underVector, withInputGates, points, slackBefore, energy },
        asleep: wattsAsleep,
        awake: wattsWhen(awake),
        gatedInputs: gated.size,
        addedArea: area > 0 ? areaOf(subject) / area - 1 : 0,
        slackAfter: worstSlackOf(subject),
        breakEven: wattsAsleep < mean ? energy / (mean - wattsAsleep) : Infinity,
      };
    };
    return { figures, watts: wattsAsleep, done: { bits, points: taken.map(({ point }) => point), isFinal: true } };
  }
}

function insertBest(
  subject: Subject,
  measure: Measure,
  request: ControlRequest,
  effort: Effort,
  notify: Notify,
): ControlResult {
  const { editor } = subject.linked;
  const insertion = new Insertion(subject, measure, request, () => effort.tick(0));
  const plans = insertion.plans(partOf(effort, 0.3, [0, 0.3]));
  const rehearse = (plan: Plan, at: number): { plan: Plan; watts: number } => {
    const part = partOf(effort, 0.9 / (plans.length - at), [
      0.3 + (0.7 * at) / plans.length,
      0.3 + (0.7 * (at + 1)) / plans.length,
    ]);
    try {
      const { watts, done } = editor.rehearse(() => insertion.carryOut(plan, part));
      return { plan: done, watts };
    } catch (error) {
      // One vector's input gates may fit where another's do not. If none fit, the real attempt says why.
      if (error instanceof InputError) return { plan, watts: Infinity };
      throw error;
    }
  };
  const best = plans.length > 1 ? plans.map(rehearse).reduce((a, b) => (b.watts < a.watts ? b : a)).plan : plans[0];
  const last = partOf(effort, 1, [plans.length > 1 ? 1 : 0.3, 1]);
  return editor.group(() => insertion.carryOut(best, last).figures(notify));
}

/** Adds the sleep port and its gates, as one step for undo. An added port is constrained like the other inputs. */
export function insertControlPoints(...job: Parameters<typeof insertBest>): ControlResult {
  const { design, constraints } = job[0].linked;
  try {
    return insertBest(...job);
  } finally {
    if (!design.ports[design.sparePort]) constraints.copyBoundary(design.sparePort);
  }
}
