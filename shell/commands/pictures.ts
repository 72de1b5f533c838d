import { InputError } from "../../src/errors.ts";
import { writeTextAtomically } from "../../src/formats/files.ts";
import { MAX, MIN } from "../../src/library/library.ts";
import { logicSignature } from "../../src/library/signatures.ts";
import { previewCells, previewVariants } from "../../src/optimize/what-if.ts";
import { worstEndpointSlacks } from "../../src/timing/endpoint-slacks.ts";
import type { Context } from "../context.ts";
import { action, flag, optional, required, type Topic } from "../declare/command.ts";
import { report } from "../declare/report.ts";
import { file, integer } from "../declare/value-types.ts";
import { objects, oneObject } from "../objects/resolve.ts";
import { slackBins, USUAL_BINS } from "../reports/bins.ts";
import { type Census, instanceSlacks, takeCensus } from "../reports/census.ts";
import { leakageHistogram, slackHistogram, vtMix } from "../reports/distributions.ts";
import { htmlReport } from "../reports/html-report.ts";
import { leakageTree } from "../reports/leakage-tree.ts";
import { whatIfReport } from "../reports/what-if.ts";
import { analysesOf, atCorner, corner, cornerName, oneCorner, timedCorners } from "./corners.ts";

const USUAL_DEPTH = 3;
const USUAL_BLOCKS = 8;
const USUAL_PATHS = 10;

const bins = optional(integer(2, 1000), `At most this many bins; ${USUAL_BINS} by default.`);

const censusAt = (context: Context, name: string | undefined): Census =>
  takeCensus(context.workspace, atCorner(context, name));

const reportSlackHistogram = report(
  {
    name: "report_slack_histogram",
    summary: "Draws how slack is spread over the endpoints.",
    example: "report_slack_histogram -cells -bins 10",
    options: { min: flag("For hold."), cells: flag("Count cells, not endpoints."), bins, corner },
    csv: true,
  },
  (args, context) => {
    const analyses = analysesOf(args.min ? MIN : MAX, context, args.corner);
    const slacks = args.cells
      ? instanceSlacks(context.linked.design.instances(), analyses)
      : worstEndpointSlacks(analyses);
    return slackHistogram(slacks, slackBins(slacks, args.bins ?? USUAL_BINS, context.units), {
      check: args.min ? "Hold" : "Setup",
      subject: args.cells ? "Cells" : "Endpoints",
    });
  },
);

const reportLeakageHistogram = report(
  {
    name: "report_leakage_histogram",
    summary: "Draws how mean leakage is spread over the cells, on a logarithmic scale and by threshold.",
    example: "report_leakage_histogram",
    options: { bins, corner: oneCorner },
    csv: true,
  },
  (args, context) => leakageHistogram(censusAt(context, args.corner), args.bins ?? USUAL_BINS, context.units),
);

const reportVtMix = report(
  {
    name: "report_vt_mix",
    summary: "Draws each threshold's share of the cells and of their mean leakage.",
    example: "report_vt_mix",
    options: { corner: oneCorner },
    csv: true,
  },
  (args, context) => vtMix(censusAt(context, args.corner)),
);

const reportLeakageTree = report(
  {
    name: "report_leakage_tree",
    summary: "Draws mean leakage down the hierarchy, leakiest block first.",
    example: "report_leakage_tree -depth 2",
    options: {
      depth: optional(integer(0), `Levels below the top; ${USUAL_DEPTH} by default.`),
      top: optional(integer(1), `Blocks to list in each block; ${USUAL_BLOCKS} by default.`),
      corner: oneCorner,
    },
    csv: true,
  },
  ({ depth = USUAL_DEPTH, top = USUAL_BLOCKS, corner: name }, context) =>
    leakageTree(context.linked.design, censusAt(context, name), { depth, top }),
);

const whatIf = report(
  {
    name: "what_if",
    summary: "Shows the slack and leakage that an instance would give as other cells, and changes nothing.",
    example: "what_if a_buf_0",
    operands: {
      cell: required(oneObject("cell"), "The instance."),
      lib_cells: optional(objects(["lib_cell"]), "Cells with the same pins; by default its own in each threshold."),
    },
    csv: true,
  },
  ({ cell, lib_cells: given }, context) => {
    const { workspace, linked, notify } = context;
    const instance = cell.target;
    if (typeof instance !== "number") throw new InputError(`${cell} is hierarchical, not a library cell`);
    // For its effect: OpenSTA's variables bear on the slacks.
    timedCorners(context);
    if (!given) return whatIfReport(String(cell), previewVariants(workspace, instance));
    const current = linked.design.cellOf(instance);
    const cells = [...new Set([current, ...given.map(({ target }) => target)])];
    const previews = previewCells(workspace, instance, cells);
    for (const other of cells.filter((one) => logicSignature(one) !== logicSignature(current)))
      notify("warning", `${other.name} has another function than ${current.name}`);
    return whatIfReport(String(cell), previews);
  },
);

const writeHtmlReport = action(
  {
    name: "write_html_report",
    summary:
      "Writes one page that needs no other file and no network: the summary, histograms, a leakage treemap, the " +
      "worst paths and a table of every cell.",
    example: "write_html_report report.html",
    options: {
      max_paths: optional(integer(0, 1000), `Paths for setup, and as many for hold; ${USUAL_PATHS} by default.`),
      digits: optional(integer(0, 6), "Decimals; 2 by default."),
      corner: optional(cornerName, "By default slack is the worst of all corners, and leakage that of the first."),
    },
    operands: { file: required(file, "Where to write.") },
  },
  ({ file: path, max_paths: paths = USUAL_PATHS, digits = 2, corner: name }, context) =>
    writeTextAtomically(path, htmlReport(context, timedCorners(context, name), { paths, digits })),
);

export const pictures: Topic = {
  title: "Pictures and previews",
  commands: [reportSlackHistogram, reportLeakageHistogram, reportVtMix, reportLeakageTree, whatIf, writeHtmlReport],
};
