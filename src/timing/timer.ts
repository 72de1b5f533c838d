import type { Constraints } from "../constraints/constraints.ts";
import { listSome, type Notify } from "../errors.ts";
import type { LibCell, Mode } from "../library/library.ts";
import { MAX } from "../library/library.ts";
import { topologySignature } from "../library/signatures.ts";
import type { Design } from "../netlist/design.ts";
import type { Editor } from "../netlist/editor.ts";
import type { InstanceId, NetId } from "../netlist/ids.ts";
import type { Parasitics } from "../parasitics/parasitics.ts";
import { Analysis } from "./analysis.ts";
import { carryDelays } from "./carry-delays.ts";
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
  /** Since `analyses` were made. */
  private readonly editedNets = new Set<NetId>();
  private readonly warned = new Set<string>();

  constructor(
    private readonly inputs: TimerInputs,
    private readonly notify: Notify,
  ) {
    const { editor, parasitics, design } = inputs;
    editor.onRewire((nets) => {
      const wasCurrent = this.version === this.inputsVersion;
      // A net's extracted wire no longer fits it, but the other nets' delays still hold.
      for (const net of nets) parasitics.forget(net);
      if (wasCurrent) this.version = this.inputsVersion;
      this.reshape(nets);
    });
    editor.onSwap(({ instance, from, to }) => {
      const { graph } = this;
      const isDisabled = ({ name }: LibCell): boolean => graph?.disabled.namesCell(name) ?? false;
      if (!graph || topologySignature(from) !== topologySignature(to) || isDisabled(from) || isDisabled(to)) {
        this.reshape(design.pinsOf(instance).map((pin) => design.pinNet[pin]));
      } else if (graph.hasLatchLoops || graph !== this.model?.graph) {
        // Borrowing round a loop can hold itself up, so it must be worked out from nothing.
        this.analyses = [];
      } else for (const analysis of this.analyses) analysis.invalidate(instance);
    });
  }

  analysis(mode: Mode): Analysis {
    const { constraints, parasitics } = this.inputs;
    const graph = this.currentGraph();
    if (this.model?.graph !== graph || this.version !== this.inputsVersion) {
      const model = buildTimingModel(graph, constraints, parasitics, false);
      const canCarry = this.version === this.inputsVersion && !graph.hasLatchLoops && !this.model?.graph.hasLatchLoops;
      const earlier = canCarry ? this.analyses : [];
      this.analyses = Analysis.pair(model);
      for (const before of earlier) carryDelays(before, this.analyses[before.mode], this.editedNets);
      this.editedNets.clear();
      this.model = model;
      this.version = this.inputsVersion;
    }
    if (this.analyses.length === 0) this.analyses = Analysis.pair(this.model);
    return this.analyses[mode];
  }

  /** How many nodes the next query starts from, without doing any of it. Infinite if it starts afresh. */
  staleCount(mode: Mode): number {
    const { graph, model, inputsVersion } = this;
    const isBuilt = graph !== undefined && model?.graph === graph && this.version === inputsVersion;
    return (isBuilt ? this.analyses[mode]?.arrivals.staleCount() : undefined) ?? Infinity;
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

  private get inputsVersion(): number {
    return this.inputs.constraints.version + this.inputs.parasitics.version;
  }

  private reshape(nets: readonly NetId[]): void {
    this.graph = undefined;
    if (this.analyses.length > 0) for (const net of nets) this.editedNets.add(net);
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
