import { type LibCell, MAX, quadIndex, TRANSITIONS, type Transition } from "../../library/library.ts";
import { lookUp } from "../../library/table.ts";
import { type InstanceId, NONE, type PinId } from "../../netlist/ids.ts";
import type { Analysis } from "../../timing/analysis.ts";
import { worstInput } from "../../timing/arrivals.ts";
import { allows } from "../../timing/clock-network.ts";
import type { Problem } from "../problem.ts";

/** A path's way through one instance. Pins are numbered within the cell. */
export interface Stage {
  readonly instance: InstanceId;
  readonly input: number;
  readonly output: number;
  readonly from: Transition;
  readonly to: Transition;
  /** The pins on the output's net. */
  readonly fanout: number;
  readonly load: number;
}

/** The worst path to an endpoint. It holds until the next swap. */
export class CriticalPath {
  /** From the startpoint on. */
  readonly stages: Stage[] = [];

  /** To the endpoint that is furthest from its setup target. Nothing if every target is met. */
  static of({ setup, targets }: Problem): CriticalPath | undefined {
    let worst = { corner: NONE, endpoint: NONE, shortfall: 0 };
    setup.forEach((analysis, corner) => {
      const slacks = analysis.endpointSlacks();
      for (let endpoint = 0; endpoint < slacks.length; endpoint++) {
        const shortfall = targets[corner][endpoint] - slacks[endpoint];
        if (shortfall > worst.shortfall) worst = { corner, endpoint, shortfall };
      }
    });
    const { corner, endpoint, shortfall } = worst;
    return corner === NONE ? undefined : new CriticalPath(setup[corner], corner, endpoint, shortfall);
  }

  constructor(
    readonly analysis: Analysis,
    readonly corner: number,
    readonly endpoint: number,
    readonly shortfall: number,
  ) {
    const { checks, arrivals } = analysis;
    const { design, graph, tags, endpoints } = analysis.model;
    const pin = endpoints.pins[endpoint];
    const strictest = checks.requirements(pin).reduce((a, b) => (checks.slack(b) < checks.slack(a) ? b : a));
    let [node, slot, to] = [graph.pinNode[pin], strictest.slot, strictest.capture.transition];
    while (slot !== NONE) {
      const way = worstInput(arrivals.inputs(node, tags.tagAt(node, slot), to));
      if (way.edge === NONE) break;
      const instance = design.pinInstance[way.fromPin];
      const net = graph.nodeNet[node];
      this.stages.push({
        instance,
        input: way.fromPin - design.firstPin[instance],
        output: graph.edgeToPin[way.edge] - design.firstPin[instance],
        from: way.transition,
        to,
        fanout: design.netPins.first[net + 1] - design.netPins.first[net],
        load: arrivals.delays.loadAt(node, to),
      });
      [node, slot, to] = [graph.edgeSource[way.edge], way.slot, way.transition];
    }
    this.stages.reverse();
  }

  /** The endpoint, and every pin of the instances on the way. */
  get pins(): PinId[] {
    const { design, endpoints } = this.analysis.model;
    return [endpoints.pins[this.endpoint], ...this.stages.flatMap(({ instance }) => design.pinsOf(instance))];
  }

  /**
   * The delay of a stage and of its two neighbours, if its instance were `cell`: the driver sees the new pin
   * capacitance, and the receiver the new slew.
   */
  delayAround(at: number, cell: LibCell): number {
    const { design } = this.analysis.model;
    const [driver, own, receiver] = [this.stages[at - 1], this.stages[at], this.stages[at + 1]];
    const capacitance = (of: LibCell): number => of.pins[own.input].capacitance[quadIndex(MAX, own.from)];
    const addedLoad = capacitance(cell) - capacitance(design.cellOf(own.instance));
    const before = driver && this.through(driver, design.cellOf(driver.instance), addedLoad);
    const within = this.through(own, cell, 0, before?.slew);
    const after = receiver && this.through(receiver, design.cellOf(receiver.instance), 0, within.slew);
    return (before?.delay ?? 0) + within.delay + (after?.delay ?? 0);
  }

  /** As in the timer, the slew is the worst of all the arcs to the output, on the path or not. */
  private through(stage: Stage, cell: LibCell, addedLoad: number, pathSlew?: number): { delay: number; slew: number } {
    const { to } = stage;
    const firstPin = this.analysis.model.design.firstPin[stage.instance];
    const load = stage.load + addedLoad;
    const worst = { delay: Number.NEGATIVE_INFINITY, slew: 0 };
    for (const { from: input, arcs } of cell.pins[stage.output].arcSets) {
      for (const from of TRANSITIONS) {
        const isOnPath = input === stage.input && from === stage.from;
        const inputSlew =
          (isOnPath ? pathSlew : undefined) ?? this.analysis.arrivals.delays.pinSlew(firstPin + input, from);
        for (const arc of arcs) {
          if (!allows(arc.sense, from, to)) continue;
          const [delay, slew] = [arc.delay[to], arc.slew[to]];
          if (delay && isOnPath) worst.delay = Math.max(worst.delay, lookUp(delay, inputSlew, load));
          if (slew) worst.slew = Math.max(worst.slew, lookUp(slew, inputSlew, load));
        }
      }
    }
    return worst;
  }
}
