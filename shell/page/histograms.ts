import { leakageBins, USUAL_BINS } from "../reports/bins.ts";
import type { Measure } from "../reports/number-style.ts";
import type { PageCheck } from "../reports/page-data.ts";
import { element, panel, percent, styled, switcher, titled } from "./dom.ts";
import { counted, type Figures } from "./figures.ts";

const MOST_EDGE_LABELS = 7;

interface Pillar {
  readonly from: number;
  readonly to: number;
  readonly count: number;
  readonly bar: HTMLElement;
  readonly detail: string;
}

const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

function chart(pillars: readonly Pillar[], measure: Measure & ("time" | "power"), figures: Figures): HTMLElement {
  const tallest = Math.max(...pillars.map(({ count }) => count));
  const edgeText = (edge: number): string => String(Number((edge / figures.data.units[measure]).toPrecision(9)));
  // Labels keep step with zero, which is the edge that matters.
  const stride = Math.ceil((pillars.length + 1) / MOST_EDGE_LABELS);
  const zero = Math.max(
    0,
    pillars.findIndex(({ from }) => from === 0),
  );
  const tick = (at: number, edge: number, side: string): HTMLElement | false =>
    (at - zero) % stride === 0 && element("span", `tick ${side}`, edgeText(edge));
  const columns = pillars.map(({ from, to, count, bar, detail }, at) => {
    const column = element(
      "div",
      "pillar",
      count > 0 && element("span", "count", compact.format(count)),
      count > 0 && styled(bar, { height: percent(count / tallest) }),
      tick(at, from, ""),
      at === pillars.length - 1 && tick(at + 1, to, "last"),
    );
    return titled(column, `${edgeText(from)} to ${edgeText(to)} ${figures.style.unit(measure)}: ${detail}`);
  });
  return element("div", "histogram", ...columns);
}

export function slackHistogram(figures: Figures): HTMLElement {
  const body = element("div", "");
  const show = ({ bins, unconstrained }: PageCheck): void => {
    const pillars = bins.map((bin) => ({
      ...bin,
      bar: element("div", `solid ${bin.from < 0 ? "failing" : ""}`),
      detail: counted(bin.count, "endpoint"),
    }));
    const rest = unconstrained > 0 ? `, without ${unconstrained.toLocaleString("en")} unconstrained` : "";
    const caption = bins.length > 0 ? figures.heading("Endpoints by slack", "time") + rest : "No path is constrained.";
    body.replaceChildren(chart(pillars, "time", figures), element("p", "note caption", caption));
  };
  return panel("slack", "Slack", [checkSwitcher(figures, show)], body);
}

export function checkSwitcher({ data }: Figures, show: (check: PageCheck) => void): HTMLElement {
  return switcher(
    [
      ["Setup", data.setup],
      ["Hold", data.hold],
    ],
    show,
  );
}

export function leakageHistogram(figures: Figures): HTMLElement {
  const { cells, vts, units } = figures.data;
  const pillars = leakageBins({ vt: figures.vt, leakage: cells.leakage }, USUAL_BINS, units).map(
    ({ from, to, tally }) => ({
      from,
      to,
      count: tally.count,
      bar: figures.stack(tally.split("count", vts)),
      detail: figures.describe(tally),
    }),
  );
  const caption = element("p", "note caption", `${figures.heading("Cells by leakage", "power")}, logarithmic`);
  return panel("leakage", "Leakage", [figures.legend()], chart(pillars, "power", figures), caption);
}
