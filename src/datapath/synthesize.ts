import type { Dataflow } from "../formats/dataflow/dataflow.ts";
import type { Workspace } from "../workspace.ts";
import { buildBaseline, type Timing } from "./baseline.ts";
import { characterize } from "./catalog.ts";
import { CostModel, type Estimate } from "./cost.ts";
import { better, Explorer } from "./explorer.ts";
import type { Layout } from "./gates/build-datapath.ts";
import { CellKit } from "./gates/cell-kit.ts";
import { forceIdleUnits } from "./idle/forcing.ts";
import { estimateGating, type GatingEstimate } from "./idle/gating.ts";
import { findParking, type Parking } from "./idle/parking.ts";
import { transientLeakage } from "./idle/transient.ts";
import type { Measurement } from "./measure.ts";
import { annealing, pipeline, statistical } from "./methods/annealers.ts";
import { clique } from "./methods/clique.ts";
import { joint } from "./methods/joint.ts";
import type { Method } from "./methods/search.ts";
import { tabu } from "./methods/tabu.ts";
import { Netlist, type Workshop } from "./netlist.ts";
import { mixed } from "./plan.ts";

const unchanged: Method = { search: ({ start }) => start };
const METHODS = { joint, baseline: unchanged, clique, tabu, pipeline, annealing, statistical } satisfies Record<
  string,
  Method
>;
export type DatapathMethod = keyof typeof METHODS;
export const DATAPATH_METHODS = Object.keys(METHODS) as DatapathMethod[];

/** `budget` is the area that may be added, as a share of the datapath's. */
export type IdleTreatment = { readonly budget: number } & (
  | { readonly kind: "force" }
  | { readonly kind: "gate"; readonly offRatio: number }
);

export interface SynthesisRequest extends Timing {
  readonly method: DatapathMethod;
  readonly seed: number;
  readonly idle: IdleTreatment | undefined;
  readonly transient: boolean;
  /** For messages. */
  timeText(seconds: number): string;
  /** Called often, with the share of the stage that is done. It throws to stop the work. */
  watch(stage: string, done: number): void;
}

export interface Synthesis {
  readonly layout: Layout;
  readonly thresholds: readonly string[];
  readonly predicted: Estimate;
  readonly measured: Measurement;
  readonly baseline: Measurement;
  /** The baseline after `optimize_leakage`. */
  readonly optimizedBaseline: Measurement;
  /** Whether the method found nothing that meets timing, so that the baseline's plan stands in. */
  readonly fellBack: boolean;
  /** The watts that forcing idle units saves. */
  readonly forcingSaves: number | undefined;
  readonly parking: Parking | undefined;
  readonly gating: GatingEstimate | undefined;
  /** Watts on top of the measured ones. */
  readonly transient: number | undefined;
}

/** With no interval given, the pipeline method takes a sample about twice in the shortest latency. */
function baselineFor(shop: Workshop, graph: Dataflow, request: SynthesisRequest): Netlist {
  const plain = buildBaseline(shop, graph, request, request.timeText);
  if (request.method !== "pipeline" || request.interval !== undefined) return plain;
  const interval = Math.max(1, Math.ceil(plain.layout.wiring.latency / 2));
  return buildBaseline(shop, graph, { ...request, interval, canStretch: true }, request.timeText);
}

/** Leaves the datapath linked and constrained. Until it is done, nothing that is loaded changes. */
export function synthesize(workspace: Workspace, graph: Dataflow, request: SynthesisRequest): Synthesis {
  const { idle, seed, watch } = request;
  const shop = { workspace, kit: new CellKit(workspace.libraries) };
  const reference = baselineFor(shop, graph, request);
  const { task, plan: start } = reference.layout;
  const catalog = characterize(shop, task);
  const model = new CostModel(task, catalog, idle?.kind === "gate" ? idle.offRatio : 1);
  model.learnFrom(reference, false);
  const explorer = new Explorer(shop, model, start, watch);
  const baseline = explorer.assessed(reference);
  const rival = new Netlist(shop, { ...reference.layout, plan: mixed(start) });
  rival.optimize((done) => watch("optimising the baseline", done));
  const optimized = explorer.assessed(rival);

  const found = explorer.explore(METHODS[request.method], seed);
  const plain = better(found ?? baseline, request.method === "joint" ? optimized : undefined);
  const forced =
    idle?.kind === "force" && forceIdleUnits(shop, plain.netlist.layout, plain.measured, { ...idle, seed });
  const { netlist, predicted, measured } = better(plain, forced ? explorer.finished(forced) : undefined);
  const { layout } = netlist;
  const result = {
    layout,
    thresholds: shop.kit.thresholds,
    predicted,
    measured,
    baseline: baseline.measured,
    optimizedBaseline: optimized.measured,
    fellBack: !found,
    forcingSaves: idle?.kind === "force" ? plain.measured.watts - measured.watts : undefined,
    parking: idle?.kind === "force" && task.interval === undefined ? findParking(shop, netlist, seed) : undefined,
    gating: idle?.kind === "gate" ? estimateGating(layout, measured, idle.offRatio, idle.budget) : undefined,
    transient: request.transient ? transientLeakage(shop, netlist, (done) => watch("simulating", done)) : undefined,
  };
  netlist.install();
  return result;
}
