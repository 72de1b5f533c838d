/** A series-parallel network of NMOS transistors, each named by the net on its gate. */
export type Network = string | { readonly series: boolean; readonly parts: readonly Network[] };

/** One static CMOS gate. The pull-up is the dual of the pull-down; `size` 1 is as strong as INV_X1. */
export interface Stage {
  readonly output: string;
  readonly pullDown: Network;
  readonly size: number;
  /** Puts one more transistor next to the output on each side: the stage drives while `nmos` is 1 and `pmos` is 0. */
  readonly enable?: { readonly nmos: string; readonly pmos: string };
}

export interface Cell {
  /** The name without drive and threshold. */
  readonly kind: string;
  readonly drive: number;
  readonly inputs: readonly string[];
  readonly output: string;
  /** The output's Liberty function. */
  readonly logic: string;
  /** In signal order, so that a combinational cell can be evaluated in one pass. */
  readonly stages: readonly Stage[];
  /** For a cell with memory: the values of its storage nodes when its pins have these values. */
  readonly storage?: (pins: PinValues) => PinValues;
}

export type PinValues = Readonly<Record<string, boolean>>;

const series = (...parts: Network[]): Network => ({ series: true, parts });
const parallel = (...parts: Network[]): Network => ({ series: false, parts });
const stage = (output: string, pullDown: Network, size = 1): Stage => ({ output, pullDown, size });

function gate(kind: string, drive: number, inputs: string, logic: string, ...stages: Stage[]): Cell {
  return { kind, drive, inputs: [...inputs], output: "Y", logic, stages };
}

function inverter(drive: number): Cell {
  return gate("INV", drive, "A", "!A", stage("Y", "A", drive));
}

function buffer(drive: number): Cell {
  return gate("BUF", drive, "A", "A", stage("an", "A", Math.max(0.5, drive / 4)), stage("Y", "an", drive));
}

function nand(pins: string, drive = 1): Cell {
  return gate(`NAND${pins.length}`, drive, pins, `!(${[...pins].join(" & ")})`, stage("Y", series(...pins), drive));
}

function nor(pins: string, drive = 1): Cell {
  return gate(`NOR${pins.length}`, drive, pins, `!(${[...pins].join(" | ")})`, stage("Y", parallel(...pins), drive));
}

const WHILE_CLOCK_LOW = { nmos: "ckn", pmos: "ckp" };
const WHILE_CLOCK_HIGH = { nmos: "ckp", pmos: "ckn" };

/** Master and slave latches of clocked inverters, so that D reaches only gates and Q is no storage node. */
export const FLIP_FLOP: Cell = {
  kind: "DFF",
  drive: 1,
  inputs: ["CK", "D"],
  output: "Q",
  logic: "IQ",
  stages: [
    stage("ckn", "CK", 0.5),
    stage("ckp", "ckn", 0.5),
    { ...stage("mastern", "D", 0.5), enable: WHILE_CLOCK_LOW },
    stage("master", "mastern", 0.5),
    { ...stage("mastern", "master", 0.3), enable: WHILE_CLOCK_HIGH },
    { ...stage("slaven", "master", 0.5), enable: WHILE_CLOCK_HIGH },
    stage("slave", "slaven", 0.4),
    { ...stage("slaven", "slave", 0.3), enable: WHILE_CLOCK_LOW },
    stage("Q", "slaven"),
  ],
  storage: ({ CK, D, Q }) => ({ mastern: CK ? !Q : !D, slaven: !Q }),
};

export const CELLS: readonly Cell[] = [
  ...[1, 2, 4, 8].map(inverter),
  ...[1, 2, 4, 8].map(buffer),
  nand("AB"),
  nand("AB", 2),
  nand("ABC"),
  nand("ABCD"),
  nor("AB"),
  nor("AB", 2),
  nor("ABC"),
  nor("ABCD"),
  gate("AND2", 1, "AB", "A & B", stage("yn", series("A", "B"), 0.5), stage("Y", "yn")),
  gate("OR2", 1, "AB", "A | B", stage("yn", parallel("A", "B"), 0.5), stage("Y", "yn")),
  gate("AOI21", 1, "ABC", "!((A & B) | C)", stage("Y", parallel("C", series("A", "B")))),
  gate("AOI22", 1, "ABCD", "!((A & B) | (C & D))", stage("Y", parallel(series("A", "B"), series("C", "D")))),
  gate("OAI21", 1, "ABC", "!((A | B) & C)", stage("Y", series("C", parallel("A", "B")))),
  gate("OAI22", 1, "ABCD", "!((A | B) & (C | D))", stage("Y", series(parallel("A", "B"), parallel("C", "D")))),
  gate("XOR2", 1, "AB", "A ^ B", stage("x", parallel("A", "B"), 0.5), stage("Y", parallel("x", series("A", "B")))),
  gate("XNOR2", 1, "AB", "!(A ^ B)", stage("x", series("A", "B"), 0.5), stage("Y", series("x", parallel("A", "B")))),
  gate(
    "MUX2",
    1,
    "ABS",
    "(A & !S) | (B & S)",
    stage("sn", "S", 0.5),
    stage("yn", parallel(series("A", "sn"), series("B", "S")), 0.5),
    stage("Y", "yn"),
  ),
  FLIP_FLOP,
  gate("TIEHI", 1, "", "1", stage("Y", "VSS", 0.5)),
  gate("TIELO", 1, "", "0", stage("Y", "VDD", 0.5)),
];

export function cellName({ kind, drive }: Pick<Cell, "kind" | "drive">, threshold: string): string {
  return `${kind}_X${drive}_${threshold}`;
}

function conducts(network: Network, values: PinValues): boolean {
  if (typeof network === "string") return values[network];
  const on = (part: Network): boolean => conducts(part, values);
  return network.series ? network.parts.every(on) : network.parts.some(on);
}

/** The output of a combinational cell. */
export function evaluate(cell: Cell, inputs: PinValues): boolean {
  const values: Record<string, boolean> = { ...inputs, VDD: true, VSS: false };
  for (const { output, pullDown } of cell.stages) values[output] = !conducts(pullDown, values);
  return values[cell.output];
}

/** Every assignment of values to `pins`, counting up with the first pin as the highest bit. */
export function assignments(pins: readonly string[]): PinValues[] {
  return Array.from({ length: 1 << pins.length }, (_, count) =>
    Object.fromEntries(pins.map((pin, index) => [pin, Boolean((count >> (pins.length - 1 - index)) & 1)])),
  );
}
