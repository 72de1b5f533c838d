import type { Constraints } from "../constraints/constraints.ts";
import { listSome, type Notify } from "../errors.ts";
import type { LibCell, Mode } from "../library/library.ts";
import { MAX } from "../library/library.ts";
import { topologySignature } from "../library/signatures.ts";
import type { Design } from "../netlist/design.ts";
import type { Editor } from "../netlist/editor.ts";
import type { InstanceId } from "../netlist/ids.ts";
import type { Parasitics } from "../parasitics/parasitics.ts";
import { Analysis } from "./analysis.ts";
import { DisabledArcs } from "./disabled-arcs.ts";
import { TimingGraph } from "./graph.ts";
import { buildTimingModel, type TimingModel } from "./timing-model.ts";

export interface TimerInputs {
  readonly design: Design;
  readonly constraints: Constraints;
  readonly parasitics: Parasitics;
  readonly editor: Pick<Editor, "onSwap" | "onRewire">;
}

/** Keeps a design's timing in step with its edits and constraints, computing nothing until it is asked. */
export class Timer {
  private graph: TimingGraph | undefined;
  private model: TimingModel | undefined;
  private analyses: readonly Analysis[] = [];
  private version = -1;
  private readonly warned = new Set<string>();

  constructor(
    private readonly inputs: TimerInputs,
    private readonly notify: Notify,
  ) {
    inputs.editor.onRewire(() => {
      this.graph = undefined;
    });
    inputs.editor.onSwap(({ instance, from, to }) => {
      const { graph } = this;
      const isDisabled = ({ name }: LibCell): boolean => graph?.disabled.namesCell(name) ?? false;
      if (!graph || topologySignature(from) !== topologySignature(to) || isDisabled(from) || isDisabled(to))
        this.graph = undefined;
      // Borrowing round a loop can hold itself up, so it must be worked out from nothing.
      else if (graph.hasLatchLoops) this.analyses = [];
      else if (graph === this.model?.graph) for (const analysis of this.analyses) analysis.invalidate(instance);
    });
  }

  analysis(mode: Mode): Analysis {
    const { constraints, parasitics } = this.inputs;
    const graph = this.currentGraph();
    if (this.model?.graph !== graph || this.version !== constraints.version + parasitics.version) {
      this.model = buildTimingModel(graph, constraints, parasitics, false);
      this.version = constraints.version + parasitics.version;
      this.analyses = [];
    }
    if (this.analyses.length === 0) this.analyses = Analysis.pair(this.model);
    return this.analyses[mode];
  }

  /** An analysis of the paths that nothing constrains, as the design is now. It does not follow edits. */
  unconstrained(mode: Mode): Analysis {
    const { constraints, parasitics } = this.inputs;
    return Analysis.pair(buildTimingModel(this.currentGraph(), constraints, parasitics, true))[mode];
  }

  /** Whether a clock passes through the instance, as it does through the buffers and gates of a clock tree. */
  carriesClock(instance: InstanceId): boolean {
    const { design, graph, clocks } = this.analysis(MAX).model;
    return design.pinsOf(instance).some((pin) => design.drivesNet(pin) && clocks.has(graph.pinNode[pin]));
  }

  private currentGraph(): TimingGraph {
    const { design, constraints } = this.inputs;
    if (this.graph?.disabled.entries === constraints.rules.disabled) return this.graph;
    this.graph = new TimingGraph(design, new DisabledArcs(design, constraints.rules.disabled));
    const broken = listSome(this.graph.brokenArcs.map((pins) => pins.map((pin) => design.pinName(pin)).join(" -> ")));
    if (broken) this.warnOnce(`combinational loops are broken, and not timed, at: ${broken}`);
    const shared = listSome(this.graph.parallelDrivers().map((pin) => design.netName(design.pinNet[pin])));
    if (shared)
      this.warnOnce(`each of the drivers of these nets is timed as if it drove the whole load alone: ${shared}`);
    return this.graph;
  }

  private warnOnce(message: string): void {
    if (!this.warned.has(message)) this.notify("warning", message);
    this.warned.add(message);
  }
}
