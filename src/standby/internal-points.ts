import { FIRST_WIRE_BIT } from "../formats/verilog/module.ts";
import { drives } from "../library/library.ts";
import type { InstanceId, PinId } from "../netlist/ids.ts";
import { wireOf } from "../netlist/wires.ts";
import type { Subject } from "../optimize/problem.ts";
import type { Costs } from "./circuit.ts";
import type { Control, ControlCells } from "./control-cells.ts";
import type { ControlPlan, Forcing } from "./control-plan.ts";
import { UNKNOWN } from "./definitions.ts";
import type { Effort } from "./hunt.ts";
import { isRewirable } from "./rewirable.ts";
import type { SleepWiring } from "./sleep-wiring.ts";
import type { TimingFloor } from "./timing-floor.ts";
import type { VectorSpace } from "./vector-space.ts";

/** Each timing check redoes the whole graph, so a design with more cells than this has several points to a check. */
const CELLS_PER_POINT = 400;

export const POINT_STYLES = ["gate", "widen"] as const;
export type PointStyle = (typeof POINT_STYLES)[number];

export interface Point extends Forcing {
  readonly instance: InstanceId;
  readonly style: PointStyle;
  readonly control: Control;
  readonly addedArea: number;
}

export interface Taken {
  readonly point: Point;
  /** When it was taken. */
  readonly saving: number;
}

export function areaOf({ linked: { design } }: Subject): number {
  return design.instanceCell.reduce((sum, cell) => sum + design.cells[cell].area, 0);
}

/** Each way to force the one output of a gate at the top level. */
export function listPoints(
  subject: Subject,
  { circuit, network }: VectorSpace,
  costs: Costs,
  cells: ControlCells,
  styles: readonly PointStyle[],
): Point[] {
  const { design } = subject.linked;
  const gates = styles.includes("gate") ? ([0, 1] as const).flatMap((level) => cells.gate(level) ?? []) : [];
  return design.instances().flatMap((instance) => {
    const cell = design.cellOf(instance);
    const [output, second] = cell.pins.filter(drives);
    if (!output || second || output.threeState || design.scopeOf(instance).parent) return [];
    const [pin, node] = [design.firstPin[instance] + output.index, circuit.instanceNode[instance]];
    const signal = network.pinSignal[pin];
    if (circuit.signalNode[signal] !== node || circuit.constants[signal] !== UNKNOWN) return [];
    if (wireOf(design, pin).bit < FIRST_WIRE_BIT || !isRewirable(subject, instance)) return [];
    const start = circuit.firstRow[node];
    const own = costs.subarray(start, circuit.firstRow[node + 1]);
    const added = gates.map((control): Point => {
      const withGate = own.map((watts, row) => watts + control.watts[circuit.truth[start + row]]);
      return { instance, node, style: "gate", control, level: control.level, costs: withGate, addedArea: control.area };
    });
    const widened = (styles.includes("widen") ? cells.wider(cell) : []).map((control): Point => {
      const { level, watts, area } = control;
      return { instance, node, style: "widen", control, level, costs: watts, addedArea: area - cell.area };
    });
    return [...added, ...widened];
  });
}

export interface Budgets {
  readonly floor: TimingFloor;
  readonly mostArea: number;
  readonly mostPoints: number;
}

/** Takes `planned` whole if the budgets allow. Then it tries the points that save most, and keeps those that fit. */
export function insertPoints(
  subject: Subject,
  plan: ControlPlan<Point>,
  wiring: SleepWiring,
  { floor, mostArea, mostPoints }: Budgets,
  planned: readonly Point[],
  { deadline, tick }: Effort,
): Taken[] {
  const wire = (points: readonly Point[]): PinId[] =>
    points.map(({ style, instance, control }) =>
      style === "gate" ? wiring.gateOutput(instance, control) : wiring.widen(instance, control),
    );
  const isWithin = (): boolean => areaOf(subject) <= mostArea && floor.holds();
  const take = (point: Point): Taken => {
    const saving = plan.saving(point);
    plan.take(point);
    return { point, saving };
  };
  const kept =
    planned.length > 0 && wiring.attempt(() => wire(planned).length > 0 && isWithin()) ? planned.map(take) : [];
  const fullBatch = Math.ceil(subject.linked.design.instanceCount / CELLS_PER_POINT);
  // Where a cell is too slow in one pin order, the others are not worth timing.
  const tooSlow = new Set<string>();
  const kindOf = ({ instance, control }: Point): string => `${instance} ${control.match.cell.name}`;
  const began = performance.now();
  let [batchSize, largestSaving, latestSaving] = [fullBatch, 0, 0];
  const byTime = (): number =>
    deadline === undefined ? 0 : (performance.now() - began) / Math.max(1e-3, deadline - began);
  const poll = (): void => tick(Math.min(1, Math.max(byTime(), 1 - Math.sqrt(latestSaving / largestSaving) || 0)));

  while (kept.length < mostPoints && byTime() < 1) {
    const batch: Taken[] = [];
    for (let area = areaOf(subject); batch.length < Math.min(batchSize, mostPoints - kept.length); ) {
      const next = plan.best(poll);
      if (!next) break;
      const { point, saving } = next;
      [largestSaving, latestSaving] = [Math.max(largestSaving, saving), saving];
      if (
        tooSlow.has(kindOf(point)) ||
        area + point.addedArea > mostArea ||
        floor.roomAt(wiring.outputOf(point.instance)) <= 0
      ) {
        plan.candidates.delete(point);
        continue;
      }
      area += point.addedArea;
      plan.take(point);
      batch.push(next);
    }
    if (batch.length === 0) break;

    let late: Taken[] = [];
    const fits = wiring.attempt(() => {
      const outputs = wire(batch.map(({ point }) => point));
      if (isWithin()) return true;
      late = batch.filter((_, at) => floor.roomAt(outputs[at]) < 0);
      return false;
    });
    if (fits) {
      kept.push(...batch);
      batchSize = Math.min(fullBatch, 2 * batchSize);
      continue;
    }
    // Points on one path are late together, so only the lesser half of them is given up.
    for (const { point } of batch.length === 1 ? batch : late.slice(late.length >> 1)) tooSlow.add(kindOf(point));
    if (late.length === 0) batchSize = Math.ceil(batch.length / 2);
    for (const { point, saving } of batch.toReversed()) {
      plan.release(point);
      plan.requeue(point, saving);
    }
  }
  return kept;
}
