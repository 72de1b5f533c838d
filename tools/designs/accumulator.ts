import { fullAdder } from "./adders.ts";
import { ModuleBuilder, range } from "./module-builder.ts";

const SLICE_WIDTH = 4;
const SLICES = 2;

function slice(): ModuleBuilder {
  const module = new ModuleBuilder("accumulator_slice");
  const [[clock], [keep], [enable], [carryIn]] = ["clk", "keep", "enable", "carry_in"].map((name) =>
    module.port("input", name),
  );
  const addend = module.port("input", "addend", SLICE_WIDTH);
  const total = module.port("output", "total", SLICE_WIDTH);
  const [carryOut] = module.port("output", "carry_out");
  let carry = carryIn;
  for (const [bit, stored] of total.entries()) {
    const isLast = bit === SLICE_WIDTH - 1;
    const added = fullAdder(module, `add_${bit}`, [stored, addend[bit], carry], isLast ? carryOut : undefined);
    const chosen = module.gate("MUX2", `choose_${bit}`, [stored, added.sum, enable]);
    module.gate("DFF", `total_reg_${bit}`, [clock, module.gate("AND2", `next_${bit}`, [chosen, keep])], stored);
    carry = added.carry;
  }
  return module;
}

export function accumulator(): ModuleBuilder[] {
  const part = slice();
  const module = new ModuleBuilder("accumulator");
  const [[clk], [clear], [enable]] = ["clk", "clear", "enable"].map((name) => module.port("input", name));
  module.port("input", "addend", SLICES * SLICE_WIDTH);
  module.port("output", "total", SLICES * SLICE_WIDTH);
  const [overflow] = module.port("output", "overflow");
  const keep = module.gate("INV_X2", "keep", [clear]);
  let carry = module.gate("TIELO", "no_carry", []);
  for (const index of range(SLICES)) {
    const bits = `[${(index + 1) * SLICE_WIDTH - 1}:${index * SLICE_WIDTH}]`;
    const carryOut = module.wire(`slice_${index}`);
    module.instantiate({
      type: part.name,
      name: `slice_${index}`,
      inputs: { clk, keep, enable, carry_in: carry, addend: `addend${bits}` },
      outputs: { total: `total${bits}`, carry_out: carryOut },
    });
    carry = carryOut;
  }
  module.gate("DFF", "overflow_reg", [clk, module.gate("AND2", "overflows", [carry, enable])], overflow);
  return [part, module];
}
