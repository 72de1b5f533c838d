import { type Content, element } from "./dom.ts";

/** A heading, and the class of the cells below it. */
export type GridColumn = readonly [heading: Content, kind: "name" | "number" | "picture" | ""];

export function gridRow(columns: readonly GridColumn[], fields: readonly Content[]): HTMLElement {
  return element("tr", "", ...fields.map((field, at) => element("td", columns[at][1], field)));
}

export function grid(columns: readonly GridColumn[], body: HTMLElement): HTMLElement {
  const head = element("tr", "", ...columns.map(([heading, kind]) => element("th", kind, heading)));
  return element("div", "scrolls", element("table", "", element("thead", "", head), body));
}

export function gridOf(columns: readonly GridColumn[], rows: readonly (readonly Content[])[]): HTMLElement {
  return grid(columns, element("tbody", "", ...rows.map((fields) => gridRow(columns, fields))));
}
