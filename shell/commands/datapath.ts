import { MOST_STEPS } from "../../src/datapath/baseline.ts";
import { DATAPATH_METHODS, type IdleTreatment, synthesize } from "../../src/datapath/synthesize.ts";
import { InputError } from "../../src/errors.ts";
import { readDataflow } from "../../src/formats/dataflow/read-dataflow.ts";
import type { Context } from "../context.ts";
import { type Arguments, flag, optional, required, type Topic } from "../declare/command.ts";
import { report } from "../declare/report.ts";
import { choice, file, integer, number, time } from "../declare/value-types.ts";
import { datapathReport } from "../reports/datapath.ts";
import { NumberStyle } from "../reports/number-style.ts";

const DEFAULT_METHOD = "joint";
const DEFAULT_AREA_BUDGET = 10;
const LONGEST_INTERVAL = 1000;
const QUIET_MILLISECONDS = 500;
const MILLISECONDS_BETWEEN_UPDATES = 100;

const idleOptions = {
  idle: optional(
    choice("force", "gate"),
    "Hold idle units at low-leakage operands, or estimate what switching them off would save.",
  ),
  area_budget: optional(number("PERCENT", 0, 1000), `The area that -idle may add; ${DEFAULT_AREA_BUDGET} by default.`),
  off_ratio: optional(number("RATIO", 0, 1), "For -idle gate: the share of its leakage that a module keeps when off."),
};

function treatmentOf(args: Arguments<typeof idleOptions>): IdleTreatment | undefined {
  const { idle: kind, area_budget: percent, off_ratio: offRatio } = args;
  const budget = (percent ?? DEFAULT_AREA_BUDGET) / 100;
  if (kind === "gate" && offRatio !== undefined) return { kind, budget, offRatio };
  if (kind === "gate" || offRatio !== undefined) throw new InputError("-idle gate and -off_ratio need each other");
  if (!kind && percent !== undefined) throw new InputError("-area_budget needs -idle");
  return kind && { kind, budget };
}

function watcher({ host, workspace }: Context): (stage: string, done: number) => void {
  let nextUpdate = performance.now() + QUIET_MILLISECONDS;
  return (stage, done) => {
    workspace.poll();
    if (performance.now() < nextUpdate) return;
    nextUpdate = performance.now() + MILLISECONDS_BETWEEN_UPDATES;
    host.progress(`synthesize_datapath: ${stage}`, done);
  };
}

const synthesizeDatapath = report(
  {
    name: "synthesize_datapath",
    summary:
      "Builds a low-leakage datapath for a dataflow graph from the loaded cells, and leaves it linked and " +
      "constrained. If it fails, the loaded design stays.",
    example: "synthesize_datapath designs/diffeq.dfg -period 600 -latency 5",
    options: {
      period: required(time, "The clock period."),
      latency: optional(integer(0, MOST_STEPS), "The most cycles from start to done; by default the fewest possible."),
      interval: optional(integer(1, LONGEST_INTERVAL), "Build a pipeline that can take a sample every so many cycles."),
      method: optional(choice(...DATAPATH_METHODS), `How to search; ${DEFAULT_METHOD} by default.`),
      ...idleOptions,
      transient: flag(
        "Also find what gates leak while their inner nodes settle. It needs ngspice and their transistors.",
      ),
      seed: optional(integer(0, 2 ** 31 - 1), "Seeds the search; 1 by default."),
    },
    operands: { file: required(file, "The graph.") },
    csv: true,
  },
  (args, context) => {
    const { period, latency: limit, interval, method = DEFAULT_METHOD, seed = 1, transient } = args;
    if (period <= 0) throw new InputError("the period must be greater than zero");
    const idle = treatmentOf(args);
    const { time: unit } = context.units;
    const timeText = (seconds: number): string =>
      `${Number((seconds / unit).toPrecision(12))} ${new NumberStyle(context.units).unit("time")}`;
    const graph = readDataflow(args.file, context.notify);
    const request = { period, limit, interval, method, seed, idle, transient, timeText, watch: watcher(context) };
    const result = synthesize(context.workspace, graph, request);
    context.host.progress(undefined);
    context.chosenTop = undefined;
    if (result.fellBack)
      context.notify("warning", `the ${method} method found nothing that meets timing, so the baseline's plan is used`);
    if (result.measured.holdSlack < 0) context.notify("warning", "some hold checks fail, and need delay cells");
    return datapathReport(method, result);
  },
);

export const datapath: Topic = { title: "Datapath synthesis", commands: [synthesizeDatapath] };
