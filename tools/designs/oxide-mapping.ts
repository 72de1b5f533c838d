import type { Cell } from "../characterize/cells.ts";
import { oxideCellName } from "../characterize/oxide-variants.ts";
import type { ModuleBuilder, Net } from "./module-builder.ts";

/** Adds a gate that only its own cell reads, and returns the net that it drives. */
type Inner = (type: string, ...inputs: Net[]) => Net;
/** A cell's last gate, and that gate's inputs. */
type Recipe = (inputs: readonly Net[], inner: Inner) => readonly [type: string, ...inputs: Net[]];

/** Four NAND2 make an XOR, and four NOR2 an XNOR. */
const parity =
  (type: string): Recipe =>
  ([a, b], inner) => {
    const both = inner(type, a, b);
    return [type, inner(type, a, both), inner(type, b, both)];
  };

/** The cells that sw45ox lacks, in those that it has. */
const RECIPES: Readonly<Record<string, Recipe>> = {
  AND2: ([a, b], inner) => ["INV", inner("NAND2", a, b)],
  OR2: ([a, b], inner) => ["INV", inner("NOR2", a, b)],
  NAND4: ([a, b, c, d], inner) => ["NAND3", a, b, inner("INV", inner("NAND2", c, d))],
  NOR4: ([a, b, c, d], inner) => ["NOR3", a, b, inner("INV", inner("NOR2", c, d))],
  AOI21: ([a, b, c], inner) => ["NOR2", inner("INV", inner("NAND2", a, b)), c],
  OAI21: ([a, b, c], inner) => ["NAND2", inner("INV", inner("NOR2", a, b)), c],
  AOI22: ([a, b, c, d], inner) => ["INV", inner("NAND2", inner("NAND2", a, b), inner("NAND2", c, d))],
  OAI22: ([a, b, c, d], inner) => ["INV", inner("NOR2", inner("NOR2", a, b), inner("NOR2", c, d))],
  MUX2: ([a, b, select], inner) => ["NAND2", inner("NAND2", a, inner("INV", select)), inner("NAND2", b, select)],
  XOR2: parity("NAND2"),
  XNOR2: parity("NOR2"),
};

/** Only buffers come in a second drive. */
const nearestType = ({ kind, drive }: Cell): string => (kind === "BUF" && drive > 1 ? "BUF_X4" : kind);

/** A flat module in sw45ox's thick-oxide cells. The gate that drives a cell's net keeps the cell's name. */
export function inOxideCells(module: ModuleBuilder): ModuleBuilder {
  return module.remapped(
    `${module.name}_ox`,
    (cell) => oxideCellName(cell, "THICK"),
    (mapped, { cell, name, inputs, output }) => {
      let count = 0;
      const inner: Inner = (type, ...nets) => mapped.gate(type, `${name}_m${count++}`, nets);
      const [type, ...nets] = RECIPES[cell.kind]?.(inputs, inner) ?? [nearestType(cell), ...inputs];
      mapped.gate(type, name, nets, output);
    },
  );
}
