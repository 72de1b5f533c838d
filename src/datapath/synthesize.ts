import type { Dataflow } from "../formats/dataflow/dataflow.ts";
import { RandomBits } from "../logic/random-bits.ts";
import type { Workspace } from "../workspace.ts";
import { buildBaseline, type Timing } from "./baseline.ts";
import { characterize } from "./catalog.ts";
import { CostModel, type Estimate } from "./cost.ts";
import type { Layout } from "./gates/build-datapath.ts";
import { CellKit } from "./gates/cell-kit.ts";
import { forceIdleUnits } from "./idle/forcing.ts";
import { estimateGating, type GatingEstimate } from "./idle/gating.ts";
import { findParking, type Parking } from "./idle/parking.ts";
import { transientLeakage } from "./idle/transient.ts";
import { type Measurement, measure } from "./measure.ts";
import { annealing, pipeline, statistical } from "./methods/annealers.ts";
import { clique } from "./methods/clique.ts";
import { joint } from "./methods/joint.ts";
import type { Method } from "./methods/search.ts";
import { tabu } from "./methods/tabu.ts";
import { Netlist, type Workshop } from "./netlist.ts";
import { MIXED, mixed, type Plan, tidied } from "./plan.ts";
import { wire } from "./wiring.ts";

const baseline: Method = { search: ({ start }) => start };
const METHODS = { joint, baseline, clique, tabu, pipeline, annealing, statistical } satisfies Record<string, Method>;
export type DatapathMethod = keyof typeof METHODS;
export const DATAPATH_METHODS = Object.keys(METHODS) as DatapathMethod[];

/** Searches, each with a model corrected by the timer's verdict on the last. */
const ATTEMPTS = 5;
/** A result that leaks this many times what was predicted has more fast cells than the model foresaw. */
const SURPRISE = 1.06;
/** Searches that such a result may prompt, and the cells that they may have in all. */
const MOST_REFINEMENTS = 2;
const REFINED_CELLS = 3000;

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

interface Candidate {
  readonly netlist: Netlist;
  readonly predicted: Estimate;
  readonly measured: Measurement;
}

function searchUntilMet(shop: Workshop, model: CostModel, start: Plan, request: SynthesisRequest): Netlist | undefined {
  const { task } = model;
  const method: Method = METHODS[request.method];
  let missed = "";
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const tick = (done: number): void => request.watch("searching", done);
    const random = new RandomBits(request.seed);
    const found = start.step.length === 0 ? start : method.search({ task, model, start, random, tick });
    if (!found || JSON.stringify(found) === missed) break;
    const plan = tidied(found);
    const netlist = new Netlist(shop, { task, plan, wiring: wire(task, plan, method.bindRegisters) });
    if (netlist.worstSlack() >= 0) return netlist;
    model.learnFrom(netlist, true);
    missed = JSON.stringify(found);
  }
  return undefined;
}

/** With no interval given, the pipeline method takes a sample about twice in the shortest latency. */
function baselineFor(shop: Workshop, graph: Dataflow, request: SynthesisRequest): Netlist {
  const plain = buildBaseline(shop, graph, request, request.timeText);
  if (request.method !== "pipeline" || request.interval !== undefined) return plain;
  const interval = Math.max(1, Math.ceil(plain.layout.wiring.latency / 2));
  return buildBaseline(shop, graph, { ...request, interval, canStretch: true }, request.timeText);
}

const better = (a: Candidate, b: Candidate | undefined): Candidate =>
  b && b.measured.watts < a.measured.watts ? b : a;

/** Leaves the datapath linked and constrained. Until it is done, nothing that is loaded changes. */
export function synthesize(workspace: Workspace, graph: Dataflow, request: SynthesisRequest): Synthesis {
  const { idle, seed, watch } = request;
  const shop = { workspace, kit: new CellKit(workspace.libraries) };
  const reference = baselineFor(shop, graph, request);
  const { task, plan: start } = reference.layout;
  const catalog = characterize(shop, task);
  const model = new CostModel(task, catalog, idle?.kind === "gate" ? idle.offRatio : 1);
  model.learnFrom(reference, false);
  const found = searchUntilMet(shop, model, start, request);

  const finished = (netlist: Netlist, stage = "choosing thresholds"): Candidate => {
    if (netlist.layout.plan.threshold === MIXED) netlist.optimize((done) => watch(stage, done));
    const { plan, wiring } = netlist.layout;
    return { netlist, predicted: model.awake().estimate(plan, wiring), measured: measure(netlist) };
  };
  const optimized = finished(new Netlist(shop, { ...reference.layout, plan: mixed(start) }), "optimising the baseline");
  let plain = finished(found ?? reference);
  if (request.method === "joint") {
    const rounds = Math.min(MOST_REFINEMENTS, Math.floor(REFINED_CELLS / plain.measured.cells));
    for (
      let round = 0, last = plain;
      round < rounds && last.measured.watts > SURPRISE * last.predicted.watts;
      round++
    ) {
      model.learnFrom(new Netlist(shop, last.netlist.layout, 0), false);
      const next = searchUntilMet(shop, model, start, { ...request, seed: seed + round + 1 });
      if (!next) break;
      last = finished(next);
      plain = better(plain, last);
    }
    plain = better(plain, optimized);
  }
  const forced =
    idle?.kind === "force" && forceIdleUnits(shop, plain.netlist.layout, plain.measured, { ...idle, seed });
  const { netlist, predicted, measured } = better(plain, forced ? finished(forced) : undefined);
  const { layout } = netlist;
  const result = {
    layout,
    thresholds: shop.kit.thresholds,
    predicted,
    measured,
    baseline: measure(reference),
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
