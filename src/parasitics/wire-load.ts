import { didYouMean, InputError } from "../errors.ts";
import type { LibertyGroup } from "../formats/liberty/group.ts";
import type { Library } from "../library/library.ts";

const TREE_TYPES = ["balanced_tree", "best_case_tree", "worst_case_tree"] as const;
export type TreeType = (typeof TREE_TYPES)[number];

function resistanceUnit({ source }: Library): number {
  const text = source.text("pulling_resistance_unit") ?? "1kohm";
  const match = /^(\d+)\s*(k?)ohm$/i.exec(text);
  if (!match)
    return source.fail(`pulling_resistance_unit "${text}" is not a unit such as 1kohm`, "pulling_resistance_unit");
  return Number(match[1]) * (match[2] ? 1e3 : 1);
}

function treeTypeOf({ source }: Library): TreeType {
  const name = source.text("default_operating_conditions");
  const conditions = source.children("operating_conditions").find((group) => group.name === name);
  const type = conditions?.text("tree_type") ?? "balanced_tree";
  const known = TREE_TYPES.find((candidate) => candidate === type);
  return known ?? (conditions ?? source).fail(`tree_type ${type} is not one of ${TREE_TYPES.join(", ")}`, "tree_type");
}

function fanoutLengths(group: LibertyGroup): [fanout: number, length: number][] {
  const points = group.attributes
    .filter(({ name }) => name === "fanout_length")
    .map(({ values, numbers, line }): [number, number] => {
      const [fanout, length] = numbers ?? values.map(Number);
      if (Number.isFinite(fanout + length)) return [fanout, length];
      throw new InputError("fanout_length needs a fanout and a length", { file: group.file, line });
    });
  return points.sort(([one], [other]) => one - other);
}

/** A library's estimate of a net's wire from the number of its loads. */
export class WireLoadModel {
  readonly name: string;
  readonly tree: TreeType;
  /** Per unit of length. */
  readonly capacitance: number;
  readonly resistance: number;
  private readonly slope: number;
  private readonly points: readonly (readonly [fanout: number, length: number])[];

  constructor(
    readonly library: Library,
    group: LibertyGroup,
  ) {
    this.name = group.name;
    this.tree = treeTypeOf(library);
    this.capacitance = (group.number("capacitance") ?? 0) * library.units.capacitance;
    this.resistance = (group.number("resistance") ?? 0) * resistanceUnit(library);
    this.slope = group.number("slope") ?? 0;
    this.points = fanoutLengths(group);
  }

  /** Straight lines between the listed fanouts, and `slope` beyond them. */
  lengthAt(fanout: number): number {
    const { points } = this;
    if (points.length === 0) return fanout * this.slope;
    const above = points.findIndex(([listed]) => listed > fanout);
    const [from, length] = points[above < 0 ? points.length - 1 : Math.max(0, above - 1)];
    const slope = above > 0 ? (points[above][1] - length) / (points[above][0] - from) : this.slope;
    return Math.max(0, length + (fanout - from) * slope);
  }
}

/** The model of this name in the first library that has one. */
export function findWireLoadModel(libraries: readonly Library[], name: string): WireLoadModel {
  const names: string[] = [];
  for (const library of libraries) {
    for (const group of library.source.children("wire_load")) {
      if (group.name === name) return new WireLoadModel(library, group);
      names.push(group.name);
    }
  }
  const where = libraries.length === 1 ? `library ${libraries[0].name}` : "the loaded libraries";
  throw new InputError(`there is no wire-load model ${name} in ${where}.${didYouMean(name, names)}`);
}
