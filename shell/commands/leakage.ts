import { InputError } from "../../src/errors.ts";
import { MODES } from "../../src/library/library.ts";
import type { InstanceId } from "../../src/netlist/ids.ts";
import { ESTIMATOR_NAMES } from "../../src/power/estimators/estimators.ts";
import { analyseVectors } from "../../src/power/many-vectors.ts";
import { isDeviceLevel } from "../../src/power/state-tables.ts";
import { verifyLeakage } from "../../src/power/verify.ts";
import { flag, optional, type Topic } from "../declare/command.ts";
import { report } from "../declare/report.ts";
import { choice, file, integer } from "../declare/value-types.ts";
import { leavesOf } from "../objects/objects.ts";
import { objects } from "../objects/resolve.ts";
import { leakageReport, recordedBasis } from "../reports/leakage.ts";
import { withSpread } from "../reports/leakage-spread.ts";
import { withVerification } from "../reports/leakage-verification.ts";
import { type Column, tableJson, tableText } from "../reports/table.ts";
import { analysesOf, atCorner, cornerName, oneCorner } from "./corners.ts";
import { vector, vectorsIn } from "./vectors.ts";

const LISTED_BY_DEFAULT = 10;

const MOST_RANDOM_VECTORS = 1_000_000;

/** Each option with those that it cannot go with. */
const EXCLUSIONS = {
  vector: ["vectors", "random"],
  vectors: ["random"],
  random: ["samples"],
} as const;

function checkExclusions(given: Readonly<Record<string, unknown>>): void {
  for (const [name, others] of Object.entries(EXCLUSIONS)) {
    const other = given[name] !== undefined && others.find((one) => given[one] !== undefined);
    if (other) throw new InputError(`-${name} and -${other} cannot be used together`);
  }
}

const reportLeakage = report(
  {
    name: "report_leakage",
    summary: "Shows leakage in one state, under many vectors, or averaged over states.",
    example: "report_leakage -loading -by vt",
    options: {
      vector: optional(
        vector,
        "A value for every input, and for any register's output. A bus or a pattern takes one bit for all, or one for each.",
      ),
      vectors: optional(
        file,
        "Many vectors: a row of port names and then rows of bits, or PORT BIT pairs on each line.",
      ),
      random: optional(integer(1, MOST_RANDOM_VECTORS), "This many random vectors, with their spread."),
      loading: flag("Include the effect that cells have on each other. It needs a device-level model."),
      single_pass: flag("With -loading, take one step from the rails instead of iterating until the nets settle."),
      model: optional(
        choice("library", "device"),
        "Where each state's leakage comes from: Liberty, the default, or the device-level model.",
      ),
      verify: flag("With -vector, simulate all the transistors in ngspice and show our error."),
      by: optional(choice("vt", "type", "hierarchy"), "Split the total."),
      method: optional(
        choice("simulation", "propagation", ...ESTIMATOR_NAMES),
        "How to average: by simulation, the default, or by LEE's propagation, which adds each cell's least and most. " +
          "The others simulate, with each cell's device-level values from that published estimator.",
      ),
      top: optional(
        integer(0),
        `List this many cells; ${LISTED_BY_DEFAULT} with -loading, propagation or device-level values, else none.`,
      ),
      corner: oneCorner,
      samples: optional(integer(1, 2 ** 30), "States to simulate; by default up to 65536, and fewer for a big design."),
      seed: optional(integer(0, 2 ** 31 - 1), "Seeds the simulation; 1 by default."),
    },
    csv: true,
  },
  (args, context) => {
    const { vector, vectors, random, loading, single_pass: singlePass, model, verify, samples, seed, by } = args;
    const { libraries, ngspice } = context.workspace;
    const linked = atCorner(context, args.corner);
    const estimator = ESTIMATOR_NAMES.find((name) => name === args.method);
    const method = args.method === "simulation" || args.method === "propagation" ? args.method : undefined;
    const propagates = method === "propagation";
    checkExclusions(args);
    const needsStates = (["loading", "random", "vectors"] as const).find((name) => args[name]);
    if (propagates && needsStates) {
      throw new InputError(`-${needsStates} needs real states, which only -method simulation has`);
    }
    if (singlePass && !loading) throw new InputError("-single_pass needs -loading");
    if (verify && !vector) throw new InputError("-verify needs one state. Give it with -vector.");
    if (estimator && model === "library")
      throw new InputError(`-method ${estimator} works from transistors, not -model library`);

    const query = { model, estimator, vector, random, loading, singlePass, method, samples, seed };
    const result =
      vectors === undefined
        ? linked.leakage.analyse(query)
        : analyseVectors(linked.leakage, query, vectorsIn(vectors, context));
    const top = args.top ?? (loading || propagates || isDeviceLevel(query) ? LISTED_BY_DEFAULT : 0);
    const mean = leakageReport(result, { by, top }, { libraries, linked });
    if (result.totals) return withSpread(mean, result.totals, loading, by !== undefined);
    if (!verify || !vector) return mean;
    context.host.progress("Simulating all the transistors in ngspice");
    return withVerification(mean, verifyLeakage(linked, ngspice, vector, result));
  },
);

