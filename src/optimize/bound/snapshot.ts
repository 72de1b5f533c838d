import { type ArcSet, type LibCell, MAX, quadIndex, type Sense, type TimingCheck } from "../../library/library.ts";
import type { InstanceId, PinId } from "../../netlist/ids.ts";
import { LAUNCH } from "../../timing/graph.ts";
import type { TimingModel } from "../../timing/timing-model.ts";
import type { Problem } from "../problem.ts";

/** What the timer reads from one corner's cells, as they were at one moment. */
export class Snapshot {
  readonly cells: readonly LibCell[];
  /** These two are by edge. */
  readonly arcSets: readonly ArcSet[];
  readonly liveSenses: readonly (readonly Sense[] | undefined)[];
  /** At `edge * 2 + input transition`. */
  readonly delayDerate: Float64Array;
  readonly checks = new Map<PinId, readonly TimingCheck[]>();
  /** By `instance * 2 + transition`. */
  readonly checkDerate = new Map<number, number>();

  constructor({ design, graph, live, derates, clocks, endpoints }: TimingModel) {
    this.cells = Array.from({ length: design.instanceCount }, (_, instance: InstanceId) => design.cellOf(instance));
    this.arcSets = Array.from(graph.edgeSource, (_, edge) => graph.arcSetOf(edge));
    this.liveSenses = Array.from(graph.edgeSource, (_, edge) => live.senses(edge));
    this.delayDerate = new Float64Array(graph.edgeCount * 2).map((_, at) => {
      const edge = at >> 1;
      const onClock = graph.edgeKind[edge] !== LAUNCH && clocks.has(graph.edgeSource[edge]);
      return derates.ofCell("cell_delay", design.pinInstance[graph.edgeToPin[edge]], onClock, MAX * 2 + (at & 1));
    });
    for (const pin of endpoints.pins.filter((one) => !design.isPort(one))) {
      const instance = design.pinInstance[pin];
      this.checks.set(pin, live.checks(pin));
      for (const to of [0, 1] as const)
        this.checkDerate.set(instance * 2 + to, derates.ofCell("cell_check", instance, false, quadIndex(MAX, to)));
    }
  }
}

/**
 * For each corner, a snapshot with every cell at its first variant, another at its second, and so on. A corner has
 * none if some variant changes its timing graph, and no corner has any if this must stop.
 */
export function snapshotVariants(problem: Problem, mustStop: () => boolean): (Snapshot[] | undefined)[] {
  const present = problem.choices.slice();
  const models = problem.setup.map(({ model }) => model);
  const snapshots: (Snapshot[] | undefined)[] = models.map(() => []);
  const lastVariant = problem.fastest.reduce((most, variant) => Math.max(most, variant), 0);
  try {
    for (let variant = 0; variant <= lastVariant; variant++) {
      if (mustStop()) return [];
      problem.adopt(problem.fastest.map((last) => Math.min(last, variant)));
      problem.setup.forEach(({ model }, corner) => {
        if (model === models[corner]) snapshots[corner]?.push(new Snapshot(model));
        else snapshots[corner] = undefined;
      });
    }
  } finally {
    problem.adopt(present);
  }
  return snapshots;
}
