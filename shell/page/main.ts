import type { PageData } from "../reports/page-data.ts";
import { CellTable } from "./cell-table.ts";
import { element } from "./dom.ts";
import { Figures } from "./figures.ts";
import { leakageHistogram, slackHistogram } from "./histograms.ts";
import { worstPaths } from "./paths.ts";
import { cards, masthead, thresholdMix } from "./summary.ts";
import { leakageTreemap } from "./treemap.ts";

const figures = new Figures(JSON.parse(document.getElementById("data")?.textContent ?? "") as PageData);
const table = new CellTable(figures);

document.querySelector("main")?.replaceChildren(
  masthead(figures),
  cards(figures),
  thresholdMix(figures),
  element("div", "pair", slackHistogram(figures), leakageHistogram(figures)),
  leakageTreemap(figures, (selection) => table.select(selection)),
  worstPaths(figures),
  table.panel,
  element("p", "note lines", `Libraries: ${figures.data.libraries.join(", ")}`),
);
