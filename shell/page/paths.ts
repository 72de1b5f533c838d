import type { PageCheck, PagePath } from "../reports/page-data.ts";
import { element, panel, percent, styled, titled } from "./dom.ts";
import type { Figures } from "./figures.ts";
import { type GridColumn, gridOf } from "./grid.ts";
import { checkSwitcher } from "./histograms.ts";

/** Turns a time since launch into a place along a bar. */
type Scale = (seconds: number) => string;

const arrivalOf = ({ stages }: PagePath): number => stages[stages.length - 1].arrival;

function scaleFor(paths: readonly PagePath[]): Scale {
  const longest = Math.max(...paths.map((path) => Math.max(arrivalOf(path), path.required) - path.launch));
  return (seconds) => percent(Math.max(0, seconds) / longest);
}

function requiredMark({ required, launch }: PagePath, scale: Scale): HTMLElement {
  return styled(element("span", "required"), { left: scale(required - launch) });
}

function stageTable(path: PagePath, figures: Figures): HTMLElement {
  const scale = scaleFor([path]);
  const columns: GridColumn[] = [
    ["Pin", "name"],
    ["Cell", "name"],
    ["Vt", ""],
    ["Edge", ""],
    [figures.heading("Delay", "time"), "number"],
    [figures.heading("Time", "time"), "number"],
    [`Required ${figures.style.withUnit("time", path.required)}`, "picture"],
  ];
  const rows = path.stages.map(({ pin, cell = "port", vt, isGate, edge, delay, arrival }) => {
    const bar = styled(figures.stack([[isGate ? vt : undefined, delay]]), {
      left: scale(arrival - delay - path.launch),
      width: scale(delay),
    });
    const lane = element("div", "lane", bar, requiredMark(path, scale));
    return [pin, cell, isGate && vt && figures.label(vt), edge, figures.time(delay), figures.time(arrival), lane];
  });
  return gridOf(columns, rows);
}

function pathDetails(path: PagePath, scale: Scale, figures: Figures): HTMLDetailsElement {
  const { stages, slack, launch, header } = path;
  const route = `${stages[0].pin} → ${stages[stages.length - 1].pin}`;
  const bar = figures.stack(stages.map(({ isGate, vt, delay }) => [isGate ? vt : undefined, delay]));
  const summary = element(
    "summary",
    "",
    element("span", `number ${slack < 0 ? "failing" : ""}`, figures.style.withUnit("time", slack)),
    titled(element("span", "name", route), route),
    element("div", "lane", styled(bar, { width: scale(arrivalOf(path) - launch) }), requiredMark(path, scale)),
  );
  const details = element("details", "", summary);
  const fill = (): void => details.append(element("p", "note lines", header), stageTable(path, figures));
  details.addEventListener("toggle", fill, { once: true });
  return details;
}

export function worstPaths(figures: Figures): HTMLElement {
  const list = element("div", "");
  const show = ({ paths }: PageCheck): void => {
    const scale = scaleFor(paths);
    const all = paths.map((path) => pathDetails(path, scale, figures));
    const caption = "Each endpoint's worst path and its slack. The upright line is the required time.";
    list.replaceChildren(...all, element("p", "note caption", all.length > 0 ? caption : "No paths."));
  };
  return panel("paths", "Worst paths", [figures.legend(), checkSwitcher(figures, show)], list);
}
