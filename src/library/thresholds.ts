import { InputError } from "../errors.ts";
import { meanLeakage } from "./cell-states.ts";
import { inferFamilies } from "./infer-families.ts";
import type { LibCell } from "./library.ts";
import { differingParts } from "./name-parts.ts";
import { logicSignature } from "./signatures.ts";

/** One cell in each of its thresholds, least leaky first. */
export type Family = ReadonlyMap<string, LibCell>;

interface Survey {
  readonly cellCount: number;
  readonly order: readonly string[];
  readonly families: readonly Family[];
  readonly familyOf: ReadonlyMap<LibCell, Family>;
  readonly vtOf: ReadonlyMap<LibCell, string>;
}

function nameMembers(families: readonly (readonly LibCell[])[]): Family[] {
  const parts = differingParts(families.map((cells) => cells.map((cell) => cell.name)));
  return families.map(
    (cells, at) => new Map(cells.map((cell, rank) => [cell.thresholdGroup ?? parts[at][rank], cell])),
  );
}

/** Families vote on each pair of thresholds, so that a few odd cells or missing members do not upset the order. */
function orderByLeakage(families: readonly Family[]): string[] {
  const leakier = (a: string, b: string): number =>
    families.reduce((votes, family) => {
      const [one, other] = [family.get(a), family.get(b)];
      return one && other ? votes + Math.sign(meanLeakage(one) - meanLeakage(other)) : votes;
    }, 0);
  const names = [...new Set(families.flatMap((family) => [...family.keys()]))].sort();
  const beaten = new Map(names.map((name) => [name, names.filter((other) => leakier(name, other) > 0)]));
  // Thresholds that share no family are ordered through those that they do share one with.
  const ranks = names.map((name) => {
    const below = new Set([name]);
    for (const one of below) for (const other of beaten.get(one) ?? []) below.add(other);
    return { name, below: below.size, wins: beaten.get(name)?.length ?? 0 };
  });
  return ranks.sort((a, b) => a.below - b.below || a.wins - b.wins).map(({ name }) => name);
}

/** Which loaded cells are the same cell in another threshold. Worked out when first asked, and after each library. */
export class Thresholds {
  private overrides: Family[] = [];
  private surveyed: Survey | undefined;

  constructor(private readonly cells: ReadonlyMap<string, LibCell>) {}

  /** Threshold names, least leaky first. */
  get order(): readonly string[] {
    return this.survey().order;
  }

  get families(): readonly Family[] {
    return this.survey().families;
  }

  familyOf(cell: LibCell): Family | undefined {
    return this.survey().familyOf.get(cell);
  }

  vtOf(cell: LibCell): string | undefined {
    return this.survey().vtOf.get(cell) ?? cell.thresholdGroup;
  }

  /** Makes exactly these cells a family, taking them out of any other. */
  override(cells: readonly LibCell[], names?: readonly string[]): void {
    const stranger = cells.find((cell) => logicSignature(cell) !== logicSignature(cells[0]));
    if (stranger) throw new InputError(`${stranger.name} and ${cells[0].name} differ in pins or function`);
    if (names && names.length !== cells.length) {
      throw new InputError(`${cells.length} cells need ${cells.length} threshold names, not ${names.length}`);
    }
    const [byName] = nameMembers([cells]).map((family) => [...family.keys()]);
    const family = new Map(cells.map((cell, at) => [names?.[at] ?? this.vtOf(cell) ?? byName[at], cell]));
    if (family.size < cells.length) throw new InputError("each cell of a family needs a threshold name of its own");
    this.overrides = [...this.overrides.map((other) => without(other, new Set(cells))), family];
    this.surveyed = undefined;
  }

  private survey(): Survey {
    if (this.surveyed?.cellCount === this.cells.size) return this.surveyed;
    const cells = [...this.cells.values()];
    const overridden = new Set(this.overrides.flatMap((family) => [...family.values()]));
    const named = [...nameMembers(inferFamilies(cells)), ...this.overrides];
    const vtOf = new Map(named.flatMap((family) => [...family].map(([vt, cell]) => [cell, vt] as const)));
    const unordered = named
      .map((family) => (this.overrides.includes(family) ? family : without(family, overridden)))
      .filter((family) => family.size > 1);
    const order = orderByLeakage(unordered);
    const families = unordered.map(
      (family) => new Map([...family].sort(([a], [b]) => order.indexOf(a) - order.indexOf(b))),
    );
    for (const cell of cells) {
      // A cell loaded in one flavour only may still carry that flavour's word.
      const words = order.filter((vt) => cell.name.split("_").includes(vt));
      if (!vtOf.has(cell) && !cell.thresholdGroup && words.length === 1) vtOf.set(cell, words[0]);
    }
    const familyOf = new Map(families.flatMap((family) => [...family.values()].map((cell) => [cell, family] as const)));
    this.surveyed = { cellCount: cells.length, order, families, familyOf, vtOf };
    return this.surveyed;
  }
}

function without(family: Family, cells: ReadonlySet<LibCell>): Family {
  return new Map([...family].filter(([, cell]) => !cells.has(cell)));
}
