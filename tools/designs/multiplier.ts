import { fullAdder, halfAdder, prefixAdder } from "./adders.ts";
import { ModuleBuilder, type Net, range } from "./module-builder.ts";

const WIDTH = 16;
const COLUMNS = range(2 * WIDTH);

/** A number to be added, by column. A column that is always 0 is empty. */
type Row = readonly (Net | undefined)[];

function bitsOf(rows: readonly Row[], column: number): Net[] {
  return rows.flatMap((row) => row[column] ?? []);
}

/** Turns three rows into a sum row and a carry row. */
function carrySave(module: ModuleBuilder, name: string, rows: readonly Row[]): Row[] {
  const added = COLUMNS.map((column): { sum?: Net; carry?: Net } => {
    const bits = bitsOf(rows, column);
    if (bits.length < 2) return { sum: bits[0] };
    return (bits.length === 2 ? halfAdder : fullAdder)(module, `${name}_${column}`, bits);
  });
  return [added.map(({ sum }) => sum), [undefined, ...added.slice(0, -1).map(({ carry }) => carry)]];
}

/** Fourteen carry-save rows in six levels. Names run csa<level><row's letter>_<column>. */
function wallaceTree(module: ModuleBuilder, partialProducts: readonly Row[]): readonly Row[] {
  let rows = partialProducts;
  for (let level = 1; rows.length > 2; level++) {
    const triples = range(Math.floor(rows.length / 3));
    const compress = (index: number): Row[] =>
      carrySave(module, `csa${level}${"abcde"[index]}`, rows.slice(3 * index, 3 * index + 3));
    rows = [...triples.flatMap(compress), ...rows.slice(3 * triples.length)];
  }
  return rows;
}

export function multiplier(): ModuleBuilder[] {
  const module = new ModuleBuilder("multiplier");
  const [clock] = module.port("input", "clk");
  const [a, b] = ["a", "b"].map((name) =>
    module.port("input", name, WIDTH).map((net, bit) => {
      const stored = module.gate("DFF", `${name}_reg_${bit}`, [clock, net]);
      return module.gate("BUF_X4", `${name}_buf_${bit}`, [stored]);
    }),
  );
  const partialProducts = b.map((factor, row) => [
    ...range(row).map(() => undefined),
    ...a.map((net, bit) => module.gate("AND2", `pp_a${bit}_b${row}`, [net, factor])),
  ]);
  const rows = wallaceTree(module, partialProducts);
  const columns = COLUMNS.map((column) => bitsOf(rows, column));
  const firstPair = columns.findIndex((bits) => bits.length === 2);
  // The tree leaves one bit in each low column and in the top one, and two in those between.
  const top = COLUMNS.length - 1;
  const product = [
    ...columns.slice(0, firstPair).flat(),
    ...prefixAdder(module, columns.slice(firstPair, top), firstPair),
  ];
  product[top] = module.gate("XOR2", `add_sum_${top}`, [product[top], ...columns[top]]);
  for (const [bit, net] of module.port("output", "p", 2 * WIDTH).entries()) {
    module.gate("DFF", `p_reg_${bit}`, [clock, product[bit]], net);
  }
  return [module];
}
