import { IntList } from "../../int-list.ts";
import { CLOSE_PAREN, COMMA, OPEN_PAREN, SEMICOLON } from "../ascii.ts";
import { type Gate, gateLogic } from "../gates.ts";
import { elementNames, FIRST_WIRE_BIT, fitConstant, rangeWidth } from "./module.ts";
import type { Parameters } from "./parameters.ts";
import type { BitsParser } from "./parse-bits.ts";
import { keywords, type VerilogScanner } from "./scanner.ts";

export const GATE_KEYWORDS = keywords("and nand or nor xor xnor not buf");

/** Each terminal's bits: one for all the gates of an array, or one for each. */
function parseTerminals(scanner: VerilogScanner, bits: BitsParser, count: number): ArrayLike<number>[] {
  const terminals: ArrayLike<number>[] = [];
  scanner.expect(OPEN_PAREN, "before the gate's terminals");
  do {
    const given = new IntList();
    const isConstant = bits.parse(given);
    const terminal = isConstant && count === 1 ? fitConstant(given.toArray(), 1) : given.toArray();
    if (terminal.length !== 1 && terminal.length !== count) {
      scanner.fail(`terminal ${terminals.length + 1} of this gate has ${terminal.length} bits, not ${count}`);
    }
    terminals.push(isConstant ? fitConstant(terminal, terminal.length) : terminal);
    scanner.spend(count - 1);
  } while (scanner.accept(COMMA));
  scanner.expect(CLOSE_PAREN, "after the gate's terminals");
  return terminals.length > 1 ? terminals : scanner.fail("a gate needs an output and an input");
}

/** The gate primitives that follow one keyword. Their delays and strengths give way to the library's. */
export function parseGates(
  keyword: string,
  scanner: VerilogScanner,
  bits: BitsParser,
  parameters: Parameters,
  into: Gate[],
): void {
  scanner.skipStrengthAndDelay();
  do {
    const name = scanner.atName() ? scanner.table.names[scanner.name("the gate's name")] : undefined;
    const line = scanner.moduleLine;
    const range = name === undefined ? undefined : parameters.range();
    if (range) scanner.countArray(rangeWidth(range));
    const names = range && name ? elementNames(name, range) : [name];
    const terminals = parseTerminals(scanner, bits, names.length);
    // Only `buf` and `not` may have several outputs.
    const outputCount = keyword === "buf" || keyword === "not" ? terminals.length - 1 : 1;
    const logic = gateLogic(keyword, terminals.length - outputCount);
    names.forEach((element, at) => {
      const nets = terminals.map((terminal) => terminal[terminal.length === 1 ? 0 : at]);
      const inputs = nets.slice(outputCount);
      nets.slice(0, outputCount).forEach((output, rank) => {
        if (output < FIRST_WIRE_BIT) scanner.fail("a gate cannot drive a constant");
        into.push({ name: rank === 0 ? element : undefined, line, logic, inputs, output });
      });
    });
  } while (scanner.accept(COMMA));
  scanner.expect(SEMICOLON, "after the gate");
}
