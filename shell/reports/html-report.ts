import { createHash } from "node:crypto";
import { join } from "node:path";
import { readText } from "../../src/formats/files.ts";
import { MODES } from "../../src/library/library.ts";
import { type Analysis, totalNegativeSlack } from "../../src/timing/analysis.ts";
import { worstEndpointSlacks } from "../../src/timing/endpoint-slacks.ts";
import { findWorstPaths } from "../../src/timing/path-search.ts";
import type { Linked } from "../../src/workspace.ts";
import type { Context } from "../context.ts";
import { withoutControls } from "../control-characters.ts";
import { packageRoot, packageVersion } from "../package-files.ts";
import { slackBins, USUAL_BINS } from "./bins.ts";
import { instanceSlacks, takeCensus } from "./census.ts";
import { slackSummary } from "./distributions.ts";
import { recordedBasis } from "./leakage.ts";
import { NumberStyle } from "./number-style.ts";
import type { PageCheck, PageData, PagePath } from "./page-data.ts";
import { pathHeader } from "./path-header.ts";
import { namedStages } from "./path-picture.ts";

export interface PageOptions {
  readonly paths: number;
  readonly digits: number;
}

/** Enough for any `-digits` that the page takes, and two thirds of the size of all. */
const SIGNIFICANT_DIGITS = 11;

function checkOf(analyses: readonly Analysis[], count: number, { workspace, units }: Context): PageCheck {
  const { corners, libraries, poll } = workspace;
  const slacks = worstEndpointSlacks(analyses);
  const found = count > 0 ? findWorstPaths(analyses, { count, perEndpoint: 1 }, poll) : [];
  const paths = found.map((path): PagePath => {
    const corner = corners.length > 1 ? corners.find(({ design }) => design === path.analysis.model.design) : undefined;
    return {
      header: pathHeader(path, corner?.corner),
      launch: path.launch.time,
      required: path.required,
      slack: path.slack,
      stages: namedStages(path, libraries),
    };
  });
  return {
    ...slackSummary(slacks),
    totalNegative: totalNegativeSlack(analyses),
    bins: slackBins(slacks, USUAL_BINS, units),
    paths,
  };
}

function factsOf({ workspace, linked, units }: Context, corners: readonly Linked[], digits: number): PageData["facts"] {
  const style = new NumberStyle(units, digits);
  const clocks = linked.constraints.clocks.map(({ name, period }) => `${name} ${style.withUnit("time", period)}`);
  const recorded = corners[0].leakage.recordedCounts();
  const names = corners.map(({ corner }) => corner);
  const atCorners = names.length > 1 ? `worst slack of ${names.join(", ")}; leakage at ${names[0]}` : names[0];
  return [
    ["Clocks", clocks.join(", ") || "none"],
    ...(workspace.corners.length > 1 ? [["Corners", atCorners] as const] : []),
    ["Leakage", `${recorded ? recordedBasis(recorded) : "mean over states"}, without loading`],
    ["Written", `${new Date().toISOString().slice(0, 16).replace("T", " ")} UTC by Slackwater ${packageVersion()}`],
  ];
}

function pageData(context: Context, corners: readonly Linked[], { paths, digits }: PageOptions): PageData {
  const { workspace, linked, units } = context;
  const { design } = linked;
  const { instances, vt, leakage, vts, coloured } = takeCensus(workspace, corners[0]);
  const [setup, hold] = MODES.map((mode) => corners.map(({ timer }) => timer.analysis(mode)));
  const libCells = new Map<string, { name: string; vt: string; index: number }>();
  const libCell = instances.map((instance, at) => {
    const { name } = design.cellOf(instance);
    const entry = libCells.get(name) ?? { name, vt: vt[at], index: libCells.size };
    libCells.set(name, entry);
    return entry.index;
  });
  const rounded = (values: readonly number[]): number[] => {
    workspace.poll();
    return values.map((value) => Number(value.toPrecision(SIGNIFICANT_DIGITS)));
  };
  return {
    design: design.name,
    facts: factsOf(context, corners, digits),
    libraries: workspace.libraries.libraries.map(({ name }) => name),
    units,
    digits,
    vts,
    coloured,
    setup: checkOf(setup, paths, context),
    hold: checkOf(hold, paths, context),
    libCells: [...libCells.values()],
    cells: {
      name: instances.map((instance) => design.instanceName(instance)),
      libCell,
      slack: rounded(instanceSlacks(instances, setup)),
      holdSlack: rounded(instanceSlacks(instances, hold)),
      leakage: rounded(leakage),
    },
  };
}

/**
 * Names are in the page only as JSON without a `<`, and its script adds them only as text. Should either slip, the
 * policy lets nothing run or load but that script and its styles.
 */
export function htmlReport(context: Context, corners: readonly Linked[], options: PageOptions): string {
  const data = pageData(context, corners, options);
  const json = JSON.stringify(data, (_, value: unknown) =>
    typeof value === "string" ? withoutControls(value) : value,
  );
  const [script, styles] = ["js", "css"].map((ending) => readText(join(packageRoot, "dist", `report-page.${ending}`)));
  const allowed = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
  const title = withoutControls(data.design).replace(/[&<]/g, (special) => `&#${special.charCodeAt(0)};`);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src ${allowed(script)}; style-src ${allowed(styles)}">
<title>${title}: timing and leakage</title>
<style>${styles}</style>
</head>
<body>
<main><p>This report is drawn by a script. If it does not appear, save the file and open it in a browser.</p></main>
<script type="application/json" id="data">${json.replaceAll("<", "\\u003c")}</script>
<script>${script}</script>
</body>
</html>
`;
}
