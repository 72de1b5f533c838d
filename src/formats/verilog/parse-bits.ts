import type { IntList } from "../../int-list.ts";
import { APOSTROPHE, byteClass, CLOSE_BRACE, CLOSE_BRACKET, COLON, COMMA, OPEN_BRACE, OPEN_BRACKET } from "../ascii.ts";
import { BIT_UNKNOWN, fitConstant } from "./module.ts";
import type { VerilogScanner } from "./scanner.ts";
import { WIDEST_BUS, type WireTable } from "./wire-table.ts";

export const SYNTHESISE_FIRST = "Only gate-level netlists can be read: synthesise the design first.";

const DEEPEST_NESTING = 100;
const OPERATOR = byteClass(/[-~!&|^+*?<>%(]/);
const BITS_PER_DIGIT = new Map([
  ["b", 1],
  ["o", 3],
  ["h", 4],
]);

function binary(value: bigint | number, width = 1): number[] {
  return [...value.toString(2).padStart(width, "0")].map(Number);
}

function basedDigits(scanner: VerilogScanner): number[] {
  const head = scanner.word().toLowerCase().replace(/^s/, "");
  const digits = (head.slice(1) || scanner.word().toLowerCase()).replaceAll("_", "");
  const bad = (): never => scanner.fail(`'${head} is not a valid constant`);
  if (head[0] === "d")
    return /^\d+$/.test(digits) ? binary(BigInt(digits)) : /^[xz]$/.test(digits) ? [BIT_UNKNOWN] : bad();
  const width = BITS_PER_DIGIT.get(head[0]) ?? bad();
  return [...(digits || bad())].flatMap((digit) => {
    if (digit === "x" || digit === "z") return Array<number>(width).fill(BIT_UNKNOWN);
    const value = Number.parseInt(digit, 1 << width);
    return Number.isNaN(value) ? bad() : binary(value, width);
  });
}

function refuseOperator(scanner: VerilogScanner): void {
  const byte = scanner.peek();
  if (OPERATOR[byte] === 1)
    scanner.fail(`"${String.fromCharCode(byte)}" makes this an expression. ${SYNTHESISE_FIRST}`);
}

function parseNumbered(scanner: VerilogScanner, wires: WireTable, into: IntList, depth: number): boolean {
  const size = scanner.atDigit() ? scanner.integer() : undefined;
  const start = into.length;
  const replicated = size !== undefined && depth > 0 && scanner.peek() === OPEN_BRACE;
  const based = !replicated && scanner.accept(APOSTROPHE);
  if (replicated) parseBits(scanner, wires, into, depth);
  const end = into.length;
  if ((based || replicated) && (size ?? 1) * Math.max(1, end - start) > WIDEST_BUS) {
    scanner.fail(`this value is wider than ${WIDEST_BUS} bits`);
  }
  if (replicated) {
    into.length = size === 0 ? start : end;
    for (let copy = 1; copy < size; copy++) for (let at = start; at < end; at++) into.push(into.items[at]);
    return false;
  }
  if (size === undefined && depth > 0) scanner.fail("a constant in a concatenation needs a size");
  const bits = based ? basedDigits(scanner) : binary(size ?? 0);
  for (const bit of based && size !== undefined ? fitConstant(bits, size) : bits) into.push(bit);
  return true;
}

/** Appends the bits of a name, slice, constant or concatenation, left bit first. True if it was a lone constant. */
export function parseBits(scanner: VerilogScanner, wires: WireTable, into: IntList, depth = 0): boolean {
  let constant = false;
  if (scanner.atName()) {
    const name = scanner.name("a net");
    if (scanner.accept(OPEN_BRACKET)) {
      const from = scanner.integer();
      const to = scanner.accept(COLON) ? scanner.integer() : from;
      scanner.expect(CLOSE_BRACKET, "after the index");
      wires.pushSlice(name, from, to, into);
    } else wires.pushWhole(wires.find(name) ?? wires.declare(name, undefined), into);
  } else if (scanner.accept(OPEN_BRACE)) {
    if (depth > DEEPEST_NESTING) scanner.fail(`concatenations are nested more than ${DEEPEST_NESTING} deep`);
    do parseBits(scanner, wires, into, depth + 1);
    while (scanner.accept(COMMA));
    scanner.expect(CLOSE_BRACE, "to close the concatenation");
  } else if (scanner.atDigit() || scanner.peek() === APOSTROPHE) {
    constant = parseNumbered(scanner, wires, into, depth);
  } else {
    refuseOperator(scanner);
    scanner.unexpected("a net or a constant");
  }
  refuseOperator(scanner);
  return constant;
}
