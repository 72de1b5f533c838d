import type { ClockEdge } from "../../constraints/clock.ts";
import { MAX, TRANSITIONS, type Transition } from "../../library/library.ts";
import { NONE, type PinId } from "../../netlist/ids.ts";
import type { Analysis } from "../../timing/analysis.ts";
import { type Input, NODES_PER_POLL } from "../../timing/arrivals.ts";
import type { Capture } from "../../timing/captures.ts";
import { TIME_NOISE } from "../../timing/checks.ts";
import { LATCH_DATA } from "../../timing/graph.ts";
import { isOverdue, type Search } from "../method.ts";
import type { Problem } from "../problem.ts";
import { Circuit, type Link, ZERO } from "./circuit.ts";
import { CornerDelays } from "./corner-delays.ts";
import { snapshotVariants } from "./snapshot.ts";
import { overDataSlew, scaled } from "./tables.ts";

/** Seconds given to every path, so that neither the timer's rounding nor ours can rule an assignment out. */
const ALLOWANCE = 10 * TIME_NOISE;

/** Whether no swap can move the clock's edges. */
function isSteady({ clock }: ClockEdge): boolean {
  return !clock.propagated && !clock.generation?.master.propagated;
}

/** One corner's arrivals as points of a circuit, one for each tag, so that clocks and exceptions stay apart. */
class CornerPaths {
  /** At `slot * 2 + transition`. */
  private readonly points: Int32Array;

  constructor(
    private readonly circuit: Circuit,
    private readonly analysis: Analysis,
    private readonly delays: CornerDelays,
  ) {
    this.points = new Int32Array(analysis.model.tags.slotCount * 2).fill(NONE);
  }

  addNode(node: number): void {
    const { tags } = this.analysis.model;
    this.delays.addNode(node);
    for (let slot = tags.firstSlot[node]; slot < tags.firstSlot[node + 1]; slot++) {
      const tag = tags.tagAt(node, slot);
      if (tags.tags[tag].kind === "clock" || !isSteady(tags.tags[tag])) continue;
      for (const to of TRANSITIONS) {
        const links = this.analysis.arrivals.inputs(node, tag, to).map((input) => this.link(input, to));
        this.points[slot * 2 + to] = this.circuit.addPoint(links);
      }
    }
  }

  /** Each gives how much later than its target one check is. A latch's are left out. */
  endLinks(targets: Float64Array): Link[] {
    const { model, checks } = this.analysis;
    return [...model.endpoints.pins].flatMap((pin, at) =>
      checks.requirements(pin).flatMap(({ capture, slot, required }) => {
        if (capture.opening || !isSteady(capture)) return [];
        const isStated = capture.role === "output" || capture.role === "gating";
        const due = required - (isStated ? 0 : capture.margin) - targets[at] + ALLOWANCE;
        const delay = isStated ? ZERO : this.setupTime(pin, capture);
        return { source: this.points[slot * 2 + capture.transition], delay, offset: -due };
      }),
    );
  }

  private link({ edge, fromPin, slot, transition, time }: Input, to: Transition): Link {
    if (edge === NONE) {
      const offset = time - this.analysis.arrivals.delays.driveDelay(fromPin, to);
      return { source: ZERO, delay: this.delays.portDelays.get(fromPin * 2 + to) ?? ZERO, offset };
    }
    const isBorrowed = this.analysis.model.graph.edgeKind[edge] === LATCH_DATA;
    const delay = isBorrowed ? NONE : this.delays.arcDelay(edge, transition, to);
    return slot === NONE
      ? { source: ZERO, delay, offset: time }
      : { source: this.points[slot * 2 + transition], delay, offset: 0 };
  }

  private setupTime(pin: PinId, { clockPin, event, role, transition }: Capture): number {
    const { design, graph } = this.analysis.model;
    const clockNode = graph.pinNode[clockPin];
    if (!event || !this.delays.hasIdealClock(clockNode)) return NONE;
    const instance = design.pinInstance[pin];
    const clockSlew = this.analysis.opposite().arrivals.delays.clockSlew(clockNode, event.transition);
    const dataSlew = this.delays.slews[graph.pinNode[pin] * 2 + transition];
    const curve = this.delays.curve(instance, dataSlew, ({ checks, checkDerate }) =>
      (checks.get(pin) ?? []).flatMap((check) => {
        const table = check.margin[transition];
        const isClocked =
          design.firstPin[instance] + check.clockPin === clockPin && check.clockTransition === event.transition;
        if (!table || check.mode !== MAX || check.role !== role || !isClocked) return [];
        return scaled(overDataSlew(table, clockSlew), checkDerate.get(instance * 2 + transition) ?? 1);
      }),
    );
    return this.circuit.addQuantity([curve], ZERO);
  }
}

/** The problem's choices are left as they were. What the search's deadline leaves no time for is left out. */
export function buildCircuit(problem: Problem, search: Search): Circuit {
  const mustStop = (): boolean => {
    search.tick(0);
    return isOverdue(search);
  };
  const circuit = new Circuit(problem.cells, problem.fixedWatts);
  const ends = snapshotVariants(problem, mustStop).flatMap((snapshots, corner) => {
    if (!snapshots) return [];
    const analysis = problem.setup[corner];
    analysis.endpointSlacks();
    const paths = new CornerPaths(circuit, analysis, new CornerDelays(circuit, problem, analysis, snapshots));
    for (let node = 0; node < analysis.model.graph.nodeCount; node++) {
      if (node % NODES_PER_POLL === 0 && mustStop()) return [];
      paths.addNode(node);
    }
    return paths.endLinks(problem.targets[corner]);
  });
  if (circuit.addPoint(ends) === NONE) circuit.addPoint([{ source: ZERO, delay: ZERO, offset: 0 }]);
  return circuit;
}
