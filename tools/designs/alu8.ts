import { prefixAdder } from "./adders.ts";
import { ModuleBuilder, type Net } from "./module-builder.ts";

const WIDTH = 8;
/** In the order of their codes. */
const OPERATIONS = ["add", "sub", "and", "or", "xor", "shl", "shr", "less"] as const;
type Operation = (typeof OPERATIONS)[number];

/** For each operation, a net that is 0 while it is chosen. */
function decode(module: ModuleBuilder, op: readonly Net[]): Record<Operation, Net> {
  const inverted = op.map((net, bit) => module.gate("INV", `op_inv_${bit}`, [net]));
  const lines = OPERATIONS.map((operation, code) => {
    const literals = op.map((net, bit) => ((code >> bit) & 1 ? net : inverted[bit]));
    return [operation, module.gate("NAND3", `not_${operation}`, literals)];
  });
  return Object.fromEntries(lines);
}

/** A barrel shifter: towards the high bits when `direction` is 1, and the low ones when it is -1. */
function shift(module: ModuleBuilder, name: string, word: Net[], amount: readonly Net[], direction: 1 | -1): Net[] {
  const zero = module.gate("TIELO", `${name}_fill`, []);
  return amount.reduce(
    (bits, select, stage) =>
      bits.map((net, bit) => {
        const moved = bits[bit - direction * 2 ** stage] ?? zero;
        return module.gate("MUX2", `${name}${stage}_${bit}`, [net, moved, select]);
      }),
    word,
  );
}

export function alu8(): ModuleBuilder[] {
  const module = new ModuleBuilder("alu8");
  const [a, b] = ["a", "b"].map((name) => module.port("input", name, WIDTH));
  const not = decode(module, module.port("input", "op", 3));
  const y = module.port("output", "y", WIDTH);
  const [zero] = module.port("output", "zero");

  const is = (operation: Operation): Net => module.gate("INV_X2", `is_${operation}`, [not[operation]]);
  const [isXor, isLeft, isRight] = [is("xor"), is("shl"), is("shr")];
  const [notAnd, notOr] = [not.and, not.or].map((net) => module.gate("BUF_X2", `${module.driverOf(net)}_buf`, [net]));
  const isSum = module.gate("NAND2_X2", "is_sum", [not.add, not.sub]);
  const subtracts = module.gate("BUF_X4", "subtracts_buf", [module.gate("NAND2", "subtracts", [not.sub, not.less])]);

  // A column below bit 0 that adds `subtracts` to itself supplies the carry in.
  const operands = b.map((net, bit) => [a[bit], module.gate("XOR2", `operand_${bit}`, [subtracts, net])]);
  const [, ...sum] = prefixAdder(module, [[subtracts, subtracts], ...operands]);
  const notLess = module.gate("OR2", "pick_less", [sum[WIDTH], not.less]);
  const amount = b.slice(0, 3).map((net, bit) => module.gate("BUF_X4", `amount_${bit}`, [net]));
  const [left, right] = [shift(module, "shl", a, amount, 1), shift(module, "shr", a, amount, -1)];

  const result = y.map((port, bit) => {
    const [nand, nor, xor] = ["NAND2", "NOR2", "XOR2"].map((type) =>
      module.gate(type, `${type.slice(0, -1).toLowerCase()}_${bit}`, [a[bit], b[bit]]),
    );
    const logic = module.gate("OAI22", `pick_logic_${bit}`, [nand, notAnd, nor, notOr]);
    const picks = [
      module.gate("AOI21", `pick_sum_${bit}`, [sum[bit], isSum, logic]),
      module.gate("AOI22", `pick_shift_${bit}`, [left[bit], isLeft, right[bit], isRight]),
      module.gate("NAND2", `pick_xor_${bit}`, [xor, isXor]),
      ...(bit === 0 ? [notLess] : []),
    ];
    const merged = module.gate(`NAND${picks.length}`, `result_${bit}`, picks);
    module.gate("BUF", `y_buf_${bit}`, [merged], port);
    return merged;
  });
  const halves = [
    module.gate("NOR4", "low_zero", result.slice(0, 4)),
    module.gate("NOR4", "high_zero", result.slice(4)),
  ];
  module.gate("AND2", "all_zero", halves, zero);
  return [module];
}
