import type { PageCheck } from "../reports/page-data.ts";
import { shareOf } from "../reports/tally.ts";
import { element, panel } from "./dom.ts";
import { counted, type Figures } from "./figures.ts";
import { gridOf } from "./grid.ts";

export function masthead({ data }: Figures): HTMLElement {
  const facts = data.facts.flatMap(([label, text]) => [element("dt", "", label), element("dd", "", text)]);
  const title = element("div", "", element("p", "note", "Timing and leakage of"), element("h1", "", data.design));
  return element("header", "masthead", title, element("dl", "", ...facts));
}

function card(title: string, [value, unit]: [string, string?], note: string, mood = ""): HTMLElement {
  const figure = element("p", "figure", value, unit && element("small", "", ` ${unit}`));
  return element("div", `card ${mood}`, element("h2", "", title), figure, element("p", "note", note));
}

export function cards(figures: Figures): HTMLElement {
  const { data, style, whole } = figures;
  const time = (seconds: number): [string, string] => [figures.time(seconds), style.unit("time")];
  const check = (title: string, { worst, failing, constrained }: PageCheck): HTMLElement => {
    if (worst === null) return card(title, ["INF"], "No path is constrained");
    const endpoints = counted(constrained, "endpoint");
    return failing > 0
      ? card(title, time(worst), `Violated at ${failing.toLocaleString("en")} of ${endpoints}`, "failing")
      : card(title, time(worst), `Met at ${endpoints}`, "met");
  };
  const { totalNegative } = data.setup;
  const all = [
    check("Worst setup slack", data.setup),
    card("Total negative slack", time(totalNegative), "For setup", totalNegative < 0 ? "failing" : ""),
    check("Worst hold slack", data.hold),
    card("Leakage", figures.power(whole.leakage), `In ${counted(whole.count, "cell")}`),
  ];
  return Object.assign(element("section", "cards", ...all), { id: "summary" });
}

export function thresholdMix(figures: Figures): HTMLElement {
  const { data, style, whole } = figures;
  const rows = data.vts.map((vt) => {
    const { count, leakage } = whole.of(vt);
    return [
      figures.label(vt),
      count.toLocaleString("en"),
      style.withUnit("percent", shareOf(count, whole.count)),
      style.format("power", leakage),
      style.withUnit("percent", shareOf(leakage, whole.leakage)),
    ];
  });
  const numbers = ["Cells", "Share", figures.heading("Leakage", "power"), "Share"];
  const bars = element(
    "div",
    "mix-bars",
    element("p", "note", "Cells"),
    figures.stack(whole.split("count", data.vts)),
    element("p", "note", "Leakage"),
    figures.stack(whole.split("leakage", data.vts)),
  );
  const table = gridOf([["Vt", ""], ...numbers.map((heading) => [heading, "number"] as const)], rows);
  return panel("mix", "Threshold mix", [], element("div", "pair", bars, table));
}
