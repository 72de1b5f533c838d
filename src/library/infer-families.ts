import { meanLeakage } from "./cell-states.ts";
import { type LibCell, type Library, perCell } from "./library.ts";
import { commonEnds } from "./name-parts.ts";
import { logicSignature } from "./signatures.ts";
import { lookUp } from "./table.ts";

/** Threshold flavours are the same transistors, so their pin capacitances are close. */
const LARGEST_CAPACITANCE_RATIO = 1.5;
/** A wider transistor leaks in proportion to its drive; a lower threshold leaks far more. */
const LEAST_LEAKAGE_OVER_DRIVE = 1.6;
/** A flavour renames most of a library: half of the smaller one, or of a sixth where one library holds them all. */
const LEAST_SHARE_ACROSS_LIBRARIES = 1 / 2;
const LEAST_SHARE_WITHIN_A_LIBRARY = 1 / 12;

type Pair = readonly [LibCell, LibCell];

/** One change of spelling, and the pairs of logically equal cells that differ by exactly it. */
interface Renaming {
  readonly from: string;
  readonly to: string;
  readonly pairs: Pair[];
}

const inputCapacitance = perCell((cell) => cell.pins.reduce((sum, pin) => sum + pin.capacitance[0], 0));

/** Delay per farad of load, summed over the edges of the first arc. */
const driveResistance = perCell((cell) => {
  const arc = cell.pins.find((pin) => pin.arcSets.length > 0)?.arcSets[0].arcs[0];
  const slopes = (arc?.delay ?? []).map((table) => {
    if (!table || table.ys.length < 2) return 0;
    const [slew, light, heavy] = [table.xs[0], table.ys[0], table.ys[table.ys.length - 1]];
    return (lookUp(table, slew, heavy) - lookUp(table, slew, light)) / (heavy - light);
  });
  return slopes.reduce((a, b) => a + b, 0);
});

/** How far apart a measure typically is within the pairs, as a factor of at least one. */
function typicalRatio(pairs: readonly Pair[], measure: (cell: LibCell) => number): number {
  const ratios = pairs
    .map((pair) => pair.map(measure))
    .filter(([a, b]) => a > 0 && b > 0)
    .map(([a, b]) => Math.max(a / b, b / a))
    .sort((a, b) => a - b);
  return ratios[ratios.length >> 1] ?? 1;
}

function renamingOf(a: LibCell, b: LibCell): { key: string; from: string; to: string; pair: Pair } {
  const [prefix, suffix] = commonEnds([a.name, b.name]);
  const [from, to] = [a, b].map(({ name }) => name.slice(prefix, name.length - suffix));
  if (from > to) return renamingOf(b, a);
  // A number means nothing without the word before it: X1 to X2 is not vt1 to vt2.
  const word = /^\d+$/.test(from + to) ? /[A-Za-z]*\d*$/.exec(a.name.slice(0, prefix))?.[0] : "";
  return { key: `${word} ${from} ${to} ${a.library === b.library}`, from, to, pair: [a, b] };
}

function findRenamings(cells: readonly LibCell[]): Map<string, Renaming> {
  const equals = new Map<string, LibCell[]>();
  const renamings = new Map<string, Renaming>();
  for (const cell of cells) {
    const earlier = equals.get(logicSignature(cell)) ?? [];
    for (const other of earlier) {
      if (cell.thresholdGroup !== undefined && cell.thresholdGroup === other.thresholdGroup) continue;
      const { key, from, to, pair } = renamingOf(other, cell);
      if (!renamings.has(key)) renamings.set(key, { from, to, pairs: [] });
      renamings.get(key)?.pairs.push(pair);
    }
    earlier.push(cell);
    equals.set(logicSignature(cell), earlier);
  }
  return renamings;
}

function changesThreshold({ from, to, pairs }: Renaming): boolean {
  const within = pairs[0][0].library === pairs[0][1].library;
  const sideSize = (side: number): number => {
    const libraries = new Set<Library>(pairs.map((pair) => pair[side].library));
    return [...libraries].reduce((sum, library) => sum + library.cells.size, 0);
  };
  const share = pairs.length / Math.min(sideSize(0), sideSize(1));
  if (share < (within ? LEAST_SHARE_WITHIN_A_LIBRARY : LEAST_SHARE_ACROSS_LIBRARIES)) return false;
  if (typicalRatio(pairs, inputCapacitance) > LARGEST_CAPACITANCE_RATIO) return false;
  const digits = (text: string): string => text.replace(/\D/g, "");
  const declared = pairs.every((pair) => pair.every((cell) => cell.thresholdGroup !== undefined));
  if ((declared || !within) && digits(from) === digits(to)) return true;
  // The names alone could as well be two drives, so the physics must say otherwise.
  return typicalRatio(pairs, meanLeakage) > LEAST_LEAKAGE_OVER_DRIVE * typicalRatio(pairs, driveResistance);
}

/** Cells of one function whose names end in their own threshold groups, and are otherwise the same. */
function declaredFamilies(cells: readonly LibCell[]): Map<LibCell, LibCell[]> {
  const byStem = new Map<string, LibCell[]>();
  const families = new Map<LibCell, LibCell[]>();
  for (const cell of cells) {
    if (cell.thresholdGroup === undefined || !cell.name.endsWith(`_${cell.thresholdGroup}`)) continue;
    const key = `${cell.name.slice(0, -cell.thresholdGroup.length)} ${logicSignature(cell)}`;
    const family = byStem.get(key) ?? [];
    family.push(cell);
    byStem.set(key, family);
    if (family.length > 1) for (const member of family) families.set(member, family);
  }
  return families;
}

/**
 * Groups the cells that differ only in threshold, knowing no suffixes. The widest renamings go first, and one is
 * refused whole if it would put two cells in a family that are not themselves a threshold apart. That is what stops
 * a renaming of both drive and threshold.
 */
export function inferFamilies(cells: readonly LibCell[]): LibCell[][] {
  const withPins = cells.filter((cell) => cell.pins.length > 0);
  const renamings = findRenamings(withPins);
  const plausible = new Set([...renamings.values()].filter(changesThreshold));
  const length = ({ from, to }: Renaming): number => from.length + to.length;
  const families = declaredFamilies(withPins);
  const familyOf = (cell: LibCell): LibCell[] => families.get(cell) ?? [cell];
  const compatible = (a: LibCell, b: LibCell): boolean => {
    const renaming = renamings.get(renamingOf(a, b).key);
    // Flavours from two libraries may lack each other's cells, or be close in leakage, and still be one family.
    return renaming !== undefined && (a.library !== b.library || plausible.has(renaming));
  };
  const canJoin = ([a, b]: Pair): boolean =>
    familyOf(a).includes(b) || familyOf(a).every((one) => familyOf(b).every((other) => compatible(one, other)));

  for (const { pairs } of [...plausible].sort((a, b) => b.pairs.length - a.pairs.length || length(a) - length(b))) {
    if (!pairs.every(canJoin)) continue;
    for (const pair of pairs) {
      if (!canJoin(pair)) continue;
      const joined = [...new Set(pair.flatMap(familyOf))];
      for (const member of joined) families.set(member, joined);
    }
  }
  return [...new Set(families.values())];
}
