import { asBoolean, booleanWord, isEmpty, numericOf, peekList } from "../convert.ts";
import { TclError } from "../errors.ts";
import {
  doubleOf,
  fromBigInt,
  type Integer,
  isInteger,
  looksLikeBadOctal,
  makeDouble,
  type Numeric,
} from "../numbers.ts";
import { asString, type Value } from "../values.ts";

export type Binary = (left: Value, right: Value) => Value;

const { isSafeInteger } = Number;
const LARGEST_EXPONENT = 268435455;

export function arithmeticError(code: string, message: string): TclError {
  return new TclError(message, `ARITH ${code} {${message}}`);
}

export function domainError(): TclError {
  return arithmeticError("DOMAIN", "domain error: argument not in valid range");
}

export function checkedDouble(value: number): Numeric {
  if (Number.isNaN(value)) throw domainError();
  return makeDouble(value);
}

function badOperand(value: Value, operator: string): TclError {
  const number = numericOf(value);
  const text = asString(value);
  let kind = Number.isNaN(number) ? "non-numeric floating-point value" : "floating-point value";
  if (number === undefined) kind = looksLikeBadOctal(text) ? "invalid octal number" : "non-numeric string";
  if (text === "") kind = "empty string";
  return new TclError(`can't use ${kind} as operand of "${operator}"`, `ARITH DOMAIN {${kind}}`);
}

function numberOperand(value: Value, operator: string): Numeric {
  const number = numericOf(value);
  if (number === undefined || Number.isNaN(number)) throw badOperand(value, operator);
  return number;
}

function integerOperand(value: Value, operator: string): Integer {
  const number = numericOf(value);
  if (!isInteger(number)) throw badOperand(value, operator);
  return number;
}

function arithmetic(
  operator: string,
  onIntegers: (a: bigint, b: bigint) => bigint,
  onDoubles: (a: number, b: number) => number,
): Binary {
  const exactOnSmallIntegers = operator !== "**" && operator !== "/";
  return (left, right) => {
    const a = numberOperand(left, operator);
    const b = numberOperand(right, operator);
    if (!isInteger(a) || !isInteger(b)) return checkedDouble(onDoubles(doubleOf(a), doubleOf(b)));
    if (exactOnSmallIntegers && typeof a === "number" && typeof b === "number") {
      const result = onDoubles(a, b);
      if (isSafeInteger(result)) return result + 0;
    }
    return fromBigInt(onIntegers(BigInt(a), BigInt(b)));
  };
}

function floorDivide(a: bigint, b: bigint): bigint {
  if (b === 0n) throw arithmeticError("DIVZERO", "divide by zero");
  return a % b !== 0n && a < 0n !== b < 0n ? a / b - 1n : a / b;
}

function zeroToNegativePower(): TclError {
  return arithmeticError("DOMAIN", "exponentiation of zero by negative power");
}

function integerPower(base: bigint, exponent: bigint): bigint {
  if (base === 0n && exponent < 0n) throw zeroToNegativePower();
  if (base === 1n || base === -1n) return exponent % 2n ? base : 1n;
  if (exponent < 0n) return 0n;
  if (base !== 0n && exponent > LARGEST_EXPONENT) throw new TclError("exponent too large");
  return base ** exponent;
}

/** As C's pow. JavaScript's is inexact for powers of ten, which scripts use to convert units. */
export function doublePower(base: number, exponent: number): number {
  if (base === 1 || (base === -1 && !Number.isFinite(exponent))) return 1;
  return base === 10 && isSafeInteger(exponent) ? Number(`1e${exponent}`) : base ** exponent;
}

/** An operator on integers only. `small` serves for operands from 0 to 2^31, where it answers at all. */
function integral(
  operator: string,
  large: (a: bigint, b: bigint) => bigint,
  small: (a: number, b: number) => number,
): Binary {
  return (left, right) => {
    const a = integerOperand(left, operator);
    const b = integerOperand(right, operator);
    if (typeof a === "number" && typeof b === "number" && a >= 0 && b >= 0 && a < 2 ** 31 && b < 2 ** 31) {
      const result = small(a, b);
      if (isSafeInteger(result)) return result;
    }
    return fromBigInt(large(BigInt(a), BigInt(b)));
  };
}

function shiftCount(count: bigint, value = 0n): bigint {
  if (count < 0n) throw new TclError("negative shift argument");
  if (value !== 0n && count > LARGEST_EXPONENT) throw new TclError("integer value too large to represent");
  return count;
}

