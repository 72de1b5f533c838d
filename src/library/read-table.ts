import type { LibertyGroup } from "../formats/liberty/group.ts";
import type { Units } from "./library.ts";
import type { Table } from "./table.ts";

type Axes = Readonly<Record<string, { readonly axis: 0 | 1; readonly unit: keyof Units }>>;

export const DELAY_AXES: Axes = {
  input_net_transition: { axis: 0, unit: "time" },
  input_transition_time: { axis: 0, unit: "time" },
  total_output_net_capacitance: { axis: 1, unit: "capacitance" },
};

export const CHECK_AXES: Axes = {
  related_pin_transition: { axis: 0, unit: "time" },
  constrained_pin_transition: { axis: 1, unit: "time" },
};

const NO_AXIS: readonly number[] = [0.5];

/** Turns a library's table groups into SI tables with their axes in one order. */
export class TableReader {
  private readonly templates: ReadonlyMap<string, LibertyGroup>;

  constructor(
    library: LibertyGroup,
    private readonly units: Units,
    templateType = "lu_table_template",
  ) {
    this.templates = new Map(library.children(templateType).map((group) => [group.name, group]));
  }

  /** The table, or the name of a variable that it depends on and we do not model. */
  read(group: LibertyGroup, known: Axes, valueUnit = this.units.time): Table | string {
    const templateName = group.names[0] ?? "scalar";
    const template = this.templates.get(templateName);
    if (!template && templateName !== "scalar") group.fail(`table template ${templateName} is not defined`);
    const axes = [NO_AXIS, NO_AXIS];
    let transposed = false;
    for (const position of [1, 2, 3]) {
      const variable = template?.text(`variable_${position}`);
      if (!template || variable === undefined) break;
      if (!Object.hasOwn(known, variable) || axes[known[variable].axis] !== NO_AXIS) return variable;
      const { axis, unit } = known[variable];
      axes[axis] = this.index(group, template, `index_${position}`, this.units[unit]);
      if (position === 2 && axis === 0) transposed = true;
    }
    const [xs, ys] = axes;
    const given = group.attribute("values")?.numbers ?? group.fail(`${group.type} has no values`);
    if (given.length !== xs.length * ys.length) {
      group.fail(
        `${group.type} has ${given.length} values, but its indices call for ${xs.length * ys.length}`,
        "values",
      );
    }
    const values: number[] = [];
    for (let x = 0; x < xs.length; x++) {
      for (let y = 0; y < ys.length; y++) {
        values.push(given[transposed ? y * xs.length + x : x * ys.length + y] * valueUnit);
      }
    }
    return { xs, ys, values };
  }

  private index(table: LibertyGroup, template: LibertyGroup, name: string, unit: number): number[] {
    const owner = table.attribute(name) ? table : template;
    const points = owner.attribute(name)?.numbers;
    if (!points?.length) table.fail(`${table.type} has no ${name}, nor has its template`);
    const scaled: number[] = [];
    for (let at = 0; at < points.length; at++) {
      if (at > 0 && points[at] <= points[at - 1]) owner.fail(`${name} must increase from left to right`, name);
      scaled.push(points[at] * unit);
    }
    return scaled;
  }
}