const CELL_COLUMNS: Column[] = [
  { key: "name", heading: "Instance" },
  { key: "cell", heading: "Cell" },
  { key: "vt", heading: "Vt" },
  { key: "slack", heading: "Slack", measure: "time" },
  { key: "hold_slack", heading: "Hold slack", measure: "time" },
  { key: "leakage", heading: "Leakage", measure: "power" },
];

const reportCells = report(
  {
    name: "report_cells",
    summary: "Shows each instance's threshold, slack and mean leakage.",
    example: "report_cells -sort leakage -top 10",
    options: {
      sort: optional(choice("slack", "leakage"), "Worst first; by default in the netlist's order."),
      top: optional(integer(0), "Only the first so many."),
      corner: optional(cornerName, "By default slack is the worst of all corners, and leakage that of the first."),
    },
    operands: { cells: optional(objects(["cell"]), "All by default. A hierarchical cell stands for those inside it.") },
    csv: true,
  },
  ({ sort, top, cells, corner }, context) => {
    const { libraries } = context.workspace;
    const { design } = context.linked;
    const { leakage } = atCorner(context, corner);
    const [setupSlack, holdSlack] = MODES.map((mode) => {
      const analyses = analysesOf(mode, context, corner);
      return (instance: InstanceId): number => {
        context.workspace.poll();
        return Math.min(...analyses.map((analysis) => analysis.instanceSlack(instance)));
      };
    });
    const instances = cells ? [...new Set(cells.flatMap(leavesOf))] : design.instances();
    const keys =
      sort && instances.map((instance) => (sort === "slack" ? setupSlack(instance) : -leakage.ofInstance(instance)));
    const sorted = keys
      ? [...keys.keys()].sort((a, b) => keys[a] - keys[b] || a - b).map((at) => instances[at])
      : instances;
    const rows = sorted.slice(0, top).map((instance) => ({
      name: design.instanceName(instance),
      cell: design.cellOf(instance).name,
      vt: libraries.thresholds.vtOf(design.cellOf(instance)),
      slack: setupSlack(instance),
      hold_slack: holdSlack(instance),
      leakage: leakage.ofInstance(instance),
    }));
    const table = { columns: CELL_COLUMNS, rows };
    const recorded = leakage.recordedCounts();
    return {
      text: (style) => tableText(table, style) + (recorded ? `\nLeakage: ${recordedBasis(recorded)}.\n` : ""),
      json: () => ({ cells: tableJson(table), ...(recorded && { recorded }) }),
      table: () => table,
    };
  },
);

export const leakage: Topic = { title: "Leakage", commands: [reportLeakage, reportCells] };