export function compareStrings(a: string, b: string): number {
  return a === b ? 0 : a < b ? -1 : 1;
}

/** The sign of `a - b`, or NaN if they are unordered. */
export function compareNumbers(a: Numeric, b: Numeric): number {
  const x = typeof a === "object" ? a.value : a;
  const y = typeof b === "object" ? b.value : b;
  return x < y ? -1 : x > y ? 1 : x >= y ? 0 : Number.NaN;
}

function compare(left: Value, right: Value): number {
  const a = numericOf(left);
  const b = a === undefined ? undefined : numericOf(right);
  return a === undefined || b === undefined ? compareStrings(asString(left), asString(right)) : compareNumbers(a, b);
}

function sameString(a: Value, b: Value): boolean {
  if (a === b) return true;
  if (a === "" || b === "") return isEmpty(a) && isEmpty(b);
  return asString(a) === asString(b);
}

function equal(a: Value, b: Value): boolean {
  return a === "" || b === "" ? sameString(a, b) : compare(a, b) === 0;
}

function contains(item: Value, list: Value): boolean {
  const text = asString(item);
  return peekList(list).some((candidate) => asString(candidate) === text);
}

const add = arithmetic(
  "+",
  (a, b) => a + b,
  (a, b) => a + b,
);
const divide = arithmetic("/", floorDivide, (a, b) => a / b);

export const BINARY: Readonly<Record<string, Binary>> = {
  "+": (a, b) => {
    if (!isSafeInteger(a) || !isSafeInteger(b)) return add(a, b);
    const sum = (a as number) + (b as number);
    return isSafeInteger(sum) ? sum : add(a, b);
  },
  "-": arithmetic(
    "-",
    (a, b) => a - b,
    (a, b) => a - b,
  ),
  "*": arithmetic(
    "*",
    (a, b) => a * b,
    (a, b) => a * b,
  ),
  "/": (a, b) => {
    if (!isSafeInteger(a) || !isSafeInteger(b) || (a as number) < 0 || (b as number) <= 0) return divide(a, b);
    return ((a as number) - ((a as number) % (b as number))) / (b as number);
  },
  "**": arithmetic("**", integerPower, (a, b) => {
    if (a === 0 && b < 0) throw zeroToNegativePower();
    return doublePower(a, b);
  }),
  "%": integral(
    "%",
    (a, b) => a - floorDivide(a, b) * b,
    (a, b) => a % b,
  ),
  "<<": integral(
    "<<",
    (a, b) => a << shiftCount(b, a),
    (a, b) => a * 2 ** b,
  ),
  ">>": integral(
    ">>",
    (a, b) => a >> shiftCount(b),
    (a, b) => (b > 31 ? 0 : a >> b),
  ),
  "&": integral(
    "&",
    (a, b) => a & b,
    (a, b) => a & b,
  ),
  "|": integral(
    "|",
    (a, b) => a | b,
    (a, b) => a | b,
  ),
  "^": integral(
    "^",
    (a, b) => a ^ b,
    (a, b) => a ^ b,
  ),
  "<": (a, b) => +(compare(a, b) < 0),
  ">": (a, b) => +(compare(a, b) > 0),
  "<=": (a, b) => +(compare(a, b) <= 0),
  ">=": (a, b) => +(compare(a, b) >= 0),
  "==": (a, b) => +equal(a, b),
  "!=": (a, b) => +!equal(a, b),
  eq: (a, b) => +sameString(a, b),
  ne: (a, b) => +!sameString(a, b),
  in: (a, b) => +contains(a, b),
  ni: (a, b) => +!contains(a, b),
};

export const UNARY: Readonly<Record<string, (operand: Value) => Value>> = {
  "+": (operand) => numberOperand(operand, "+"),
  "-": (operand) => {
    const number = numberOperand(operand, "-");
    if (typeof number === "object") return makeDouble(-number.value);
    return typeof number === "bigint" ? -number : 0 - number;
  },
  "~": (operand) => fromBigInt(~BigInt(integerOperand(operand, "~"))),
  "!": (operand) => {
    if (operand === 0 || operand === 1) return operand ? 0 : 1;
    return +!(booleanWord(asString(operand)) ?? asBoolean(numberOperand(operand, "!")));
  },
};
