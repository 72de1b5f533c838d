// The cells of sw45ox, in which each transistor has its own threshold and oxide.
import { CELLS, type Cell, cellName } from "./cells.ts";
import { bundledPath } from "./process.ts";
import { type Build, type Device, LENGTH_NM, subcircuit, type Transistor } from "./transistors.ts";

export const OXIDE_PROCESS = "sw45ox";
export const OXIDE_MODELS_PATH = bundledPath(`${OXIDE_PROCESS}_models.sp`);
export const OXIDE_CELLS_PATH = bundledPath(`${OXIDE_PROCESS}_cells.sp`);
export const OXIDE_LEAKAGE_FILE = `${OXIDE_PROCESS}_leakage.json`;

/** The channel, 10 nm shorter than drawn, grows with the oxide plus 0.7 nm: 35 nm × (1.7 + 0.7) / (1.2 + 0.7). */
const THICK_LENGTH_NM = 54;

/**
 * A variant's name lists what is slowed. Each word is T for thick oxide or H for high threshold, then N or P, then
 * the pins of those transistors unless it is all of them. Three variants have a plain name instead.
 */
const PLAIN_NAMES: Readonly<Record<string, string>> = { FAST: "", THICK: "TN_TP", SLOW: "TN_TP_HN_HP" };

/**
 * What a known state needs (Lee, Blaauw and Sylvester, 2005): a high threshold on the fewest off transistors that block
 * it, with and without thick oxide on the NMOS that are on. Pins are taken to be ordered so that a stack's off
 * transistors are at its rail, which is the last pin's end.
 */
const STANDBY_VARIANTS: Readonly<Record<string, readonly string[]>> = {
  INV: ["HN", "HP", "TN_HP"],
  NAND2: ["HNB", "HP", "TN_HP"],
  NAND3: ["HNC", "HP", "TN_HP"],
  NOR2: ["HN", "HPB", "TNB_HPB", "TN_HPB"],
  NOR3: ["HN", "HPC", "TNC_HPC", "TNBC_HPC", "TN_HPC"],
};

const GATES = CELLS.filter(({ kind, drive }) => kind in STANDBY_VARIANTS && drive === 1);
/** What mapping a whole design needs besides. These have only the plain variants. */
const OTHERS = CELLS.filter(({ kind, drive }) => (kind === "BUF" ? drive === 1 || drive === 4 : /DFF|TIE/.test(kind)));

export function oxideCellName(cell: Pick<Cell, "kind" | "drive">, variant: string): string {
  return `OX_${cellName(cell, variant)}`;
}

/** The ways to thicken one network: any of its transistors, but a stack of three only as a whole. */
function thickenings({ kind, inputs }: Cell, network: "N" | "P"): string[] {
  const isTallStack = kind === (network === "N" ? "NAND3" : "NOR3");
  const some = Array.from({ length: isTallStack ? 0 : 2 ** inputs.length - 2 }, (_, set) =>
    inputs.filter((_, at) => ((set + 1) >> at) & 1).join(""),
  );
  return ["", ...[...some, ""].map((pins) => `T${network}${pins}`)];
}

function oxideVariants(cell: Cell): string[] {
  const names = thickenings(cell, "N").flatMap((nmos) =>
    thickenings(cell, "P").map((pmos) => [nmos, pmos].filter(Boolean).join("_")),
  );
  return names.map((name) => Object.keys(PLAIN_NAMES).find((plain) => PLAIN_NAMES[plain] === name) ?? name);
}

function device(cell: Cell, variant: string): Device {
  const words = (PLAIN_NAMES[variant] ?? variant).split("_");
  const has = (change: "T" | "H", { polarity, gate }: Transistor): boolean =>
    words.some(
      (word) => word.startsWith(change + polarity[0].toUpperCase()) && (word.length === 2 || word.includes(gate, 2)),
    );
  const build: Build = (transistor) => ({
    model: `${transistor.polarity}_${has("H", transistor) ? "high" : "low"}_${has("T", transistor) ? "thick" : "thin"}`,
    lengthNm: has("T", transistor) ? THICK_LENGTH_NM : LENGTH_NM,
  });
  const name = oxideCellName(cell, variant);
  return { cell, name, threshold: variant, modelsPath: OXIDE_MODELS_PATH, subcircuit: subcircuit(name, cell, build) };
}

const devices = (cells: readonly Cell[], variantsOf: (cell: Cell) => readonly string[]): Device[] =>
  cells.flatMap((cell) => variantsOf(cell).map((variant) => device(cell, variant)));

/** By library: the variants that differ only in oxide, and those that have a high threshold somewhere. */
export const OXIDE_LIBRARIES: ReadonlyMap<string, readonly Device[]> = new Map([
  [`${OXIDE_PROCESS}_lvt`, [...devices(GATES, oxideVariants), ...devices(OTHERS, () => ["FAST", "THICK"])]],
  [
    `${OXIDE_PROCESS}_hvt`,
    [...devices(GATES, ({ kind }) => ["SLOW", ...STANDBY_VARIANTS[kind]]), ...devices(OTHERS, () => ["SLOW"])],
  ],
]);

export const OXIDE_DEVICES: readonly Device[] = [...OXIDE_LIBRARIES.values()].flat();
