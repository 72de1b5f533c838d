import { InputError, listSome } from "../../src/errors.ts";
import type { Breach } from "../../src/optimize/guards.ts";
import { goalOf, type Optimization, optimizeLeakage, type Request } from "../../src/optimize/optimize.ts";
import { METHOD_NAMES } from "../../src/optimize/solve.ts";
import { standingOf } from "../../src/optimize/standing.ts";
import { findTradeoff } from "../../src/optimize/tradeoff.ts";
import type { Context } from "../context.ts";
import { flag, optional, type Topic } from "../declare/command.ts";
import { report } from "../declare/report.ts";
import { choice, integer, listOf } from "../declare/value-types.ts";
import { NumberStyle } from "../reports/number-style.ts";
import { type MethodRun, methodsReport, optimizationReport, tradeoffReport } from "../reports/optimization.ts";
import { asString, makeList, TclInterrupt } from "../tcl/index.ts";
import { effortOf, optimizerOptions, requestOf } from "./optimizer-options.ts";

const DEFAULT_METHOD = "lagrangian";
const COMPARED = ["gdspom", "levelized", "sensitivity", "greedy", DEFAULT_METHOD] as const;
/** `exact` joins the comparison for a design of up to this many cells. */
const MOST_CELLS_FOR_EXACT = 60;
const USUAL_POINTS = 9;

const secondsSince = (began: number): number => (performance.now() - began) / 1000;

function warnOfShortfalls(result: Optimization, { margin, mostFast }: Request, context: Context): void {
  const { after, reachableSlack, isHeldBack, worsened, shielded } = result;
  const time = (seconds: number): string => new NumberStyle(context.units).withUnit("time", seconds);
  if (reachableSlack < margin) {
    const what = reachableSlack < 0 ? "period" : "margin";
    const cause = `even with every free cell at its fastest, the slack is ${time(reachableSlack)}`;
    context.notify("warning", `the ${what} cannot be met: ${cause}.`);
  }
  if (isHeldBack) {
    const limits = `${mostFast < 1 ? "within -max_fast_percent and " : ""}with no new hold, slew or capacitance violation`;
    context.notify("warning", `no way was found to meet timing ${limits}. The slack is ${time(after.worstSlack)}.`);
  }
  const namesOf = (checks: readonly Breach[]): string[] => [
    ...new Set(checks.map(({ kind, pin }) => `${kind} at ${context.linked.design.pinName(pin)}`)),
  ];
  if (worsened.length > 0) {
    const names = namesOf(worsened);
    context.notify("warning", `${names.length} checks that failed before are now worse: ${listSome(names, 3)}`);
  }
  if (shielded.length > 0) {
    const cost = "cells were held back so that checks that already fail get no worse, which can cost leakage";
    context.notify("note", `${cost}. Mend or waive them, and run it again: ${listSome(namesOf(shielded), 3)}`);
  }
}

const optimizeLeakageCommand = report(
  {
    name: "optimize_leakage",
    summary:
      "Chooses thresholds for the least leakage that meets the constraints in every corner. It adds no hold, slew or " +
      "capacitance violation, and leaves protected cells alone. Ctrl-C keeps the best so far, and one undo reverts it.",
    example: "optimize_leakage -time_limit 1",
    options: {
      method: optional(choice(...METHOD_NAMES), `How to search; ${DEFAULT_METHOD} by default.`),
      bound: flag("Then prove how little any assignment could leak. Its time comes on top of -time_limit."),
      ...optimizerOptions,
    },
    csv: true,
  },
  (args, context) => {
    const began = performance.now();
    const { method = DEFAULT_METHOD } = args;
    if (args.loading && (args.bound || method === "exact"))
      throw new InputError("nothing can be proved with -loading, where a cell's leakage depends on its neighbours");
    const effort = effortOf(method, args, context, { label: "optimize_leakage" });
    const request = requestOf(args, context);
    let result: Optimization;
    try {
      result = optimizeLeakage(context.workspace, request, effort, args.bound);
    } catch (error) {
      if (error instanceof TclInterrupt) context.notify("note", "the design is the best found so far.");
      throw error;
    }
    context.host.progress(undefined);
    warnOfShortfalls(result, request, context);
    return optimizationReport(method, result, secondsSince(began));
  },
);

const compareMethods = report(
  {
    name: "compare_methods",
    summary:
      "Runs the threshold methods from the present design and shows their results. The design is left as it was.",
    example: "compare_methods -methods {greedy lagrangian} -time_limit 1",
    options: {
      methods: optional(
        listOf(choice("gdspom", ...METHOD_NAMES)),
        `By default all, but exact only up to ${MOST_CELLS_FOR_EXACT} cells. Of the options below, gdspom heeds only -vt.`,
      ),
      ...optimizerOptions,
    },
    csv: true,
  },
  (args, context) => {
    const { workspace, linked, host, interp } = context;
    const request = requestOf(args, context);
    goalOf(workspace, request);
    const isSmall = linked.design.instances().length <= MOST_CELLS_FOR_EXACT;
    const methods = args.methods ?? [...COMPARED, ...(isSmall ? (["exact"] as const) : [])];
    const runs = methods.map((method, part) =>
      linked.editor.rehearse((): MethodRun => {
        const began = performance.now();
        if (method === "gdspom") {
          const call = asString(makeList(["gdspom", "-vt", makeList([...request.thresholds])]));
          host.divert({ tee: false, deliver() {} }, () => interp.evaluate(call));
        } else {
          const effort = effortOf(method, args, context, { label: method, part, parts: methods.length });
          optimizeLeakage(workspace, request, effort);
        }
        return { method, seconds: secondsSince(began), standing: standingOf(workspace, request) };
      }),
    );
    host.progress(undefined);
    return methodsReport(standingOf(workspace, request), runs);
  },
);

const reportTradeoff = report(
  {
    name: "report_tradeoff",
    summary:
      "Plots the least leakage against the clock period, from the all-fastest design's period to the all-slowest's. " +
      "All clocks are scaled together. The design is left as it was.",
    example: "report_tradeoff -points 3 -time_limit 0.2",
    options: {
      points: optional(integer(2, 1000), `How many periods; ${USUAL_POINTS} by default.`),
      ...optimizerOptions,
    },
    csv: true,
  },
  (args, context) => {
    const { points: parts = USUAL_POINTS } = args;
    const points = findTradeoff(context.workspace, requestOf(args, context), parts, (part) =>
      effortOf(DEFAULT_METHOD, args, context, { label: `period ${part + 1} of ${parts}`, part, parts }),
    );
    context.host.progress(undefined);
    return tradeoffReport(context.linked.constraints.clocks[0].name, points);
  },
);

export const optimization: Topic = {
  title: "Optimisation",
  commands: [optimizeLeakageCommand, compareMethods, reportTradeoff],
};
