import { APOSTROPHE } from "../ascii.ts";
import { LIMITS } from "../limits.ts";
import { BIT_UNKNOWN, fitConstant } from "./module.ts";
import type { VerilogScanner } from "./scanner.ts";

const BITS_PER_DIGIT = new Map([
  ["b", 1],
  ["o", 3],
  ["h", 4],
]);

export interface Literal {
  /** Left bit first. */
  readonly bits: readonly number[];
  /** Whether a wider place would be filled with ones, where other constants get zeros. */
  readonly isNegative: boolean;
}

export function binary(value: bigint | number, width = 1): number[] {
  return [...value.toString(2).padStart(width, "0")].map(Number);
}

function basedDigits(scanner: VerilogScanner, head: string): number[] {
  const digits = (head.slice(1) || scanner.word().toLowerCase()).replaceAll("_", "");
  const bad = (): never => scanner.fail(`'${head.slice(0, 40)} is not a valid constant`);
  const width = BITS_PER_DIGIT.get(head[0]);
  if (digits.length * (width ?? 3) > LIMITS.busWidth) scanner.refuseWidth();
  if (head[0] === "d")
    return /^\d+$/.test(digits) ? binary(BigInt(digits)) : /^[xz]$/.test(digits) ? [BIT_UNKNOWN] : bad();
  if (width === undefined || digits === "") return bad();
  return [...digits].flatMap((digit) => {
    if (digit === "x" || digit === "z") return Array<number>(width).fill(BIT_UNKNOWN);
    const value = Number.parseInt(digit, 1 << width);
    return Number.isNaN(value) ? bad() : binary(value, width);
  });
}

/** What follows `size`, or stands alone, from its apostrophe on. */
export function parseBased(scanner: VerilogScanner, size: number | undefined): Literal {
  scanner.expect(APOSTROPHE, "in the constant");
  if (size === 0) scanner.fail("a constant cannot have no bits");
  if (size !== undefined && size > LIMITS.busWidth) scanner.refuseWidth();
  const head = scanner.word().toLowerCase();
  // SystemVerilog's '0 and '1 fill any width.
  if (size === undefined && /^[01xz]$/.test(head)) {
    return { bits: [Math.min("01xz".indexOf(head), BIT_UNKNOWN)], isNegative: head === "1" };
  }
  const digits = basedDigits(scanner, head.replace(/^s/, ""));
  const bits = size === undefined ? digits : fitConstant(digits, size);
  return { bits, isNegative: size !== undefined && head[0] === "s" && bits[0] === 1 };
}
