import type { Constraints } from "../constraints/constraints.ts";
import { listSome, type Notify } from "../errors.ts";
import { MAX, MIN, type Mode } from "../library/library.ts";
import { topologySignature } from "../library/signatures.ts";
import type { Design } from "../netlist/design.ts";
import type { Editor } from "../netlist/editor.ts";
import type { InstanceId } from "../netlist/ids.ts";
import { Analysis } from "./analysis.ts";
import { Arrivals } from "./arrivals.ts";
import { COMBINATIONAL, LAUNCH, TimingGraph } from "./graph.ts";
import { buildTimingModel, type TimingModel } from "./timing-model.ts";

/** Keeps a design's timing in step with its edits and constraints, computing nothing until it is asked. */
export class Timer {
  private graph: TimingGraph | undefined;
  private analyses: readonly Analysis[] = [];
  private constraintsVersion = -1;
  private readonly warned = new Set<string>();

  constructor(
    private readonly design: Design,
    private readonly constraints: Constraints,
    editor: Editor,
    private readonly notify: Notify,
  ) {
    editor.onSwap(({ instance, from, to }) => {
      if (topologySignature(from) === topologySignature(to)) {
        for (const analysis of this.analyses) analysis.invalidate(instance);
      } else {
        this.graph = undefined;
        this.analyses = [];
      }
    });
  }

  analysis(mode: Mode): Analysis {
    if (this.analyses.length === 0 || this.constraintsVersion !== this.constraints.version) {
      this.graph ??= new TimingGraph(this.design);
      const model = buildTimingModel(this.graph, this.constraints);
      const [late, early] = [new Arrivals(model, MAX), new Arrivals(model, MIN)];
      this.analyses = [new Analysis(model, late, early), new Analysis(model, early, late)];
      this.constraintsVersion = this.constraints.version;
      this.warnOfGaps(model);
    }
    return this.analyses[mode];
  }

  /** Whether a clock passes through the instance, as it does through the buffers and gates of a clock tree. */
  carriesClock(instance: InstanceId): boolean {
    const { design, graph, tags } = this.analysis(MAX).model;
    return design
      .pinsOf(instance)
      .some((pin) => design.drivesNet(pin) && tags.clockEvents(graph.pinNode[pin]).length > 0);
  }

  private warnOfGaps(model: TimingModel): void {
    const { design, graph } = model;
    const broken = graph.brokenArcs.map((pins) => pins.map((pin) => design.pinName(pin)).join(" -> "));
    if (broken.length > 0) this.warnOnce(`combinational loops are broken, and not timed, at: ${listSome(broken)}`);
    const gates = gatingPins(model).map((pin) => design.pinName(pin));
    if (gates.length > 0) this.warnOnce(`clock gating is not checked at: ${listSome(gates)}`);
  }

  private warnOnce(message: string): void {
    if (!this.warned.has(message)) this.notify("warning", message);
    this.warned.add(message);
  }
}

/** Data inputs of plain gates that pass a clock on to a register. */
function gatingPins({ graph, tags }: TimingModel): number[] {
  const isClock = (node: number): boolean => tags.clockEvents(node).length > 0;
  const pins: number[] = [];
  const reachesRegister = new Set<number>();
  for (const node of tags.clockNodes().sort((a, b) => b - a)) {
    const outputs = graph.fanout.items.subarray(graph.fanout.first[node], graph.fanout.first[node + 1]);
    if (!outputs.some((edge) => graph.edgeKind[edge] === LAUNCH || reachesRegister.has(graph.edgeTarget[edge])))
      continue;
    reachesRegister.add(node);
    for (let edge = graph.firstEdge[node]; edge < graph.firstEdge[node + 1]; edge++) {
      if (tags.liveEdge[edge] && graph.edgeKind[edge] === COMBINATIONAL && !isClock(graph.edgeSource[edge]))
        pins.push(graph.edgeFromPin[edge]);
    }
  }
  return pins;
}
