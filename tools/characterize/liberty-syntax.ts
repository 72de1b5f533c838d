import type { PinValues } from "./cells.ts";

/** Lines of Liberty text, nested to any depth. */
export type Lines = string | readonly Lines[];

export function flatten(lines: Lines): string[] {
  return typeof lines === "string" ? [lines] : lines.flatMap(flatten);
}

export function group(kind: string, name: string, ...body: Lines[]): Lines {
  return [`${kind} (${name}) {`, flatten(body).map((line) => `  ${line}`), "}"];
}

export function attributes(values: Readonly<Record<string, string | number | undefined>>): Lines {
  return Object.entries(values).flatMap(([name, value]) => (value === undefined ? [] : `${name} : ${value};`));
}

export function quoted(text: string): string {
  return `"${text}"`;
}

/** The simulations are good to about four digits. */
export function rounded(value: number): number {
  if (!Number.isFinite(value)) throw new Error(`a table value is ${value}`);
  return Number(value.toPrecision(4));
}

const row = (values: readonly number[]): string => quoted(values.map(rounded).join(", "));

export function template(kind: string, name: string, axes: Readonly<Record<string, readonly number[]>>): Lines {
  return group(
    kind,
    name,
    Object.keys(axes).map((variable, index) => `variable_${index + 1} : ${variable};`),
    Object.values(axes).map((points, index) => `index_${index + 1} (${row(points)});`),
  );
}

/** A table with the axes of its template. A one-dimensional table is a single row. */
export function table(kind: string, templateName: string, rows: readonly (readonly number[])[]): Lines {
  if (rows.length === 1) return group(kind, templateName, `values (${row(rows[0])});`);
  const lines = rows.map((values, index) => `  ${row(values)}${index < rows.length - 1 ? ", \\" : ");"}`);
  return group(kind, templateName, "values ( \\", lines);
}

/** The quoted product of the pins' values, or nothing when there are no pins. */
export function condition(values: PinValues): string | undefined {
  const literals = Object.entries(values).map(([pin, high]) => (high ? pin : `!${pin}`));
  return literals.length > 0 ? quoted(literals.join(" & ")) : undefined;
}
